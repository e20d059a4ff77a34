//! `treesolve generate`.

use assert_cmd::cargo::cargo_bin_cmd;
use treesolve::problem::{Generator, Objective, RandomCosts};

use crate::read;

/// The exit status, standard output and standard error.
fn generate(words: &str, more: &[&std::path::Path]) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("treesolve");
    let output = command.arg("generate").args(words.split(' ')).args(more).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_file_holds_the_instance_of_the_library() {
    let words = "--order 12 --density 0.4 --seed 3 --undirected --roots 2 --costs -5..5 --positions --max-degree 2..3";
    let written = read(&generate(words, &[]).1);
    let mut generator = Generator::new(12, 0.4);
    (generator.seed, generator.undirected, generator.roots) = (3, true, Some(2));
    (generator.costs, generator.max_degree) = (Some(RandomCosts::Uniform(-5..=5)), Some(2..=3));
    generator.positions = true;
    let drawn = generator.generate().unwrap().build().unwrap();
    assert_eq!((written.graph(), written.rules()), (drawn.graph(), drawn.rules()));
    assert_eq!(written.objective(), Some(Objective::MinimizeCost));
    for node in drawn.graph().nodes() {
        assert_eq!(written.position(node), drawn.position(node));
        assert!(
            drawn.graph().nodes().all(|head| written.cost(node, head) == drawn.cost(node, head))
        );
    }
}

#[test]
fn a_folder_has_a_file_for_each_order_density_and_seed() {
    let folder = tempfile::tempdir().unwrap();
    let grid = folder.path().join("grid");
    assert_eq!(
        generate("--order 5,9 --density 0.1,0.5 --seed 4 --instances 3 --folder", &[&grid]).0,
        0
    );
    assert_eq!(std::fs::read_dir(&grid).unwrap().count(), 12);
    let saved = std::fs::read_to_string(grid.join("n9-d0.5-s6.tree")).unwrap();
    assert_eq!(saved, generate("--order 9 --density 0.5 --seed 6", &[]).1);
}

#[test]
fn bad_settings_are_refused_before_anything_is_written() {
    for (words, cause) in [
        ("--order 99999999999 --density 0.5", "the order must be"),
        ("--order 1000000 --density 0.5", "500000000000 arcs"),
        ("--order 5 --density -1", "the density must be"),
        ("--order 5,6 --density 1", "--folder"),
        ("--order 5 --density 1 --instances 99999999999", "too many"),
        ("--order 5 --density 1 --roots 6", "more roots than nodes"),
        ("--order 5 --density 1 --costs 9..1", "is empty"),
        ("--order 5 --density 1 --costs 0..9000000000000000000", "too large"),
        ("--order 5 --density 1 --max-degree ..3", "both ends"),
    ] {
        let (status, out, error) = generate(words, &[]);
        assert!(status == 2 && out.is_empty() && error.contains(cause), "{words}: {error}");
    }
}
