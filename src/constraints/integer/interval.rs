//! Bounds in 128 bits, for variables of any width.
//!
//! A bound at [`IntVar::LIMIT`] is read as no bound at all, and a bound past it is written as the
//! limit. So nothing is ever deduced from the limit until a variable is fixed there, and a caller
//! that stands in for unbounded integers can tell from that one event whether the limit mattered.

use crate::engine::{Conflict, IntVar, State};

/// Beyond any product of two values.
pub(super) const INFINITY: i128 = 1 << 126;
const LIMIT: i128 = IntVar::LIMIT as i128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub(super) min: i128,
    pub(super) max: i128,
}

impl Interval {
    pub(super) const EMPTY: Self = Self { min: INFINITY, max: -INFINITY };

    #[inline]
    pub(super) const fn new(min: i128, max: i128) -> Self {
        Self { min, max }
    }

    #[inline]
    pub(super) fn of(state: &State, var: IntVar) -> Self {
        let (min, max) = (i128::from(state.min(var)), i128::from(state.max(var)));
        let open = |bound: i128| bound.abs() == LIMIT && min != max;
        Self::new(if open(min) { -INFINITY } else { min }, if open(max) { INFINITY } else { max })
    }

    /// Narrows the variable to this interval.
    #[inline]
    pub(super) fn impose(self, state: &mut State, var: IntVar) -> Result<(), Conflict> {
        if self.meet(Self::of(state, var)).is_empty() {
            return Err(Conflict);
        }
        state.set_min(var, self.min.clamp(-LIMIT, LIMIT) as i64)?;
        state.set_max(var, self.max.clamp(-LIMIT, LIMIT) as i64)
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.min > self.max
    }

    #[inline]
    pub(super) fn meet(self, other: Self) -> Self {
        Self::new(self.min.max(other.min), self.max.min(other.max))
    }

    /// The smallest interval around both. An empty one must be [`EMPTY`](Self::EMPTY).
    #[inline]
    pub(super) fn join(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    /// The opposites of the values if `negate` is true.
    #[inline]
    pub(super) fn negated_if(self, negate: bool) -> Self {
        if negate { Self::new(-self.max, -self.min) } else { self }
    }
}
