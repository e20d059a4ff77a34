//! `tree(NTREE, VER)` in the engine.

mod adhoc;
mod events;
mod mirror;
mod scope;
mod snapshot;
mod timing;

use std::sync::Arc;

use self::adhoc::Adhoc;
use self::events::EventBinding;
pub(crate) use self::mirror::Mirror;
use self::scope::Scope;
use self::snapshot::SnapshotBinding;
pub use self::timing::ModuleTimes;
use self::timing::TimedBinding;
pub(crate) use self::timing::TimedPlugin;
use crate::engine::{IntVar, Model};
use crate::graph::Digraph;
use crate::tree::{Dominator, Pluggable, Plugin, Witness};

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

impl TreePropagator {
    /// The most nodes that it takes, if its memory or the time of one wake-up is quadratic.
    pub fn largest_order(self) -> Option<usize> {
        match self {
            Self::Witness | Self::Dominator => None,
            Self::Pluggable => Some(Pluggable::LARGEST_ORDER),
            Self::Adhoc => Some(Adhoc::LARGEST_ORDER),
        }
    }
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
    ///
    /// ```
    /// let mut model = treesolve::Model::new();
    /// let trees = model.constant(1);
    /// let fathers = [[0, 1], [0, 2], [0, 1]].map(|picks| model.enumerated_var(picks));
    /// model.tree(trees, &fathers);
    /// let forests: Vec<_> = model.search().map(|solution| solution.values(&fathers)).collect();
    /// assert_eq!(forests, [[0, 0, 0], [0, 0, 1], [0, 2, 0]]);
    /// ```
    pub fn tree(&mut self, trees: IntVar, fathers: &[IntVar]) {
        self.tree_with(trees, fathers, TreePropagator::default(), Interface::default());
    }

    /// [`tree`](Self::tree) with a choice of algorithm. `Adhoc` is no plug-in, and ignores
    /// `interface`.
    ///
    /// # Panics
    /// If there are more nodes than the propagator's [largest
    /// order](TreePropagator::largest_order).
    pub fn tree_with(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        propagator: TreePropagator,
        interface: Interface,
    ) {
        match propagator {
            TreePropagator::Witness => self.tree_plugin(trees, fathers, Witness::new, interface),
            TreePropagator::Dominator => {
                self.tree_plugin(trees, fathers, Dominator::new, interface)
            }
            TreePropagator::Pluggable => {
                self.tree_plugin(trees, fathers, Pluggable::new, interface)
            }
            TreePropagator::Adhoc => Adhoc::post(self, trees, fathers),
        }
    }

    /// [`tree`](Self::tree) with a [`Plugin`] of your own, which `make` builds on the digraph of
    /// the current domains.
    ///
    /// ```
    /// use treesolve::{Interface, Model, tree::Dominator};
    ///
    /// let mut model = Model::new();
    /// let trees = model.constant(1);
    /// let fathers: Vec<_> = (0..4).map(|_| model.int_var(0..=3)).collect();
    /// model.tree_plugin(trees, &fathers, Dominator::new, Interface::Snapshot);
    /// assert_eq!(model.search().count(), 64);
    /// ```
    pub fn tree_plugin<P: Plugin + 'static>(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        make: impl FnOnce(Digraph) -> P,
        interface: Interface,
    ) {
        self.bind(trees, fathers, make, interface, None);
    }

    /// [`tree_with`](Self::tree_with), adding to `times`, if given, what a plug-in's modules take.
    pub(crate) fn timed_tree(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        (propagator, interface): (TreePropagator, Interface),
        times: Option<&Arc<ModuleTimes>>,
    ) {
        match times.and_then(|times| TimedPlugin::maker(propagator, Some(Arc::clone(times)))) {
            Some(make) => self.bind(trees, fathers, make, interface, times),
            None => self.tree_with(trees, fathers, propagator, interface),
        }
    }

    fn bind<P: Plugin + 'static>(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        make: impl FnOnce(Digraph) -> P,
        interface: Interface,
        times: Option<&Arc<ModuleTimes>>,
    ) {
        let Some(scope) = Scope::new(self, trees, fathers) else { return };
        let graph = scope.digraph(self.state());
        match interface {
            Interface::Events => {
                let binding = EventBinding::new(self, scope, make(graph));
                TimedBinding::post(self, binding, times);
            }
            Interface::Snapshot => {
                let binding = SnapshotBinding::new(self, scope, Mirror::new(graph, make));
                TimedBinding::post(self, binding, times);
            }
        }
    }
}
