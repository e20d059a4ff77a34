use std::rc::Rc;

use super::{assert_sound, between};
use crate::constraints::forest::{ChildRanges, ForestVars, LoadRanges};
use crate::constraints::{Interface, TreePropagator};
use crate::engine::{IntVar, Model};
use crate::graph::Node;
use crate::random::Random;

/// The number of trees and the fathers. In half the models, nodes may stay out.
fn variables(model: &mut Model, random: &mut Random) -> (IntVar, Vec<IntVar>) {
    let (order, out) = (between(random, 3, 6), [0.0, 0.5][random.index(2)]);
    let father = |node| {
        let chance = |head| {
            if head == order {
                out
            } else if head == node {
                0.4
            } else {
                0.6
            }
        };
        let heads: Vec<i64> = (0..=order).filter(|&head| random.chance(chance(head))).collect();
        model.enumerated_var(heads)
    };
    let fathers = (0..order).map(father).collect();
    (model.int_var(between(random, 0, 2)..=between(random, 2, 3)), fathers)
}

fn forest(model: &mut Model, random: &mut Random) -> Rc<ForestVars> {
    let (trees, fathers) = variables(model, random);
    model.forest(trees, &fathers)
}

fn children(model: &mut Model, forest: &Rc<ForestVars>, random: &mut Random) {
    let mut range = || (i64::from(random.chance(0.15)), between(random, 1, 3));
    let ranges = forest.nodes().map(|_| ChildRanges { as_root: range(), as_child: range() });
    model.children_within(forest, ranges.collect());
}

fn depths(model: &mut Model, forest: &Rc<ForestVars>, random: &mut Random) {
    let range = |_| random.below(7).saturating_sub(4)..=2 + random.below(4);
    model.depths_within(forest, &forest.nodes().map(range).collect::<Vec<_>>());
}

fn loads(model: &mut Model, forest: &Rc<ForestVars>, random: &mut Random) {
    let demands: Vec<u64> = forest.nodes().map(|_| random.below(4)).collect();
    let ranges = |_| LoadRanges {
        min: random.below(16).saturating_sub(12),
        max_as_root: 4 + random.below(8),
        max_as_child: 2 + random.below(6),
    };
    model.loads_within(forest, &demands, forest.nodes().map(ranges).collect());
}

#[test]
fn tree_reasons_exclude_no_solution() {
    assert_sound(500, 0, |model, random| {
        let (trees, mut fathers) = variables(model, random);
        if random.chance(0.2) {
            fathers[0] = fathers[1];
        }
        let algorithms =
            [TreePropagator::Witness, TreePropagator::Dominator, TreePropagator::Pluggable];
        let interface = [Interface::Events, Interface::Snapshot][random.index(2)];
        model.tree_with(trees, &fathers, algorithms[random.index(3)], interface);
    });
}

#[test]
fn optional_node_reasons_exclude_no_solution() {
    assert_sound(400, 0, |model, random| drop(forest(model, random)));
}

#[test]
fn children_reasons_exclude_no_solution() {
    assert_sound(500, 0, |model, random| {
        let forest = forest(model, random);
        children(model, &forest, random);
    });
}

#[test]
fn edge_reasons_exclude_no_solution() {
    assert_sound(500, 0, |model, random| {
        let forest = forest(model, random);
        children(model, &forest, random);
        if random.chance(0.7) {
            model.edges(&forest);
        }
        let pair = (Node::new(0), Node::new(1));
        model.require(&forest, &[pair][..random.index(2)]);
    });
}

#[test]
fn depth_reasons_exclude_no_solution() {
    assert_sound(700, 1, |model, random| {
        let forest = forest(model, random);
        depths(model, &forest, random);
    });
}

#[test]
fn load_reasons_exclude_no_solution() {
    assert_sound(700, 10, |model, random| {
        let forest = forest(model, random);
        loads(model, &forest, random);
    });
}

#[test]
fn mixed_rules_and_costs_learn_no_clause_that_excludes_a_solution() {
    assert_sound(500, 60, |model, random| {
        let forest = forest(model, random);
        for rule in [children, depths, loads] {
            if random.chance(0.6) {
                rule(model, &forest, random);
            }
        }
        if random.chance(0.3) {
            model.ancestry(&forest, &[(Node::new(1), Node::new(0))], &[]);
        }
        if random.chance(0.3) {
            let (cost, salt) = (model.int_var(0..=between(random, 5, 20)), random.index(7));
            let weight =
                |child: Node, up: Node| ((child.index() + salt) * (up.index() + 3) % 5) as i64;
            model.forest_cost(&forest, cost, |child, up| up.map_or(2, |up| weight(child, up)));
        }
    });
}
