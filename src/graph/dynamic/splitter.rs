//! The strongly connected components of a part of a digraph, by Kosaraju's two searches.
//!
//! Neither search looks at single arcs, so a part of k nodes costs O(k · order / 64) whatever its
//! density.

use super::{Matrix, NodeSet};
use crate::graph::Node;

#[derive(Clone, Debug)]
pub(super) struct Splitter {
    unseen: NodeSet,
    path: Vec<Node>,
    /// The nodes of the part, as the backward search finished them.
    finished: Vec<Node>,
}

impl Splitter {
    pub(super) fn new(order: usize) -> Self {
        Self { unseen: NodeSet::empty(order), path: Vec::new(), finished: Vec::new() }
    }

    /// Begins to split the digraph induced by these nodes.
    pub(super) fn start(&mut self, arcs: &Matrix, part: &[Node]) {
        self.unseen.assign(part);
        for &start in part {
            if self.unseen.contains(start) {
                self.search_backward(arcs, start);
            }
        }
        self.unseen.assign(part);
    }

    /// The next component. Each comes after all those that it reaches.
    pub(super) fn next_component(&mut self, arcs: &Matrix) -> Option<Vec<Node>> {
        let mut latest = std::iter::from_fn(|| self.finished.pop());
        let first = latest.find(|&node| self.unseen.contains(node))?;
        self.unseen.remove(first);
        let mut component = vec![first];
        let mut expanded = 0;
        while let Some(&node) = component.get(expanded) {
            self.unseen.take(arcs.successors(node), &mut component);
            expanded += 1;
        }
        Some(component)
    }

    fn search_backward(&mut self, arcs: &Matrix, start: Node) {
        self.unseen.remove(start);
        self.path.push(start);
        while let Some(&node) = self.path.last() {
            let next = arcs.predecessors(node).common(&self.unseen).next();
            if let Some(tail) = next {
                self.unseen.remove(tail);
                self.path.push(tail);
            } else {
                self.finished.extend(self.path.pop());
            }
        }
    }
}
