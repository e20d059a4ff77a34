//! `tree` through a plug-in in a host that tells a propagator nothing but "wake up": the interface
//! that the paper wrote for Gecode.
//!
//! Each wake-up compares every domain with the binding's own copy, and reports the differences as
//! removals and restorations. While the search only descends, domains only shrink and equal sizes
//! mean equal domains: O(nodes), plus the arcs of those that changed. After a backtrack the values
//! are compared: O(arcs).

use super::Mirror;
use super::reasons::Reasons;
use super::scope::{Scope, node};
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, Reason, Subscriptions, Trailed,
};
use crate::graph::Node;
use crate::tree::{Plugin, Pruning};

pub(super) struct SnapshotBinding<P> {
    scope: Scope,
    mirror: Mirror<P>,
    reasons: Reasons,
    prunings: Vec<Pruning>,
    wake_ups: usize,
    /// The latest wake-up on this branch.
    last_here: Trailed<usize>,
}

impl<P: Plugin> SnapshotBinding<P> {
    /// `mirror` holds the digraph of the current domains.
    pub(super) fn new(model: &mut Model, scope: Scope, mirror: Mirror<P>) -> Self {
        Self {
            scope,
            mirror,
            reasons: Reasons::default(),
            prunings: Vec::new(),
            wake_ups: 0,
            last_here: model.trailed(0),
        }
    }

    fn compare_domains(&mut self, context: &mut Context<'_>) {
        let backtracked = self.last_here.get(context) != self.wake_ups;
        self.wake_ups += 1;
        self.last_here.set(context, self.wake_ups);
        for (tail, &father) in (0..).map(Node::new).zip(&self.scope.fathers) {
            if backtracked || context.size(father) != self.mirror.size(tail) as u64 {
                self.mirror.set_heads(tail, context.values(father).map(node));
            }
        }
    }
}

impl<P: Plugin> Propagator for SnapshotBinding<P> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.scope.fathers, Events::REMOVAL);
        subscriptions.watch(self.scope.trees, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.compare_domains(context);
        loop {
            let trees = self.mirror.filter(self.scope.tree_count(context), &mut self.prunings);
            if self.scope.apply(context, trees.map_err(|_| Conflict)?, &self.prunings)? {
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
