//! What can happen to a domain.

use std::ops::{BitOr, RangeInclusive};

use super::IntVar;

/// A set of event kinds, combined with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Events(u8);

impl Events {
    pub(super) const NONE: Self = Self(0);
    /// One value is left.
    pub const INSTANTIATION: Self = Self(1);
    /// A value went. Every change is also a removal.
    pub const REMOVAL: Self = Self(2);
    /// The smallest value went.
    pub const LOWER_BOUND: Self = Self(4);
    /// The largest value went.
    pub const UPPER_BOUND: Self = Self(8);
    /// Either bound moved.
    pub const BOUNDS: Self = Self(4 | 8);

    /// Whether the two sets share a kind.
    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(super) fn when(self, happened: bool) -> Self {
        Self(self.0 * u8::from(happened))
    }
}

impl BitOr for Events {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What was asked of a domain. Holes can make the change larger than that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Fix,
    Remove,
    Bound,
}

/// One change to one domain. [`State::removed_values`](super::State::removed_values) lists what
/// it removed.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub(super) var: IntVar,
    pub(super) events: Events,
    pub(super) request: Request,
    pub(super) tag: usize,
    pub(super) before: (i64, i64),
    /// The new bounds; for a hole, the value twice.
    pub(super) after: (i64, i64),
    pub(super) size_before: u64,
}

impl Change {
    /// The variable that changed.
    #[inline]
    pub fn var(&self) -> IntVar {
        self.var
    }

    /// The tag given to [`Subscriptions::track`](super::Subscriptions::track).
    #[inline]
    pub fn tag(&self) -> usize {
        self.tag
    }

    /// The kinds of event that this change is.
    #[inline]
    pub fn events(&self) -> Events {
        self.events
    }

    /// Two ranges, perhaps empty, that cover the values that it removed or made certain.
    #[inline]
    pub(super) fn decided_ranges(&self) -> [RangeInclusive<i64>; 2] {
        let Self { before, after, .. } = *self;
        let (low, high) = if self.hole().is_some() { after } else { before };
        [low..=after.0 - i64::from(after.0 != after.1), after.1 + 1..=high]
    }

    /// The bounds before and after, unless it made a [hole](Self::hole).
    #[inline]
    pub(crate) fn bounds(&self) -> [(i64, i64); 2] {
        [self.before, self.after]
    }

    /// The value, if the change removed a single one from between the bounds.
    #[inline]
    pub(crate) fn hole(&self) -> Option<i64> {
        (self.events == Events::REMOVAL).then_some(self.after.0)
    }
}
