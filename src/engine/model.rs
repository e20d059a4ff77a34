//! Variables and propagators together, and the loop that runs them to a fixpoint.

use std::ops::RangeInclusive;

use super::history::{Cause, History, Moment, Premise};
use super::scheduler::{PropagatorId, Scheduler};
use super::{
    Atom, Conflict, Context, IntVar, Priority, Propagator, Reason, State, Subscriptions, Trailed,
    TrailedBitSet, TrailedValue,
};
use crate::stop::{Stop, spend};

/// Reading the clock costs as much as a cheap propagator does.
const CHEAP_RUNS_BETWEEN_POLLS: u64 = 256;

/// The steps that it takes to start a propagator, or to add a variable.
const OVERHEAD: usize = 12;

/// A shorter log is not worth compacting.
const LONG_LOG: usize = 1 << 20;

#[cfg(test)]
thread_local! {
    /// How many reasons were whole domains, or the decisions.
    pub(crate) static VAGUE_REASONS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

/// How a round of propagation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Propagation {
    Fixpoint,
    Failed,
    /// The [`Stop`] came due. The domains are sound, but nothing is proved.
    Interrupted,
}

/// What a backtrack returns to.
#[derive(Clone, Copy, Debug)]
struct Level {
    log: usize,
    trail: usize,
    retired: usize,
}

/// Constraints that a search that learns propagates with its own clauses.
#[derive(Debug, Default)]
pub(crate) struct KeptClauses {
    /// Their atoms each say that a Boolean is true, or that it is false.
    pub(crate) clauses: Vec<Vec<Atom>>,
    /// Such an atom, and another that is true exactly when it is.
    pub(crate) definitions: Vec<(Atom, Atom)>,
}

/// Integer variables and the constraints on them.
pub struct Model {
    state: State,
    propagators: Vec<Box<dyn Propagator>>,
    scheduler: Scheduler,
    /// How much of the log the subscribers have been told.
    dispatched: usize,
    /// The length at which the log is next compacted.
    compact_at: usize,
    levels: Vec<Level>,
    /// The current level holds no solution.
    failed: bool,
    propagations: u64,
    /// Spares each enumerated variable an allocation.
    scratch: Vec<i64>,
    pub(crate) stop: Stop,
    /// If set, these constraints get no propagator, and the model is for one search that learns.
    pub(crate) kept_clauses: Option<KeptClauses>,
}

impl Model {
    /// A model with no variables.
    pub fn new() -> Self {
        Self {
            state: State::new(),
            propagators: Vec::new(),
            scheduler: Scheduler::default(),
            dispatched: 0,
            compact_at: LONG_LOG,
            levels: Vec::new(),
            failed: false,
            propagations: 0,
            scratch: Vec::new(),
            stop: Stop::default(),
            kept_clauses: None,
        }
    }

    /// Makes room for this many more variables, which spares the copies of growing.
    pub(crate) fn reserve_vars(&mut self, count: usize) {
        self.state.reserve_vars(count);
        self.scheduler.reserve_vars(count);
    }

    /// A variable over an interval. Its memory does not follow the width, and it can still lose
    /// inner values. An empty interval makes the model infeasible.
    ///
    /// # Panics
    /// If a bound passes [`IntVar::LIMIT`].
    pub fn int_var(&mut self, range: RangeInclusive<i64>) -> IntVar {
        spend(OVERHEAD);
        self.failed |= range.is_empty();
        let (min, max) = if range.is_empty() { (0, 0) } else { range.into_inner() };
        self.scheduler.add_var();
        self.state.add_interval(min, max)
    }

    /// A variable over these values, in any order. Its memory follows their number. With no value
    /// the model is infeasible.
    ///
    /// # Panics
    /// If a value passes [`IntVar::LIMIT`].
    pub fn enumerated_var(&mut self, values: impl IntoIterator<Item = i64>) -> IntVar {
        let mut sorted = std::mem::take(&mut self.scratch);
        sorted.clear();
        sorted.extend(values);
        if !sorted.is_sorted_by(|a, b| a < b) {
            sorted.sort_unstable();
            sorted.dedup();
        }
        let var = self.increasing_var(&sorted, |value| value);
        self.scratch = sorted;
        var
    }

    /// [`enumerated_var`](Self::enumerated_var) for items whose values are strictly increasing.
    pub(crate) fn increasing_var<T: Copy>(
        &mut self,
        items: &[T],
        value: impl Fn(T) -> i64,
    ) -> IntVar {
        debug_assert!(items.is_sorted_by(|&a, &b| value(a) < value(b)));
        spend(OVERHEAD + items.len());
        if items.is_empty() {
            self.failed = true;
            return self.constant(0);
        }
        self.scheduler.add_var();
        self.state.add_enumerated(items, value)
    }

    /// [`enumerated_var`](Self::enumerated_var) for the positions of the bits that are set.
    pub(crate) fn bit_set_var(&mut self, words: &[u64]) -> IntVar {
        spend(OVERHEAD + words.len());
        let var = self.state.add_bit_set(words).inspect(|_| self.scheduler.add_var());
        var.unwrap_or_else(|| self.enumerated_var([]))
    }

    /// A variable over 0 (false) and 1 (true).
    pub fn bool_var(&mut self) -> IntVar {
        self.int_var(0..=1)
    }

    /// A variable with one value.
    pub fn constant(&mut self, value: i64) -> IntVar {
        self.int_var(value..=value)
    }

    /// An integer or Boolean for a propagator, which backtracking restores.
    pub fn trailed<T: TrailedValue>(&mut self, value: T) -> Trailed<T> {
        self.state.trail.add(value)
    }

    /// An empty set of numbers below `capacity` for a propagator, which backtracking restores.
    pub fn trailed_bit_set(&mut self, capacity: usize) -> TrailedBitSet {
        self.state.trail.add_bit_set(capacity)
    }

    /// Adds a constraint. Its propagator first runs at the next propagation or search.
    pub fn post(&mut self, propagator: impl Propagator + 'static) {
        assert!(self.levels.is_empty(), "a constraint is posted outside any search");
        // Earlier changes are already in the domains that the propagator was built from.
        self.dispatch();
        let mut subscriptions = Subscriptions(Vec::new());
        propagator.subscribe(&mut subscriptions);
        self.scheduler.add(subscriptions, propagator.priority(), propagator.wakes_itself());
        self.propagators.push(Box::new(propagator));
    }

    /// The current domains.
    #[inline]
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Narrows domains directly. A conflict makes the model infeasible.
    #[inline]
    pub fn restrict(&mut self, change: impl FnOnce(&mut State) -> Result<(), Conflict>) {
        self.failed = self.failed || change(&mut self.state).is_err();
    }

    /// Runs the propagators until none has more to remove.
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        if self.fixpoint() == Propagation::Failed { Err(Conflict) } else { Ok(()) }
    }

    pub(crate) fn fixpoint(&mut self) -> Propagation {
        if self.failed {
            return Propagation::Failed;
        }
        self.dispatch();
        while let Some((id, priority)) = self.scheduler.start_next() {
            if let Some(ending) = self.run(id, priority) {
                return ending;
            }
            self.compact_long_log();
        }
        Propagation::Fixpoint
    }

    /// One step of [`fixpoint`](Self::fixpoint), unless that is reached: who ran, and how the round
    /// ends if it ends there.
    #[inline]
    pub(crate) fn run_next(&mut self) -> Option<(PropagatorId, Option<Propagation>)> {
        self.dispatch();
        let (id, priority) = self.scheduler.start_next()?;
        Some((id, self.run(id, priority)))
    }

    #[inline(always)]
    fn run(&mut self, id: PropagatorId, priority: Priority) -> Option<Propagation> {
        self.propagations += 1;
        spend(OVERHEAD + 4 * self.scheduler.inboxes[id].len());
        let mut context = Context {
            state: &mut self.state,
            changes: &self.scheduler.inboxes[id],
            stop: &self.stop,
            retired: false,
            interrupted: false,
            runs_again: false,
        };
        let result = self.propagators[id].propagate(&mut context);
        let Context { retired, interrupted, runs_again, .. } = context;
        if result.is_err() {
            self.scheduler.finish(id, &[], false);
            self.scheduler.blame(id);
            self.failed = true;
            return Some(Propagation::Failed);
        }
        self.scheduler.finish(id, &self.state.log[self.dispatched..], retired);
        if self.levels.is_empty() {
            self.state.log.clear();
            self.state.trail.forget();
        }
        self.dispatched = self.state.log.len();
        if interrupted || runs_again {
            self.scheduler.enqueue(id);
        }
        let poll = priority >= Priority::Global
            || self.propagations.is_multiple_of(CHEAP_RUNS_BETWEEN_POLLS);
        (interrupted || poll && !self.scheduler.is_idle() && self.stop.is_due())
            .then_some(Propagation::Interrupted)
    }

    /// Adds to `out` why a propagator ruled out `assumed` at this moment, or else why it failed.
    pub(crate) fn explain(
        &mut self,
        id: PropagatorId,
        history: &History,
        (moment, assumed): (Moment, Option<Atom>),
        out: &mut Vec<Premise>,
    ) {
        let mut reason = Reason { state: &self.state, history, moment, assumed, premises: out };
        if !reason.attempt(|reason| self.propagators[id].explain(reason)) {
            out.extend(history.decisions_before(moment));
            #[cfg(test)]
            VAGUE_REASONS.set(VAGUE_REASONS.get() + 1);
        }
    }

    pub(crate) fn priority_of(&self, id: PropagatorId) -> Priority {
        self.scheduler.priority(id)
    }

    /// Bounds that creep across a wide domain must not take memory by its width.
    #[inline]
    fn compact_long_log(&mut self) {
        if self.state.log.len() > self.compact_at {
            self.state.compact_log(self.levels.last().map_or(0, |level| level.log));
            self.note_shorter_log();
        }
    }

    /// The same for a search that learns, which loses the causes of the last level. Says whether the
    /// log has changed.
    #[inline]
    pub(crate) fn replay_long_log(&mut self, history: &mut History) -> bool {
        let is_long = self.state.log.len() > self.compact_at;
        if is_long {
            self.dispatch();
            let decision = usize::from(history.level() > 0);
            self.state.replay_log(self.levels.last().map_or(0, |level| level.log) + decision);
            history.forget_consequences();
            history.record(&self.state, Cause::Unknown);
            self.note_shorter_log();
        }
        is_long
    }

    fn note_shorter_log(&mut self) {
        self.compact_at = LONG_LOG.max(2 * self.state.log.len());
        self.dispatched = self.state.log.len();
    }

    #[inline]
    fn dispatch(&mut self) {
        self.scheduler.dispatch(&self.state.log[self.dispatched..]);
        self.dispatched = self.state.log.len();
    }

    /// Opens a choice point. The model must be at a fixpoint.
    #[inline]
    pub(crate) fn push_level(&mut self) {
        debug_assert!(!self.failed && self.scheduler.is_idle());
        debug_assert_eq!(self.dispatched, self.state.log.len());
        if self.levels.capacity() == 0 {
            // A descent changes each variable a few times, and growing by copies touches twice the
            // memory. A long log grows cheaply, and room for it would only take address space.
            self.levels.reserve(self.state.vars().len());
            self.state.log.reserve(LONG_LOG.min(8 * self.state.vars().len()));
        }
        self.levels.push(Level {
            log: self.state.log.len(),
            trail: self.state.trail.mark(),
            retired: self.scheduler.retired_mark(),
        });
    }

    /// Whether the current level is known to hold no solution.
    pub(crate) fn has_failed(&self) -> bool {
        self.failed
    }

    /// The number of open choice points.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.levels.len()
    }

    /// Returns to the fixpoint at which `depth` choice points were open, if more are open now.
    pub(crate) fn backtrack_to(&mut self, depth: usize) {
        let Some(&level) = self.levels.get(depth) else { return };
        self.levels.truncate(depth);
        self.state.undo_log_to(level.log);
        self.state.trail.undo_to(level.trail);
        self.scheduler.undo_to(level.retired);
        self.dispatched = level.log;
        self.failed = false;
    }

    /// For the trailed values of a brancher.
    #[inline]
    pub(crate) fn state_mut(&mut self) -> &mut State {
        &mut self.state
    }

    /// Starts to fetch what a decision on the variable reads first.
    #[inline]
    pub(crate) fn prefetch_var(&self, var: IntVar) {
        self.state.prefetch_var(var);
        self.scheduler.prefetch_var(var);
    }

    /// The failures of the variable's live propagators, each counted from 1.
    pub(crate) fn weighted_degree(&self, var: IntVar) -> u64 {
        self.scheduler.weighted_degree(var)
    }

    /// How many times a propagator has run.
    pub(crate) fn propagations(&self) -> u64 {
        self.propagations
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Model")
            .field("variables", &self.state.vars().len())
            .field("propagators", &self.propagators.len())
            .finish_non_exhaustive()
    }
}
