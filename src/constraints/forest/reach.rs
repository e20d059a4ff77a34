//! Paths to the roots, where nodes may stay out. `tree` alone takes staying out for such a path.
//!
//! One dominator tree at each wake-up. A node that reaches no root stays out, the dominators of a
//! node in the forest are in it too, and no node picks one that it dominates.

use std::rc::Rc;

use super::ForestVars;
use crate::engine::{Conflict, Context, Events, Model, Priority, Propagator, Subscriptions};
use crate::graph::{DominatorTree, Node};

pub(super) fn post(model: &mut Model, forest: &Rc<ForestVars>) {
    model.post(Reach { forest: Rc::clone(forest), dominators: DominatorTree::default() });
}

struct Reach {
    forest: Rc<ForestVars>,
    dominators: DominatorTree,
}

impl Propagator for Reach {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.forest.fathers, Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Self { forest, dominators } = self;
        dominators.compute(forest.order(), |node| forest.heads(context, node));
        for node in forest.graph.nodes().filter(|&node| !dominators.dominates(node, node)) {
            forest.stays_out(node).impose(context)?;
        }
        for &node in dominators.top_down().iter().rev() {
            let is_below = |head: Node| head != node && dominators.dominates(node, head);
            context.retain(forest.fathers[node], |_, v| !forest.node(v).is_some_and(is_below))?;
            if !forest.stays_out(node).is_possible(context) {
                context.set_min(forest.trees, 1)?;
                if let Some(dominator) = dominators.immediate(node) {
                    forest.stays_out(dominator).forbid(context)?;
                }
            }
        }
        Ok(())
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }
}
