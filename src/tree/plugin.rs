//! What a host solver and a plug-in say to each other.

use crate::graph::Node;

/// Bounds on the number of trees, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TreeCount {
    /// The fewest trees.
    pub min: usize,
    /// The most trees.
    pub max: usize,
}

impl TreeCount {
    /// These bounds, cut to `min..=max`.
    pub(crate) fn within(self, min: usize, max: usize) -> Result<Self, Infeasible> {
        let cut = Self { min: self.min.max(min), max: self.max.min(max) };
        if cut.min <= cut.max { Ok(cut) } else { Err(Infeasible) }
    }
}

/// A change that the host must make to a father variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pruning {
    /// The first node cannot pick the second.
    Remove(Node, Node),
    /// The first node must pick the second.
    Fix(Node, Node),
}

/// The live arcs hold no forest with an allowed number of trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no forest exists")]
pub struct Infeasible;

/// A filtering algorithm for `tree`, with its own copy of the digraph.
///
/// All arcs start live. The host reports what it removes and, after a backtrack, what comes back,
/// in any order. Between [`fix`](Self::fix) and [`unfix`](Self::unfix) of a node it reports
/// nothing else about that node's arcs.
pub trait Plugin {
    /// A live arc goes.
    fn remove_arc(&mut self, tail: Node, head: Node);

    /// A removed arc comes back.
    fn restore_arc(&mut self, tail: Node, head: Node);

    /// Every arc out of `tail` is hidden at once, except the live one to `head`.
    fn fix(&mut self, tail: Node, head: Node);

    /// The arcs hidden by [`fix`](Self::fix) come back.
    fn unfix(&mut self, tail: Node);

    /// A hint: the live arcs are now exactly those that an earlier [`filter`](Self::filter) left,
    /// so restored arcs need no new look. A host that cannot tell never calls it.
    fn back_at_fixpoint(&mut self) {}

    /// Filters to the fixpoint, given the bounds on the number of trees, and returns the new bounds.
    ///
    /// The plug-in applies to its own digraph each change that it appends to `prunings`, even when
    /// it then fails. The host does not report these changes back, but undoes them like its own.
    fn filter(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible>;

    /// Right after [`filter`](Self::filter) has succeeded: whether every choice among the live arcs
    /// is known to be a forest, with the one number of trees that it returned. The host then need
    /// not report or filter again until it backtracks.
    fn is_entailed(&self) -> bool {
        false
    }
}
