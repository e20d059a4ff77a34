//! The cost of a forest: its sum, and the relaxations that bound it.

mod ascent;
mod cuts;
mod guide;
mod lagrangian;
mod layers;
mod pace;
mod prices;
mod relaxation;
mod steiner;
mod sum;

use std::ops::RangeInclusive;
use std::rc::Rc;

pub(crate) use cuts::Carrier;
pub(crate) use guide::{Guide, Hint};

use super::{ChildLimits, Edges, ForestVars};
use crate::engine::{IntVar, Model, State};
use crate::graph::Node;

const MAX_WEIGHT: u64 = 1 << 56;

/// What the cost propagators know.
pub(crate) struct CostModel {
    forest: Rc<ForestVars>,
    cost: IntVar,
    /// By arc of the forest's digraph.
    weights: Vec<i64>,
    /// Limits to price into the bound.
    pub(crate) limits: Option<Rc<ChildLimits>>,
    /// Loads to price into the bound, by node.
    pub(crate) carriers: Option<Vec<Carrier>>,
    /// Depths for the bound to respect, by node.
    pub(crate) depths: Option<Vec<RangeInclusive<u64>>>,
    /// With these the bound is a spanning tree. Weights must be symmetric, and no node optional.
    pub(crate) edges: Option<Rc<Edges>>,
    /// If the caller knows that some optimum has no other leaves, the nodes that may be leaves.
    /// Solutions with other leaves may then be lost.
    pub(crate) leaves: Option<Vec<Node>>,
}

impl CostModel {
    pub(crate) fn new(
        forest: &Rc<ForestVars>,
        cost: IntVar,
        weight: impl Fn(Node, Node) -> i64,
    ) -> Self {
        let graph = &forest.graph;
        let arcs =
            graph.nodes().flat_map(|tail| graph.successors(tail).iter().map(move |&h| (tail, h)));
        let weights: Vec<i64> = arcs.map(|(tail, head)| weight(tail, head)).collect();
        assert!(weights.iter().all(|w| w.unsigned_abs() <= MAX_WEIGHT), "a weight passes 2^56");
        Self {
            forest: Rc::clone(forest),
            cost,
            weights,
            limits: None,
            carriers: None,
            depths: None,
            edges: None,
            leaves: None,
        }
    }

    /// Whether most arcs have a reverse, and every reverse weighs the same.
    pub(crate) fn is_symmetric(&self) -> bool {
        let graph = &self.forest.graph;
        let same_back = |tail| {
            let mut arcs = graph.arcs_from(tail);
            arcs.all(|(arc, head)| self.weight(head, tail).is_none_or(|w| w == self.weights[arc]))
        };
        graph.nodes().all(same_back) && self.forest.is_mostly_undirected()
    }

    pub(crate) fn post(self, model: &mut Model) -> Guide {
        let (costs, guide) = (Rc::new(self), Guide::default());
        sum::post(model, &costs);
        if costs.forest.has_optional_nodes {
            steiner::post(model, &costs, &guide);
        }
        layers::post(model, &costs, &guide);
        lagrangian::post(model, &costs, &guide);
        guide
    }

    #[inline]
    fn weight(&self, tail: Node, head: Node) -> Option<i64> {
        Some(self.weights[self.forest.graph.find_arc(tail, head)?])
    }

    /// The lightest and the heaviest option left to a node. Staying out weighs nothing.
    fn span(&self, state: &State, node: Node) -> (i64, i64) {
        let outside = self.forest.stays_out(node).is_possible(state).then_some(0);
        let weights = self.choices(state, node).map(|(_, weight)| weight).chain(outside);
        weights.fold((i64::MAX, i64::MIN), |(min, max), weight| (weight.min(min), weight.max(max)))
    }

    /// The fathers left to a node, each with its weight.
    #[inline]
    fn choices<'a>(&'a self, state: &'a State, node: Node) -> impl Iterator<Item = (Node, i64)> {
        self.forest
            .heads(state, node)
            .filter_map(move |head| Some((head, self.weight(node, head)?)))
    }
}
