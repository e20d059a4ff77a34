//! Lists of pending work.

use crate::graph::Node;

/// A stack that holds each node at most once.
#[derive(Clone, Debug)]
pub(super) struct Worklist {
    nodes: Vec<Node>,
    is_listed: Vec<bool>,
}

impl Worklist {
    pub(super) fn new(order: usize) -> Self {
        Self { nodes: Vec::new(), is_listed: vec![false; order] }
    }

    #[inline]
    pub(super) fn insert(&mut self, node: Node) {
        if !std::mem::replace(&mut self.is_listed[node], true) {
            self.nodes.push(node);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Node> {
        self.nodes.pop().inspect(|&node| self.is_listed[node] = false)
    }

    #[inline]
    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(super) fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

/// The nodes whose arcs have changed since the last look.
#[derive(Clone, Debug)]
pub(super) struct Changes {
    pub(super) thinned: Worklist,
    pub(super) regrown: Worklist,
}

impl Changes {
    pub(super) fn new(order: usize) -> Self {
        Self { thinned: Worklist::new(order), regrown: Worklist::new(order) }
    }
}
