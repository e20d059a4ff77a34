//! When local repairs have cost enough to pay for a fresh start.

use super::arcs::Arcs;

/// All that a first call may spend: it has no earlier work to lose by starting afresh.
const FIRST_PASSES: u64 = 4;

/// Steps of work since the last fresh start.
#[derive(Clone, Debug)]
pub(super) struct Budget {
    spent: u64,
    limit: u64,
    full_limit: u64,
    /// The fresh starts since repairs last got to the end.
    setbacks: u64,
}

impl Budget {
    /// Enough for `passes` passes over the digraph.
    pub(super) fn new(arcs: &Arcs, passes: u64) -> Self {
        let size = (arcs.order() + arcs.initial().arc_count()) as u64;
        Self { spent: 0, limit: size * FIRST_PASSES, full_limit: size * passes, setbacks: 0 }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
        crate::stop::spend(steps);
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.spent > self.limit
    }

    #[inline]
    pub(super) fn note_success(&mut self) {
        (self.setbacks, self.limit) = (0, self.full_limit);
    }

    /// Follows a fresh start. On a digraph where repairs keep failing, they get ever fewer tries.
    pub(super) fn renew(&mut self) {
        (self.setbacks, self.limit) = (self.setbacks + 1, self.full_limit);
        self.spent = if self.setbacks.is_power_of_two() { 0 } else { self.limit + 1 };
    }
}
