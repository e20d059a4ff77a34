//! The cost bound where nodes may stay out: dual ascent, with filtering by reduced distances.
//!
//! Each node first pays for its cheapest option. An optional node with a negative pick then has a
//! penalty for staying out. An arc goes when its reduced cost, with those of the shortest way up to
//! a root and (where the leaves are known) down to a leaf, passes the slack.

use std::rc::Rc;

use super::sum::saturate;
use super::{CostModel, Guide};
use crate::constraints::forest::Literal;
use crate::engine::{Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;
use crate::graph::weighted::{DualAscent, Link, LinkId, Rows, Unfinished, distances};

pub(super) fn post(model: &mut Model, costs: &Rc<CostModel>, guide: &Guide) {
    model.post(Steiner {
        costs: Rc::clone(costs),
        guide: guide.clone(),
        ascent: DualAscent::default(),
        links: Vec::new(),
        rows: Rows::default(),
        penalties: Vec::new(),
    });
}

struct Steiner {
    costs: Rc<CostModel>,
    guide: Guide,
    ascent: DualAscent,
    links: Vec<Link>,
    rows: Rows,
    penalties: Vec<Option<i64>>,
}

impl Propagator for Steiner {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.costs.forest.fathers, Events::REMOVAL);
        subscriptions.watch(self.costs.cost, Events::UPPER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let base = self.gather(context);
        let stop = || context.should_stop();
        let bound = match self.ascent.run(&mut self.links, &self.rows, &mut self.penalties, stop) {
            Ok(raised) => base + raised,
            Err(Unfinished::Infeasible) => return Err(Conflict),
            Err(Unfinished::Stopped) => return Ok(()),
        };
        self.guide.advice().work += std::mem::take(&mut self.ascent.work) / 4;
        context.set_min(self.costs.cost, saturate(bound))?;
        let slack = saturate(i128::from(context.max(self.costs.cost)) - bound);
        let to_exit = self.distances_to_exit();
        self.filter(context, &to_exit, slack)?;
        self.guide.advice().optional_node = self.suggest(context);
        Ok(())
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }
}

impl Steiner {
    /// Lists the live arcs above each node's cheapest option, and returns the sum of those options.
    fn gather(&mut self, state: &State) -> i128 {
        let forest = &self.costs.forest;
        let exit = Node::new(forest.order());
        self.links.clear();
        self.penalties.clear();
        let mut base = 0;
        for tail in forest.graph.nodes() {
            let first = self.links.len();
            for (head, weight) in self.costs.choices(state, tail) {
                let head = if head == tail { exit } else { head };
                self.links.push(Link { tail, head, weight, id: LinkId::new(self.links.len()) });
            }
            let outside = forest.stays_out(tail).is_possible(state).then_some(0);
            let row = &mut self.links[first..];
            let cheapest = row.iter().map(|link| link.weight).chain(outside).min().unwrap_or(0);
            row.iter_mut().for_each(|link| link.weight -= cheapest);
            self.penalties.push(outside.map(|weight| weight - cheapest));
            base += i128::from(cheapest);
        }
        self.rows.index(forest.order(), &self.links);
        base
    }

    fn distances_to_exit(&self) -> Vec<i64> {
        let order = self.costs.forest.order();
        let turn = |&link: &Link| Link { tail: link.head, head: link.tail, ..link };
        let mut turned: Vec<Link> = self.links.iter().map(turn).collect();
        turned.sort_unstable_by_key(|link| link.tail);
        let mut rows = Rows::default();
        rows.index(order + 1, &turned);
        distances(&turned, &rows, [Node::new(order)].into_iter())
    }

    fn filter(&self, state: &mut State, to_exit: &[i64], slack: i64) -> Result<(), Conflict> {
        let forest = &self.costs.forest;
        let leaves = self.costs.leaves.as_ref();
        let from_leaf =
            leaves.map(|nodes| distances(&self.links, &self.rows, nodes.iter().copied()));
        for &Link { tail, head, weight, .. } in &self.links {
            let is_loop = head.index() == forest.order();
            let below = from_leaf.as_ref().filter(|_| !is_loop).map_or(0, |from| from[tail]);
            if weight.saturating_add(to_exit[head]).saturating_add(below) > slack {
                forest.arc(tail, if is_loop { tail } else { head }).forbid(state)?;
            }
        }
        for node in forest.graph.nodes() {
            if self.penalties[node].is_some_and(|penalty| penalty > slack) {
                forest.stays_out(node).forbid(state)?;
            }
        }
        Ok(())
    }

    /// Joins the required nodes to the exit over links of reduced cost 0, and proposes the
    /// undecided node at which most of those paths meet.
    fn suggest(&self, state: &State) -> Option<(Literal, bool)> {
        let forest = &self.costs.forest;
        let order = forest.order();
        let is_open = |&node: &Node| forest.stays_out(node).is_open(state);
        let mut joined = vec![false; order + 1];
        joined[order] = true;
        let mut children = vec![0; order + 1];
        let mut came_from = vec![None; order + 1];
        let mut reached = Vec::new();
        for terminal in forest.graph.nodes().filter(|&node| self.penalties[node].is_none()) {
            reached.push(terminal);
            came_from[terminal] = Some(terminal);
            let mut next = 0;
            while let Some(&node) = reached.get(next).filter(|&&node| !joined[node]) {
                next += 1;
                for link in self.links[self.rows.of(node)].iter().filter(|link| link.weight == 0) {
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
