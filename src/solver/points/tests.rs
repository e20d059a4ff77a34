//! Points left implicit against the same points with every arc stored.

use std::ops::ControlFlow;

use super::*;
use crate::problem::{Distances, InstanceBuilder, Nodes, Range, Rule};
use crate::random::Random;
use crate::solver::Progress;

/// Clusters, so that the nearest neighbours of a point say little about the edges that it needs.
fn clustered(seed: u64) -> InstanceBuilder {
    let (mut builder, random) = (InstanceBuilder::new(), &mut Random::new(seed));
    let centres = [(); 2].map(|()| (random.below(60) as f64, random.below(60) as f64));
    let nodes: Vec<Node> = (0..20).map(|node| builder.node(&node.to_string())).collect();
    for &node in &nodes {
        let (x, y) = centres[node.index() % 2];
        builder.position(node, x + random.below(12) as f64, y + random.below(12) as f64);
    }
    builder.distances(
        [Distances::Rounded, Distances::Euclidean, Distances::Geographic][seed as usize % 3],
    );
    builder.root(nodes[0], 0).objective(Objective::MinimizeCost);
    let (all, [a, b]) = (Nodes::All, [(); 2].map(|()| nodes[1 + random.index(19)]));
    match seed % 11 {
        0 => builder.root(all, 20).rule(Rule::Trees(vec![Range::new(2..=3)])),
        1 => builder.rule(Rule::Degree(all, Range::new(..=2))),
        2 => builder.rule(Rule::Children(a.into(), Range::new(14..))),
        3 => builder.rule(Rule::Capacity(all, 10)),
        4 => builder.rule(Rule::Depth(all, Range::new(..=2))),
        5 => builder.prize(all, 6).rule(Rule::Terminal(a.into())),
        6 => builder.arc(a, b, -90).arc(nodes[3], nodes[8], -70),
        7 => builder
            .rule(Rule::Degree(all, Range::new(..=2)))
            .root(all, 0)
            .objective(Objective::MinimizeTrees),
        8 => builder
            .rule(Rule::Children(nodes[0].into(), Range::new(19..)))
            .rule(Rule::Depth(a.into(), Range::new(seed % 2 + 1..))),
        9 => builder
            .rule(Rule::Cable { capacity: 19.into(), price: "1.5".parse().unwrap() })
            .rule(Rule::Degree(all, Range::new(..=3))),
        _ => builder.rule(Rule::Require(a, b)).rule(Rule::Noncrossing),
    };
    builder
}

#[test]
fn a_proof_holds_for_the_complete_graph() {
    let mut needed_a_long_edge = 0;
    for seed in 0..66 {
        let [implicit, stored] =
            [0, usize::MAX].map(|most| clustered(seed).build_storing(most).unwrap());
        let expected = stored.solve(&Options::default()).unwrap();
        let mut bounds = Vec::new();
        let outcome = implicit.solve_with(&Options::default(), |progress| {
            if let Progress::Bound(bound) = progress {
                bounds.push(bound);
            }
            ControlFlow::Continue(())
        });
        let outcome = outcome.unwrap();
        assert_eq!(
            (outcome.status, outcome.bound),
            (expected.status, expected.bound),
            "seed {seed}"
        );
        assert!(
            bounds.is_sorted()
                && expected.bound.is_none_or(|best| bounds.iter().all(|&b| b <= best)),
            "seed {seed}"
        );
        assert_eq!(implicit.graph(), stored.graph());

        let geometry = Geometry::new(&implicit, implicit.points.as_ref().unwrap());
        let first = geometry.next_graph(&Limits::of(&implicit), 0, None).unwrap().0;
        let on_first = implicit.with_arcs(first).unwrap().solve(&Options::default()).unwrap();
        needed_a_long_edge += usize::from(on_first.bound != expected.bound);
    }
    assert!(needed_a_long_edge > 8, "only {needed_a_long_edge} optima lie outside the first edges");
}
