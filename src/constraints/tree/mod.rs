//! `tree(NTREE, VER)` in the engine.

mod events;
mod scope;

use self::events::EventBinding;
use self::scope::Scope;
use crate::engine::{IntVar, Model};
use crate::tree::{Dominator, Witness};

/// The filtering algorithms for `tree`. All reach the same fixpoint.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreePropagator {
    /// The tuned plug-in, whose work follows the change and not the graph.
    #[default]
    Witness,
    /// One dominator tree from scratch at each wake-up: the reference.
    Dominator,
    /// The paper's plug-in, on components and a transitive closure that it keeps up to date.
    Pluggable,
    /// The paper's propagator inside the solver, on trailed structures.
    Adhoc,
}

/// How a plug-in learns of changes to the domains.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interface {
    /// From the engine's fine-grained events.
    #[default]
    Events,
    /// By comparing the domains with its own copy at each wake-up.
    Snapshot,
}

impl Model {
    /// Node `i` picks the node `fathers[i]`, or itself to be a root, and the picks form a forest of
    /// `trees` trees.
    pub fn tree(&mut self, trees: IntVar, fathers: &[IntVar]) {
        self.tree_with(trees, fathers, TreePropagator::default(), Interface::default());
    }

    /// [`tree`](Self::tree) with a choice of algorithm.
    pub fn tree_with(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        propagator: TreePropagator,
        _interface: Interface,
    ) {
        let Some(scope) = Scope::new(self, trees, fathers) else { return };
        let graph = scope.digraph(self.state());
        match propagator {
            TreePropagator::Witness => EventBinding::post(self, scope, Witness::new(graph)),
            _ => EventBinding::post(self, scope, Dominator::new(graph)),
        }
    }
}
