//! The cost bound where nodes may stay out: dual ascent, with filtering by reduced distances.
//!
//! An arc goes when its reduced cost, with those of the shortest way up to a root and (where the
//! leaves are known) down to a leaf, passes the slack.

use std::rc::Rc;

use super::ascent::Ascent;
use super::{CostModel, Guide};
use crate::constraints::forest::Assignment;
use crate::engine::{Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;
use crate::graph::weighted::Link;
use crate::stop::{Metered, spend};

pub(super) fn post(model: &mut Model, costs: &Rc<CostModel>, guide: &Guide) {
    let ascent = Ascent::new(costs);
    model.post(Steiner { costs: Rc::clone(costs), guide: guide.clone(), ascent });
}

struct Steiner {
    costs: Rc<CostModel>,
    guide: Guide,
    ascent: Ascent,
}

impl Propagator for Steiner {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.costs.watch_weights(subscriptions);
        subscriptions.watch(self.costs.cost, Events::UPPER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| {
            gather(&mut self.ascent, &self.costs, context);
            let slack = self.ascent.raise_cost(context)?;
            self.filter(context, slack)?;
            self.guide.advice().optional_node = self.suggest(context);
            Ok(())
        })
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }
}

/// Gives the ascent the live digraph.
pub(super) fn gather(ascent: &mut Ascent, costs: &CostModel, state: &State) {
    let forest = &costs.forest;
    let cheapest = ascent.start(state, forest.order());
    for tail in forest.graph.nodes() {
        for (head, weight) in costs.choices(state, tail) {
            let head = if head == tail { Node::new(forest.order()) } else { head };
            ascent.link(tail, head, weight - cheapest[tail]);
        }
    }
}

impl Steiner {
    fn filter(&self, state: &mut State, slack: i64) -> Result<(), Conflict> {
        let forest = &self.costs.forest;
        let to_exit = self.ascent.distances_to_exit();
        let from_leaf = self.costs.leaves.as_ref().map(|leaves| self.ascent.distances_from(leaves));
        for &Link { tail, head, weight, .. } in self.ascent.links.iter().metered(2) {
            let is_loop = head.index() == forest.order();
            let below = from_leaf.as_ref().filter(|_| !is_loop).map_or(0, |from| from[tail]);
            if weight.saturating_add(to_exit[head]).saturating_add(below) > slack {
                forest.arc(tail, if is_loop { tail } else { head }).forbid(state)?;
            }
        }
        Ok(())
    }

    /// Joins the required nodes to the exit over links of reduced cost 0, and proposes the
    /// undecided node at which most of those paths meet.
    fn suggest(&self, state: &State) -> Option<(Assignment, bool)> {
        let forest = &self.costs.forest;
        let order = forest.order();
        let is_open = |&node: &Node| forest.stays_out(node).is_open(state);
        let mut joined = vec![false; order + 1];
        joined[order] = true;
        let mut children = vec![0; order + 1];
        let mut came_from = vec![None; order + 1];
        let mut reached = Vec::new();
        for terminal in forest.graph.nodes().filter(|&node| self.ascent.penalties[node].is_none()) {
            reached.push(terminal);
            came_from[terminal] = Some(terminal);
            let mut next = 0;
            while let Some(&node) = reached.get(next).filter(|&&node| !joined[node]) {
                next += 1;
                spend(1 + self.ascent.links_from(node).len());
                for link in self.ascent.links_from(node).iter().filter(|link| link.weight == 0) {
                    if came_from[link.head].is_none() {
                        came_from[link.head] = Some(node);
                        reached.push(link.head);
                    }
                }
            }
            let mut on_path = reached.get(next).copied();
            while let Some(node) = on_path {
                joined[node] = true;
                on_path = came_from[node].filter(|&below| below != node);
                children[node] += usize::from(on_path.is_some());
            }
            reached.drain(..).for_each(|node| came_from[node] = None);
        }
        let busiest = forest.graph.nodes().filter(is_open).max_by_key(|&node| children[node])?;
        Some((forest.stays_out(busiest), children[busiest] == 0))
    }
}
