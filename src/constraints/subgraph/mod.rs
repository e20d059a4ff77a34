//! Constraints on a chosen part of a graph that need not be a tree.

mod acyclic;
mod reachable;
mod subcircuit;

use crate::engine::IntVar;
use crate::graph::Node;

/// An arc, with the Boolean that says whether it is chosen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) from: Node,
    pub(crate) to: Node,
    pub(crate) chosen: IntVar,
}

/// By node, the links that have it at the end that `end` picks.
fn grouped(order: usize, links: &[Link], end: impl Fn(&Link) -> Node) -> Vec<Vec<Link>> {
    let mut groups = vec![Vec::new(); order];
    links.iter().for_each(|link| groups[end(link)].push(*link));
    groups
}

impl Link {
    fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from, ..*self }
    }
}

/// What a breadth-first search along some of the links has reached.
#[derive(Default)]
struct Reached {
    nodes: Vec<Node>,
    /// By node: the link that led to it, or `Some(None)` for a start.
    ways: Vec<Option<Option<Link>>>,
}

impl Reached {
    /// `leaving` is by node. It costs the links that leave what it reaches.
    fn search(
        &mut self,
        leaving: &[Vec<Link>],
        starts: impl IntoIterator<Item = Node>,
        is_usable: impl Fn(&Link) -> bool,
    ) {
        self.ways.resize(leaving.len(), None);
        self.nodes.drain(..).for_each(|node| self.ways[node] = None);
        self.nodes.extend(starts.into_iter().inspect(|&node| self.ways[node] = Some(None)));
        let mut next = 0;
        while let Some(&node) = self.nodes.get(next) {
            next += 1;
            crate::stop::spend(1 + leaving[node].len());
            for link in &leaving[node] {
                if !self.has(link.to) && is_usable(link) {
                    self.ways[link.to] = Some(Some(*link));
                    self.nodes.push(link.to);
                }
            }
        }
    }

    fn has(&self, node: Node) -> bool {
        self.ways[node].is_some()
    }
}
