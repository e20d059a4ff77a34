//! The arcs as they would be if a pruning were wrong.

use crate::graph::{Digraph, Node};
use crate::stop::spend;
use crate::tree::Pruning;

/// An arc that the denial of the pruning rules out is not *possible*, and is in no reason.
pub(super) struct Hypothesis<'a, L> {
    graph: &'a Digraph,
    denied: Option<Pruning>,
    is_live: L,
}

impl<'a, L: Fn(Node, Node) -> bool> Hypothesis<'a, L> {
    pub(super) fn new(graph: &'a Digraph, denied: Option<Pruning>, is_live: L) -> Self {
        Self { graph, denied, is_live }
    }

    /// For an arc of the digraph.
    #[inline]
    pub(super) fn is_possible(&self, tail: Node, head: Node) -> bool {
        match self.denied {
            Some(Pruning::Remove(node, father)) => tail != node || head == father,
            Some(Pruning::Fix(node, father)) => tail != node || head != father,
            None => true,
        }
    }

    /// For an arc of the digraph. The arc of a denied removal is live, whatever the host says.
    #[inline]
    pub(super) fn is_live(&self, tail: Node, head: Node) -> bool {
        self.is_possible(tail, head)
            && (self.denied == Some(Pruning::Remove(tail, head)) || (self.is_live)(tail, head))
    }

    /// The heads of the possible arcs, live or missing.
    pub(super) fn heads(&self, tail: Node) -> impl Iterator<Item = Node> {
        let heads = self.graph.successors(tail);
        spend(1 + heads.len());
        heads.iter().copied().filter(move |&head| self.is_possible(tail, head))
    }

    pub(super) fn live_heads(&self, tail: Node) -> impl Iterator<Item = Node> {
        self.heads(tail).filter(move |&head| self.is_live(tail, head))
    }

    pub(super) fn has_possible_loop(&self, node: Node) -> bool {
        self.graph.find_arc(node, node).is_some() && self.is_possible(node, node)
    }
}
