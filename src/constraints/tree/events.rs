//! `tree` through a plug-in that hears of each change from the engine's events.
//!
//! The binding stacks up the changes that the plug-in has made to its digraph, and trails only the
//! stack's length. After a backtrack, the next wake-up takes back what lies above that length. It
//! costs constant time for each removed value, and for each fixed variable whatever its size.

use super::reasons::Reasons;
use super::scope::{Scope, node};
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, Reason, Subscriptions, Trailed,
};
use crate::graph::Node;
use crate::tree::{Plugin, Pruning};

pub(super) struct EventBinding<P> {
    scope: Scope,
    plugin: P,
    reasons: Reasons,
    /// The changes in force in the plug-in's digraph, oldest first.
    applied: Vec<Pruning>,
    /// How many of them the domains held at the last fixpoint on this branch.
    valid: Trailed<usize>,
}

impl<P: Plugin + 'static> EventBinding<P> {
    /// `plugin` holds the digraph of the current domains.
    pub(super) fn new(model: &mut Model, scope: Scope, plugin: P) -> Self {
        let applied = Vec::with_capacity(8 * scope.fathers.len());
        Self { scope, plugin, reasons: Reasons::default(), applied, valid: model.trailed(0) }
    }

    fn take_back(&mut self, valid: usize) {
        if valid == self.applied.len() {
            return;
        }
        for change in self.applied.drain(valid..).rev() {
            match change {
                Pruning::Remove(tail, head) => self.plugin.restore_arc(tail, head),
                Pruning::Fix(tail, _) => self.plugin.unfix(tail),
            }
        }
        self.plugin.back_at_fixpoint();
    }

    fn report_changes(&mut self, context: &Context<'_>) {
        for change in context.changes() {
            let tail = Node::new(change.tag());
            match context.value(change.var()).map(node) {
                None => context.removed_values(change).map(node).for_each(|head| {
                    self.plugin.remove_arc(tail, head);
                    self.applied.push(Pruning::Remove(tail, head));
                }),
                Some(head) if change.events().intersects(Events::INSTANTIATION) => {
                    self.plugin.fix(tail, head);
                    self.applied.push(Pruning::Fix(tail, head));
                }
                // The instantiation that follows hides these arcs too.
                Some(_) => {}
            }
        }
    }
}

impl<P: Plugin + 'static> Propagator for EventBinding<P> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.scope.fathers, Events::REMOVAL);
        subscriptions.watch(self.scope.trees, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.take_back(self.valid.get(context));
        self.report_changes(context);
        loop {
            let known = self.applied.len();
            let trees = self.plugin.filter(self.scope.tree_count(context), &mut self.applied);
            if self.scope.apply(context, trees.map_err(|_| Conflict)?, &self.applied[known..])? {
                self.valid.set(context, self.applied.len());
                if self.plugin.is_entailed() {
                    context.retire();
                }
                return Ok(());
            }
        }
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.reasons.explain(&self.scope, reason)
    }
}
