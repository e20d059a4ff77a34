//! Nodes that may stay out. `tree` alone takes staying out for a path to a root.
//!
//! No node picks one that stays out: that work follows the instantiations. The rest is read off the
//! [live digraph](super::live_graph), in which no node may pick one that it dominates.

use std::rc::Rc;

use super::ForestVars;
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, Reason, State, Subscriptions,
};
use crate::graph::Node;

pub(super) fn post(model: &mut Model, forest: &Rc<ForestVars>) {
    model.post(Presence(Rc::clone(forest)));
    model.restrict(|state| forest.nodes().try_for_each(|node| follow(forest, state, node)));
    model.post(Reachability(Rc::clone(forest)));
}

struct Presence(Rc<ForestVars>);

impl Propagator for Presence {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.0.fathers, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let mut fixed = context.changes().iter().map(|change| Node::new(change.tag()));
        fixed.try_for_each(|node| follow(&self.0, context, node))
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let forest = &self.0;
        forest.suspects(reason, &[]).into_iter().any(|node| {
            let out = forest.stays_out(node).atom();
            let child =
                reason.holds(out).then(|| forest.children_in(reason, node).next()).flatten();
            child.is_some_and(|child| reason.cite_if_true([out, forest.arc(child, node).atom()]))
        })
    }
}

fn follow(forest: &ForestVars, state: &mut State, node: Node) -> Result<(), Conflict> {
    if let Some(father) = forest.fixed_father(state, node) {
        forest.stays_out(father).forbid(state)?;
    } else if forest.stays_out(node).is_certain(state) {
        for &child in forest.predecessors.of(node) {
            forest.arc(child, node).forbid(state)?;
        }
    }
    Ok(())
}

struct Reachability(Rc<ForestVars>);

impl Propagator for Reachability {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.0.watch(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let forest = &self.0;
        context.interruptibly(|context| {
            let live = forest.live_graph(context)?;
            context.set_min(forest.trees, live.is_in.contains(&true).into())?;
            live.dominators.top_down().iter().try_for_each(|&node| {
                let is_below = |head| head != node && live.dominators.dominates(node, head);
                forest.retain(context, node, |_, head| !is_below(head))
            })
        })
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.0.cite_rootless(reason)
    }
}
