//! Any linear constraint whose sums may pass 64 bits, or whose variables have no bound.
//!
//! Plain bounds reasoning in 128 bits, linear in the terms.

use super::reasons::{cite_excess, signed};
use super::{Form, Kind, is_indivisible};
use crate::constraints::integer::implied::Testable;
use crate::constraints::integer::interval::{INFINITY, Interval};
use crate::engine::{Conflict, Context, Events, IntVar, Propagator, Reason, State, Subscriptions};

pub(super) struct Wide(pub(super) Form);

/// The least value of a term, if it has one.
fn least(state: &State, coefficient: i128, var: IntVar) -> Option<i128> {
    let end = Interval::of(state, var).negated_if(coefficient < 0).min;
    (end != -INFINITY).then(|| coefficient.abs() * end)
}

impl Wide {
    /// The sides of the constraint, each read as `sign * sum <= sign * constant`.
    fn signs(&self) -> &'static [i128] {
        if self.0.kind == Kind::Eq { &[1, -1] } else { &[1] }
    }

    /// The room that the bounded terms leave, and the number of the others.
    fn slack(&self, state: &State, sign: i128) -> (i128, usize) {
        let ends = self.0.terms.iter().map(|&(a, var)| least(state, sign * a, var));
        ends.fold((sign * self.0.constant, 0), |(room, unbounded), end| match end {
            Some(end) => (room - end, unbounded),
            None => (room, unbounded + 1),
        })
    }

    /// What one side allows each variable.
    fn limits(&self, state: &State, sign: i128) -> impl Iterator<Item = (IntVar, Interval)> {
        let (room, unbounded) = self.slack(state, sign);
        self.0.terms.iter().filter_map(move |&(coefficient, var)| {
            let coefficient = sign * coefficient;
            let greatest = match (least(state, coefficient, var), unbounded) {
                (Some(end), 0) => room + end,
                (None, 1) => room,
                _ => return None,
            };
            let allowed = Interval::new(-INFINITY, greatest.div_euclid(coefficient.abs()));
            Some((var, allowed.negated_if(coefficient < 0)))
        })
    }

    /// The constant less the fixed terms, and the first two unfixed terms.
    fn rest(&self, state: &State) -> (i128, Vec<(i128, IntVar)>) {
        let terms = self.0.terms.iter().copied();
        let fixed = terms.clone().filter_map(|(a, var)| Some(a * i128::from(state.value(var)?)));
        let unfixed = terms.filter(|term| !state.is_fixed(term.1));
        (self.0.constant - fixed.sum::<i128>(), unfixed.take(2).collect())
    }

    fn remove_last_value(&self, state: &mut State) -> Result<(), Conflict> {
        let (rest, unfixed) = self.rest(state);
        match unfixed[..] {
            [(a, var)] if rest % a == 0 && (rest / a).abs() < IntVar::LIMIT.into() => {
                state.remove(var, (rest / a) as i64)
            }
            _ => Ok(()),
        }
    }
}

impl Propagator for Wide {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for &(_, var) in &self.0.terms {
            subscriptions.watch(var, Events::BOUNDS);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        if self.is_violated(context) {
            return Err(Conflict);
        }
        if self.0.kind == Kind::Ne {
            return self.remove_last_value(context);
        }
        // Read before any write: a variable pushed to the limit must not count as fixed there yet.
        let limits: Vec<_> =
            self.signs().iter().flat_map(|&sign| self.limits(context, sign)).collect();
        limits.into_iter().try_for_each(|(var, allowed)| allowed.impose(context, var))
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let Form { terms, kind, constant } = &self.0;
        let exceeds = |&sign: &i128| cite_excess(reason, signed(terms, sign), sign * constant);
        *kind != Kind::Ne && self.signs().iter().any(exceeds)
            || reason.cite_domains(terms.iter().map(|term| term.1))
    }
}

impl Testable for Wide {
    fn is_violated(&self, state: &State) -> bool {
        if self.0.kind == Kind::Ne {
            return self.rest(state) == (0, Vec::new());
        }
        self.signs().iter().any(|&sign| matches!(self.slack(state, sign), (..0, 0)))
            || self.0.kind == Kind::Eq
                && is_indivisible(state, self.0.terms.iter().copied(), self.0.constant)
    }
}
