//! Components and transitive closure, kept up to date on the affected part only.
//!
//! A restoration takes effect at once: whatever reaches the tail now reaches what the head does,
//! and the components on a new circuit merge. Removals wait for a repair, which splits the
//! components that lost arcs and carries the loss upstream for as long as it changes anything.
//! Until then the answers are those of the digraph with the lost arcs still in it.

use super::splitter::Splitter;
use super::{Matrix, NodeSet};
use crate::graph::Node;

/// A component is stored under its first node, its leader.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    leaders: Vec<Node>,
    /// Empty for a node that leads nothing.
    members: Vec<Vec<Node>>,
    reach: Vec<NodeSet>,
    reach_lens: Vec<usize>,
    /// The nodes that have lost arcs since the last repair.
    losers: NodeSet,
    /// The nodes whose reach the current repair has shrunk.
    shrunk: NodeSet,
    splitter: Splitter,
    scratch: NodeSet,
}

impl Closure {
    /// That of a complete digraph which may have lost any arc: the first repair computes it all.
    pub(super) fn new(order: usize) -> Self {
        let mut closure = Self {
            leaders: vec![Node::default(); order],
            members: vec![Vec::new(); order],
            reach: vec![NodeSet::full(order); order],
            reach_lens: vec![order; order],
            losers: NodeSet::full(order),
            shrunk: NodeSet::empty(order),
            splitter: Splitter::new(order),
            scratch: NodeSet::empty(order),
        };
        if let Some(members) = closure.members.first_mut() {
            members.extend((0..order).map(Node::new));
        }
        closure
    }

    pub(super) fn components(&self) -> impl Iterator<Item = &[Node]> {
        self.members.iter().map(Vec::as_slice).filter(|members| !members.is_empty())
    }

    pub(super) fn component(&self, node: Node) -> &[Node] {
        &self.members[self.leaders[node]]
    }

    pub(super) fn reach(&self, node: Node) -> &NodeSet {
        &self.reach[self.leaders[node]]
    }

    pub(super) fn reach_len(&self, node: Node) -> usize {
        self.reach_lens[self.leaders[node]]
    }

    pub(super) fn note_loss(&mut self, tail: Node) {
        self.losers.insert(tail);
    }

    pub(super) fn add_arc(&mut self, tail: Node, head: Node) {
        if self.reach(tail).contains(head) {
            return;
        }
        let target = self.leaders[head];
        self.scratch.copy_from(&self.reach[target]);
        for leader in self.leaders_where(|reach| reach.contains(tail)) {
            if leader != target && self.scratch.contains(leader) {
                let members = std::mem::take(&mut self.members[leader]);
                members.iter().for_each(|&node| self.leaders[node] = target);
                self.members[target].extend(members);
            } else {
                self.reach[leader].union_with(&self.scratch);
                self.reach_lens[leader] = self.reach[leader].len();
            }
        }
    }

    pub(super) fn repair(&mut self, arcs: &Matrix) {
        if self.losers.is_empty() {
            return;
        }
        // A component reaches more nodes than any other that it reaches, so this goes upstream.
        let mut affected = self.leaders_where(|reach| reach.intersects(&self.losers));
        affected.sort_unstable_by_key(|&leader| self.reach_lens[leader]);
        self.shrunk.clear();
        for leader in affected {
            let old_len = self.reach_lens[leader];
            let members = std::mem::take(&mut self.members[leader]);
            if members.iter().any(|&node| self.losers.contains(node)) {
                self.splitter.start(arcs, &members);
                while let Some(piece) = self.splitter.next_component(arcs) {
                    self.close(arcs, piece, old_len);
                }
            } else if members.iter().any(|&node| arcs.successors(node).intersects(&self.shrunk)) {
                self.close(arcs, members, old_len);
            } else {
                self.members[leader] = members;
            }
        }
        self.losers.clear();
    }

    /// Records a component, and finds its reach from that of the components below it.
    fn close(&mut self, arcs: &Matrix, members: Vec<Node>, old_len: usize) {
        let leader = members[0];
        self.scratch.assign(&members);
        for &node in &members {
            self.leaders[node] = leader;
            while let Some(head) = arcs.successors(node).first_outside(&self.scratch) {
                self.scratch.union_with(&self.reach[self.leaders[head]]);
            }
        }
        std::mem::swap(&mut self.reach[leader], &mut self.scratch);
        self.reach_lens[leader] = self.reach[leader].len();
        if self.reach_lens[leader] < old_len {
            members.iter().for_each(|&node| self.shrunk.insert(node));
        }
        self.members[leader] = members;
    }

    fn leaders_where(&self, accept: impl Fn(&NodeSet) -> bool) -> Vec<Node> {
        let leaders = self.components().map(|members| members[0]);
        leaders.filter(|&leader| accept(&self.reach[leader])).collect()
    }
}
