//! A complete, immutable instance.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::{Cost, Decimal, Outsized, Points, Provenance, Rule};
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
    pub(crate) names: Arc<Vec<Box<str>>>,
    pub(crate) positions: Arc<Vec<Option<(f64, f64)>>>,
    /// The arcs that are stored. Those between `points` are not among them.
    pub(crate) graph: Digraph,
    pub(crate) points: Option<Arc<Points>>,
    /// The arcs of both kinds, once a user has asked for them.
    pub(super) complete: OnceLock<Digraph>,
    /// Which of two parallel arcs counts.
    pub(super) dearest_counts: bool,
    /// Each stored arc's cost in `unit`s; empty when nothing costs anything.
    pub(crate) weights: Vec<i64>,
    /// The true costs of the arcs whose weights are only stand-ins.
    pub(crate) outsized: Arc<Outsized>,
    /// Each node's prize in `unit`s; empty when there is none.
    pub(crate) prizes: Vec<i64>,
    /// It divides every stated cost, distance and prize.
    pub(crate) unit: Cost,
    /// It divides them at any cable's price too: an improvement is at least this. In either unit,
    /// no pick passes [`MAX_WEIGHT`], and no forest of stored arcs passes [`MAX_TOTAL`].
    pub(crate) forest_unit: Cost,
    /// The unit of the points' metric, in `unit`s.
    pub(crate) distance_unit: i64,
    /// In `demand_unit`s. They add up to at most [`MAX_TOTAL`].
    pub(crate) demands: Vec<u64>,
    /// It divides 1.
    pub(crate) demand_unit: Decimal,
    /// Which nodes may stay out, and which of the others would but for [`Rule::Terminal`].
    pub(crate) optional: Vec<bool>,
    pub(crate) held_in: Vec<Node>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) objective: Option<Objective>,
    pub(crate) provenance: Arc<Provenance>,
}

impl Instance {
    /// The number of nodes.
    pub fn order(&self) -> usize {
        self.graph.order()
    }

    /// Every node, in the order of their first declaration.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + use<> {
        self.graph.nodes()
    }

    /// The arcs. A loop marks a potential root.
    ///
    /// On points, the first call builds their complete graph, at 4 bytes an arc. Nothing else here
    /// does: [`nodes`](Self::nodes) and [`cost`](Self::cost) tell the same.
    pub fn graph(&self) -> &Digraph {
        let complete = |points| self.complete.get_or_init(|| self.complete_graph(points));
        self.points.as_deref().map_or(&self.graph, complete)
    }

    /// Whether the reverse of every arc is an arc too.
    pub fn is_undirected(&self) -> bool {
        self.graph.arcs().all(|(child, father)| self.weight_between(father, child).is_some())
    }

    /// The name of a node.
    pub fn name(&self, node: Node) -> &str {
        &self.names[node]
    }

    /// Where a node is drawn, if that was given.
    pub fn position(&self, node: Node) -> Option<(f64, f64)> {
        self.positions.get(node.index()).copied().flatten()
    }

    /// What it costs `child` to pick `father`, if it may, before any cable's price.
    pub fn cost(&self, child: Node, father: Node) -> Option<Cost> {
        if !self.outsized.is_empty() {
            return self.graph.find_arc(child, father).map(|arc| self.cost_of_arc(arc));
        }
        self.weight_between(child, father).map(|weight| self.cost_of_weight(weight))
    }

    /// What is added to the cost if a node stays out.
    pub fn prize(&self, node: Node) -> Cost {
        self.cost_of_weight(self.prize_weight(node))
    }

    /// The demand of a node, rounded up if it has decimals.
    pub fn demand(&self, node: Node) -> u64 {
        self.demands[node].div_ceil((Cost::ONE / self.demand_unit.millionths()) as u64)
    }

    /// The demand of a node.
    pub fn decimal_demand(&self, node: Node) -> Decimal {
        self.load_of_units(self.demands[node])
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

    #[inline]
    pub(crate) fn prize_weight(&self, node: Node) -> i64 {
        self.prizes.get(node.index()).copied().unwrap_or(0)
    }

    pub(crate) fn cost_of_weight(&self, weight: i64) -> Cost {
        Cost::from_millionths(i128::from(weight) * self.unit.millionths())
    }

    /// The capacity and the price of each kind of cable that some load would take, both increasing.
    pub(crate) fn cables(&self) -> impl Iterator<Item = (Decimal, Decimal)> + use<> {
        let kind = |rule: &Rule| {
            if let Rule::Cable { capacity, price } = *rule { Some((capacity, price)) } else { None }
        };
        let mut kinds: Vec<_> = self.rules.iter().filter_map(kind).collect();
        kinds.sort_unstable_by_key(|&(capacity, price)| (price, Reverse(capacity)));
        kinds.dedup_by(|dearer, kept| dearer.0 <= kept.0);
        kinds.into_iter()
    }

    pub(crate) fn load_of_units(&self, units: u64) -> Decimal {
        Decimal::from_millionths(i128::from(units) * self.demand_unit.millionths())
    }

    /// The same nodes and rules with these arcs and no others.
    pub(crate) fn with_stored_arcs(&self, graph: Digraph, weights: Vec<i64>) -> Self {
        Self {
            names: Arc::clone(&self.names),
            positions: Arc::clone(&self.positions),
            graph,
            points: None,
            complete: OnceLock::new(),
            weights,
            outsized: Arc::default(),
            prizes: self.prizes.clone(),
            demands: self.demands.clone(),
            optional: self.optional.clone(),
            held_in: self.held_in.clone(),
            rules: self.rules.clone(),
            provenance: Arc::default(),
            ..*self
        }
    }

    /// Takes other rules, which must price no cable higher.
    pub(crate) fn set_rules(&mut self, rules: Vec<Rule>) {
        self.held_in.drain(..).for_each(|node| self.optional[node] = true);
        for rule in &rules {
            if let Rule::Terminal(nodes) = rule {
                let terminals = nodes.among(self.order());
                self.held_in
                    .extend(terminals.filter(|&node| std::mem::take(&mut self.optional[node])));
            }
        }
        self.rules = rules;
    }
}
