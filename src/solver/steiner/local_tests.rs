//! The reductions that look at one node and its edges (Duin and Volgenant). Each keeps an optimal
//! tree, unless that is a single node, which the caller is told of.

use super::network::{Network, Part, Step};
use crate::graph::Node;

/// Applies them until none holds. `alone` gets each node with a new prize, while there is no terminal.
pub(super) fn apply(network: &mut Network, mut alone: impl FnMut(&Network, Node)) {
    let mut pending: Vec<Node> = network.nodes().collect();
    while let Some(node) = pending.pop() {
        if network.has_node(node) && network.terminal_count() == 0 {
            alone(network, node);
        }
        if network.has_node(node) {
            reduce(network, node, &mut pending);
        }
    }
}

fn reduce(network: &mut Network, node: Node, pending: &mut Vec<Node>) {
    let worth = network.worth(node);
    match *network.steps(node) {
        [] if !network.is_terminal(node) => network.remove_node(node),
        [only] if network.is_terminal(node) && network.terminal_count() > 1 => {
            pending.push(network.contract(only.edge));
        }
        [Step { to, edge, cost }] if !network.is_terminal(node) => {
            if worth > cost {
                network.attach(to, worth - cost, [Part::Node(node), Part::Edge(edge)]);
            }
            network.remove_node(node);
            pending.push(to);
        }
        // It is never worth having as a leaf.
        [one, other] if worth <= one.cost.min(other.cost) => {
            network.add_bypass(node, [one, other]);
            network.remove_node(node);
            pending.extend([one.to, other.to]);
        }
        // Either end of such an edge is worth adding to the other, and a spanning tree then takes it.
        ref steps => {
            let least = steps.iter().map(|step| step.cost).min();
            let pays = |step: &&Step| {
                Some(step.cost) == least && step.cost <= worth.min(network.worth(step.to))
            };
            let edge = steps.iter().find(pays).map(|step| step.edge);
            pending.extend(edge.map(|edge| network.contract(edge)));
        }
    }
}
