//! A Boolean variable or its negation.

use std::ops::Not;

use crate::engine::{Atom, Conflict, Events, IntVar, Model, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    pub(super) var: IntVar,
    positive: bool,
}

impl Literal {
    /// The literal that is true when `var` is 1. The variable loses any value but 0 and 1.
    pub(super) fn new(model: &mut Model, var: IntVar) -> Self {
        model.restrict(|state| state.set_min(var, 0).and_then(|()| state.set_max(var, 1)));
        Self { var, positive: true }
    }

    #[inline]
    pub(super) fn truth(self, state: &State) -> Option<bool> {
        state.value(self.var).map(|value| (value == 1) == self.positive)
    }

    #[inline]
    pub(super) fn set(self, state: &mut State, truth: bool) -> Result<(), Conflict> {
        state.fix(self.var, i64::from(truth == self.positive))
    }

    /// The statement that it is true.
    #[inline]
    pub(super) fn atom(self) -> Atom {
        if self.positive { Atom::AtLeast(self.var, 1) } else { Atom::AtMost(self.var, 0) }
    }

    /// The event of its becoming true.
    pub(super) fn satisfaction(self) -> Events {
        if self.positive { Events::LOWER_BOUND } else { Events::UPPER_BOUND }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}
