//! The time of a plug-in, split into the paper's three modules.
//!
//! The clocks sit in wrappers that the engine posts only on request, so an untimed run has none.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::TreePropagator;
use crate::engine::{Conflict, Context, Model, Priority, Propagator, Reason, Subscriptions};
use crate::graph::{Digraph, Node};
use crate::tree::{Dominator, Infeasible, Pluggable, Plugin, Pruning, TreeCount, Witness};

/// Where a `tree` plug-in has spent its time. Runs add to it.
#[derive(Debug, Default)]
pub struct ModuleTimes {
    /// Wake-ups from start to end, with the plug-in's part in them.
    wake_ups: Clock,
    construction: Clock,
    graph: Clock,
    constraint: Clock,
}

impl ModuleTimes {
    /// Between the solver and the plug-in: finding what changed, and applying the answer.
    pub fn interface(&self) -> Duration {
        self.wake_ups.read().saturating_sub(self.graph.read() + self.constraint.read())
    }

    /// Filtering.
    pub fn constraint(&self) -> Duration {
        self.constraint.read()
    }

    /// Building the plug-in's digraph and keeping it up to date. Only `Pluggable` keeps components
    /// and closure apart from filtering; the graph searches of the others count as filtering.
    pub fn graph(&self) -> Duration {
        self.construction.read() + self.graph.read()
    }
}

/// Nanoseconds.
#[derive(Debug, Default)]
struct Clock(AtomicU64);

impl Clock {
    fn time<T>(clock: Option<&Self>, work: impl FnOnce() -> T) -> T {
        let started = clock.map(|clock| (clock, Instant::now()));
        let result = work();
        if let Some((clock, start)) = started {
            clock.0.fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
        }
        result
    }

    fn read(&self) -> Duration {
        Duration::from_nanos(self.0.load(Ordering::Relaxed))
    }
}

enum Chosen {
    /// Its graph module can be run, and so timed, ahead of its filtering.
    Pluggable(Box<Pluggable>),
    Other(Box<dyn Plugin>),
}

impl Chosen {
    fn plugin(&mut self) -> &mut dyn Plugin {
        match self {
            Self::Pluggable(plugin) => &mut **plugin,
            Self::Other(plugin) => &mut **plugin,
        }
    }
}

/// A plug-in chosen at run time, and timed if it has somewhere to put the times.
pub(crate) struct TimedPlugin {
    chosen: Chosen,
    times: Option<Arc<ModuleTimes>>,
}

impl TimedPlugin {
    /// Its constructor, unless the propagator is no plug-in.
    pub(crate) fn maker(
        propagator: TreePropagator,
        times: Option<Arc<ModuleTimes>>,
    ) -> Option<impl FnOnce(Digraph) -> Self> {
        let make: fn(Digraph) -> Chosen = match propagator {
            TreePropagator::Witness => |graph| Chosen::Other(Box::new(Witness::new(graph))),
            TreePropagator::Dominator => |graph| Chosen::Other(Box::new(Dominator::new(graph))),
            TreePropagator::Pluggable => |graph| Chosen::Pluggable(Box::new(Pluggable::new(graph))),
            TreePropagator::Adhoc => return None,
        };
        Some(move |graph| {
            let clock = times.as_ref().map(|times| &times.construction);
            Self { chosen: Clock::time(clock, || make(graph)), times }
        })
    }

    fn in_graph_module(&mut self, work: impl FnOnce(&mut dyn Plugin)) {
        Clock::time(self.times.as_ref().map(|times| &times.graph), || work(self.chosen.plugin()));
    }
}

impl Plugin for TimedPlugin {
    fn remove_arc(&mut self, tail: Node, head: Node) {
        self.in_graph_module(|plugin| plugin.remove_arc(tail, head));
    }

    fn restore_arc(&mut self, tail: Node, head: Node) {
        self.in_graph_module(|plugin| plugin.restore_arc(tail, head));
    }

    fn fix(&mut self, tail: Node, head: Node) {
        self.in_graph_module(|plugin| plugin.fix(tail, head));
    }

    fn unfix(&mut self, tail: Node) {
        self.in_graph_module(|plugin| plugin.unfix(tail));
    }

    fn back_at_fixpoint(&mut self) {
        self.in_graph_module(|plugin| plugin.back_at_fixpoint());
    }

    fn filter(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        if let Chosen::Pluggable(plugin) = &mut self.chosen {
            Clock::time(self.times.as_ref().map(|times| &times.graph), || plugin.update_graph());
        }
        let clock = self.times.as_ref().map(|times| &times.constraint);
        Clock::time(clock, || self.chosen.plugin().filter(trees, prunings))
    }
}

/// Times the wake-ups of a binding.
pub(super) struct TimedBinding<B> {
    binding: B,
    times: Arc<ModuleTimes>,
}

impl<B: Propagator + 'static> TimedBinding<B> {
    /// Posts the bare binding if there are no `times`.
    pub(super) fn post(model: &mut Model, binding: B, times: Option<&Arc<ModuleTimes>>) {
        match times {
            Some(times) => model.post(Self { binding, times: Arc::clone(times) }),
            None => model.post(binding),
        }
    }
}

impl<B: Propagator> Propagator for TimedBinding<B> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.binding.subscribe(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        Clock::time(Some(&self.times.wake_ups), || self.binding.propagate(context))
    }

    fn priority(&self) -> Priority {
        self.binding.priority()
    }

    fn wakes_itself(&self) -> bool {
        self.binding.wakes_itself()
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.binding.explain(reason)
    }
}
