//! A variable is the largest, or the smallest, of some others.
//!
//! Bounds reasoning, linear in the variables. The minimum is the maximum of the opposites.

use super::cite_excess;
use super::interval::{INFINITY, Interval};
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};

impl Model {
    /// `result` is the largest of `vars`. With no variable the model is infeasible.
    pub fn maximum(&mut self, vars: &[IntVar], result: IntVar) {
        self.post(Extremum { vars: vars.to_vec(), result, smallest: false });
    }

    /// `result` is the smallest of `vars`. With no variable the model is infeasible.
    pub fn minimum(&mut self, vars: &[IntVar], result: IntVar) {
        self.post(Extremum { vars: vars.to_vec(), result, smallest: true });
    }
}

struct Extremum {
    vars: Vec<IntVar>,
    result: IntVar,
    smallest: bool,
}

impl Extremum {
    fn read(&self, state: &State, var: IntVar) -> Interval {
        Interval::of(state, var).negated_if(self.smallest)
    }

    fn write(&self, state: &mut State, var: IntVar, allowed: Interval) -> Result<(), Conflict> {
        allowed.negated_if(self.smallest).impose(state, var)
    }
}

impl Propagator for Extremum {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.vars, Events::BOUNDS);
        subscriptions.watch(self.result, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let bounds = self.vars.iter().map(|&var| self.read(context, var));
        let largest = bounds.reduce(|a, b| Interval::new(a.min.max(b.min), a.max.max(b.max)));
        self.write(context, self.result, largest.ok_or(Conflict)?)?;

        let result = self.read(context, self.result);
        let (mut candidates, mut candidate) = (0, self.result);
        for &var in &self.vars {
            let max = self.read(context, var).max;
            if max > result.max {
                self.write(context, var, Interval::new(-INFINITY, result.max))?;
            }
            if max >= result.min {
                (candidates, candidate) = (candidates + 1, var);
            }
        }
        if candidates == 1 { self.write(context, candidate, result) } else { Ok(()) }
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let sign = if self.smallest { -1 } else { 1 };
        let is_beyond = |reason: &mut Reason<'_>, far, near| {
            let (low, high) = if self.smallest { (far, near) } else { (near, far) };
            reason.max(low) < reason.min(high)
                && cite_excess(reason, [(sign, far), (-sign, near)].into_iter(), 0)
        };
        self.vars.iter().any(|&var| is_beyond(reason, var, self.result))
            || self.vars.iter().all(|&var| is_beyond(reason, self.result, var))
            || reason.cite_domains(self.vars.iter().copied().chain([self.result]))
    }
}
