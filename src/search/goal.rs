//! The objective of branch and bound.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::engine::{Atom, Conflict, IntVar, State};

/// A variable to optimise. Its *score* is its value, negated when maximising, so lower is better.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) var: IntVar,
    pub(crate) maximize: bool,
    /// Only scores below this are sought. Searches on other threads may share it.
    pub(crate) to_beat: Arc<AtomicI64>,
}

impl Goal {
    pub(crate) fn new(var: IntVar, maximize: bool) -> Self {
        Self { var, maximize, to_beat: Arc::new(AtomicI64::new(i64::MAX)) }
    }

    /// The best score that the domains still allow.
    #[inline]
    pub(crate) fn bound(&self, state: &State) -> i64 {
        if self.maximize { -state.max(self.var) } else { state.min(self.var) }
    }

    /// The worst score that the domains still allow.
    pub(crate) fn worst(&self, state: &State) -> i64 {
        if self.maximize { -state.min(self.var) } else { state.max(self.var) }
    }

    #[inline]
    pub(crate) fn demand_improvement(&self, state: &mut State) -> Result<(), Conflict> {
        self.demand(state, self.to_beat.load(Ordering::Relaxed) - 1)
    }

    /// Whether no score from this bound up is sought.
    pub(super) fn is_beaten_at(&self, bound: i64) -> bool {
        bound >= self.to_beat.load(Ordering::Relaxed)
    }

    /// Rules out the scores above `worst`.
    #[inline]
    pub(crate) fn demand(&self, state: &mut State, worst: i64) -> Result<(), Conflict> {
        self.at_most(worst).apply(state)
    }

    /// The statement that the score is at most `worst`.
    pub(super) fn at_most(&self, worst: i64) -> Atom {
        if self.maximize { Atom::AtLeast(self.var, -worst) } else { Atom::AtMost(self.var, worst) }
    }

    /// Notes the solution that `state` holds, and says whether it is the best so far.
    pub(crate) fn record(&self, state: &State) -> bool {
        let score = self.bound(state);
        score < self.to_beat.fetch_min(score, Ordering::Relaxed)
    }
}
