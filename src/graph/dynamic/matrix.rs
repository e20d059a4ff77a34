//! The live arcs, by rows and by columns.

use super::NodeSet;
use crate::graph::{Digraph, Node};

#[derive(Clone, Debug)]
pub(super) struct Matrix {
    successors: Vec<NodeSet>,
    predecessors: Vec<NodeSet>,
}

impl Matrix {
    pub(super) fn new(graph: &Digraph) -> Self {
        let rows = vec![NodeSet::empty(graph.order()); graph.order()];
        let mut matrix = Self { successors: rows.clone(), predecessors: rows };
        for tail in graph.nodes() {
            graph.successors(tail).iter().for_each(|&head| matrix.insert(tail, head));
        }
        matrix
    }

    #[inline]
    pub(super) fn insert(&mut self, tail: Node, head: Node) {
        self.successors[tail].insert(head);
        self.predecessors[head].insert(tail);
    }

    #[inline]
    pub(super) fn remove(&mut self, tail: Node, head: Node) {
        self.successors[tail].remove(head);
        self.predecessors[head].remove(tail);
    }

    #[inline]
    pub(super) fn successors(&self, tail: Node) -> &NodeSet {
        &self.successors[tail]
    }

    #[inline]
    pub(super) fn predecessors(&self, head: Node) -> &NodeSet {
        &self.predecessors[head]
    }
}
