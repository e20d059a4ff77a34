//! Disjoint sets with path halving.

use super::hierarchy::Cluster;

/// The caller chooses who stands for a union, so a find takes amortised logarithmic time.
#[derive(Clone, Debug, Default)]
pub(super) struct Sets {
    above: Vec<Cluster>,
}

impl Sets {
    pub(super) fn reset(&mut self, len: usize) {
        self.above.clear();
        self.above.extend((0..len).map(Cluster::new));
    }

    #[inline]
    pub(super) fn find(&mut self, member: impl Into<Cluster>) -> Cluster {
        let mut member = member.into();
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
    pub(super) fn join(&mut self, leader: Cluster, other: Cluster) {
        self.above[leader] = other;
    }
}
