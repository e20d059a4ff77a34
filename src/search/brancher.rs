//! How a search node is split in two.

use crate::engine::{Conflict, IntVar, Model, State};

/// The left branch of a choice; the right branch is its negation. Both must remove a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// The variable takes the value.
    Fix(IntVar, i64),
    /// The variable does not take the value.
    Remove(IntVar, i64),
    /// The variable is at most the value.
    AtMost(IntVar, i64),
    /// The variable is at least the value.
    AtLeast(IntVar, i64),
}

impl Decision {
    pub(crate) fn negation(self) -> Self {
        match self {
            Self::Fix(var, value) => Self::Remove(var, value),
            Self::Remove(var, value) => Self::Fix(var, value),
            Self::AtMost(var, value) => Self::AtLeast(var, value + 1),
            Self::AtLeast(var, value) => Self::AtMost(var, value - 1),
        }
    }

    pub(crate) fn var(self) -> IntVar {
        let (Self::Fix(var, _)
        | Self::Remove(var, _)
        | Self::AtMost(var, _)
        | Self::AtLeast(var, _)) = self;
        var
    }

    /// Whether both branches remove a value.
    pub(super) fn splits(self, state: &State) -> bool {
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

/// A branching heuristic.
pub(crate) trait Brancher {
    /// The next decision at a fixpoint, or `None` when its variables are all fixed. It may write
    /// its own trailed values, but no domain.
    fn decide(&mut self, model: &mut Model) -> Option<Decision>;

    /// Propagation failed right after this decision or negation.
    fn on_failure(&mut self, _decision: Decision) {}
}

/// Each brancher in turn, once those before it have nothing left.
impl Brancher for Vec<Box<dyn Brancher + '_>> {
    #[inline]
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        self.iter_mut().find_map(|brancher| brancher.decide(model))
    }

    fn on_failure(&mut self, decision: Decision) {
        self.iter_mut().for_each(|brancher| brancher.on_failure(decision));
    }
}
