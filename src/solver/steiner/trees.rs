//! Good trees in a network: grown by shortest paths (Takahashi and Matsuyama), spanned afresh, and
//! pruned to their best subtree. Each costs about one Dijkstra search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Network, Step, Tree};
use crate::graph::Node;
use crate::stop::spend;

/// A node, and the step from it toward the root.
pub(super) type Hung = (Node, Option<Step>);

/// Grown by these lengths of the steps, where `None` bars one; then spanned and pruned twice.
pub(super) fn good_tree(
    network: &Network,
    root: Node,
    length: impl Fn(&Step) -> Option<i64>,
) -> Option<Tree> {
    let tree = prune(network, &span(network, root, grow(network, root, length)))?;
    let mut members = vec![false; network.order()];
    tree.nodes.iter().for_each(|&node| members[node] = true);
    prune(network, &span(network, tree.nodes[0], members))
}

/// The same by the true costs.
pub(super) fn plain_tree(network: &Network, root: Node) -> Option<Tree> {
    good_tree(network, root, |step| Some(step.cost + network.toll(step.to)))
}

/// Joins to a root the nearest terminal or prize, again and again.
fn grow(network: &Network, root: Node, length: impl Fn(&Step) -> Option<i64>) -> Vec<bool> {
    let (mut distances, mut came_from) =
        (vec![i64::MAX; network.order()], vec![root; network.order()]);
    let (mut is_in, mut queue) =
        (vec![false; network.order()], BinaryHeap::from([Reverse((0, root))]));
    (distances[root], is_in[root]) = (0, true);
    while let Some(Reverse((distance, mut node))) = queue.pop() {
        spend(10);
        if distance > distances[node] {
            continue;
        } else if !is_in[node] && network.worth(node) > 0 {
            while !std::mem::replace(&mut is_in[node], true) {
                distances[node] = 0;
                queue.push(Reverse((0, node)));
                node = came_from[node];
            }
            continue;
        }
        for step in network.steps(node) {
            let further = length(step).map_or(i64::MAX, |length| distance + length);
            if further < distances[step.to] {
                (distances[step.to], came_from[step.to]) = (further, node);
                queue.push(Reverse((further, step.to)));
            }
        }
    }
    is_in
}

/// Prim's minimum spanning tree of the members that a root reaches, from the root down.
pub(super) fn span(network: &Network, root: Node, mut is_waiting: Vec<bool>) -> Vec<Hung> {
    let (mut order, mut best) = (Vec::new(), vec![None::<Step>; network.order()]);
    let mut queue = BinaryHeap::from([Reverse((0, root))]);
    is_waiting[root] = true;
    while let Some(Reverse((_, node))) = queue.pop() {
        spend(10);
        if std::mem::take(&mut is_waiting[node]) {
            order.push((node, best[node]));
            for &step in network.steps(node).iter().filter(|step| is_waiting[step.to]) {
                if best[step.to].is_none_or(|known| step.cost < known.cost) {
                    best[step.to] = Some(Step { to: node, ..step });
                    queue.push(Reverse((step.cost, step.to)));
                }
            }
        }
    }
    order
}

/// The best subtree (Johnson, Minkoff and Phillips's strong pruning); `None` if a terminal is missing.
/// Where there are terminals, the root is one.
fn prune(network: &Network, hung: &[Hung]) -> Option<Tree> {
    spend(network.order() + 4 * hung.len());
    let terminals = hung.iter().filter(|(node, _)| network.is_terminal(*node)).count();
    (terminals == network.terminal_count()).then_some(())?;
    let mut gains = vec![0_i64; network.order()];
    hung.iter().for_each(|&(node, _)| gains[node] = network.worth(node));
    for &(node, step) in hung.iter().rev() {
        if let Some(Step { to, cost, .. }) = step.filter(|step| gains[node] > step.cost) {
            let holds_terminal = gains[node] == i64::MAX;
            gains[to] = if holds_terminal {
                i64::MAX
            } else {
                gains[to].saturating_add(gains[node] - cost)
            };
        }
    }
    let top = hung.iter().rev().map(|hung| hung.0).max_by_key(|&node| gains[node])?;
    let (mut tree, mut is_in) =
        (Tree { nodes: vec![top], edges: Vec::new() }, vec![false; network.order()]);
    is_in[top] = true;
    for &(node, step) in hung {
        if let Some(step) = step.filter(|step| is_in[step.to] && gains[node] > step.cost) {
            is_in[node] = true;
            tree.nodes.push(node);
            tree.edges.push(step.edge);
        }
    }
    Some(tree)
}
