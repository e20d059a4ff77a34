//! Which nodes are in a sink component.
//!
//! They are the nodes that an anchor reaches. A second [`Forest`] shows it, against the arcs: each
//! member hangs on the tail of a live arc into it.

use super::arcs::Arcs;
use super::bits::{Block, NodeSet};
use super::budget::Budget;
use super::forest::Forest;
use super::lists::Changes;
use crate::graph::{Node, Predecessors};

const PASSES: u64 = 8;

#[derive(Clone, Debug)]
pub(super) struct Members {
    /// A node that has become or ceased to be an anchor counts as regrown.
    pub(super) changes: Changes,
    members: NodeSet,
    forest: Forest,
    /// Of all arcs, live or not. Built when first needed.
    predecessors: Option<Predecessors>,
    loose: Vec<Node>,
    /// The nodes that may have a loop without being members.
    suspects: Vec<Node>,
    scratch: Vec<Node>,
    budget: Budget,
}

impl Members {
    pub(super) fn new(arcs: &Arcs) -> Self {
        let mut changes = Changes::new(arcs.order());
        arcs.nodes().for_each(|node| changes.regrown.insert(node));
        Self {
            changes,
            members: NodeSet::new(arcs.order()),
            forest: Forest::new(arcs.order()),
            predecessors: None,
            loose: Vec::new(),
            suspects: Vec::new(),
            scratch: Vec::new(),
            budget: Budget::new(arcs, PASSES),
        }
    }

    /// Makes the next call start from scratch, which takes linear time and none of the budget.
    pub(super) fn forget(&mut self, arcs: &Arcs) {
        *self = Self { predecessors: self.predecessors.take(), ..Self::new(arcs) };
    }

    /// The potential roots that no anchor of `sinks` reaches, but for those of earlier calls.
    pub(super) fn outside_roots(
        &mut self,
        arcs: &Arcs,
        sinks: &Forest,
    ) -> impl Iterator<Item = Node> + use<'_> {
        loop {
            if self.budget.is_spent() {
                self.forget(arcs);
            } else if let Some(node) = self.changes.regrown.pop() {
                self.regrow(arcs, node, sinks.is_anchor(node));
            } else if let Some(tail) = self.changes.thinned.pop() {
                self.cut_from(arcs, tail, |head| !arcs.contains(tail, head));
            } else if let Some(node) = self.loose.pop() {
                self.hang_or_expel(arcs, node);
            } else {
                break;
            }
        }
        self.budget.note_success();
        self.suspects.retain(|&node| arcs.has_loop(node) && !self.members.contains(node));
        self.suspects.sort_unstable();
        self.suspects.dedup();
        self.suspects.drain(..)
    }

    fn regrow(&mut self, arcs: &Arcs, node: Node, is_anchor: bool) {
        if is_anchor {
            self.forest.anchor(node);
            self.members.insert(node);
        } else if self.forest.is_anchor(node) {
            self.forest.cut(node);
            self.loose.push(node);
        }
        if self.members.contains(node) {
            self.admit_from(arcs, node);
        } else {
            self.suspects.push(node);
        }
    }

    /// Admits all that a member reaches, breadth first.
    fn admit_from(&mut self, arcs: &Arcs, member: Node) {
        self.scratch.clear();
        self.scratch.push(member);
        let mut position = 0;
        while let Some(&tail) = self.scratch.get(position) {
            position += 1;
            for head in arcs.blocks(tail).iter().flat_map(|&block| self.members.add(block)) {
                self.forest.attach(head, tail);
                self.scratch.push(head);
            }
        }
    }

    /// Sets loose those of the nodes hanging on `tail` that `must_go` picks.
    fn cut_from(&mut self, arcs: &Arcs, tail: Node, must_go: impl Fn(Node) -> bool) {
        for &head in arcs.initial().successors(tail) {
            if head != tail && self.forest.next(head) == Some(tail) && must_go(head) {
                self.forest.cut(head);
                self.loose.push(head);
            }
        }
    }

    fn hang_or_expel(&mut self, arcs: &Arcs, node: Node) {
        if !self.members.contains(node) || self.forest.next(node).is_some() {
            return;
        }
        let (graph, members) = (arcs.initial(), &self.members);
        let predecessors = &*self.predecessors.get_or_insert_with(|| {
            let mut predecessors = Predecessors::default();
            predecessors.compute(graph.order(), |tail| graph.successors(tail).iter().copied());
            predecessors
        });
        // A dead arc gives an empty block, so that the budget counts it.
        let tails = |head| {
            predecessors.of(head).iter().map(move |&tail| {
                let is_open = members.contains(tail) && arcs.contains(tail, head);
                if is_open { Block::of(tail) } else { Block::default() }
            })
        };
        if !self.forest.hang(node, tails, &mut self.budget) {
            let known = self.suspects.len();
            self.suspects.extend(self.forest.reached());
            for position in known..self.suspects.len() {
                let node = self.suspects[position];
                self.members.remove(node);
                self.forest.cut(node);
                self.cut_from(arcs, node, |_| true);
            }
        }
    }
}
