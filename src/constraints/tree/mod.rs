//! `tree(NTREE, VER)` in the engine.

mod adhoc;
mod events;
mod mirror;
mod reasons;
mod scope;
mod snapshot;
mod timing;

use std::sync::Arc;

use self::adhoc::Adhoc;
use self::events::EventBinding;
pub(crate) use self::mirror::Mirror;
use self::scope::Scope;
pub(crate) use self::scope::distinct;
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

/// How to post `tree`.
#[derive(Clone, Copy, Default)]
pub(crate) struct TreeSetup<'a> {
    pub(crate) propagator: TreePropagator,
    pub(crate) interface: Interface,
    /// Where to add up what a plug-in's modules take.
    pub(crate) times: Option<&'a Arc<ModuleTimes>>,
    /// The digraph that the domains were made from, which is quicker to copy than to read off them.
    pub(crate) origin: Option<&'a Digraph>,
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
        self.post_tree(trees, fathers, TreeSetup { propagator, interface, ..TreeSetup::default() });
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
        self.bind(trees, fathers, make, TreeSetup { interface, ..TreeSetup::default() });
    }

    pub(crate) fn post_tree(&mut self, trees: IntVar, fathers: &[IntVar], setup: TreeSetup<'_>) {
        let timed = |times| TimedPlugin::maker(setup.propagator, Some(Arc::clone(times)));
        match (setup.times.and_then(timed), setup.propagator) {
            (Some(make), _) => self.bind(trees, fathers, make, setup),
            (None, TreePropagator::Witness) => self.bind(trees, fathers, Witness::new, setup),
            (None, TreePropagator::Dominator) => self.bind(trees, fathers, Dominator::new, setup),
            (None, TreePropagator::Pluggable) => self.bind(trees, fathers, Pluggable::new, setup),
            (None, TreePropagator::Adhoc) => Adhoc::post(self, trees, fathers),
        }
    }

    fn bind<P: Plugin + 'static>(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        make: impl FnOnce(Digraph) -> P,
        TreeSetup { interface, times, origin, .. }: TreeSetup<'_>,
    ) {
        let Some(scope) = Scope::new(self, trees, fathers) else { return };
        let graph = scope.digraph(self.state(), origin);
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
