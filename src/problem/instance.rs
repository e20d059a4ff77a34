//! A complete, immutable instance.

use super::{Cost, Rule};
use crate::graph::{ArcId, Digraph, Node};

/// In units of the costs: the most that one pick, and that any forest, may cost in magnitude.
pub(crate) const MAX_WEIGHT: u128 = 1 << 56;
pub(crate) const MAX_TOTAL: u128 = 1 << 61;

/// What makes one forest better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The cheapest forest.
    MinimizeCost,
    /// The dearest forest.
    MaximizeCost,
    /// The fewest trees.
    MinimizeTrees,
    /// The most trees.
    MaximizeTrees,
}

/// A digraph with costs, side constraints and perhaps an objective.
///
/// Made by an [`InstanceBuilder`](super::InstanceBuilder).
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) names: Vec<Box<str>>,
    pub(crate) positions: Vec<Option<(f64, f64)>>,
    pub(crate) graph: Digraph,
    /// Each arc's cost in `unit`s; empty when nothing costs anything. No weight passes 2^56 in
    /// magnitude, and no forest's total passes 2^61.
    pub(crate) weights: Vec<i64>,
    /// The greatest common divisor of the costs: an improvement is at least one unit.
    pub(crate) unit: Cost,
    /// They add up to at most 2^61.
    pub(crate) demands: Vec<u64>,
    pub(crate) optional: Vec<bool>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) objective: Option<Objective>,
}

impl Instance {
    /// The number of nodes.
    pub fn order(&self) -> usize {
        self.graph.order()
    }

    /// The arcs. A loop marks a potential root.
    pub fn graph(&self) -> &Digraph {
        &self.graph
    }

    /// The name of a node.
    pub fn name(&self, node: Node) -> &str {
        &self.names[node]
    }

    /// Where a node is drawn, if that was given.
    pub fn position(&self, node: Node) -> Option<(f64, f64)> {
        self.positions.get(node.index()).copied().flatten()
    }

    /// What it costs `child` to pick `father`, if it may.
    pub fn cost(&self, child: Node, father: Node) -> Option<Cost> {
        let arc = self.graph.find_arc(child, father)?;
        Some(self.cost_of_weight(self.weight(arc)))
    }

    /// The demand of a node.
    pub fn demand(&self, node: Node) -> u64 {
        self.demands[node]
    }

    /// Whether a node may stay out of the forest.
    pub fn is_optional(&self, node: Node) -> bool {
        self.optional[node]
    }

    /// The constraints, in the order of their statement.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The objective; without one, any solution will do.
    pub fn objective(&self) -> Option<Objective> {
        self.objective
    }

    #[inline]
    pub(crate) fn weight(&self, arc: ArcId) -> i64 {
        self.weights.get(arc.index()).copied().unwrap_or(0)
    }

    pub(crate) fn cost_of_weight(&self, weight: i64) -> Cost {
        Cost::from_millionths(i128::from(weight) * self.unit.millionths())
    }
}
