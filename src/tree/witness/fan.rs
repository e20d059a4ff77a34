//! The search for a fan: two paths from a node that share nothing else, and that end at its parent
//! or at siblings of a lower rank.
//!
//! It runs among the siblings, where an arc into a subtree counts as an arc to the top of that
//! subtree. One breadth-first search finds a path; a second looks for an augmenting path.

use std::ops::Range;

use super::arcs::Arcs;
use super::bits::NodeSet;
use super::budget::Budget;
use super::hierarchy::{Arrival, Hierarchy, Rank, UNRANKED};
use super::lookahead::{self, ROWS_AT_ONCE};
use crate::graph::Node;

/// What a search for a fan found.
#[derive(Clone, Copy, Debug)]
pub(super) enum Finding {
    /// See [`FanSearch::legs`].
    Fan,
    /// This sibling dominates the nodes of [`FanSearch::region`].
    Cut(Node),
    /// The node does not reach the exit.
    DeadEnd,
}

/// An arc, and the sibling or parent that it counts as leading to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub(super) tail: Node,
    pub(super) head: Node,
    pub(super) to: Node,
}

/// A node that a search has reached, by an arc to `head` from the step at position `from`.
#[derive(Clone, Copy, Debug)]
struct Step {
    node: Node,
    head: Node,
    from: u32,
}

/// A search ends at the parent, `level`, or at a sibling below `rank`.
#[derive(Clone, Copy, Debug)]
struct Quest {
    level: Node,
    rank: Rank,
    stamp: u32,
}

#[derive(Clone, Debug)]
pub(super) struct FanSearch {
    steps: Vec<Step>,
    /// Steps whose outlook holds an end. They jump the queue, which saves a level of the search.
    promising: Vec<u32>,
    /// The front of the queue of steps, whose rows have been asked for.
    fetched: Range<usize>,
    stamp: u32,
    seen_heads: NodeSet,
    /// The first path and then the augmenting one, each from its end back to the start.
    hops: Vec<Hop>,
    first_len: usize,
    /// The hop to the farthest node of the first path that the second search has met.
    barrier: usize,
}

impl FanSearch {
    pub(super) fn new(order: usize) -> Self {
        Self {
            steps: Vec::with_capacity(order),
            promising: Vec::new(),
            fetched: 0..0,
            stamp: 0,
            seen_heads: NodeSet::new(order),
            hops: Vec::new(),
            first_len: 0,
            barrier: 0,
        }
    }

    #[inline]
    pub(super) fn run(
        &mut self,
        arcs: &Arcs,
        hierarchy: &mut Hierarchy,
        start: Node,
        budget: &mut Budget,
    ) -> Finding {
        self.first_len = 1;
        if self.glance(arcs, hierarchy, start, budget) {
            return Finding::Fan;
        }
        if self.hops.is_empty() && !self.explore(arcs, hierarchy, start, budget) {
            return Finding::DeadEnd;
        }
        self.first_len = self.hops.len();
        self.barrier = self.first_len - 1;
        if self.explore(arcs, hierarchy, start, budget) {
            Finding::Fan
        } else {
            Finding::Cut(self.hops[self.barrier].to)
        }
    }

    /// The arcs of the fan, in two lists that each run from an end back to the start. An arc
    /// straight to the parent is a fan by itself, so the second list may be empty.
    #[inline]
    pub(super) fn legs(&self) -> [&[Hop]; 2] {
        self.hops.split_at(self.first_len).into()
    }

    /// The siblings that the start reaches without passing the cut, the start first.
    pub(super) fn region(&self) -> impl DoubleEndedIterator<Item = Node> + '_ {
        self.steps.iter().map(|step| step.node)
    }

    /// Finds the paths of one arc, and says whether they make a fan. Most do.
    #[inline]
    fn glance(&mut self, arcs: &Arcs, tree: &Hierarchy, tail: Node, budget: &mut Budget) -> bool {
        let (level, rank) = (tree.parent(tail), tree.rank(tail));
        self.hops.clear();
        budget.spend(1);
        if arcs.has_loop(tail) {
            self.hops.push(Hop { tail, head: tail, to: level });
            return true;
        }
        arcs.blocks(tail).iter().copied().any(|mut block| {
            block.any(|head| {
                let Arrival { node: to, rank: to_rank, .. } = tree.arrival(head, level, budget);
                if to_rank >= rank || self.hops.first().is_some_and(|hop| hop.to == to) {
                    return false;
                }
                self.hops.push(Hop { tail, head, to });
                to == level || self.hops.len() == 2
            })
        })
    }

    /// Appends a path to `hops`, if there is one: the first, or else one that augments it.
    fn explore(
        &mut self,
        arcs: &Arcs,
        tree: &mut Hierarchy,
        start: Node,
        budget: &mut Budget,
    ) -> bool {
        let quest = self.begin(tree, start);
        while let Some(from) = self.next_step(arcs, tree) {
            if let Some(end) = self.expand(arcs, tree, quest, from, budget) {
                let known = self.hops.len();
                self.trace(end);
                // When this fan breaks, the next search follows what is left of it.
                let outlook = if end.node == quest.level { 0 } else { tree.rank(end.node) };
                self.hops[known..]
                    .iter()
                    .for_each(|hop| tree.blobs[hop.tail].mark.outlook = outlook);
                return true;
            }
        }
        false
    }

    #[inline]
    fn next_step(&mut self, arcs: &Arcs, tree: &Hierarchy) -> Option<u32> {
        if let Some(position) = self.promising.pop() {
            lookahead::for_search(arcs, tree, std::iter::once(self.steps[position as usize].node));
            return Some(position);
        }
        if self.fetched.is_empty() {
            let start = self.fetched.end;
            self.fetched = start..self.steps.len().min(start + ROWS_AT_ONCE);
            let coming = self.steps[self.fetched.clone()].iter().map(|step| step.node);
            lookahead::for_search(arcs, tree, coming);
        }
        self.fetched.next().map(|position| position as u32)
    }

    /// Marks the start and the first path for a new search.
    fn begin(&mut self, tree: &mut Hierarchy, start: Node) -> Quest {
        if self.stamp as usize + self.hops.len() >= u32::MAX as usize {
            tree.blobs.data_mut().for_each(|seat| seat.mark.stamp = 0);
            self.stamp = 0;
        }
        let quest =
            Quest { level: tree.parent(start), rank: tree.rank(start), stamp: self.stamp + 1 };
        for node in std::iter::once(start).chain(self.hops.iter().map(|hop| hop.to)) {
            self.stamp += 1;
            tree.blobs[node].mark.stamp = self.stamp;
        }
        // Both paths may end at the parent.
        tree.blobs[quest.level].mark.stamp = 0;
        self.seen_heads.clear();
        self.promising.clear();
        self.fetched = 0..1;
        self.steps.clear();
        self.steps.push(Step { node: start, head: start, from: 0 });
        quest
    }

    /// Follows the arcs out of one step, up to the first that leads to an end.
    #[inline]
    fn expand(
        &mut self,
        arcs: &Arcs,
        tree: &mut Hierarchy,
        Quest { level, rank, stamp }: Quest,
        from: u32,
        budget: &mut Budget,
    ) -> Option<Step> {
        let tail = self.steps[from as usize].node;
        if arcs.has_loop(tail) {
            tree.blobs[tail].mark.outlook = 0;
            return Some(Step { node: level, head: tail, from });
        }
        let (blocks, mut outlook) = (arcs.blocks(tail), UNRANKED);
        budget.spend(blocks.len());
        for &block in blocks {
            for head in if arcs.is_dense() { self.seen_heads.add(block) } else { block } {
                let Arrival { node, member, rank: node_rank } = tree.arrival(head, level, budget);
                outlook = outlook.min(node_rank);
                let mark = &mut tree.blobs[member].mark;
                if mark.stamp > stamp {
                    let position = (mark.stamp - stamp - 1) as usize;
                    self.bypass(position, head, from);
                } else if node_rank < rank {
                    tree.blobs[tail].mark.outlook = outlook;
                    return Some(Step { node, head, from });
                } else if mark.stamp < stamp {
                    mark.stamp = stamp;
                    if mark.outlook < rank {
                        arcs.prefetch_row(node);
                        self.promising.push(self.steps.len() as u32);
                    }
                    self.steps.push(Step { node, head, from });
                }
            }
        }
        tree.blobs[tail].mark.outlook = outlook;
        None
    }

    /// The second search has met the first path, and so frees the nodes before that one for itself.
    #[cold]
    fn bypass(&mut self, position: usize, head: Node, from: u32) {
        while self.barrier > position {
            self.steps.push(Step { node: self.hops[self.barrier].to, head, from });
            self.barrier -= 1;
        }
    }

    fn trace(&mut self, mut step: Step) {
        loop {
            let before = self.steps[step.from as usize];
            self.hops.push(Hop { tail: before.node, head: step.head, to: step.node });
            if step.from == 0 {
                return;
            }
            step = before;
        }
    }
}
