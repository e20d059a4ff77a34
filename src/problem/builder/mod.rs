//! Collects statements in any order and makes an [`Instance`] of them.

mod arcs;
mod names;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use self::arcs::Arcs;
use self::names::Names;
use super::{Constraint, Cost, Custom, Instance, MAX_TOTAL, Nodes, Objective, Rule};
use crate::graph::Node;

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
    pub(crate) names: Names,
    pub(crate) positions: Vec<Option<(f64, f64)>>,
    pub(crate) arcs: Arcs,
    pub(crate) root_costs_for_all: Vec<Cost>,
    pub(crate) demands: Vec<(Nodes, u64)>,
    pub(crate) optional: Vec<Nodes>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) objective: Option<Objective>,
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
    pub fn build(mut self) -> Result<Instance, BuildError> {
        let order = self.order();
        if order == 0 {
            return Err(BuildError::NoNodes);
        }
        let dearest_counts = self.objective == Some(Objective::MaximizeCost);
        let root_costs = self.root_costs_for_all.iter();
        if let Some(&cost) = if dearest_counts { root_costs.max() } else { root_costs.min() } {
            Nodes::All.among(order).for_each(|node| self.arcs.push(node, node, cost));
        }
        let names = self.names.into_list();
        let (graph, unit, weights) = self.arcs.into_weighted(order, dearest_counts)?;

        let mut demands = vec![1; order];
        let last_for_all = self.demands.iter().rposition(|line| line.0 == Nodes::All);
        for &(nodes, demand) in &self.demands[last_for_all.unwrap_or(0)..] {
            nodes.among(order).for_each(|node| demands[node] = demand);
        }
        if demands.iter().map(|&demand| u128::from(demand)).sum::<u128>() > MAX_TOTAL {
            return Err(BuildError::DemandsTooLarge);
        }
        let mut optional = vec![self.optional.contains(&Nodes::All); order];
        for nodes in self.optional.iter().filter(|&&nodes| nodes != Nodes::All) {
            nodes.among(order).for_each(|node| optional[node] = true);
        }
        Ok(Instance {
            names,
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
