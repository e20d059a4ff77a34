//! No two variables take the same value.
//!
//! The value of a fixed variable leaves the others, in time linear in the unfixed ones. [`Matching`]
//! adds the reasoning on sets of variables.

use super::matching::{Matching, Pace};
use crate::engine::{Conflict, Context, Events, IntVar, Model, Propagator, Subscriptions, Trailed};

impl Model {
    /// No two of these variables take the same value.
    pub fn all_different(&mut self, vars: &[IntVar]) {
        self.all_different_by_values(vars);
        self.post(Matching::new(vars, Pace::WhileUseful));
    }

    /// [`all_different`](Self::all_different) that always leaves only supported values.
    pub(crate) fn all_different_by_domains(&mut self, vars: &[IntVar]) {
        self.all_different_by_values(vars);
        self.post(Matching::new(vars, Pace::Always));
    }

    /// [`all_different`](Self::all_different) that only removes the values of fixed variables.
    pub(crate) fn all_different_by_values(&mut self, vars: &[IntVar]) {
        let done = self.trailed(0);
        self.post(AllDifferent { vars: vars.to_vec(), done });
    }
}

struct AllDifferent {
    vars: Vec<IntVar>,
    /// The values of the variables before this position have left all the others.
    done: Trailed<usize>,
}

impl Propagator for AllDifferent {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.vars, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let mut done = self.done.get(context);
        while let Some(offset) = self.vars[done..].iter().position(|&var| context.is_fixed(var)) {
            self.vars.swap(done, done + offset);
            let value = context.min(self.vars[done]);
            done += 1;
            self.vars[done..].iter().try_for_each(|&var| context.remove(var, value))?;
        }
        self.done.set(context, done);
        Ok(())
    }

    fn wakes_itself(&self) -> bool {
        false
    }
}
