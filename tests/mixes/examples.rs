//! The instances that come with the project.

use std::fs;
use std::path::Path;

use treesolve::problem::{Instance, Options, Status, Task};

use crate::random_mix::brute_force;
use crate::read;

/// Each file, with the status and the cost of its answer.
const EXAMPLES: [(&str, Status, &str); 7] = [
    ("cables.tree", Status::Optimal, "7268810"),
    ("digraph.tree", Status::Satisfiable, "0"),
    ("feed.tree", Status::Optimal, "15"),
    ("fibre.tree", Status::Optimal, "29"),
    ("mission.tree", Status::Optimal, "20.5"),
    ("paths.tree", Status::Optimal, "16"),
    ("supertree.tree", Status::Satisfiable, "0"),
];
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instances");

fn example(name: &str) -> Instance {
    read(&fs::read_to_string(Path::new(FOLDER).join(name)).unwrap())
}

#[test]
fn each_example_has_its_known_answer() {
    assert_eq!(fs::read_dir(FOLDER).unwrap().count(), EXAMPLES.len());
    for (name, status, cost) in EXAMPLES {
        let outcome = example(name).solve(&Options::default()).unwrap();
        assert_eq!(outcome.status, status, "{name}");
        assert_eq!(outcome.forest.unwrap().cost().to_string(), cost, "{name}");
    }
}

#[test]
fn the_counts_are_those_of_the_comments_or_of_brute_force() {
    let mut options = Options::default();
    options.task = Task::Count;
    assert_eq!(example("supertree.tree").solve(&options).unwrap().solutions, 1);
    for instance in ["digraph.tree", "feed.tree"].map(example) {
        assert_eq!(
            instance.solve(&options).unwrap().solutions,
            brute_force(&instance).len() as u64
        );
    }
}
