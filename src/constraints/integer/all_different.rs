//! No two variables take the same value.
//!
//! The value of a fixed variable leaves the others, in time linear in the unfixed ones. [`Matching`]
//! adds the reasoning on sets of variables.

use super::matching::{Matching, Pace};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, Subscriptions, Trailed,
};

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

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let taken = |&var: &IntVar| Some(Atom::Fix(var, reason.value(var)?));
        let mut fixed: Vec<(i64, Atom)> = match reason.assumed() {
            Some(Atom::Fix(_, value)) => {
                let takes = |&&var: &&IntVar| reason.value(var) == Some(value);
                self.vars
                    .iter()
                    .filter(takes)
                    .take(2)
                    .map(|&var| (value, Atom::Fix(var, value)))
                    .collect()
            }
            _ => self.vars.iter().filter_map(|var| Some((reason.min(*var), taken(var)?))).collect(),
        };
        fixed.sort_unstable_by_key(|entry| entry.0);
        let clash = fixed.windows(2).find(|pair| pair[0].0 == pair[1].0);
        clash.is_some_and(|pair| reason.cite_if_true([pair[0].1, pair[1].1]))
    }
}
