//! A literal is true exactly when a variable takes one value. Constant time.

use super::literal::Literal;
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Priority, Propagator, Reason, Subscriptions,
};

pub(super) struct Equals {
    pub(super) var: IntVar,
    pub(super) value: i64,
    pub(super) holds: Literal,
}

impl Propagator for Equals {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_value(self.var, self.value);
        subscriptions.watch(self.holds.var, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let truth = match self.holds.truth(context) {
            Some(truth) => truth,
            None if !context.contains(self.var, self.value) => false,
            None if context.is_fixed(self.var) => true,
            None => return Ok(()),
        };
        context.retire();
        self.holds.set(context, truth)?;
        if truth { context.fix(self.var, self.value) } else { context.remove(self.var, self.value) }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        reason.cite_if_true([self.holds.atom(), Atom::Remove(self.var, self.value)])
            || reason.cite_if_true([(!self.holds).atom(), Atom::Fix(self.var, self.value)])
    }
}
