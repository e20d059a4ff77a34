//! The cost of a forest: its sum, and the relaxations that bound it.

mod ascent;
mod cable;
mod capacity_cuts;
mod cuts;
mod guide;
mod lagrangian;
mod layers;
mod linear;
mod prices;
mod relaxation;
mod rows;
mod schedule;
mod steiner;
mod sum;

use std::rc::Rc;

pub(crate) use guide::{Guide, Hint};
pub(crate) use linear::BranchAndCut;
pub(super) use rows::{ArcRow, Separator, Share};

use self::cable::CableWeights;
use super::children::ChildCounts;
use super::{Edges, ForestVars};
use crate::engine::{Events, IntVar, Model, State, Subscriptions};
use crate::graph::{ArcId, Node};
use crate::stop::{Metered, spend};

const MAX_WEIGHT: u64 = 1 << 56;

impl Model {
    /// `cost` is the sum over the nodes of `weight(node, father)`, where a root is its own father and
    /// a node that stays out has `None`.
    ///
    /// The bounds on `cost` take in the child counts, depths and loads that the forest has by now,
    /// within their current domains. So post this last.
    ///
    /// # Panics
    /// If a weight passes 2^56 in magnitude.
    pub fn forest_cost(
        &mut self,
        forest: &Rc<ForestVars>,
        cost: IntVar,
        weight: impl Fn(Node, Option<Node>) -> i64,
    ) {
        let costs = CostModel::new(forest, cost, weight);
        let is_directed = forest.depths.get().is_some() || !forest.loads.borrow().is_empty();
        if !is_directed && costs.suits_edges() {
            self.edges(forest);
        }
        costs.post(self);
    }
}

/// What the cost propagators know.
pub(crate) struct CostModel {
    forest: Rc<ForestVars>,
    cost: IntVar,
    /// By arc of the forest's digraph.
    weights: Vec<i64>,
    /// By node: the weight of staying out.
    outside: Vec<i64>,
    /// In place of `weights`, which are then the least of these.
    cables: Option<CableWeights>,
    /// Limits to price into the bound.
    limits: Option<Rc<ChildCounts>>,
    /// With these the bound is a spanning tree.
    edges: Option<Rc<Edges>>,
    /// If the caller knows that some optimum has no other leaves, the nodes that may be leaves.
    /// Solutions with other leaves may then be lost.
    pub(crate) leaves: Option<Vec<Node>>,
}

impl CostModel {
    pub(crate) fn new(
        forest: &Rc<ForestVars>,
        cost: IntVar,
        weight: impl Fn(Node, Option<Node>) -> i64,
    ) -> Self {
        let graph = &forest.graph;
        let row = |tail| graph.successors(tail).iter().map(move |&head| (tail, Some(head)));
        let arcs = graph.metered_nodes(4).flat_map(row);
        let checked = |(node, father)| {
            let weight = weight(node, father);
            assert!(weight.unsigned_abs() <= MAX_WEIGHT, "a weight passes 2^56");
            weight
        };
        let outside = |node| if forest.has_optional_nodes { checked((node, None)) } else { 0 };
        Self {
            forest: Rc::clone(forest),
            cost,
            weights: arcs.map(checked).collect(),
            outside: forest.nodes().map(outside).collect(),
            cables: None,
            limits: None,
            edges: None,
            leaves: None,
        }
    }

    /// Each arc weighs `weight(child, father, kind)`, for the first of these increasing capacities that
    /// holds the child's load. Its weight as given to [`new`](Self::new) is the least of those.
    pub(crate) fn price_by_load(
        &mut self,
        model: &mut Model,
        (demands, capacities): (&[u64], Vec<u64>),
        weight: impl Fn(Node, Node, usize) -> i64,
    ) {
        let kinds = |(tail, head)| (0..capacities.len()).map(move |kind| (tail, head, kind));
        let all = self.forest.graph.arcs().flat_map(kinds).metered(8);
        let weights = all.map(|(tail, head, kind)| weight(tail, head, kind)).collect();
        let loads = model.loads(&self.forest, demands);
        self.cables = Some(CableWeights { loads, demands: demands.to_vec(), capacities, weights });
    }

    /// Whether no node is optional, most arcs have a reverse, and every reverse weighs the same.
    pub(crate) fn suits_edges(&self) -> bool {
        let graph = &self.forest.graph;
        let same_back = |tail| {
            let mut arcs = graph.arcs_from(tail);
            arcs.all(|(arc, head)| self.weight(head, tail).is_none_or(|w| w == self.weights[arc]))
        };
        !self.forest.has_optional_nodes
            && self.cables.is_none()
            && graph.metered_nodes(4).all(same_back)
            && self.forest.is_mostly_undirected()
    }

    /// Posts the cheap bounds and the Lagrangian one.
    pub(crate) fn post(self, model: &mut Model) -> Guide {
        let (costs, guide) = self.post_cheap_bounds(model);
        lagrangian::post(model, &costs, &guide);
        guide
    }

    /// Posts the cheap bounds, for a search that brings a linear program.
    pub(crate) fn post_for_cuts(self, model: &mut Model, seed: u64) -> BranchAndCut {
        let costs = self.post_cheap_bounds(model).0;
        BranchAndCut::new(model, &costs, seed)
    }

    fn post_cheap_bounds(mut self, model: &mut Model) -> (Rc<Self>, Guide) {
        self.limits = self.forest.children.get().cloned();
        self.edges = self.forest.edges().filter(|_| self.suits_edges()).cloned();
        let (costs, guide) = (Rc::new(self), Guide::default());
        sum::post(model, &costs);
        if costs.forest.has_optional_nodes {
            steiner::post(model, &costs, &guide);
        }
        layers::post(model, &costs);
        (costs, guide)
    }

    #[inline]
    fn weight(&self, tail: Node, head: Node) -> Option<i64> {
        Some(self.weights[self.forest.graph.find_arc(tail, head)?])
    }

    /// Wakes a bound when a weight may have changed.
    fn watch_weights(&self, subscriptions: &mut Subscriptions) {
        self.forest.watch(subscriptions);
        self.cables
            .iter()
            .for_each(|cables| subscriptions.watch_all(&cables.loads, Events::BOUNDS));
    }

    /// The lightest and the heaviest option left to a node.
    fn span(&self, state: &State, node: Node) -> (i64, i64) {
        let outside = self.forest.stays_out(node).is_possible(state).then_some(self.outside[node]);
        let spans = self.spans(state, node).map(|(_, span)| span).chain(outside.zip(outside));
        spans.fold((i64::MAX, i64::MIN), |all, span| (all.0.min(span.0), all.1.max(span.1)))
    }

    /// The fathers left to a node, each with the least that it weighs.
    #[inline]
    fn choices<'a>(&'a self, state: &'a State, node: Node) -> impl Iterator<Item = (Node, i64)> {
        self.spans(state, node).map(|(head, span)| (head, span.0))
    }

    /// The fathers left to a node, each with the least and the most that it weighs.
    #[inline]
    fn spans<'a>(
        &'a self,
        state: &'a State,
        node: Node,
    ) -> impl Iterator<Item = (Node, (i64, i64))> {
        spend(2 * state.size(self.forest.fathers[node]) as usize);
        let kinds = self.kinds(state, node);
        let arc =
            move |head| Some((head, self.arc_span(self.forest.graph.find_arc(node, head)?, kinds)));
        self.forest.heads(state, node).filter_map(arc)
    }

    #[inline]
    fn kinds(&self, state: &State, node: Node) -> (usize, usize) {
        self.cables.as_ref().map_or((0, 0), |cables| cables.kinds(state, node))
    }

    #[inline]
    fn arc_span(&self, arc: ArcId, (first, last): (usize, usize)) -> (i64, i64) {
        let Some(cables) = &self.cables else { return (self.weights[arc], self.weights[arc]) };
        let (one, other) = (cables.weight(arc, first), cables.weight(arc, last));
        (one.min(other), one.max(other))
    }
}
