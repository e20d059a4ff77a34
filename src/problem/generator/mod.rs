//! Random instances, the same on every machine.

mod pairs;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use super::{InstanceBuilder, Objective, Range, Rule};
use crate::graph::{Components, Digraph, Node};
use crate::random::Random;
use pairs::Trials;

const MAX_ORDER: usize = 10_000_000;
const MAX_ARCS: f64 = 100_000_000.0;
/// A forest of the largest order can add these up.
const MAX_COST: u64 = 100_000_000_000;
/// What generating takes at its peak, for each node and each arc.
const BYTES_AN_ITEM: (f64, f64) = (120.0, 32.0);
/// Positions are whole numbers from 0 to this.
const SIDE: u64 = 1000;

/// Where the costs of generated arcs come from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RandomCosts {
    /// A uniform whole number in this range.
    Uniform(RangeInclusive<i64>),
    /// The rounded distance between the two nodes, which get positions.
    Distance,
}

/// Why a [`Generator`] makes no instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// There would be no nodes, or too many.
    #[error("the order must be from 1 to {MAX_ORDER}")]
    Order,
    /// The density is not a probability.
    #[error("the density must be from 0 to 1")]
    Density,
    /// There would be about this many arcs, which is too many.
    #[error("this order and density give about {0} arcs, and the limit is {MAX_ARCS}")]
    TooManyArcs(u64),
    /// The system does not grant the mebibytes that the instance would take.
    #[error("not enough memory: the instance needs about {0} MiB")]
    OutOfMemory(usize),
    /// There would be more potential roots than nodes.
    #[error("there are more roots than nodes")]
    TooManyRoots,
    /// Exact sums of the costs could overflow.
    #[error("the costs are too large: the limit is {MAX_COST} either side of 0")]
    CostsTooLarge,
    /// The range of the named setting holds no number.
    #[error("the range of {0} is empty")]
    EmptyRange(&'static str),
}

/// The recipe of a random instance on the nodes `1` to `order`.
///
/// Each ordered pair of nodes, loops included, is an arc with probability `density`. The work is
/// linear in the nodes and arcs. Costs, positions and degree limits do not change the arcs.
///
/// ```
/// use treesolve::problem::{Generator, Options, Status};
///
/// let mut generator = Generator::new(50, 0.1);
/// generator.seed = 7;
/// let instance = generator.generate()?.build()?;
/// assert_eq!(instance.solve(&Options::default())?.status, Status::Satisfiable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generator {
    /// The number of nodes.
    pub order: usize,
    /// The probability of each arc.
    pub density: f64,
    /// The same seed gives the same instance.
    pub seed: u64,
    /// Leave a sink component without a loop as it is, although no forest then exists.
    pub raw: bool,
    /// Draw each unordered pair once, for both its arcs at one cost.
    pub undirected: bool,
    /// Give loops to this many nodes, the first ones, in place of the drawn loops.
    pub roots: Option<usize>,
    /// Give costs to the arcs between two nodes, and minimise their sum. Roots cost nothing.
    pub costs: Option<RandomCosts>,
    /// Place the nodes uniformly in a square of side 1000.
    pub positions: bool,
    /// Limit each node's degree by a uniform number in this range.
    pub max_degree: Option<RangeInclusive<u64>>,
}

impl Generator {
    /// A solvable digraph with seed 0 and no costs or rules.
    pub fn new(order: usize, density: f64) -> Self {
        Self {
            order,
            density,
            seed: 0,
            raw: false,
            undirected: false,
            roots: None,
            costs: None,
            positions: false,
            max_degree: None,
        }
    }

    /// Says at once whether [`generate`](Self::generate) would refuse these settings.
    pub fn validate(&self) -> Result<(), GenerateError> {
        let arcs = self.order as f64 * self.order as f64 * self.density;
        let bytes = (self.order as f64 * BYTES_AN_ITEM.0 + arcs * BYTES_AN_ITEM.1) as usize;
        if !(1..=MAX_ORDER).contains(&self.order) {
            Err(GenerateError::Order)
        } else if !(0.0..=1.0).contains(&self.density) {
            Err(GenerateError::Density)
        } else if arcs > MAX_ARCS {
            Err(GenerateError::TooManyArcs(arcs as u64))
        } else if std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_err() {
            Err(GenerateError::OutOfMemory(bytes >> 20))
        } else if self.roots.is_some_and(|roots| roots > self.order) {
            Err(GenerateError::TooManyRoots)
        } else if matches!(&self.costs, Some(RandomCosts::Uniform(range)) if range.is_empty()) {
            Err(GenerateError::EmptyRange("costs"))
        } else if matches!(&self.costs, Some(RandomCosts::Uniform(range)) if is_too_wide(range)) {
            Err(GenerateError::CostsTooLarge)
        } else if self.max_degree.as_ref().is_some_and(RangeInclusive::is_empty) {
            Err(GenerateError::EmptyRange("degree limits"))
        } else {
            Ok(())
        }
    }

    /// The statements of the instance, to which more can be added.
    pub fn generate(&self) -> Result<InstanceBuilder, GenerateError> {
        self.validate()?;
        let mut random = Random::new(self.seed);
        let graph = self.draw_graph(&mut random);
        let mut builder = InstanceBuilder::new();
        for number in 1..=self.order {
            builder.node(&number.to_string());
        }
        let mut points = Vec::new();
        if self.positions || self.costs == Some(RandomCosts::Distance) {
            for node in graph.nodes() {
                let (x, y) = (random.below(SIDE + 1) as f64, random.below(SIDE + 1) as f64);
                builder.position(node, x, y);
                points.push((x, y));
            }
        }
        self.add_arcs(&mut builder, &graph, &points, &mut random);
        if !self.raw {
            for node in missing_roots(&graph) {
                builder.root(node, 0);
            }
        }
        if let Some(limits) = &self.max_degree {
            for node in graph.nodes() {
                let limit = limits.start() + up_to(limits.end() - limits.start(), &mut random);
                builder.rule(Rule::Degree(node.into(), Range::new(..=limit)));
            }
        }
        if self.costs.is_some() {
            builder.objective(Objective::MinimizeCost);
        }
        Ok(builder)
    }

    fn draw_graph(&self, random: &mut Random) -> Digraph {
        let mut trials = Trials::new(self.density, random);
        let mut arcs = Vec::new();
        for tail in (0..self.order).map(Node::new) {
            let first = if self.undirected { tail.index() } else { 0 };
            trials.run(first..self.order, |head| {
                let head = Node::new(head);
                if head != tail || self.roots.is_none() {
                    arcs.push((tail, head));
                }
                if head != tail && self.undirected {
                    arcs.push((head, tail));
                }
            });
        }
        arcs.extend((0..self.roots.unwrap_or(0)).map(|root| (Node::new(root), Node::new(root))));
        Digraph::new(self.order, arcs)
    }

    fn add_arcs(
        &self,
        builder: &mut InstanceBuilder,
        graph: &Digraph,
        points: &[(f64, f64)],
        random: &mut Random,
    ) {
        let mut cost = |tail: Node, head: Node| match &self.costs {
            None => 0,
            Some(RandomCosts::Uniform(range)) => {
                let above_least = up_to(range.end().abs_diff(*range.start()), random);
                range.start().saturating_add_unsigned(above_least)
            }
            Some(RandomCosts::Distance) => {
                let (dx, dy) = (points[tail].0 - points[head].0, points[tail].1 - points[head].1);
                ((dx * dx + dy * dy).sqrt() + 0.5) as i64
            }
        };
        for tail in graph.nodes() {
            for &head in graph.successors(tail) {
                if head == tail {
                    builder.root(tail, 0);
                } else if !self.undirected {
                    builder.arc(tail, head, cost(tail, head));
                } else if tail < head {
                    builder.edge(tail, head, cost(tail, head));
                }
            }
        }
    }
}

fn is_too_wide(costs: &RangeInclusive<i64>) -> bool {
    costs.start().unsigned_abs().max(costs.end().unsigned_abs()) > MAX_COST
}

/// A uniform number from 0 to `most`.
fn up_to(most: u64, random: &mut Random) -> u64 {
    random.below(most.saturating_add(1))
}

/// The first node of each sink component that has no loop.
fn missing_roots(graph: &Digraph) -> Vec<Node> {
    let mut components = Components::default();
    components.compute(graph.order(), |node| graph.successors(node).iter().copied());
    let mut has_loop = vec![false; graph.order()];
    for root in graph.nodes().filter(|&node| graph.find_arc(node, node).is_some()) {
        has_loop[components.of(root)] = true;
    }
    let in_sinks = graph.nodes().filter(|&node| components.is_in_sink(node));
    in_sinks.filter(|&node| !std::mem::replace(&mut has_loop[components.of(node)], true)).collect()
}
