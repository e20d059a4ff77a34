//! Limits and effort, measured in steps and not by the clock.

use std::num::NonZero;
use std::ops::ControlFlow;

use super::*;
use crate::graph::Node;
use crate::problem::{Generator, InstanceBuilder, Nodes, Objective, RandomCosts, Range, Rule};
use crate::random::Random;
use crate::stop::{STEPS_BETWEEN_POLLS, spent};

/// The outcome, and the steps that it took.
fn within(instance: &Instance, options: &Options, steps: u64) -> (Outcome, u64) {
    let (start, stop) = (spent(), Stop::default().after_steps(steps));
    let outcome = run::solve(instance, options, &stop, &mut |_| ControlFlow::Continue(()));
    (outcome.unwrap(), spent() - start)
}

fn priced(order: usize, density: f64, undirected: bool, seed: u64) -> InstanceBuilder {
    let (costs, roots) = (Some(RandomCosts::Uniform(1..=1000)), Some(1));
    Generator { seed, costs, undirected, roots, ..Generator::new(order, density) }
        .generate()
        .unwrap()
}

/// One for each family of propagators and bounds.
fn large_instances() -> Vec<Instance> {
    let all = Nodes::All;
    let rules = [
        vec![],
        vec![Rule::Degree(all, Range::new(..=2))],
        vec![Rule::Children(all, Range::new(..=1))],
        vec![Rule::Capacity(all, 5)],
        vec![Rule::Depth(all, Range::new(..=4))],
        (0..99).map(|n| Rule::Precedes(Node::new(n), Node::new(n + 100))).collect(),
    ];
    let mut instances = Vec::new();
    for (seed, rules) in (0..).zip(rules) {
        let mut builder = priced(400, 0.9, seed % 2 == 1, seed);
        builder.objective(Objective::MinimizeCost).rules.extend(rules);
        instances.push(builder.clone().build().unwrap());
        if seed == 0 {
            (0..350).for_each(|node| _ = builder.optional(Node::new(node)));
            instances.push(builder.build().unwrap());
        }
    }
    instances
}

#[test]
fn a_run_ends_soon_after_its_stop_wherever_that_falls() {
    for (index, instance) in large_instances().iter().enumerate() {
        let pass = instance.graph.arc_count() as u64;
        for strategy in [Strategy::Auto, Strategy::DomWdeg] {
            let options = Options { strategy, ..Options::default() };
            // A stretch that counts nothing would show as a run that ends too cheaply.
            let (outcome, steps) = within(instance, &options, pass);
            assert!(steps >= pass && outcome.status == Status::Unknown, "instance {index}");
            for budget in (0..12).map(|power| pass / 8 * 7_u64.pow(power) / 4_u64.pow(power) * 3) {
                let steps = within(instance, &options, budget).1;
                assert!(
                    steps < budget + 6 * STEPS_BETWEEN_POLLS,
                    "instance {index}: {steps} for {budget}"
                );
            }
        }
    }
}

#[test]
fn a_stopped_run_claims_only_what_is_true() {
    for seed in 0..40 {
        let mut builder = priced(14, 0.8, seed % 2 == 0, seed);
        let rule = [Rule::Capacity(Nodes::All, 4), Rule::Children(Nodes::All, Range::new(..=1))];
        builder.rule(rule[seed as usize / 2 % 2].clone()).objective(Objective::MinimizeCost);
        let instance = builder.build().unwrap();
        let (whole, steps) = within(&instance, &Options::default(), u64::MAX);
        for budget in (0..8).map(|eighths| steps * eighths / 8) {
            let cut = within(&instance, &Options::default(), budget).0;
            assert!(whole.bound.is_none() || cut.bound <= whole.bound, "seed {seed}");
            let cost = |outcome: &Outcome| outcome.forest.as_ref().map(|forest| forest.cost());
            assert!(!cut.complete || cost(&cut) == cost(&whole), "seed {seed}");
        }
    }
}

#[test]
fn threads_share_out_one_search() {
    let mut builder = priced(9, 0.9, false, 1);
    builder.rule(Rule::Depth(Nodes::All, Range::new(..=4)));
    let instance = builder.build().unwrap();
    for strategy in [Strategy::FirstFail, Strategy::DomWdeg] {
        let [alone, shared] = [1, 3].map(|threads| {
            let options = Options {
                strategy,
                task: Task::Count,
                threads: NonZero::new(threads),
                ..Options::default()
            };
            instance.solve(&options).unwrap()
        });
        assert!(alone.solutions > 100_000 && shared.complete);
        assert_eq!(shared.solutions, alone.solutions);
        assert!(shared.statistics.nodes < alone.statistics.nodes * 11 / 10);
    }
}

#[test]
fn threads_share_out_one_proof() {
    let mut builder = priced(22, 1.0, false, 2);
    builder.rule(Rule::Children(Nodes::All, Range::new(..=1))).objective(Objective::MinimizeCost);
    let instance = builder.build().unwrap();
    let [alone, shared] = [1, 4].map(|threads| {
        let options = Options {
            strategy: Strategy::FirstFail,
            threads: NonZero::new(threads),
            ..Options::default()
        };
        instance.solve(&options).unwrap()
    });
    assert_eq!((shared.status, shared.bound), (Status::Optimal, alone.bound));
}

/// A complete graph with costs from a seed, and so many potential roots.
fn complete(order: usize, roots: usize, offset: i64) -> InstanceBuilder {
    let (mut builder, random) = (InstanceBuilder::new(), &mut Random::new(order as u64));
    let nodes: Vec<Node> = (0..order).map(|node| builder.node(&node.to_string())).collect();
    for (&tail, &head) in nodes.iter().flat_map(|a| nodes.iter().map(move |b| (a, b))) {
        if tail != head || tail.index() < roots {
            builder.arc(tail, head, offset + random.below(100) as i64);
        }
    }
    builder
}

/// The status and the bound, which must come within about a second's work.
fn settle(builder: &mut InstanceBuilder) -> (Status, Option<String>) {
    let outcome = within(&builder.clone().build().unwrap(), &Options::default(), 200_000_000).0;
    (outcome.status, outcome.bound.map(|bound| bound.to_string()))
}

fn optimal(value: i64) -> (Status, Option<String>) {
    (Status::Optimal, Some(value.to_string()))
}

#[test]
fn limits_bound_how_many_nodes_the_trees_hold() {
    let (all, one_tree) = (Nodes::All, Rule::Trees(vec![Range::new(1..=1)]));
    let load = |most| Rule::Load(all, Range::new(..=most));
    let fewest = Objective::MinimizeTrees;
    assert_eq!(settle(complete(17, 7, 0).rule(load(12)).objective(fewest)), optimal(2));
    assert_eq!(settle(complete(40, 40, 0).rule(load(7)).objective(fewest)), optimal(6));
    assert_eq!(settle(complete(12, 12, 0).rule(load(11)).rule(one_tree)).0, Status::Infeasible);

    let shallow = |order, roots, children, depth| {
        let mut builder = complete(order, roots, 0);
        builder.rule(Rule::Children(all, Range::new(..=children)));
        builder.rule(Rule::Depth(all, Range::new(..=depth)));
        builder
    };
    assert_eq!(settle(&mut shallow(13, 2, 1, 5)).0, Status::Infeasible);
    assert_eq!(settle(&mut shallow(31, 2, 2, 3)).0, Status::Infeasible);
    assert_eq!(settle(shallow(30, 30, 2, 2).objective(fewest)), optimal(5));
    assert_eq!(settle(shallow(16, 2, 1, 7).objective(Objective::MinimizeCost)).0, Status::Optimal);
}

#[test]
fn the_number_of_trees_gets_the_bounds_of_a_cost() {
    // The six nodes with three edges each form one tree at best, with eight more as its leaves.
    let mut builder = complete(24, 24, 0);
    (0..6).for_each(|node| _ = builder.rule(Rule::Degree(Node::new(node).into(), Range::new(3..))));
    assert_eq!(settle(builder.objective(Objective::MaximizeTrees)), optimal(11));
}

#[test]
fn a_constant_on_every_cost_changes_nothing_in_the_search() {
    for (roots, objective) in [(1, Objective::MinimizeCost), (5, Objective::MaximizeCost)] {
        let runs = [0, 1_000_000_000, -12_345].map(|offset| {
            let mut builder = complete(30, roots, offset);
            builder.rule(Rule::Children(Nodes::All, Range::new(..=1))).objective(objective);
            let outcome = builder.build().unwrap().solve(&Options::default()).unwrap();
            let forest = outcome.forest.unwrap();
            (
                forest.cost().to_f64() as i64 - 30 * offset,
                forest.fathers().to_vec(),
                outcome.statistics,
            )
        });
        assert!(runs[0] == runs[1] && runs[0] == runs[2], "{runs:?}");
    }
}
