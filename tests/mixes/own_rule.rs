//! A constraint of the user's own among the rules of an instance.

use std::num::NonZero;
use std::rc::Rc;

use treesolve::problem::{
    Constraint, Instance, InstanceBuilder, Options, SolveError, Status, Task,
};
use treesolve::{ForestVars, Model, Node, Relation, formats};

use crate::random_mix::{brute_force, mixes};

/// The depths add up to an odd number, which no shortcut and no move respects.
struct OddDepths {
    posts: bool,
}

impl Constraint for OddDepths {
    fn name(&self) -> String {
        "odd depths".into()
    }

    fn post(&self, _: &Instance, model: &mut Model, forest: &Rc<ForestVars>) {
        if self.posts {
            // The fathers determine only the sum of these two.
            let mut terms = [(); 2].map(|()| (-2, model.int_var(0..=20))).to_vec();
            terms.extend(model.depths(forest).into_iter().map(|depth| (1, depth)));
            model.linear(&terms, Relation::Eq, 1);
        }
    }

    fn check(&self, instance: &Instance, fathers: &[Option<Node>]) -> Result<(), String> {
        let above = |&node: &Node| fathers[node].filter(|&father| father != node);
        let depths = instance.graph().nodes().flat_map(|n| std::iter::successors(above(&n), above));
        if depths.count() % 2 == 1 { Ok(()) } else { Err("their sum is even".into()) }
    }
}

#[test]
fn it_counts_and_optimises_beside_any_other_rules() {
    let mut solvable = 0;
    for mut mix in mixes(7000..7300) {
        mix.builder.constraint(OddDepths { posts: true });
        mix.instance = mix.builder.clone().build().unwrap();
        let solutions = brute_force(&mix.instance);
        solvable += usize::from(!solutions.is_empty());
        let mut options = Options::default();
        options.threads = NonZero::new(1 + mix.seed as usize % 2);
        let outcome = mix.instance.solve(&options).unwrap();
        assert_eq!(mix.best(&outcome.forest), mix.best(&solutions), "{mix}");
        options.task = Task::Count;
        assert_eq!(
            mix.instance.solve(&options).unwrap().solutions,
            solutions.len() as u64,
            "{mix}"
        );
    }
    assert!(solvable > 80, "only {solvable} instances have a solution");
}

fn lone_root(posts: bool) -> InstanceBuilder {
    let mut builder = InstanceBuilder::new();
    let root = builder.node("root");
    builder.root(root, 0).constraint(OddDepths { posts });
    builder
}

#[test]
fn a_conflict_names_it() {
    let instance = lone_root(true).build().unwrap();
    assert_eq!(instance.solve(&Options::default()).unwrap().status, Status::Infeasible);
    let conflict = instance.conflict(&Options::default()).unwrap().unwrap();
    assert_eq!(
        formats::rule_as_statement(&instance, &instance.rules()[conflict.rules[0]]),
        "odd depths"
    );
}

#[test]
fn its_check_has_the_last_word() {
    let error = lone_root(false).build().unwrap().solve(&Options::default()).unwrap_err();
    assert!(
        matches!(&error, SolveError::Rejected(cause) if cause.to_string() == "odd depths: their sum is even")
    );
}

#[test]
fn no_file_is_written_without_it() {
    let mut text = Vec::new();
    assert!(formats::write_tree(&lone_root(true), &mut text).is_err() && text.is_empty());
}
