//! A weighted sum is at most, or equal to, a constant.
//!
//! No term may be wider than the slack that the others leave. A pass is linear in the unfixed
//! terms: a long sum moves its fixed terms aside.

use super::reasons::{cite_excess, cite_inequality, signed};
use super::{Remainder, Term, is_indivisible};
use crate::constraints::integer::implied::Testable;
use crate::constraints::integer::literal::Literal;
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, Reason, State, Subscriptions, Trailed,
};

/// Up to this many terms, rereading the fixed ones is cheaper than trailing them.
const SHORT: usize = 6;
/// A term this wide is worth a test of divisibility, lest rounding cross it step by step.
const WIDE_TERM: i64 = 1 << 16;

pub(super) struct Bounds<const EQUAL: bool> {
    terms: Vec<Term>,
    /// The terms before this position are fixed, and already taken from the constant.
    first_open: Trailed<usize>,
    constant: Trailed<i64>,
    stated_constant: i64,
    /// As part of a reified constraint, an equation also notes that its last value has gone.
    conditional: bool,
    /// Rounding may take very many passes, so an equation that rounds makes one a run.
    rounds: bool,
}

/// How far the sum may rise from its least value, and must fall from its greatest.
#[derive(Clone, Copy)]
struct Slack {
    up: i64,
    down: i64,
    widest_term: i64,
}

impl<const EQUAL: bool> Bounds<EQUAL> {
    pub(super) fn post(
        model: &mut Model,
        condition: Option<Literal>,
        terms: Vec<Term>,
        stated_constant: i64,
    ) {
        let (first_open, constant) = (model.trailed(0), model.trailed(stated_constant));
        let conditional = condition.is_some();
        let rounds = EQUAL && terms.iter().any(|term| term.0.abs() > 1);
        model.post_if(
            condition,
            Self { terms, first_open, constant, stated_constant, conditional, rounds },
        );
    }

    fn set_fixed_terms_aside(&mut self, state: &mut State) {
        let (mut first_open, mut constant) = (self.first_open.get(state), self.constant.get(state));
        for position in self.first_open.get(state)..self.terms.len() {
            let (coefficient, var) = self.terms[position];
            if let Some(value) = state.value(var) {
                constant -= coefficient * value;
                self.terms.swap(first_open, position);
                first_open += 1;
            }
        }
        self.first_open.set(state, first_open);
        self.constant.set(state, constant);
    }

    #[inline]
    fn open_terms(&self, state: &State) -> &[Term] {
        &self.terms[self.first_open.get(state)..]
    }

    /// Nothing overflows in a narrow form, so the checks are left out of this hot loop.
    #[inline]
    fn slack(&self, state: &State) -> Slack {
        let constant = self.constant.get(state);
        let mut slack = Slack { up: constant, down: -constant, widest_term: 0 };
        for &(coefficient, var) in self.open_terms(state) {
            let at_min = state.min(var).wrapping_mul(coefficient);
            let at_max = state.max(var).wrapping_mul(coefficient);
            let (least, greatest) = (at_min.min(at_max), at_min.max(at_max));
            slack.up = slack.up.wrapping_sub(least);
            slack.down = slack.down.wrapping_add(greatest);
            slack.widest_term = slack.widest_term.max(greatest.wrapping_sub(least));
        }
        slack
    }

    /// Says whether rounding or a hole moved a bound further than the slack asked.
    #[inline]
    fn trim(&self, state: &mut State, slack: Slack) -> Result<bool, Conflict> {
        let down = if EQUAL { slack.down } else { i64::MAX };
        let mut overshot = false;
        for &(coefficient, var) in self.open_terms(state) {
            let (min, max) = (state.min(var), state.max(var));
            let (rise, fall) = if coefficient > 0 { (slack.up, down) } else { (down, slack.up) };
            let scale = coefficient.wrapping_abs();
            let steps = |room: i64| if scale == 1 { room } else { room / scale };
            let width = max.wrapping_sub(min).wrapping_mul(scale);
            if width > rise {
                state.set_max(var, min + steps(rise))?;
                overshot |= (state.max(var) - min) * scale != rise;
            }
            if width > fall {
                state.set_min(var, max - steps(fall))?;
                overshot |= (max - state.min(var)) * scale != fall;
            }
        }
        Ok(overshot)
    }
}

impl<const EQUAL: bool> Propagator for Bounds<EQUAL> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for &(coefficient, var) in &self.terms {
            let events = match EQUAL {
                true if self.conditional && self.terms.len() == 2 => Events::REMOVAL,
                true => Events::BOUNDS,
                false if coefficient > 0 => Events::LOWER_BOUND,
                false => Events::UPPER_BOUND,
            };
            subscriptions.watch(var, events);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        if self.terms.len() > SHORT {
            self.set_fixed_terms_aside(context);
        }
        loop {
            let slack = self.slack(context);
            if slack.up < 0 || EQUAL && slack.down < 0 {
                return Err(Conflict);
            }
            if !EQUAL && slack.down <= 0 {
                context.retire();
            }
            let tightest = if EQUAL { slack.up.min(slack.down) } else { slack.up };
            let again = slack.widest_term > tightest && self.trim(context, slack)? && EQUAL;
            if again && self.rounds && slack.widest_term > WIDE_TERM {
                let terms = self.open_terms(context).iter().map(|&(a, var)| (a.into(), var));
                if is_indivisible(context, terms, self.constant.get(context).into()) {
                    return Err(Conflict);
                }
            }
            if !again || self.rounds {
                return Ok(());
            }
        }
    }

    fn priority(&self) -> Priority {
        if self.terms.len() <= 3 { Priority::Constant } else { Priority::Linear }
    }

    fn wakes_itself(&self) -> bool {
        self.rounds
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let is_shown = if EQUAL {
            cite_inequality(reason, &self.terms, self.stated_constant)
        } else {
            cite_excess(reason, signed(&self.terms, 1), self.stated_constant.into())
        };
        is_shown || reason.cite_domains(self.terms.iter().map(|term| term.1))
    }
}

impl<const EQUAL: bool> Testable for Bounds<EQUAL> {
    fn is_violated(&self, state: &State) -> bool {
        let slack = self.slack(state);
        let misses = || match Remainder::of(
            |var| state.value(var),
            self.open_terms(state),
            self.constant.get(state),
        ) {
            Some(Remainder::Needs(var, value)) => !state.contains(var, value),
            Some(Remainder::Settled { holds }) => !holds,
            None => false,
        };
        slack.up < 0 || EQUAL && (slack.down < 0 || misses())
    }
}
