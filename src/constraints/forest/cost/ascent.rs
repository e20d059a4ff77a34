//! Dual ascent as a bound on the cost variable, on a graph whose first nodes are the forest's.
//!
//! Each node first pays for its cheapest option, so that no weight is negative. An optional node
//! with a negative pick then has a penalty for staying out.

use std::rc::Rc;

use super::sum::saturate;
use super::{CostModel, Guide};
use crate::engine::{Conflict, Context, State};
use crate::graph::Node;
use crate::graph::weighted::{DualAscent, Link, LinkId, Rows, Unfinished, distances};

pub(super) struct Ascent {
    costs: Rc<CostModel>,
    guide: Guide,
    dual: DualAscent,
    /// What the cheapest options add up to.
    base: i128,
    /// After [`raise_cost`](Self::raise_cost), links and penalties are reduced costs.
    pub(super) links: Vec<Link>,
    rows: Rows,
    pub(super) penalties: Vec<Option<i64>>,
}

impl Ascent {
    pub(super) fn new(costs: &Rc<CostModel>, guide: &Guide) -> Self {
        Self {
            costs: Rc::clone(costs),
            guide: guide.clone(),
            dual: DualAscent::default(),
            base: 0,
            links: Vec::new(),
            rows: Rows::default(),
            penalties: Vec::new(),
        }
    }

    /// Begins a graph on `order` nodes. Returns each forest node's cheapest option, which the
    /// caller takes off that node's weights.
    pub(super) fn start(&mut self, state: &State, order: usize) -> Vec<i64> {
        let forest = &self.costs.forest;
        let cheapest: Vec<i64> =
            forest.graph.nodes().map(|n| self.costs.span(state, n).0).collect();
        self.base = cheapest.iter().copied().map(i128::from).sum();
        self.links.clear();
        self.penalties.clear();
        let penalty = |node| forest.stays_out(node).is_possible(state).then(|| -cheapest[node]);
        self.penalties.extend(forest.graph.nodes().map(penalty));
        self.penalties.resize(order, Some(0));
        cheapest
    }

    /// Links come by increasing tail.
    #[inline]
    pub(super) fn link(&mut self, tail: Node, head: Node, weight: i64) {
        self.links.push(Link { tail, head, weight, id: LinkId::new(self.links.len()) });
    }

    /// Raises the cost to the bound, and returns how much more it may be; `None` if stopped.
    pub(super) fn raise_cost(
        &mut self,
        context: &mut Context<'_>,
    ) -> Result<Option<i64>, Conflict> {
        self.rows.index(self.penalties.len(), &self.links);
        let stop = || context.should_stop();
        let bound = match self.dual.run(&mut self.links, &self.rows, &mut self.penalties, stop) {
            Ok(raised) => self.base + raised,
            Err(Unfinished::Infeasible) => return Err(Conflict),
            Err(Unfinished::Stopped) => return Ok(None),
        };
        self.guide.advice().work +=
            std::mem::take(&mut self.dual.work) / 4 + 4 * self.links.len() as u64;
        let (forest, cost) = (&self.costs.forest, self.costs.cost);
        context.set_min(cost, saturate(bound))?;
        let slack = saturate(i128::from(context.max(cost)) - bound);
        for node in forest.graph.nodes() {
            if self.penalties[node].is_some_and(|penalty| penalty > slack) {
                forest.stays_out(node).forbid(context)?;
            }
        }
        Ok(Some(slack))
    }

    pub(super) fn links_from(&self, tail: Node) -> &[Link] {
        &self.links[self.rows.of(tail)]
    }

    pub(super) fn distances_from(&self, sources: &[Node]) -> Vec<i64> {
        distances(&self.links, &self.rows, sources)
    }

    pub(super) fn distances_to_exit(&self) -> Vec<i64> {
        let order = self.rows.order();
        let turn = |&link: &Link| Link { tail: link.head, head: link.tail, ..link };
        let mut turned: Vec<Link> = self.links.iter().map(turn).collect();
        turned.sort_unstable_by_key(|link| link.tail);
        let mut rows = Rows::default();
        rows.index(order + 1, &turned);
        distances(&turned, &rows, &[Node::new(order)])
    }
}
