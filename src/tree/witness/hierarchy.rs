//! The dominators known so far, as a tree over the leaders of the blobs.
//!
//! The root of the tree is the exit, one extra node that every loop leads to. Every live arc stays
//! within the subtree of its tail's parent, so a node's ancestors do dominate it.

use super::blobs::Blobs;
use super::budget::Budget;
use super::certificates::Serial;
use super::stacks::Stacks;
use crate::graph::Node;

/// A leader ranks by when it got its first fan, or takes the rank of a node contracted into it. The
/// exit's rank is 0.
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

/// The sibling or parent that an arc counts as leading to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub(super) node: Node,
    /// One of its blob whose record has just been read, and so leads to its seat with no wait.
    pub(super) member: Node,
    /// 0 for the parent.
    pub(super) rank: Rank,
}

#[derive(Clone, Debug)]
pub(super) struct Hierarchy {
    pub(super) blobs: Blobs<Seat>,
    pub(super) exit: Node,
    /// May also list former children. Those of the exit are not listed.
    children: Stacks<Node, 1>,
}

impl Hierarchy {
    pub(super) fn new(order: usize) -> Self {
        let exit = Node::new(order);
        let seat =
            Seat { parent: exit, rank: UNRANKED, mark: Mark { stamp: 0, outlook: UNRANKED } };
        let mut blobs = Blobs::new(order + 1, seat);
        blobs[exit].rank = 0;
        Self { blobs, exit, children: Stacks::new(order + 1) }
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

    /// Whether a leg of the owner's fan may end at this node, its parent or a sibling.
    #[inline]
    pub(super) fn may_end_at(&self, owner: Node, end: Node) -> bool {
        end == self.parent(owner) || self.rank(end) < self.rank(owner)
    }

    #[inline]
    pub(super) fn prefetch(&self, node: Node) {
        self.blobs.prefetch_all([node]);
        self.blobs.prefetch_ring(node);
        self.children.prefetch(node);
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

    /// Where an arc to `head` counts as leading, for a child of `level`.
    #[inline]
    pub(super) fn arrival(&self, head: Node, level: Node, budget: &mut Budget) -> Arrival {
        let (leader, seat) = self.blobs.leader_and_data(head);
        if seat.parent == level {
            return Arrival { node: leader, member: head, rank: seat.rank };
        }
        let node = self.climb(leader, level, budget);
        Arrival { node, member: node, rank: if node == level { 0 } else { self.rank(node) } }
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
            if self.blobs.is_leader(child) && self.parent(child) == from {
                self.attach(child, to);
                moved(child);
            }
        }
    }

    /// Makes every leader an unranked child of the exit.
    pub(super) fn flatten(&mut self) {
        self.blobs.data_mut().for_each(|seat| (seat.parent, seat.rank) = (self.exit, UNRANKED));
        self.set_rank(self.exit, 0);
        self.children.clear();
    }

    pub(super) fn listed(&self) -> usize {
        self.children.peak()
    }
}
