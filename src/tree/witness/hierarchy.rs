//! The dominators known so far, as a tree over the leaders of the blobs.
//!
//! The root of the tree is the exit, one extra node that every loop leads to. Every live arc stays
//! within the subtree of its tail's parent, so a node's ancestors do dominate it.

use super::arcs::Arcs;
use super::blobs::Blobs;
use super::budget::Budget;
use super::certificates::Serial;
use super::lists::Lists;
use crate::graph::Node;

/// Leaders rank in the order in which they got their first fan.
pub(super) type Rank = Serial;
pub(super) const UNRANKED: Rank = Rank::MAX;

/// What searches for fans have left on a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// That of the last search to reach it. The nodes that the first path leads to have the stamps
    /// after the second search's, in the order of their hops.
    pub(super) stamp: u32,
    /// The lowest rank that its arcs led to when they were last read, or that of the end of a path
    /// found through it since. Only a hint.
    pub(super) outlook: Rank,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Seat {
    parent: Node,
    rank: Rank,
    /// Kept here because a search reads it with the other two.
    pub(super) mark: Mark,
}

#[derive(Clone, Debug)]
pub(super) struct Hierarchy {
    pub(super) blobs: Blobs<Seat>,
    pub(super) exit: Node,
    /// May also list former children. Those of the exit are not listed.
    children: Lists<Node>,
}

impl Hierarchy {
    pub(super) fn new(order: usize) -> Self {
        let exit = Node::new(order);
        let seat =
            Seat { parent: exit, rank: UNRANKED, mark: Mark { stamp: 0, outlook: UNRANKED } };
        Self { blobs: Blobs::new(order + 1, seat), exit, children: Lists::new(order + 1, 0) }
    }

    #[inline]
    pub(super) fn parent(&self, leader: Node) -> Node {
        self.blobs[leader].parent
    }

    #[inline]
    pub(super) fn rank(&self, leader: Node) -> Rank {
        self.blobs[leader].rank
    }

    #[inline]
    pub(super) fn set_rank(&mut self, leader: Node, rank: Rank) {
        self.blobs[leader].rank = rank;
    }

    /// Readies the seats that the arcs out of a node lead to.
    #[inline]
    pub(super) fn prefetch_heads(&self, arcs: &Arcs, tail: Node) {
        if arcs.is_scattered() {
            self.blobs.prefetch_leaders(arcs.sampled_heads(tail));
        }
    }

    /// The leader that an arc leads to.
    #[inline]
    pub(super) fn target(&self, tail: Node, head: Node) -> Node {
        if tail == head { self.exit } else { self.blobs.leader(head) }
    }

    /// The child of `level` above a leader, or `level` for `level` itself. For a leader outside the
    /// subtree of `level`, the exit.
    #[inline]
    pub(super) fn lift(&self, leader: Node, level: Node, budget: &mut Budget) -> Node {
        if self.parent(leader) == level { leader } else { self.climb(leader, level, budget) }
    }

    #[cold]
    fn climb(&self, mut leader: Node, level: Node, budget: &mut Budget) -> Node {
        while leader != level && leader != self.exit && self.parent(leader) != level {
            leader = self.parent(leader);
            budget.spend(1);
        }
        leader
    }

    /// Whether `leader` is `ancestor` or below it. It must be in the subtree of `ancestor`'s parent.
    #[inline]
    pub(super) fn is_below(&self, leader: Node, ancestor: Node, budget: &mut Budget) -> bool {
        self.lift(leader, self.parent(ancestor), budget) == ancestor
    }

    #[inline]
    pub(super) fn may_have_children(&self, leader: Node) -> bool {
        !self.children.is_empty(leader)
    }

    #[inline]
    pub(super) fn attach(&mut self, child: Node, parent: Node) {
        self.blobs[child].parent = parent;
        if parent != self.exit {
            self.children.push(parent, child);
        }
    }

    /// Gives the children of one node to another, and reports each.
    #[inline]
    pub(super) fn hand_over(&mut self, from: Node, to: Node, mut moved: impl FnMut(Node)) {
        while let Some(child) = self.children.pop(from) {
            if self.blobs[child].parent == from && self.blobs.is_leader(child) {
                self.attach(child, to);
                moved(child);
            }
        }
    }

    /// Makes every leader an unranked child of the exit.
    pub(super) fn flatten(&mut self) {
        self.blobs.data_mut().for_each(|seat| (seat.parent, seat.rank) = (self.exit, UNRANKED));
        self.children.clear();
    }

    pub(super) fn listed(&self) -> usize {
        self.children.peak()
    }
}
