//! Weights that depend on the load: a pick of another node is priced by the cable that it needs.

use crate::engine::{IntVar, State};
use crate::graph::{ArcId, Node};

/// The kinds of cable, and what each arc weighs as each of them.
pub(super) struct CableWeights {
    pub(super) loads: Vec<IntVar>,
    pub(super) demands: Vec<u64>,
    /// Increasing. A load takes the first kind that holds it, and another constraint sees that one does.
    pub(super) capacities: Vec<u64>,
    /// By arc, then by kind. Along the kinds, an arc's weights rise or fall but do not turn.
    pub(super) weights: Vec<i64>,
}

impl CableWeights {
    /// The first and the last kind that a node's pick may need.
    #[inline]
    pub(super) fn kinds(&self, state: &State, node: Node) -> (usize, usize) {
        let least = self.demands[node].max(state.min(self.loads[node]) as u64);
        (self.kind(least), self.kind(least.max(state.max(self.loads[node]) as u64)))
    }

    #[inline]
    pub(super) fn kind(&self, load: u64) -> usize {
        self.capacities[..self.capacities.len() - 1].partition_point(|&most| most < load)
    }

    #[inline]
    pub(super) fn weight(&self, arc: ArcId, kind: usize) -> i64 {
        self.weights[arc.index() * self.capacities.len() + kind]
    }
}
