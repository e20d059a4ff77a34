//! A constraint that must hold when a literal is true. A reified constraint is two of these.
//!
//! While the literal is open it only tests the constraint, at the cost of that test.

use super::literal::Literal;
use crate::engine::{Conflict, Context, Model, Priority, Propagator, Reason, State, Subscriptions};

/// A propagator that reads no [`Context::changes`], so that it may start late.
pub(super) trait Testable: Propagator {
    /// Whether the domains plainly hold no solution. Exact once all variables are fixed.
    fn is_violated(&self, state: &State) -> bool;
}

struct Implied<P> {
    condition: Literal,
    constraint: P,
}

impl Model {
    /// Posts a constraint that holds always, or whenever `condition` is true.
    pub(super) fn post_if(
        &mut self,
        condition: Option<Literal>,
        constraint: impl Testable + 'static,
    ) {
        match condition.map(|literal| (literal, literal.truth(self.state()))) {
            None | Some((_, Some(true))) => self.post(constraint),
            Some((_, Some(false))) => {}
            Some((condition, None)) => self.post(Implied { condition, constraint }),
        }
    }
}

impl<P: Testable> Propagator for Implied<P> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch(self.condition.var, self.condition.satisfaction());
        self.constraint.subscribe(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        match self.condition.truth(context) {
            Some(true) => self.constraint.propagate(context),
            None if !self.constraint.is_violated(context) => Ok(()),
            _ => {
                context.retire();
                self.condition.set(context, false)
            }
        }
    }

    fn priority(&self) -> Priority {
        self.constraint.priority()
    }

    fn wakes_itself(&self) -> bool {
        self.constraint.wakes_itself()
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        reason.cite_if_true([self.condition.atom()]) && self.constraint.explain(reason)
    }
}
