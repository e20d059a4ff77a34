//! Dual ascent as a bound on the cost variable, on a graph whose first nodes are the forest's.
//!
//! Each node first pays for its cheapest option, so that no weight is negative. An optional node
//! whose cheapest option is a pick then has a penalty for staying out.

use std::rc::Rc;

use super::CostModel;
use super::sum::saturate;
use crate::engine::{Conflict, State};
use crate::graph::Node;
use crate::graph::weighted::{DualAscent, Link, LinkId, Rows, distances, turned};

pub(super) struct Ascent {
    costs: Rc<CostModel>,
    dual: DualAscent,
    /// What the cheapest options add up to.
    base: i128,
    /// After [`raise_cost`](Self::raise_cost), links and penalties are reduced costs.
    pub(super) links: Vec<Link>,
    rows: Rows,
    pub(super) penalties: Vec<Option<i64>>,
}

impl Ascent {
    pub(super) fn new(costs: &Rc<CostModel>) -> Self {
        Self {
            costs: Rc::clone(costs),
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
        let penalty = |node| {
            forest
                .stays_out(node)
                .is_possible(state)
                .then(|| self.costs.outside[node] - cheapest[node])
        };
        self.penalties.extend(forest.graph.nodes().map(penalty));
        self.penalties.resize(order, Some(0));
        cheapest
    }

    /// Links come by increasing tail.
    #[inline]
    pub(super) fn link(&mut self, tail: Node, head: Node, weight: i64) {
        self.links.push(Link { tail, head, weight, id: LinkId::new(self.links.len()) });
    }

    /// Raises the cost to the bound, and returns how much more it may be.
    pub(super) fn raise_cost(&mut self, state: &mut State) -> Result<i64, Conflict> {
        self.rows.index(self.penalties.len(), &self.links);
        let raised = self.dual.run(&mut self.links, &self.rows, &mut self.penalties);
        let bound = self.base + raised.ok_or(Conflict)?;
        let (forest, cost) = (&self.costs.forest, self.costs.cost);
        state.set_min(cost, saturate(bound))?;
        let slack = saturate(i128::from(state.max(cost)) - bound);
        for node in forest.graph.nodes() {
            if self.penalties[node].is_some_and(|penalty| penalty > slack) {
                forest.stays_out(node).forbid(state)?;
            }
        }
        Ok(slack)
    }

    /// Tells each set that the ascent pays for, its terminal first.
    pub(super) fn list_cuts(&mut self, mut tell: impl FnMut(&[Node])) {
        self.rows.index(self.penalties.len(), &self.links);
        let Self { dual, links, rows, penalties, .. } = self;
        dual.run_and_tell(links, rows, penalties, |members, _| tell(members));
    }

    pub(super) fn links_from(&self, tail: Node) -> &[Link] {
        &self.links[self.rows.of(tail)]
    }

    pub(super) fn distances_from(&self, sources: &[Node]) -> Vec<i64> {
        distances(&self.links, &self.rows, sources)
    }

    pub(super) fn distances_to_exit(&self) -> Vec<i64> {
        let order = self.rows.order();
        let turned = turned(&self.links, order + 1);
        let mut rows = Rows::default();
        rows.index(order + 1, &turned);
        distances(&turned, &rows, &[Node::new(order)])
    }
}
