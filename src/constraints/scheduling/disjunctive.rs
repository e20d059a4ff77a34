//! Of any two tasks, one ends before the other starts.
//!
//! A Boolean for each pair says which, and is what a search that learns comes to branch on (Siala,
//! Artigues and Hebrard, CP 2015). A change to a task costs a pass over the other tasks.

use super::Task;
use crate::constraints::integer::cite_excess;
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};
use crate::stop::spend;

impl Model {
    /// Even a task of no duration is not inside another. Two such tasks at one time may be in either
    /// order, so the tasks alone do not always fix the new variables.
    pub(crate) fn disjunctive(&mut self, tasks: Vec<Task>) {
        self.restrict(|state| tasks.iter().try_for_each(|task| state.set_min(task.duration, 0)));
        let pairs: Vec<_> = (0..tasks.len()).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
        let orders = pairs.iter().map(|_| self.bool_var()).collect();
        let (pending, is_pending) = ((0..tasks.len()).collect(), vec![true; tasks.len()]);
        self.post(Disjunctive { tasks, pairs, orders, pending, is_pending });
    }
}

struct Disjunctive {
    tasks: Vec<Task>,
    /// The positions of two tasks, the lower first.
    pairs: Vec<[usize; 2]>,
    /// By pair: whether the first comes first.
    orders: Vec<IntVar>,
    /// The tasks that have changed. What a failure leaves here does no harm.
    pending: Vec<usize>,
    is_pending: Vec<bool>,
}

impl Disjunctive {
    #[inline]
    fn precedes(&self, one: usize, other: usize) -> Atom {
        let (low, high) = (one.min(other), one.max(other));
        let var = self.orders[high * (high - 1) / 2 + low];
        if one < other { Atom::AtLeast(var, 1) } else { Atom::AtMost(var, 0) }
    }

    #[inline]
    fn filter(&self, state: &mut State, one: usize, other: usize) -> Result<(), Conflict> {
        let (order, first, second) =
            (self.precedes(one, other), self.tasks[one], self.tasks[other]);
        if order.negation().holds(state) {
            return Ok(());
        }
        let (earliest, latest) = (state.min(first.start), state.max(second.start));
        let duration = state.min(first.duration);
        if earliest + duration > latest {
            return order.negation().apply(state);
        }
        if order.holds(state) {
            state.set_min(second.start, earliest + duration)?;
            state.set_max(first.start, latest - duration)?;
            state.set_max(first.duration, latest - earliest)?;
        }
        Ok(())
    }

    fn cite_overlap(&self, reason: &mut Reason<'_>, one: usize, other: usize) -> bool {
        let (order, first, second) =
            (self.precedes(one, other), self.tasks[one], self.tasks[other]);
        let terms = [(1, first.duration), (1, first.start), (-1, second.start)];
        reason.min(first.start) + reason.min(first.duration) > reason.max(second.start)
            && reason.cite_if_true([order])
            && cite_excess(reason, terms.into_iter(), 0)
    }
}

impl Propagator for Disjunctive {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for (position, task) in self.tasks.iter().enumerate() {
            subscriptions.track(task.start, Events::BOUNDS, position);
            subscriptions.track(task.duration, Events::LOWER_BOUND, position);
        }
        for (tag, &order) in (self.tasks.len()..).zip(&self.orders) {
            subscriptions.track(order, Events::INSTANTIATION, tag);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes() {
            if let Some(pair) = change.tag().checked_sub(self.tasks.len()) {
                let [one, other] = self.pairs[pair];
                self.filter(context, one, other)?;
                self.filter(context, other, one)?;
            } else if !std::mem::replace(&mut self.is_pending[change.tag()], true) {
                self.pending.push(change.tag());
            }
        }
        while let Some(task) = self.pending.pop() {
            self.is_pending[task] = false;
            spend(2 * self.tasks.len());
            for other in (0..self.tasks.len()).filter(|&other| other != task) {
                self.filter(context, task, other)?;
                self.filter(context, other, task)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let subject = reason.assumed().map(Atom::var);
        let overlaps = |reason: &mut Reason<'_>, [one, other]: [usize; 2]| {
            self.cite_overlap(reason, one, other) || self.cite_overlap(reason, other, one)
        };
        let pair = subject
            .zip(self.orders.first())
            .and_then(|(var, first)| var.index().checked_sub(first.index()));
        if let Some(&pair) = pair.and_then(|pair| self.pairs.get(pair)) {
            return overlaps(reason, pair);
        }
        let is_suspect =
            |task: &Task| subject.is_none_or(|var| var == task.start || var == task.duration);
        let suspects = (0..self.tasks.len()).filter(|&task| is_suspect(&self.tasks[task]));
        let others = |one| {
            (0..self.tasks.len()).filter(move |&other| other != one).map(move |other| [one, other])
        };
        suspects.flat_map(others).any(|pair| overlaps(reason, pair))
    }
}
