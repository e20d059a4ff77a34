//! A first forest under capacities, by Esau and Williams's savings: O(nodes log nodes) on each node's
//! nearest picks.
//!
//! Every node starts as a branch with its own *gate* to a root. Two branches merge, and give up the
//! dearer gate, in the order of what that saves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arcs::Arcs;
use crate::graph::{DisjointSets, Node, Predecessors};
use crate::solver::limits::Limits;
use crate::stop::{Metered, spend};

/// The values of `radial` that are worth a try.
pub(super) const RADIAL_SHARES: [f64; 3] = [0.0, 0.15, 0.3];
/// Stands for the price of a gate where a branch has none.
const NO_GATE: i64 = 1 << 60;

#[derive(Clone, Copy)]
struct Branch {
    load: u64,
    gate_price: i64,
    gate: Node,
}

/// `radial` is the share of a step toward or away from the roots that a link is let off, after Öncan and
/// Altınel. It draws the branches out toward the roots, which shortens their gates.
///
/// `None` unless every potential root may be one, and each branch ends up with a gate.
pub(super) fn merge(arcs: &Arcs<'_>, limits: &Limits, radial: f64) -> Option<Vec<Node>> {
    takes_every_root(arcs, limits).then_some(())?;
    let is_root: Vec<bool> =
        arcs.nodes().map(|node| arcs.price(node, arcs.top).is_some()).collect();
    let own_branch = |gate: Node| Branch {
        load: arcs.instance.demands[gate],
        gate_price: arcs.gate(gate).map_or(NO_GATE, |pick| pick.1),
        gate,
    };
    let mut branches: Vec<Branch> = arcs.nodes().map(own_branch).collect();
    let mut spare_links: Vec<u64> =
        arcs.nodes().map(|node| limits.children_of(node, false).max).collect();
    let rated = |node: Node| {
        let step = |other| {
            arcs.gate(node).zip(arcs.gate(other)).map_or(0, |(own, far)| own.1.abs_diff(far.1))
        };
        let rate = |&(other, price): &(Node, i64)| {
            (other, price - (radial * (step(other) as f64).min(price as f64)) as i64)
        };
        let others =
            arcs.nearest(node).iter().filter(|pick| pick.0 != arcs.top && !is_root[pick.0]);
        let mut picks: Vec<_> = others.map(rate).collect();
        picks.sort_by_key(|pick| pick.1);
        picks
    };
    let picks: Vec<_> = arcs.nodes().metered(60).map(rated).collect();
    let (mut sets, mut links) = (DisjointSets::new(arcs.order()), vec![Vec::new(); arcs.order()]);
    let others = arcs.nodes().filter(|&node| !is_root[node]);
    let first_loss = |node: Node| Some(picks[node].first()?.1 - branches[node].gate_price);
    let mut queue: BinaryHeap<_> = others
        .filter_map(|node| Some(Reverse((first_loss(node).filter(|&loss| loss < 0)?, node, 0))))
        .collect();
    // A node goes on to its next pick without a turn through the queue.
    let mut retry = None;
    while let Some((promised, node, rank)) = retry.take().or_else(|| Some(queue.pop()?.0)) {
        spend(20);
        let Some(&(other, price)) = picks[node].get(rank) else {
            continue;
        };
        let (own, theirs) = (sets.find(node), sets.find(other));
        let (given_up, kept, load) =
            (branches[own], branches[theirs], branches[own].load + branches[theirs].load);
        let fits = own != theirs
            && load <= limits.load_as_child(kept.gate).max
            && spare_links[other] > 0
            && (spare_links[node] > 0 || given_up.gate == node)
            && arcs.price(other, node).is_some();
        let loss = price - given_up.gate_price;
        if fits && loss > promised {
            queue.extend((loss < 0).then_some(Reverse((loss, node, rank))));
            continue;
        }
        if fits && kept.gate_price <= given_up.gate_price {
            spare_links[given_up.gate] = spare_links[given_up.gate].saturating_add(1);
            for (end, far_end) in [(node, other), (other, node)] {
                spare_links[end] -= 1;
                links[end].push(far_end);
            }
            sets.attach(own, theirs);
            branches[theirs].load = load;
        }
        retry = Some((promised, node, rank + 1));
    }

    let leaders = arcs.nodes().metered(2).filter(|&node| sets.find(node) == node && !is_root[node]);
    hang_branches(arcs, &links, leaders.map(|leader| branches[leader].gate).collect())
}

/// Whether the potential roots are few, and may all be roots.
pub(super) fn takes_every_root(arcs: &Arcs<'_>, limits: &Limits) -> bool {
    let roots = arcs.nodes().filter(|&node| arcs.price(node, arcs.top).is_some()).count();
    limits.trees.last().is_some_and(|range| range.max >= roots as u64) && 2 * roots < arcs.order()
}

/// The forest of undirected branches, each hung by its gate. The nodes of no branch are roots.
fn hang_branches(arcs: &Arcs<'_>, links: &[Vec<Node>], gates: Vec<Node>) -> Option<Vec<Node>> {
    let mut neighbours = Predecessors::default();
    neighbours.compute(arcs.order(), |node| links[node].iter().copied());
    let mut fathers = vec![arcs.top; arcs.order()];
    neighbours.spread(gates.iter().copied(), |node, next| fathers[node] = next);
    for gate in gates {
        fathers[gate] = arcs.gate(gate)?.0;
    }
    Some(fathers)
}
