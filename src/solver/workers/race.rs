//! The two searches for a proof, and which of them deserves the threads.

use std::sync::atomic::{AtomicI64, Ordering};

use crate::search::{Frontier, Proof};

/// What bounds a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relaxation {
    Lagrangian,
    Linear,
}

/// One search tree, and how far it has come.
pub(super) struct Track {
    pub(super) frontier: Frontier,
    bound: AtomicI64,
    /// The bound with which it left the root; `i64::MIN` until then.
    root_bound: AtomicI64,
}

pub(in crate::solver) struct Race([Track; 2]);

impl Track {
    pub(super) fn record(&self, proof: Proof) {
        self.bound.fetch_max(proof.bound(), Ordering::Relaxed);
    }

    /// Also for a search that will not start.
    pub(super) fn leave_the_root(&self) {
        let bound = self.bound().max(i64::MIN + 1);
        _ = self.root_bound.compare_exchange(i64::MIN, bound, Ordering::Relaxed, Ordering::Relaxed);
    }

    fn bound(&self) -> i64 {
        self.bound.load(Ordering::Relaxed)
    }

    fn root_bound(&self) -> Option<i64> {
        Some(self.root_bound.load(Ordering::Relaxed)).filter(|&bound| bound > i64::MIN)
    }

    /// Whether the gap is under a hundredth, or branching has closed a quarter of it.
    pub(super) fn is_promising(&self, to_beat: i64) -> bool {
        let gap = to_beat.abs_diff(self.bound());
        gap <= to_beat.unsigned_abs() / 100
            || self.root_bound().is_some_and(|bound| gap <= to_beat.abs_diff(bound) / 4 * 3)
    }
}

impl Race {
    pub(in crate::solver) fn new(threads: usize) -> Self {
        Self([(); 2].map(|()| Track {
            frontier: Frontier::new(threads),
            bound: AtomicI64::new(i64::MIN),
            root_bound: AtomicI64::new(i64::MIN),
        }))
    }

    pub(super) fn track(&self, relaxation: Relaxation) -> &Track {
        &self.0[relaxation as usize]
    }

    /// Whether it has the better bound. A rival that is still at its root may yet pass it.
    pub(super) fn leads(&self, relaxation: Relaxation) -> bool {
        let (own, rival) = (self.track(relaxation), &self.0[1 - relaxation as usize]);
        let wins_ties = relaxation == Relaxation::Linear;
        rival.root_bound().is_some() && (own.bound(), wins_ties) > (rival.bound(), !wins_ties)
    }
}
