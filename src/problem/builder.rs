//! Collects statements in any order and makes an [`Instance`] of them.

use rustc_hash::FxHashMap;

use super::{Cost, Instance, Nodes, Objective, Rule};
use crate::graph::{Digraph, Node};

const MAX_WEIGHT: u128 = 1 << 56;
const MAX_TOTAL: u128 = 1 << 61;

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
}

/// The statements of an instance. A [`Node`] given to it must come from its own
/// [`node`](Self::node).
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    names: Vec<Box<str>>,
    by_name: FxHashMap<Box<str>, Node>,
    positions: Vec<Option<(f64, f64)>>,
    arcs: Vec<(Node, Node, Cost)>,
    root_costs_for_all: Vec<Cost>,
    demands: Vec<(Nodes, u64)>,
    optional: Vec<Nodes>,
    rules: Vec<Rule>,
    objective: Option<Objective>,
}

impl InstanceBuilder {
    /// No nodes and no statements.
    pub fn new() -> Self {
        Self::default()
    }

    /// The node with this name, which is declared if it is new.
    pub fn node(&mut self, name: &str) -> Node {
        if let Some(&node) = self.by_name.get(name) {
            return node;
        }
        let node = Node::new(self.names.len());
        self.names.push(name.into());
        self.by_name.insert(name.into(), node);
        node
    }

    /// Where to draw a node.
    pub fn position(&mut self, node: Node, x: f64, y: f64) -> &mut Self {
        self.positions.resize(self.names.len(), None);
        self.positions[node] = Some((x, y));
        self
    }

    /// `child` may pick `father`. Of parallel arcs the cheapest counts, or the dearest under
    /// [`Objective::MaximizeCost`].
    pub fn arc(&mut self, child: Node, father: Node, cost: impl Into<Cost>) -> &mut Self {
        self.arcs.push((child, father, cost.into()));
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
            Nodes::One(node) => self.arcs.push((node, node, cost.into())),
        }
        self
    }

    /// The demand of these nodes, in place of 1 or of an earlier one.
    pub fn demand(&mut self, nodes: impl Into<Nodes>, demand: u64) -> &mut Self {
        self.demands.push((nodes.into(), demand));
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

    /// Sets the objective, in place of an earlier one.
    pub fn objective(&mut self, objective: Objective) -> &mut Self {
        self.objective = Some(objective);
        self
    }

    /// The instance that the statements describe.
    pub fn build(mut self) -> Result<Instance, BuildError> {
        let order = self.names.len();
        if order == 0 {
            return Err(BuildError::NoNodes);
        }
        for &cost in &self.root_costs_for_all {
            self.arcs.extend(Nodes::All.among(order).map(|node| (node, node, cost)));
        }
        self.arcs.sort_unstable();
        let dearest_counts = self.objective == Some(Objective::MaximizeCost);
        self.arcs.dedup_by(|next, kept| {
            let parallel = (next.0, next.1) == (kept.0, kept.1);
            if parallel && dearest_counts {
                kept.2 = next.2;
            }
            parallel
        });
        let graph = Digraph::new(order, self.arcs.iter().map(|arc| (arc.0, arc.1)));
        let (unit, weights) = weights(&self.arcs)?;

        let mut demands = vec![1; order];
        for &(nodes, demand) in &self.demands {
            nodes.among(order).for_each(|node| demands[node] = demand);
        }
        if demands.iter().map(|&demand| u128::from(demand)).sum::<u128>() > MAX_TOTAL {
            return Err(BuildError::DemandsTooLarge);
        }
        let mut optional = vec![false; order];
        for nodes in &self.optional {
            nodes.among(order).for_each(|node| optional[node] = true);
        }
        Ok(Instance {
            names: self.names,
            positions: self.positions,
            graph,
            weights,
            unit,
            demands,
            optional,
            rules: self.rules,
            objective: self.objective,
        })
    }
}

/// The costs of arcs sorted by tail, as a common unit and a multiple of it for each.
fn weights(arcs: &[(Node, Node, Cost)]) -> Result<(Cost, Vec<i64>), BuildError> {
    let magnitude = |arc: &(Node, Node, Cost)| arc.2.millionths().unsigned_abs();
    let unit = arcs.iter().map(magnitude).fold(0, greatest_common_divisor);
    if unit == 0 {
        return Ok((Cost::from(1), Vec::new()));
    }
    let mut total = 0;
    for row in arcs.chunk_by(|a, b| a.0 == b.0) {
        let heaviest = row.iter().map(magnitude).max().unwrap_or(0) / unit;
        total += heaviest;
        if heaviest > MAX_WEIGHT || total > MAX_TOTAL {
            return Err(BuildError::CostsTooLarge);
        }
    }
    let unit = unit as i128;
    let weights = arcs.iter().map(|arc| (arc.2.millionths() / unit) as i64).collect();
    Ok((Cost::from_millionths(unit), weights))
}

fn greatest_common_divisor(mut a: u128, mut b: u128) -> u128 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
