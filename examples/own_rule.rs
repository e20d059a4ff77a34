//! A rule of one's own on an instance: no branch of the network serves two districts.
//!
//! The instance keeps its bounds, its local search and its threads.

use std::num::NonZero;
use std::rc::Rc;

use treesolve::problem::{Constraint, Instance, InstanceBuilder, Nodes, Objective, Options, Rule};
use treesolve::{
    Conflict, Context, Events, ForestVars, IntVar, Model, Node, Propagator, Subscriptions,
};

/// Which nodes lie in the northern district.
struct OneDistrict(Vec<bool>);

impl Constraint for OneDistrict {
    fn name(&self) -> String {
        "one district a branch".into()
    }

    fn post(&self, _: &Instance, model: &mut Model, forest: &Rc<ForestVars>) {
        // With these demands, a load counts the nodes of one district in a subtree.
        let [north, south] = [true, false].map(|side| {
            let demands: Vec<u64> = self.0.iter().map(|&north| (north == side).into()).collect();
            model.loads(forest, &demands)
        });
        for node in 1..self.0.len() {
            model.post(OneIsZero([north[node], south[node]]));
        }
    }

    fn check(&self, instance: &Instance, fathers: &[Option<Node>]) -> Result<(), String> {
        let crosses = |&node: &Node| {
            fathers[node].is_some_and(|father| father.index() > 0 && self.0[father] != self.0[node])
        };
        match instance.graph().nodes().find(crosses) {
            Some(node) => Err(format!("{} is fed from the other district", instance.name(node))),
            None => Ok(()),
        }
    }
}

/// Of two variables that are never negative, at most one is positive.
struct OneIsZero([IntVar; 2]);

impl Propagator for OneIsZero {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.0, Events::LOWER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for (one, other) in [(self.0[0], self.0[1]), (self.0[1], self.0[0])] {
            if context.min(one) > 0 {
                context.set_max(other, 0)?;
            }
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The hub comes first.
    let sites: [(i64, i64); 10] =
        [(0, 0), (4, 1), (5, -1), (8, 2), (9, -1), (12, 1), (11, -4), (3, 6), (6, -6), (13, 5)];
    let mut builder = InstanceBuilder::new();
    let nodes = sites.map(|(x, y)| builder.node(&format!("({x},{y})")));
    for (one, &(x, y)) in sites.iter().enumerate() {
        for (other, &(u, v)) in sites[..one].iter().enumerate() {
            builder.edge(nodes[one], nodes[other], (x - u).abs() + (y - v).abs());
        }
    }
    builder
        .root(nodes[0], 0)
        .rule(Rule::Capacity(Nodes::All, 4))
        .objective(Objective::MinimizeCost);
    builder.constraint(OneDistrict(sites.map(|(_, y)| y > 0).to_vec()));

    let instance = builder.build()?;
    let mut options = Options::default();
    options.threads = NonZero::new(2);
    let outcome = instance.solve(&options)?;
    let forest = outcome.forest.ok_or("no forest")?;
    println!("{:?}, cost {}", outcome.status, forest.cost());
    treesolve::formats::write_text(&instance, &forest, std::io::stdout())?;
    Ok(())
}
