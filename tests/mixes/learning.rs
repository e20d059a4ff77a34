//! Proofs that only the worker that learns can give.

use std::ops::RangeInclusive;
use std::rc::Rc;
use std::time::Duration;

use treesolve::problem::{Constraint, Instance, InstanceBuilder, Objective, Options, Status};
use treesolve::{ForestVars, Model, Node, Relation};

/// The number of trees lies in a range. Outside it three Booleans must all differ, which a plain search
/// finds out anew under every forest.
struct HiddenRange(RangeInclusive<i64>);

impl Constraint for HiddenRange {
    fn name(&self) -> String {
        "hidden range".into()
    }

    fn post(&self, _: &Instance, model: &mut Model, forest: &Rc<ForestVars>) {
        let [is_inside, x, y, z] = [(); 4].map(|()| model.bool_var());
        model.member_reified(forest.trees(), std::slice::from_ref(&self.0), is_inside);
        for (one, other) in [(x, y), (y, z), (z, x)] {
            let differ = model.bool_var();
            model.compare_reified(one, Relation::Ne, other, differ);
            model.clause(&[is_inside, differ], &[]);
        }
    }

    fn check(&self, instance: &Instance, fathers: &[Option<Node>]) -> Result<(), String> {
        let roots = instance.graph().nodes().filter(|&node| fathers[node] == Some(node));
        if self.0.contains(&(roots.count() as i64)) { Ok(()) } else { Err("outside".into()) }
    }
}

#[test]
fn a_contradiction_behind_every_forest_is_met_once() {
    for (range, objective, expected) in [
        (30..=40, None, (Status::Infeasible, None)),
        (5..=9, Some(Objective::MinimizeTrees), (Status::Optimal, Some(5))),
        (5..=9, Some(Objective::MaximizeTrees), (Status::Optimal, Some(9))),
    ] {
        let mut builder = InstanceBuilder::new();
        let nodes: Vec<Node> = (0..24).map(|node| builder.node(&format!("n{node}"))).collect();
        for (place, &node) in nodes.iter().enumerate() {
            builder.root(node, 0);
            (1..4).for_each(|step| _ = builder.arc(node, nodes[(place + step) % nodes.len()], 0));
        }
        objective.into_iter().for_each(|objective| _ = builder.objective(objective));
        builder.constraint(HiddenRange(range));
        let mut options = Options::default();
        options.time_limit = Some(Duration::from_secs(120));
        let outcome = builder.build().unwrap().solve(&options).unwrap();
        assert_eq!((outcome.status, outcome.forest.map(|forest| forest.trees())), expected);
    }
}
