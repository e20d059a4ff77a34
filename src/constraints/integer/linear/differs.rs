//! A weighted sum differs from a constant.
//!
//! It waits until one variable is left and removes at most one value. Linear in the terms.

use super::reasons::cite_values;
use super::{Remainder, Term};
use crate::constraints::integer::implied::Testable;
use crate::engine::{
    Conflict, Context, Events, Priority, Propagator, Reason, State, Subscriptions,
};

/// `Terms` is an array for the common pair, which saves a pointer and a loop.
pub(super) struct Differs<Terms> {
    pub(super) terms: Terms,
    pub(super) constant: i64,
}

impl<Terms: AsRef<[Term]>> Propagator for Differs<Terms> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for &(_, var) in self.terms.as_ref() {
            subscriptions.watch(var, Events::INSTANTIATION);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Some(remainder) =
            Remainder::of(|var| context.value(var), self.terms.as_ref(), self.constant)
        else {
            return Ok(());
        };
        context.retire();
        remainder.forbid(context)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        cite_values(reason, self.terms.as_ref());
        let remainder = Remainder::of(|var| reason.value(var), self.terms.as_ref(), self.constant);
        matches!(remainder, Some(Remainder::Settled { holds: true }))
    }
}

impl<Terms: AsRef<[Term]>> Testable for Differs<Terms> {
    fn is_violated(&self, state: &State) -> bool {
        let remainder = Remainder::of(|var| state.value(var), self.terms.as_ref(), self.constant);
        matches!(remainder, Some(Remainder::Settled { holds: true }))
    }
}
