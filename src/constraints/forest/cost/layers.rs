//! The cost bound under limits on depth: dual ascent on one copy of each node for each depth.
//!
//! A copy links to its fathers' copies one level up, and each node is a terminal that links to its
//! own copies at no cost. An arc goes when reduced costs rule it out at every depth.

use std::rc::Rc;

use super::CostModel;
use super::ascent::Ascent;
use crate::constraints::forest::depth::{DepthVars, Span};
use crate::engine::{Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;
use crate::stop::spend;

/// A larger layered graph would slow the search more than it helps.
const MAX_LINKS: u64 = 1_000_000;
const MAX_LAYERS: u64 = 16;

pub(super) fn post(model: &mut Model, costs: &Rc<CostModel>) {
    let Some(depths) = costs.forest.depths.get() else { return };
    let layers =
        depths.vars.iter().map(|&var| model.state().max(var) as u64 + 1).max().unwrap_or(1);
    if layers <= MAX_LAYERS && layers * costs.weights.len() as u64 <= MAX_LINKS {
        model.post(Layers {
            costs: Rc::clone(costs),
            depths: Rc::clone(depths),
            layers: layers as usize,
            ascent: Ascent::new(costs),
        });
    }
}

/// Layer 0 holds the terminals, and layer `d + 1` the copies at depth `d`.
struct Layers {
    costs: Rc<CostModel>,
    depths: Rc<DepthVars>,
    layers: usize,
    ascent: Ascent,
}

impl Propagator for Layers {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.costs.watch_weights(subscriptions);
        subscriptions.watch(self.costs.cost, Events::UPPER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| self.filter(context))
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }

    fn wakes_itself(&self) -> bool {
        false
    }
}

impl Layers {
    fn filter(&mut self, context: &mut State) -> Result<(), Conflict> {
        self.gather(context);
        let slack = self.ascent.raise_cost(context)?;
        let to_exit = self.ascent.distances_to_exit();
        let (forest, order) = (&self.costs.forest, self.costs.forest.order());
        let mut is_supported = vec![false; order];
        for node in forest.graph.nodes() {
            let copies = (0..self.layers).map(|depth| self.copy(node, depth));
            let links = || copies.clone().flat_map(|copy| self.ascent.links_from(copy));
            let father = |head: Node| {
                if head == self.exit() { node.index() } else { head.index() % order }
            };
            for link in
                links().filter(|link| link.weight.saturating_add(to_exit[link.head]) <= slack)
            {
                is_supported[father(link.head)] = true;
            }
            forest.retain(context, node, |_, head| is_supported[head])?;
            links().for_each(|link| is_supported[father(link.head)] = false);
        }
        Ok(())
    }

    fn copy(&self, node: Node, depth: usize) -> Node {
        Node::new((depth + 1) * self.costs.forest.order() + node.index())
    }

    fn exit(&self) -> Node {
        self.copy(Node::new(0), self.layers)
    }

    fn gather(&mut self, state: &State) {
        let costs = Rc::clone(&self.costs);
        let nodes = || costs.forest.graph.nodes();
        let choices: Vec<Vec<_>> =
            nodes().map(|node| costs.choices(state, node).collect()).collect();
        let cheapest = self.ascent.start(state, self.exit().index());
        // A copy exists only if it reaches a root, which the layers above it already tell.
        let mut exists = vec![false; self.exit().index() + 1];
        exists[self.exit()] = true;
        let spans: Vec<Span> = nodes().map(|node| self.depths.span(state, node)).collect();
        let allows = |node: Node, depth: usize| {
            (spans[node].min..=spans[node].max).contains(&(depth as i64))
        };
        for node in nodes() {
            for depth in (0..self.layers).filter(|&depth| allows(node, depth)) {
                self.ascent.link(node, self.copy(node, depth), 0);
            }
        }
        for depth in 0..self.layers {
            for node in nodes() {
                if !allows(node, depth) {
                    continue;
                }
                let copy = self.copy(node, depth);
                spend(2 * choices[node].len());
                for &(head, weight) in &choices[node] {
                    let above = match depth.checked_sub(1) {
                        None if head == node => self.exit(),
                        Some(up) if head != node => self.copy(head, up),
                        _ => continue,
                    };
                    if exists[above] {
                        exists[copy] = true;
                        self.ascent.link(copy, above, weight - cheapest[node]);
                    }
                }
            }
        }
    }
}
