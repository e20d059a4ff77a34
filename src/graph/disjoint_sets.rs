//! Disjoint sets with path halving.

use super::Node;

/// The caller chooses who stands for a union, so a find takes amortised logarithmic time.
#[derive(Clone, Debug, Default)]
pub(crate) struct DisjointSets {
    above: Vec<Node>,
}

impl DisjointSets {
    pub(crate) fn new(len: usize) -> Self {
        Self { above: (0..len).map(Node::new).collect() }
    }

    pub(crate) fn reset(&mut self, len: usize) {
        self.above.clear();
        self.above.extend((0..len).map(Node::new));
    }

    /// The member that stands for a set.
    #[inline]
    pub(crate) fn find(&mut self, mut member: Node) -> Node {
        loop {
            let above = self.above[member];
            if above == member {
                return member;
            }
            self.above[member] = self.above[above];
            member = self.above[member];
        }
    }

    /// Puts the set for which `leader` stands into the set of `other`.
    #[inline]
    pub(crate) fn attach(&mut self, leader: Node, other: Node) {
        self.above[leader] = other;
    }

    /// Puts one member's set into another's, and says whether they were apart.
    #[inline]
    pub(crate) fn join(&mut self, one: Node, other: Node) -> bool {
        let (one, other) = (self.find(one), self.find(other));
        self.attach(one, other);
        one != other
    }
}
