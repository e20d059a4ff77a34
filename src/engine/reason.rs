//! How a propagator says why it removed a value or failed.
//!
//! Both are one question. The propagator is shown the domains as they were, with the opposite of its
//! deduction assumed, and says why they hold no solution. So it keeps no record while it runs, and an
//! answer is checked by the code that gives it, whatever the filtering did.

use super::history::{History, Moment, Premise};
use super::{Atom, IntVar, State};
use crate::stop::spend;

/// A larger domain is not gone through value by value.
const ENUMERABLE: u64 = 4096;

/// Domains that hold no solution of a constraint, and the atoms cited so far to show that. See
/// [`Propagator::explain`](super::Propagator::explain).
#[derive(Debug)]
pub struct Reason<'a> {
    pub(super) state: &'a State,
    pub(super) history: &'a History,
    pub(super) moment: Moment,
    /// The opposite of the deduction; none for a failure.
    pub(super) assumed: Option<Atom>,
    pub(super) premises: &'a mut Vec<Premise>,
}

impl Reason<'_> {
    /// No value is smaller.
    #[inline]
    pub fn min(&self, var: IntVar) -> i64 {
        self.bounds(var).0
    }

    /// No value is larger.
    #[inline]
    pub fn max(&self, var: IntVar) -> i64 {
        self.bounds(var).1
    }

    /// The value, if the bounds meet.
    #[inline]
    pub fn value(&self, var: IntVar) -> Option<i64> {
        let (min, max) = self.bounds(var);
        (min == max).then_some(min)
    }

    /// Whether the value is in the domain.
    #[inline]
    pub fn contains(&self, var: IntVar, value: i64) -> bool {
        let (min, max) = self.bounds(var);
        (min..=max).contains(&value)
            && self.assumed != Some(Atom::Remove(var, value))
            && (self.state.marks.is_marked(var, value) || self.later_holes(var).any(|v| v == value))
    }

    /// Makes an atom part of the reason.
    ///
    /// # Panics
    /// If it does not hold in these domains.
    #[inline]
    pub fn cite(&mut self, atom: Atom) {
        let Some(assumed) = self.assumed.filter(|assumed| assumed.var() == atom.var()) else {
            return self.cite_past(atom);
        };
        match (assumed, atom) {
            _ if assumed.implies(atom) => {}
            (_, Atom::Fix(var, value)) => {
                self.cite(Atom::AtLeast(var, value));
                self.cite(Atom::AtMost(var, value));
            }
            (Atom::Remove(var, gone), Atom::AtLeast(_, min)) if min == gone + 1 => {
                self.cite_past(Atom::AtLeast(var, gone));
            }
            (Atom::Remove(var, gone), Atom::AtMost(_, max)) if max == gone - 1 => {
                self.cite_past(Atom::AtMost(var, gone));
            }
            _ => self.cite_past(atom),
        }
    }

    /// Cites all that is known of a variable. Doing so for each variable that a propagator reads is
    /// always a reason.
    pub fn cite_domain(&mut self, var: IntVar) {
        self.cite_bounds(var);
        let ((min, max), now) = (self.bounds(var), self.moment);
        let holes = self.history.holes(self.state, var);
        let inner = holes.filter(|&(moment, value)| moment < now && (min..=max).contains(&value));
        let premise = |(moment, value)| Premise { moment, atom: Atom::Remove(var, value) };
        self.premises.extend(inner.map(premise));
    }

    /// [`cite_domain`](Self::cite_domain) for each. It returns `true`, as a reason is then complete.
    pub(crate) fn cite_domains(&mut self, vars: impl IntoIterator<Item = IntVar>) -> bool {
        vars.into_iter().for_each(|var| self.cite_domain(var));
        #[cfg(test)]
        super::model::VAGUE_REASONS.set(super::model::VAGUE_REASONS.get() + 1);
        true
    }

    pub(crate) fn cite_bounds(&mut self, var: IntVar) {
        let (min, max) = self.bounds(var);
        self.cite(Atom::AtLeast(var, min));
        self.cite(Atom::AtMost(var, max));
    }

    /// Cites the absence of each missing value that `matters`.
    pub(crate) fn cite_losses(&mut self, var: IntVar, mut matters: impl FnMut(i64) -> bool) {
        let Self { state, history, moment: now, assumed, .. } = *self;
        let assumed = assumed.filter(|assumed| assumed.var() == var);
        for &moment in history.moments(var).iter().take_while(|&&moment| moment < now) {
            let change = history.change(state, moment);
            if change.size_before > ENUMERABLE {
                return self.cite_domain(var);
            }
            let is_needed = |&value: &i64| {
                assumed.is_none_or(|assumed| assumed.admits(value)) && matters(value)
            };
            let lost = state.removed_values(change).inspect(|_| spend(1)).filter(is_needed);
            let atoms = lost.map(|value| Atom::Remove(var, value));
            if let Some(atom) = atoms.reduce(|one, other| history.join(state, moment, one, other)) {
                self.cite_past(atom);
            }
        }
    }

    /// What is assumed. The trouble lies near its variable.
    #[inline]
    pub(crate) fn assumed(&self) -> Option<Atom> {
        self.assumed
    }

    /// The place among these of the variable of which something is assumed.
    pub(crate) fn subject_among(&self, vars: &[IntVar]) -> Option<usize> {
        let subject = self.assumed?.var();
        let guess = subject.index().wrapping_sub(vars.first()?.index());
        if vars.get(guess) == Some(&subject) {
            return Some(guess);
        }
        vars.iter().position(|&var| var == subject)
    }

    #[inline]
    pub(crate) fn bounds(&self, var: IntVar) -> (i64, i64) {
        self.under_assumption(var, self.history.bounds_at(self.state, var, self.moment))
    }

    /// The bounds that cost nothing to cite.
    #[inline]
    pub(crate) fn given_bounds(&self, var: IntVar) -> (i64, i64) {
        self.under_assumption(var, self.history.root_bounds(self.state, var))
    }

    #[inline]
    pub(crate) fn holds(&self, atom: Atom) -> bool {
        match atom {
            Atom::Fix(var, value) => self.value(var) == Some(value),
            Atom::Remove(var, value) => !self.contains(var, value),
            Atom::AtMost(var, value) => self.max(var) <= value,
            Atom::AtLeast(var, value) => self.min(var) >= value,
        }
    }

    /// Whether an atom holds and costs nothing to cite.
    #[inline]
    pub(crate) fn is_given(&self, atom: Atom) -> bool {
        self.assumed.is_some_and(|assumed| assumed.implies(atom))
            || atom.holds(self.state) && self.history.premise(self.state, atom).is_none()
    }

    /// Cites all these atoms if they all hold, and says whether they do.
    #[inline]
    pub(crate) fn cite_if_true(&mut self, atoms: impl IntoIterator<Item = Atom> + Clone) -> bool {
        let all_hold = atoms.clone().into_iter().all(|atom| self.holds(atom));
        if all_hold {
            atoms.into_iter().for_each(|atom| self.cite(atom));
        }
        all_hold
    }

    /// Runs one line of argument, and takes back what it has cited if it fails.
    #[inline]
    pub(crate) fn attempt(&mut self, argue: impl FnOnce(&mut Self) -> bool) -> bool {
        let len = self.premises.len();
        argue(self) || {
            self.premises.truncate(len);
            false
        }
    }

    /// Whether [`values`](Self::values) is quick.
    pub(crate) fn is_enumerable(&self, var: IntVar) -> bool {
        let (min, max) = self.bounds(var);
        max.abs_diff(min) < ENUMERABLE || self.state.marks.is_listed(var)
    }

    /// The values, in no order.
    pub(crate) fn values(&self, var: IntVar) -> impl Iterator<Item = i64> {
        let (min, max) = self.bounds(var);
        let holes = self.later_holes(var).filter(move |value| (min..=max).contains(value));
        let values = self.state.marks.between(var, min, max).chain(holes);
        values.filter(move |&value| self.assumed != Some(Atom::Remove(var, value)))
    }

    /// The values from `min` to `max` that each variable has outside every search, in increasing order.
    /// Unlike the root's, they cover those that a later search can meet.
    pub(crate) fn values_before_any_search(
        &self,
        vars: &[IntVar],
        (min, max): (i64, i64),
    ) -> Vec<Vec<i64>> {
        let state = self.state;
        let mut past: Vec<_> =
            state.vars().map(|var| ((state.min(var), state.max(var)), vec![])).collect();
        for change in state.log.iter().rev() {
            past[change.var].0 = change.before;
            past[change.var].1.extend(change.hole().filter(|hole| (min..=max).contains(hole)));
        }
        let values = |&var: &IntVar| {
            let ((low, high), holes) = &past[var];
            let marked = state.marks.between(var, min.max(*low), max.min(*high));
            let mut values: Vec<i64> = marked.chain(holes.iter().copied()).collect();
            spend(4 * values.len());
            values.sort_unstable();
            values
        };
        vars.iter().map(values).collect()
    }

    #[inline]
    fn later_holes(&self, var: IntVar) -> impl Iterator<Item = i64> {
        let later = self.history.moments(var).iter().rev().take_while(|&&at| at >= self.moment);
        later.filter_map(|&moment| self.history.change(self.state, moment).hole())
    }

    #[inline]
    fn under_assumption(&self, var: IntVar, (min, max): (i64, i64)) -> (i64, i64) {
        match self.assumed.filter(|assumed| assumed.var() == var) {
            None => (min, max),
            Some(Atom::Fix(_, value)) => (value, value),
            Some(Atom::AtLeast(_, value)) => (min.max(value), max),
            Some(Atom::AtMost(_, value)) => (min, max.min(value)),
            Some(Atom::Remove(_, value)) => {
                (min + i64::from(value == min), max - i64::from(value == max))
            }
        }
    }

    #[inline]
    fn cite_past(&mut self, atom: Atom) {
        if let Some(premise) = self.history.premise(self.state, atom) {
            assert!(premise.moment < self.moment, "a reason cites {atom:?}, which did not hold");
            self.premises.push(premise);
        }
    }
}
