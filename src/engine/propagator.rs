//! The contract between the engine and a constraint.

use std::ops::{Deref, DerefMut};

use super::{Change, Events, IntVar, Reason, State};
use crate::stop::Stop;

/// The current domains hold no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the domains hold no solution")]
pub struct Conflict;

/// Cheap propagators reach their fixpoint before a dearer one runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Priority {
    /// A few operations.
    Constant,
    /// Linear in the variables.
    Linear,
    /// A pass over all the values, as a graph search is.
    Global,
    /// Many such passes.
    Costly,
}

/// The filtering algorithm of a constraint.
///
/// It runs once after it is posted, and then whenever an event that it subscribed to occurs. It
/// must never remove a value that is part of a solution, and must fail when all its variables are
/// fixed to a non-solution. State that has to follow the search belongs in
/// [`Trailed`](super::Trailed) values.
pub trait Propagator {
    /// Says which events wake it. Called once, when it is posted.
    fn subscribe(&self, subscriptions: &mut Subscriptions);

    /// Narrows the domains.
    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict>;

    /// Its place in the queue.
    fn priority(&self) -> Priority {
        Priority::Linear
    }

    /// Whether its own changes wake it and are reported to it. Say `false` only when one call
    /// reaches its fixpoint, even with one variable in two places.
    fn wakes_itself(&self) -> bool {
        true
    }

    /// Says why the domains in `reason` hold no solution, when a search [learns](crate::Search::learn).
    /// They are those in which it failed, or those in which it made a change, with the opposite of
    /// that change assumed.
    ///
    /// It [cites](Reason::cite) atoms that together rule out every solution, the fewer and the weaker
    /// the better, and returns `true`. On `false` the reason is all the decisions so far, which is
    /// always right and teaches little. It may be asked long after the run, so its trailed values tell
    /// it nothing.
    fn explain(&mut self, _reason: &mut Reason<'_>) -> bool {
        false
    }
}

/// The events that a propagator asks for.
#[derive(Debug)]
pub struct Subscriptions(pub(super) Vec<(IntVar, Interest)>);

#[derive(Clone, Copy, Debug)]
pub(super) enum Interest {
    /// With a tag if they are tracked.
    Events(Events, Option<u32>),
    Value(i64),
}

impl Subscriptions {
    /// Wakes the propagator on these events.
    pub fn watch(&mut self, var: IntVar, events: Events) {
        self.0.push((var, Interest::Events(events, None)));
    }

    /// [`watch`](Self::watch) for each variable.
    pub fn watch_all(&mut self, vars: &[IntVar], events: Events) {
        self.0.extend(vars.iter().map(|&var| (var, Interest::Events(events, None))));
    }

    /// Wakes the propagator when the variable loses this value or is fixed to it, and seldom else.
    pub(crate) fn watch_value(&mut self, var: IntVar, value: i64) {
        self.0.push((var, Interest::Value(value)));
    }

    /// Wakes the propagator on these events, and lists each in [`Context::changes`] with `tag`.
    ///
    /// # Panics
    /// If `tag` does not fit in 32 bits.
    pub fn track(&mut self, var: IntVar, events: Events, tag: usize) {
        let tag = u32::try_from(tag).expect("a tag must fit in 32 bits");
        self.0.push((var, Interest::Events(events, Some(tag))));
    }

    /// [`track`](Self::track) for each variable, with its position as the tag.
    pub fn track_all(&mut self, vars: &[IntVar], events: Events) {
        self.0.reserve(vars.len());
        for (position, &var) in vars.iter().enumerate() {
            self.track(var, events, position);
        }
    }
}

/// What a running propagator sees: the [`State`], to which it dereferences, and its own events.
#[derive(Debug)]
pub struct Context<'a> {
    pub(super) state: &'a mut State,
    pub(super) changes: &'a [Change],
    pub(super) stop: &'a Stop,
    pub(super) retired: bool,
    pub(super) interrupted: bool,
    pub(super) runs_again: bool,
}

impl<'a> Context<'a> {
    /// The tracked changes since this propagator was posted or last ran, oldest first. Changes that
    /// a backtrack has undone are not among them.
    #[inline]
    pub fn changes(&self) -> &'a [Change] {
        self.changes
    }

    /// Says that the constraint holds for all the values left: nothing wakes the propagator until
    /// the search backtracks.
    #[inline]
    pub fn retire(&mut self) {
        self.retired = true;
    }

    /// Whether the time is up or the user has interrupted. A slow propagator should ask now and
    /// then; on `true` it may return `Ok` with its work unfinished, and stays in the queue.
    pub fn should_stop(&mut self) -> bool {
        self.interrupted = self.interrupted || self.stop.is_due();
        self.interrupted
    }

    /// Runs work that the stop may cut off wherever it [spends](crate::stop::spend). The propagator
    /// then stays in the queue, and its next run must not rely on this one.
    pub(crate) fn interruptibly(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Conflict>,
    ) -> Result<(), Conflict> {
        let ending = self.stop.guard(|| work(self));
        self.interrupted |= ending.is_err();
        ending.unwrap_or(Ok(()))
    }

    /// Puts back in the queue a propagator that does not wake itself.
    pub(crate) fn run_again(&mut self) {
        self.runs_again = true;
    }
}

impl Deref for Context<'_> {
    type Target = State;

    #[inline]
    fn deref(&self) -> &State {
        self.state
    }
}

impl DerefMut for Context<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut State {
        self.state
    }
}
