//! The engine, the search and the integer constraints, through the public API.

mod constraints;
mod domains;
mod forest;
mod scheduling;
mod search;

use treesolve::{Conflict, Context, Events, IntVar, Priority, Propagator, Subscriptions};

/// A propagator made of a closure, which tracks its variables.
struct Spy<Run> {
    vars: Vec<IntVar>,
    events: Events,
    priority: Priority,
    wakes_itself: bool,
    run: Run,
}

impl<Run: FnMut(&mut Context<'_>) -> Result<(), Conflict>> Spy<Run> {
    fn new(vars: &[IntVar], events: Events, run: Run) -> Self {
        Self { vars: vars.to_vec(), events, priority: Priority::Linear, wakes_itself: true, run }
    }
}

impl<Run: FnMut(&mut Context<'_>) -> Result<(), Conflict>> Propagator for Spy<Run> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.vars, self.events);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        (self.run)(context)
    }

    fn priority(&self) -> Priority {
        self.priority
    }

    fn wakes_itself(&self) -> bool {
        self.wakes_itself
    }
}
