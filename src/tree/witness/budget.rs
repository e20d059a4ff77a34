//! When local repairs have cost enough to pay for a fresh start.

use super::arcs::Arcs;

/// Steps of work since the last fresh start.
#[derive(Clone, Debug)]
pub(super) struct Budget {
    spent: u64,
    limit: u64,
    /// The fresh starts since repairs last got to the end.
    setbacks: u64,
}

impl Budget {
    /// Enough for `passes` passes over the digraph.
    pub(super) fn new(arcs: &Arcs, passes: u64) -> Self {
        let size = arcs.order() + arcs.initial().arc_count();
        Self { spent: 0, limit: size as u64 * passes, setbacks: 0 }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) {
        self.spent = self.spent.wrapping_add(steps as u64);
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.spent > self.limit
    }

    #[inline]
    pub(super) fn note_success(&mut self) {
        self.setbacks = 0;
    }

    /// Follows a fresh start. On a digraph where repairs keep failing, they get ever fewer tries.
    pub(super) fn renew(&mut self) {
        self.setbacks += 1;
        self.spent = if self.setbacks.is_power_of_two() { 0 } else { self.limit + 1 };
    }
}
