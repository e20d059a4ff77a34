//! Statements about one variable: what decisions, reasons and learned clauses are made of.

use super::{Conflict, IntVar, State};

/// A statement about one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Atom {
    /// The variable takes the value.
    Fix(IntVar, i64),
    /// The variable does not take the value.
    Remove(IntVar, i64),
    /// The variable is at most the value.
    AtMost(IntVar, i64),
    /// The variable is at least the value.
    AtLeast(IntVar, i64),
}

impl Atom {
    #[inline]
    pub(crate) fn negation(self) -> Self {
        match self {
            Self::Fix(var, value) => Self::Remove(var, value),
            Self::Remove(var, value) => Self::Fix(var, value),
            Self::AtMost(var, value) => Self::AtLeast(var, value + 1),
            Self::AtLeast(var, value) => Self::AtMost(var, value - 1),
        }
    }

    #[inline]
    pub(crate) fn var(self) -> IntVar {
        let (Self::Fix(var, _)
        | Self::Remove(var, _)
        | Self::AtMost(var, _)
        | Self::AtLeast(var, _)) = self;
        var
    }

    /// Whether it is true when its variable takes this value.
    #[inline]
    pub(crate) fn admits(self, value: i64) -> bool {
        match self {
            Self::Fix(_, own) => value == own,
            Self::Remove(_, own) => value != own,
            Self::AtMost(_, own) => value <= own,
            Self::AtLeast(_, own) => value >= own,
        }
    }

    /// Whether `other` follows from it over all the integers.
    #[inline]
    pub(crate) fn implies(self, other: Self) -> bool {
        self.var() == other.var()
            && match (self, other) {
                (Self::Fix(_, value), _)
                | (Self::AtMost(_, value), Self::AtMost(..))
                | (Self::AtLeast(_, value), Self::AtLeast(..)) => other.admits(value),
                (_, Self::Remove(_, value)) => !self.admits(value),
                _ => false,
            }
    }

    /// The same statement within these bounds. One about an end becomes one about a bound, so that a
    /// Boolean has two atoms and not six.
    #[inline]
    pub(crate) fn normalized(self, (min, max): (i64, i64)) -> Self {
        match self {
            Self::Fix(var, value) if value == min => Self::AtMost(var, min),
            Self::Fix(var, value) if value == max => Self::AtLeast(var, max),
            Self::Remove(var, value) if value == min => Self::AtLeast(var, min + 1),
            Self::Remove(var, value) if value == max => Self::AtMost(var, max - 1),
            _ => self,
        }
    }

    /// Whether it is true of every value left.
    #[inline]
    pub(crate) fn holds(self, state: &State) -> bool {
        match self {
            Self::Fix(var, value) => state.value(var) == Some(value),
            Self::Remove(var, value) => !state.contains(var, value),
            Self::AtMost(var, value) => state.max(var) <= value,
            Self::AtLeast(var, value) => state.min(var) >= value,
        }
    }

    /// Whether it and its negation would each remove a value.
    pub(crate) fn splits(self, state: &State) -> bool {
        match self {
            Self::Fix(var, value) | Self::Remove(var, value) => {
                !state.is_fixed(var) && state.contains(var, value)
            }
            Self::AtMost(var, value) => state.min(var) <= value && value < state.max(var),
            Self::AtLeast(var, value) => state.min(var) < value && value <= state.max(var),
        }
    }

    #[inline]
    pub(crate) fn apply(self, state: &mut State) -> Result<(), Conflict> {
        match self {
            Self::Fix(var, value) => state.fix(var, value),
            Self::Remove(var, value) => state.remove(var, value),
            Self::AtMost(var, value) => state.set_max(var, value),
            Self::AtLeast(var, value) => state.set_min(var, value),
        }
    }
}
