//! The parts of a network that hang on a single node, by Hopcroft and Tarjan's depth-first search.

use super::network::Network;
use crate::graph::Node;

/// A connected part that meets the rest, which has the root, only at its gate.
pub(super) struct Block {
    pub(super) gate: Node,
    /// Without the gate.
    pub(super) nodes: Vec<Node>,
}

/// The biconnected blocks that the root reaches, each after those that hang on it.
pub(super) fn blocks(network: &Network, root: Node) -> Vec<Block> {
    // Each node's depth in the search, and the least depth that its subtree has an edge to.
    let (mut depths, mut lows) = (vec![None; network.order()], vec![0; network.order()]);
    let (mut path, mut unplaced) = (vec![(root, network.steps(root).iter(), 0)], Vec::new());
    let mut blocks = Vec::new();
    depths[root] = Some(0);
    while let Some((node, steps, first)) = path.last_mut() {
        let (node, first) = (*node, *first);
        match steps.next().map(|step| (step.to, depths[step.to])) {
            Some((_, Some(depth))) => lows[node] = lows[node].min(depth),
            Some((next, None)) => {
                (depths[next], lows[next]) = (Some(path.len()), path.len());
                path.push((next, network.steps(next).iter(), unplaced.len()));
                unplaced.push(next);
            }
            None => {
                path.pop();
                let Some(&(gate, ..)) = path.last() else { break };
                lows[gate] = lows[gate].min(lows[node]);
                if Some(lows[node]) >= depths[gate] {
                    blocks.push(Block { gate, nodes: unplaced.split_off(first) });
                }
            }
        }
    }
    blocks
}
