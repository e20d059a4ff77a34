//! A fan that is no longer watched gives a wrong answer only by a further chance, so the fans
//! themselves are checked. `tests/tree` checks the answers.

use super::Witness;
use crate::graph::{Digraph, Node};
use crate::random::Random;
use crate::tree::{Plugin, Pruning, TreeCount};

fn draw(random: &mut Random) -> Digraph {
    let (order, degree, roots) = (2 + random.index(40), 1 + random.index(5), 1 + random.index(3));
    let span = 2 + random.index(order);
    let mut arcs: Vec<_> = (0..order).map(|tail| (tail, tail.saturating_sub(1))).collect();
    for tail in (0..order).flat_map(|tail| std::iter::repeat_n(tail, degree)) {
        let head = (tail + random.index(2 * span)).saturating_sub(span) % order;
        arcs.extend((head != tail || tail < roots).then_some((tail, head)));
    }
    Digraph::new(order, arcs.into_iter().map(|(tail, head)| (Node::new(tail), Node::new(head))))
}

#[test]
fn every_fan_stays_whole_and_watched_through_backtracks() {
    let mut random = Random::new(0);
    for _ in 0..1000 {
        let (mut plugin, mut changes) = (Witness::new(draw(&mut random)), Vec::new());
        let mut marks = Vec::new();
        for _ in 0..60 {
            plugin.filter(TreeCount { min: 0, max: usize::MAX }, &mut changes).unwrap();
            plugin.circuits.audit(&plugin.arcs);
            let open = Vec::from_iter(plugin.arcs.nodes().filter(|&n| plugin.arcs.degree(n) > 1));
            if open.is_empty() || random.chance(0.1) {
                let Some(&mark) = marks.drain(random.index(marks.len() + 1)..).as_slice().first()
                else {
                    continue;
                };
                changes.drain(mark..).rev().for_each(|change| match change {
                    Pruning::Remove(tail, head) => plugin.restore_arc(tail, head),
                    Pruning::Fix(tail, _) => plugin.unfix(tail),
                });
                continue;
            }
            let tail = open[random.index(open.len())];
            let head = plugin.arcs.heads(tail).nth(random.index(plugin.arcs.degree(tail))).unwrap();
            let change = [Pruning::Fix, Pruning::Remove][random.index(2)](tail, head);
            marks.push(changes.len());
            changes.push(change);
            plugin.apply(&[change]);
        }
    }
}
