//! What a search that learns remembers of the log: who made each change, and at which level.
//!
//! The *root* is the state before the first decision. What holds there needs no reason, and is left
//! out. Finding when an atom came true is a binary search among the changes to its variable.

use super::event::Request;
use super::{Atom, Change, IntVar, PropagatorId, State};
use crate::index::index_type;

index_type! {
    /// A change made since the root, and the instant before it.
    pub(crate) struct Moment
}

index_type! {
    /// A clause of the search that keeps the history.
    pub(crate) struct ClauseId
}

/// Who made a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Decision,
    /// Nothing is known but that it follows from the decisions before it.
    Unknown,
    Propagator(PropagatorId),
    Clause(ClauseId),
}

/// An atom that holds, with the change that made it true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Premise {
    pub(crate) moment: Moment,
    pub(crate) atom: Atom,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    var: IntVar,
    cause: Cause,
    level: u32,
}

#[derive(Debug)]
pub(crate) struct History {
    /// The length of the log at the root.
    start: usize,
    entries: Vec<Entry>,
    /// In increasing order.
    by_var: Vec<Vec<Moment>>,
    /// The one at position `k` opens level `k + 1`.
    decisions: Vec<Premise>,
}

impl History {
    /// For a state at the root.
    pub(crate) fn new(state: &State) -> Self {
        let by_var = vec![Vec::new(); state.vars().len()];
        Self { start: state.log.len(), entries: Vec::new(), by_var, decisions: Vec::new() }
    }

    /// The number of decisions in force.
    #[inline]
    pub(crate) fn level(&self) -> usize {
        self.decisions.len()
    }

    /// The moment after every change.
    #[inline]
    pub(crate) fn now(&self) -> Moment {
        Moment::new(self.entries.len())
    }

    #[inline]
    pub(crate) fn level_of(&self, moment: Moment) -> usize {
        self.entries[moment].level as usize
    }

    #[inline]
    pub(crate) fn cause_of(&self, moment: Moment) -> Cause {
        self.entries[moment].cause
    }

    /// The changes to a variable, oldest first.
    #[inline]
    pub(crate) fn moments(&self, var: IntVar) -> &[Moment] {
        &self.by_var[var]
    }

    pub(crate) fn decisions_before(&self, moment: Moment) -> &[Premise] {
        &self.decisions[..self.decisions.partition_point(|decision| decision.moment < moment)]
    }

    /// Opens a level with this decision, which is the one change that is not yet recorded.
    pub(crate) fn record_decision(&mut self, state: &State, atom: Atom) {
        self.decisions.push(Premise { moment: self.now(), atom });
        self.record(state, Cause::Decision);
        let last = self.decisions.len() - 1;
        self.decisions[last] = self.premise(state, atom).expect("a decision removes a value");
    }

    /// Lays the changes that are not yet recorded to `cause`.
    #[inline]
    pub(crate) fn record(&mut self, state: &State, cause: Cause) {
        if self.decisions.is_empty() {
            self.start = state.log.len();
        }
        let level = self.decisions.len() as u32;
        for &Change { var, .. } in &state.log[self.start + self.entries.len()..] {
            self.by_var[var].push(Moment::new(self.entries.len()));
            self.entries.push(Entry { var, cause, level });
        }
    }

    /// Forgets the levels above this one.
    pub(crate) fn backtrack_to(&mut self, level: usize) {
        if let Some(&Premise { moment, .. }) = self.decisions.get(level) {
            self.decisions.truncate(level);
            self.truncate(moment.index());
        }
    }

    /// Forgets what followed the last decision.
    pub(super) fn forget_consequences(&mut self) {
        self.truncate(self.decisions.last().map_or(0, |decision| decision.moment.index() + 1));
    }

    fn truncate(&mut self, len: usize) {
        self.entries.drain(len..).for_each(|entry| _ = self.by_var[entry.var].pop());
    }

    #[inline]
    pub(super) fn change<'s>(&self, state: &'s State, moment: Moment) -> &'s Change {
        &state.log[self.start + moment.index()]
    }

    #[inline]
    pub(super) fn bounds_at(&self, state: &State, var: IntVar, moment: Moment) -> (i64, i64) {
        let moments = self.moments(var);
        if moments.last().is_none_or(|&last| last < moment) {
            return (state.min(var), state.max(var));
        }
        self.change(state, moments[moments.partition_point(|&earlier| earlier < moment)]).before
    }

    #[inline]
    pub(super) fn root_bounds(&self, state: &State, var: IntVar) -> (i64, i64) {
        let current = || (state.min(var), state.max(var));
        self.moments(var).first().map_or_else(current, |&first| self.change(state, first).before)
    }

    /// The values that left from between the bounds since the root, and when.
    #[inline]
    pub(super) fn holes(&self, state: &State, var: IntVar) -> impl Iterator<Item = (Moment, i64)> {
        let hole = |&moment: &Moment| Some((moment, self.change(state, moment).hole()?));
        self.moments(var).iter().filter_map(hole)
    }

    /// When an atom that holds came true, unless it did at the root. It is normalized within the root.
    #[inline]
    pub(crate) fn premise(&self, state: &State, atom: Atom) -> Option<Premise> {
        assert!(atom.holds(state), "a reason cites {atom:?}, which does not hold");
        let (var, moments) = (atom.var(), self.moments(atom.var()));
        let (min, max) = self.change(state, *moments.first()?).before;
        let atom = atom.normalized((min, max));
        let last_while = |was_open: &dyn Fn((i64, i64)) -> bool| {
            let count = moments.partition_point(|&at| was_open(self.change(state, at).before));
            moments[..count].last().copied()
        };
        let moment = match atom {
            Atom::Fix(..) => *moments.last()?,
            Atom::AtLeast(_, value) => last_while(&|(min, _)| min < value)?,
            Atom::AtMost(_, value) => last_while(&|(_, max)| max > value)?,
            Atom::Remove(_, value) if value < min || max < value => return None,
            Atom::Remove(_, value) if state.marks.is_marked(var, value) => {
                last_while(&|(min, max)| min <= value && value <= max)?
            }
            Atom::Remove(_, value) => self.holes(state, var).find(|hole| hole.1 == value)?.0,
        };
        Some(Premise { moment, atom })
    }

    /// The weakest atom that implies two which came true at this moment.
    #[inline]
    pub(crate) fn join(&self, state: &State, moment: Moment, one: Atom, other: Atom) -> Atom {
        if one == other {
            return one;
        }
        let Change { var, after: (min, _), .. } = *self.change(state, moment);
        let as_bound = |atom| match atom {
            Atom::Remove(_, value) if value < min => Atom::AtLeast(var, value + 1),
            Atom::Remove(_, value) => Atom::AtMost(var, value - 1),
            _ => atom,
        };
        match (as_bound(one), as_bound(other)) {
            (Atom::AtLeast(_, a), Atom::AtLeast(_, b)) => Atom::AtLeast(var, a.max(b)),
            (Atom::AtMost(_, a), Atom::AtMost(_, b)) => Atom::AtMost(var, a.min(b)),
            _ => Atom::Fix(var, min),
        }
    }

    /// The part of a premise that its cause has to answer for. The rest came from the variable's own
    /// domain, as when a bound skips holes, and goes to `out`.
    pub(crate) fn demand_on_cause(
        &self,
        state: &State,
        Premise { moment, atom }: Premise,
        out: &mut Vec<Premise>,
    ) -> Atom {
        let change = self.change(state, moment);
        let Change { var, before, after, request, .. } = *change;
        if request == Request::Fix {
            return Atom::Fix(var, after.0);
        }
        if request == Request::Remove && matches!(atom, Atom::Remove(..)) {
            return atom;
        }
        // A falling maximum is a rising minimum of the opposite.
        let (sign, old) = if after.0 > before.0 { (1, before.0) } else { (-1, -before.1) };
        let beyond = |bound: i64| match sign {
            1 => Atom::AtLeast(var, bound),
            _ => Atom::AtMost(var, -bound),
        };
        let needed = match atom {
            Atom::AtLeast(_, value) | Atom::AtMost(_, value) => sign * value,
            Atom::Remove(_, value) => sign * value + 1,
            Atom::Fix(_, value) => {
                out.extend(self.premise(state, beyond(sign * value + 1).negation()));
                sign * value
            }
        };
        let (demand, reached) = if request == Request::Remove {
            out.extend(self.premise(state, beyond(old)));
            (Atom::Remove(var, sign * old), old + 1)
        } else {
            let farthest = match sign {
                _ if change.size_before > before.1.abs_diff(before.0) => None,
                1 => state.marks.between(var, before.0, after.0 - 1).last(),
                _ => state.marks.between(var, after.1 + 1, before.1).next(),
            };
            let reached = farthest.map_or(needed, |value| needed.min(sign * value + 1));
            (beyond(reached), reached)
        };
        if reached < needed {
            let skipped = |&(_, hole): &(Moment, i64)| (reached..needed).contains(&(sign * hole));
            let premise = |(moment, hole)| Premise { moment, atom: Atom::Remove(var, hole) };
            out.extend(self.holes(state, var).filter(skipped).map(premise));
        }
        demand
    }
}
