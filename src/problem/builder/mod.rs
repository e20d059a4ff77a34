//! Collects statements in any order and makes an [`Instance`] of them.

mod arcs;
mod magnitudes;
mod names;
mod outsized;

use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

use self::arcs::{Arcs, Weighted};
pub(super) use self::magnitudes::check_magnitudes;
use self::names::Names;
pub(crate) use self::outsized::Outsized;
use super::{
    Constraint, Cost, Custom, Decimal, Distances, Instance, MAX_TOTAL, Nodes, Objective, Points,
    Provenance, Rule, greatest_common_divisor,
};
use crate::graph::{Digraph, Node};

/// Up to this many, a complete graph is small, and searches gain nothing by thinning it.
const FEW_POINTS: usize = 250;

/// Why statements do not make an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// There is nothing to partition.
    #[error("the instance has no nodes")]
    NoNodes,
    /// Exact sums of the costs would overflow.
    #[error("the costs are too large to add up exactly; scale them down or give fewer decimals")]
    CostsTooLarge,
    /// The total demand would overflow.
    #[error("the demands add up to more than 2^61")]
    DemandsTooLarge,
    /// A demand, a load, a capacity or a price is below 0.
    #[error("a demand, a load, a capacity or a price is negative")]
    Negative,
    /// A [`DecimalRange`](super::DecimalRange) is empty, or has neither end.
    #[error("a range needs at least one end, and its smaller end first")]
    BadRange,
    /// Under [`Rule::Noncrossing`], the node of this name has no finite position.
    #[error("{0} has no position, which noncrossing needs of every node")]
    NoPosition(String),
    /// The node of this name lies where [`Distances`] cannot measure.
    #[error(
        "the position of {0} is not a place: a latitude lies within ±90, a longitude within ±360, and any coordinate is finite"
    )]
    BadPosition(String),
}

/// The statements of an instance. A [`Node`] given to it must come from its own
/// [`node`](Self::node).
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    pub(crate) names: Names,
    pub(crate) positions: Vec<Option<(f64, f64)>>,
    pub(crate) arcs: Arcs,
    pub(crate) root_costs_for_all: Vec<Cost>,
    pub(crate) demands: Vec<(Nodes, Decimal)>,
    pub(crate) prizes: Vec<(Nodes, Cost)>,
    pub(crate) distances: Option<Distances>,
    /// Points that a file gives in a metric of its own, whatever the positions become.
    pub(crate) file_points: Option<Points>,
    pub(crate) optional: Vec<Nodes>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) objective: Option<Objective>,
    pub(crate) provenance: Provenance,
}

impl InstanceBuilder {
    /// No nodes and no statements.
    pub fn new() -> Self {
        Self::default()
    }

    /// The node with this name, which is declared if it is new.
    pub fn node(&mut self, name: &str) -> Node {
        self.names.find(name).unwrap_or_else(|| self.names.add(name))
    }

    pub(crate) fn order(&self) -> usize {
        self.names.list().len()
    }

    /// Where to draw a node.
    pub fn position(&mut self, node: Node, x: f64, y: f64) -> &mut Self {
        self.positions.resize(self.positions.len().max(node.index() + 1), None);
        self.positions[node] = Some((x, y));
        self
    }

    /// `child` may pick `father`. Of parallel arcs the cheapest counts, or the dearest under
    /// [`Objective::MaximizeCost`].
    pub fn arc(&mut self, child: Node, father: Node, cost: impl Into<Cost>) -> &mut Self {
        self.arcs.push(child, father, cost.into());
        self
    }

    /// Both arcs between two nodes.
    pub fn edge(&mut self, one: Node, other: Node, cost: impl Into<Cost>) -> &mut Self {
        let cost = cost.into();
        self.arc(one, other, cost).arc(other, one, cost)
    }

    /// These nodes may be roots.
    pub fn root(&mut self, nodes: impl Into<Nodes>, cost: impl Into<Cost>) -> &mut Self {
        match nodes.into() {
            Nodes::All => self.root_costs_for_all.push(cost.into()),
            Nodes::One(node) => self.arcs.push(node, node, cost.into()),
        }
        self
    }

    /// The demand of these nodes, in place of 1 or of an earlier one.
    pub fn demand(&mut self, nodes: impl Into<Nodes>, demand: u64) -> &mut Self {
        self.decimal_demand(nodes, Decimal::from_whole(demand))
    }

    /// [`demand`](Self::demand) with decimals.
    pub fn decimal_demand(&mut self, nodes: impl Into<Nodes>, demand: Decimal) -> &mut Self {
        self.demands.push((nodes.into(), demand));
        self
    }

    /// These nodes are optional, and `amount` is added to the cost for each that stays out, in place
    /// of an earlier prize.
    pub fn prize(&mut self, nodes: impl Into<Nodes>, amount: impl Into<Cost>) -> &mut Self {
        self.prizes.push((nodes.into(), amount.into()));
        self
    }

    /// Joins every two nodes that have positions by an edge that costs their distance. Memory stays
    /// linear in the nodes.
    pub fn distances(&mut self, distances: Distances) -> &mut Self {
        self.distances = Some(distances);
        self
    }

    /// These nodes may stay out of the forest.
    pub fn optional(&mut self, nodes: impl Into<Nodes>) -> &mut Self {
        self.optional.push(nodes.into());
        self
    }

    /// Adds a constraint.
    pub fn rule(&mut self, rule: Rule) -> &mut Self {
        self.rules.push(rule);
        self
    }

    /// Adds a constraint of your own, as a [`Rule::Custom`].
    pub fn constraint(&mut self, constraint: impl Constraint + 'static) -> &mut Self {
        self.rule(Rule::Custom(Custom(AssertUnwindSafe(Arc::new(constraint)))))
    }

    /// Sets the objective, in place of an earlier one.
    pub fn objective(&mut self, objective: Objective) -> &mut Self {
        self.objective = Some(objective);
        self
    }

    /// The instance that the statements describe.
    pub fn build(self) -> Result<Instance, BuildError> {
        self.build_storing(FEW_POINTS)
    }

    /// The edges between more points than this are left implicit.
    pub(crate) fn build_storing(mut self, most_points: usize) -> Result<Instance, BuildError> {
        let order = self.order();
        if order == 0 {
            return Err(BuildError::NoNodes);
        }
        self.check_positions()?;
        self.check_numbers()?;
        let dearest_counts = self.objective == Some(Objective::MaximizeCost);
        let root_costs = self.root_costs_for_all.iter();
        if let Some(&cost) = if dearest_counts { root_costs.max() } else { root_costs.min() } {
            Nodes::All.among(order).for_each(|node| self.arcs.push(node, node, cost));
        }
        let points = self.take_points(most_points);
        let metric_unit = points.as_ref().map_or(0, |points| points.metric.unit());
        let (prizes, prize_unit) = by_node(order, &self.prizes, 0, metric_unit);
        let names = self.names.into_list();
        let Weighted { graph, unit, weights, overflowing } =
            self.arcs.into_weighted(order, dearest_counts, prize_unit, &mut self.provenance);
        let (demands, demand_unit) = by_node(order, &self.demands, Cost::ONE, Cost::ONE);
        if demands.iter().sum::<i128>() / demand_unit > MAX_TOTAL as i128 {
            return Err(BuildError::DemandsTooLarge);
        }
        let in_units = |prize: i128| {
            i64::try_from(prize / unit.millionths()).or(Err(BuildError::CostsTooLarge))
        };
        let mut optional = vec![false; order];
        let lines = || self.optional.iter().chain(self.prizes.iter().map(|line| &line.0));
        let for_all = lines().find(|&&nodes| nodes == Nodes::All);
        for nodes in lines().filter(|&&nodes| nodes != Nodes::All).chain(for_all) {
            nodes.among(order).for_each(|node| optional[node] = true);
        }
        let mut instance = Instance {
            names: Arc::new(names),
            positions: Arc::new(self.positions),
            graph,
            points: points.map(Arc::new),
            complete: OnceLock::new(),
            dearest_counts,
            weights,
            outsized: Arc::default(),
            prizes: prizes.into_iter().map(in_units).collect::<Result<_, _>>()?,
            unit,
            forest_unit: magnitudes::forest_unit(unit, &self.rules),
            distance_unit: (metric_unit / unit.millionths()) as i64,
            demands: if demands.is_empty() {
                vec![1; order]
            } else {
                demands.iter().map(|demand| (demand / demand_unit) as u64).collect()
            },
            demand_unit: Decimal::from_millionths(demand_unit),
            optional,
            held_in: Vec::new(),
            rules: Vec::new(),
            objective: self.objective,
            provenance: Arc::new(self.provenance),
        };
        instance.set_rules(self.rules);
        let is_free =
            instance.weights.is_empty() && instance.prizes.is_empty() && instance.points.is_none();
        if !is_free && check_magnitudes(&instance).is_err() {
            instance.set_large_costs_aside(overflowing)?;
        }
        Ok(instance)
    }

    /// Refuses what a `.tree` file could not state.
    fn check_numbers(&self) -> Result<(), BuildError> {
        let mut amounts: Vec<Decimal> = self.demands.iter().map(|line| line.1).collect();
        for rule in &self.rules {
            match *rule {
                Rule::Cable { capacity, price } => amounts.extend([capacity, price]),
                Rule::DecimalCapacity(_, capacity) => amounts.push(capacity),
                Rule::DecimalLoad(_, range) => {
                    amounts.extend(range.min.into_iter().chain(range.max))
                }
                _ => {}
            }
            if let Rule::DecimalLoad(_, range) | Rule::Cost(range) = *rule
                && range.max.map_or(range.min.is_none(), |max| range.min > Some(max))
            {
                return Err(BuildError::BadRange);
            }
        }
        if amounts.iter().any(|&amount| amount < Decimal::default()) {
            Err(BuildError::Negative)
        } else {
            Ok(())
        }
    }

    /// The first node whose position does not suit the statements.
    pub(crate) fn check_positions(&self) -> Result<(), BuildError> {
        let is_drawn = self.rules.contains(&Rule::Noncrossing);
        for (index, name) in
            self.names.list().iter().enumerate().filter(|_| is_drawn || self.distances.is_some())
        {
            let is_place = |(x, y): (f64, f64)| {
                x.is_finite()
                    && y.is_finite()
                    && self.distances.is_none_or(|kind| kind.accepts((x, y)))
            };
            match self.positions.get(index).copied().flatten() {
                None if is_drawn => return Err(BuildError::NoPosition(name.to_string())),
                Some(position) if !is_place(position) => {
                    return Err(BuildError::BadPosition(name.to_string()));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A digraph of linear size in which each node reaches what it does in the instance.
    pub(crate) fn skeleton(&self) -> Digraph {
        let stated = self.arcs.digraph(self.order());
        let of_positions = self.points_of_positions();
        let mut points = self.file_points.iter().chain(&of_positions).peekable();
        if points.peek().is_none() {
            return stated;
        }
        Digraph::new(self.order(), stated.arcs().chain(points.flat_map(Points::circuit)))
    }

    fn points_of_positions(&self) -> Option<Points> {
        let sites = self.positions.iter().map(|position| position.map(|(x, y)| [x, y, 0.0]));
        self.distances.map(|kind| Points { metric: kind.metric(), sites: sites.collect() })
    }

    /// Takes away every set of points, a file's own first.
    pub(crate) fn take_all_points(&mut self) -> Vec<Points> {
        let sets = self.file_points.take().into_iter().chain(self.points_of_positions()).collect();
        self.provenance.is_on_globe |= self.distances.take() == Some(Distances::Geographic);
        sets
    }

    /// The points whose edges are not stored. An instance has one such set, so a file's own are
    /// stored beside `distances`.
    fn take_points(&mut self, most_stored: usize) -> Option<Points> {
        let mut sets = self.take_all_points();
        let implicit = sets.pop_if(|points| points.nodes().count() > most_stored);
        for (one, other, length) in sets.iter().flat_map(Points::edges) {
            self.edge(one, other, Cost::from_millionths(length));
        }
        implicit
    }
}

/// Each node's number in millionths, where the last line wins, or nothing if there is no line; and
/// their greatest common divisor with `unit`.
fn by_node(
    order: usize,
    lines: &[(Nodes, Decimal)],
    default: i128,
    unit: i128,
) -> (Vec<i128>, i128) {
    let mut numbers = vec![default; if lines.is_empty() { 0 } else { order }];
    let last_for_all = lines.iter().rposition(|line| line.0 == Nodes::All);
    for &(nodes, number) in &lines[last_for_all.unwrap_or(0)..] {
        nodes.among(order).for_each(|node| numbers[node] = number.millionths());
    }
    let magnitudes = numbers.iter().map(|number| number.unsigned_abs());
    let unit = magnitudes.fold(unit as u128, greatest_common_divisor) as i128;
    (numbers, unit)
}
