//! An odd number of Booleans is true.
//!
//! It waits until one is left and fixes that. Linear in the variables.

use super::literal::Literal;
use crate::engine::{Conflict, Context, Events, IntVar, Model, Propagator, Reason, Subscriptions};

impl Model {
    /// An odd number of these Booleans is true.
    pub fn xor(&mut self, vars: &[IntVar]) {
        let literals = vars.iter().map(|&var| Literal::new(self, var)).collect();
        self.post(Parity(literals));
    }
}

struct Parity(Vec<Literal>);

impl Propagator for Parity {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.0.iter().for_each(|literal| subscriptions.watch(literal.var, Events::INSTANTIATION));
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let (mut odd, mut open) = (false, None);
        for &literal in &self.0 {
            match literal.truth(context) {
                Some(truth) => odd ^= truth,
                None if open.is_some() => return Ok(()),
                None => open = Some(literal),
            }
        }
        match open {
            Some(last) => last.set(context, !odd),
            None => odd.then_some(()).ok_or(Conflict),
        }
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.0.iter().for_each(|literal| reason.cite_bounds(literal.var));
        true
    }
}
