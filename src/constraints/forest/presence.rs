//! No node picks a node that stays out. Work follows the instantiations.

use std::rc::Rc;

use super::ForestVars;
use crate::engine::{Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;

pub(super) fn post(model: &mut Model, forest: &Rc<ForestVars>) {
    model.post(Presence(Rc::clone(forest)));
    model.restrict(|state| forest.graph.nodes().try_for_each(|node| follow(forest, state, node)));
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
