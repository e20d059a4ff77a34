//! Costs that are too large to add up beside the finest, such as 10¹² beside 10⁻⁶.
//!
//! The instance stores a smaller stand-in for each, and keeps the true cost aside for the checker.

use std::sync::Arc;

use super::{BuildError, check_magnitudes};
use crate::graph::{ArcId, Digraph, Node};
use crate::problem::{
    Cost, Forest, Instance, MAX_TOTAL, MAX_WEIGHT, Objective, Rule, greatest_common_divisor,
};

#[derive(Debug, Default)]
pub(crate) struct Outsized {
    /// By increasing arc.
    costs: Vec<(ArcId, Cost)>,
    /// Whether the stand-ins rank all forests as the true costs do.
    pub(crate) keeps_order: bool,
    /// Whether no forest is better than its stand-ins make it seem.
    pub(crate) is_relaxation: bool,
}

impl Outsized {
    pub(crate) fn is_empty(&self) -> bool {
        self.costs.is_empty()
    }
}

impl Instance {
    /// The true cost of a stored arc.
    pub(crate) fn cost_of_arc(&self, arc: ArcId) -> Cost {
        let costs = &self.outsized.costs;
        let found = costs.binary_search_by_key(&arc, |entry| entry.0);
        found.map_or_else(|_| self.cost_of_weight(self.weight(arc)), |index| costs[index].1)
    }

    /// `overflowing` has the costs whose weights do not even fit 64 bits.
    pub(super) fn set_large_costs_aside(
        &mut self,
        overflowing: Vec<(ArcId, Cost)>,
    ) -> Result<(), BuildError> {
        self.outsized = Arc::new(Outsized { costs: overflowing, ..Outsized::default() });
        let cap = MAX_WEIGHT.min(MAX_TOTAL / self.order() as u128) as i128;
        let unit = self.unit.millionths();
        let arcs = self.nodes().flat_map(|node| self.graph.arcs_from(node));
        let costs = arcs.map(|(arc, _)| (arc, self.cost_of_arc(arc)));
        let costs: Vec<_> =
            costs.filter(|(_, cost)| cost.millionths().abs() / unit > cap).collect();
        let weights = || costs.iter().map(|(_, cost)| cost.millionths() / unit);

        // Counted in their common divisor, the large costs decide first and the others only break ties.
        let divisor =
            weights().map(i128::unsigned_abs).fold(0, greatest_common_divisor).max(1) as i128;
        let step = cap / weights().map(|weight| weight.abs() / divisor).fold(1, i128::max);
        costs.iter().for_each(|&(arc, _)| self.weights[arc] = 0);
        let keeps_order = step > self.nodes().map(|node| self.spread(node)).sum();
        for (&(arc, _), weight) in costs.iter().zip(weights()) {
            let stand_in =
                if keeps_order { weight / divisor * step } else { weight.signum() * cap };
            self.weights[arc] = stand_in as i64;
        }
        let is_relaxation = weights().all(|weight| weight.signum() == self.cost_sign());
        let least = Cost::from_millionths(if keeps_order { step } else { cap } * unit);
        if self.points.is_some()
            || !self.rules.iter().all(|rule| self.ignores_stand_ins(rule, least))
        {
            return Err(BuildError::CostsTooLarge);
        }
        self.outsized = Arc::new(Outsized { costs, keeps_order, is_relaxation });
        check_magnitudes(self)
    }

    /// The same instance in a unit so coarse that every cost fits, each rounded to its better side.
    /// `None` if a rule would notice.
    pub(crate) fn coarsened(&self) -> Option<Self> {
        if self.rules.iter().any(|rule| matches!(rule, Rule::Cost(_) | Rule::Reach(..))) {
            return None;
        }
        let magnitude = |(arc, _)| self.cost_of_arc(arc).millionths().abs();
        let largest = |node| {
            self.graph
                .arcs_from(node)
                .map(magnitude)
                .fold(self.prize(node).millionths().abs(), i128::max)
        };
        let of_one = self.nodes().map(largest).max()? / MAX_WEIGHT as i128;
        let of_all = self.nodes().map(largest).sum::<i128>() / (MAX_TOTAL / 2) as i128;
        let (unit, sign) = (of_one.max(of_all) + 1, self.cost_sign());
        let rounded = |cost: Cost| (sign * (sign * cost.millionths()).div_euclid(unit)) as i64;
        let arcs = self.nodes().flat_map(|node| self.graph.arcs_from(node));
        let weights = arcs.map(|(arc, _)| rounded(self.cost_of_arc(arc))).collect();
        let mut coarse = self.with_stored_arcs(self.graph.clone(), weights);
        coarse.prizes.iter_mut().for_each(|prize| *prize = rounded(self.cost_of_weight(*prize)));
        coarse.unit = Cost::from_millionths(unit);
        coarse.forest_unit = coarse.unit;
        check_magnitudes(&coarse).ok().map(|()| coarse)
    }

    /// The picks of a forest that have stand-ins, each with its reverse if that costs the same.
    pub(crate) fn outsized_links(&self, forest: &Forest) -> Vec<Vec<ArcId>> {
        let link = |child: Node| {
            let father = forest.fathers()[child]?;
            let arc = self.graph.find_arc(child, father)?;
            self.outsized.costs.binary_search_by_key(&arc, |entry| entry.0).ok()?;
            let is_twin =
                |&back: &ArcId| back != arc && self.cost_of_arc(back) == self.cost_of_arc(arc);
            Some(
                [arc]
                    .into_iter()
                    .chain(self.graph.find_arc(father, child).filter(is_twin))
                    .collect(),
            )
        };
        self.nodes().filter_map(link).collect()
    }

    pub(crate) fn without_arcs(&self, dropped: &[ArcId]) -> Self {
        let row = |node| self.graph.arcs_from(node).filter(|(arc, _)| !dropped.contains(arc));
        let graph = Digraph::from_rows(self.nodes().map(|node| row(node).map(|(_, head)| head)));
        self.with_stored_arcs(
            graph,
            self.nodes().flat_map(row).map(|(arc, _)| self.weight(arc)).collect(),
        )
    }

    /// The instance of the stand-ins, in which these arcs are as welcome as they were shunned.
    pub(crate) fn with_stand_ins(&self, favoured: &[ArcId]) -> Self {
        let mut weights = self.weights.clone();
        favoured.iter().for_each(|&arc| weights[arc] = -weights[arc]);
        self.with_stored_arcs(self.graph.clone(), weights)
    }

    /// The sign of the costs that the objective shuns.
    pub(crate) fn cost_sign(&self) -> i128 {
        if self.objective == Some(Objective::MaximizeCost) { -1 } else { 1 }
    }

    /// How far apart a node's picks can be in weight.
    fn spread(&self, node: Node) -> i128 {
        let weights = self.graph.arcs_from(node).map(|(arc, _)| self.weight(arc));
        let weights = weights.chain([self.prize_weight(node)]).map(i128::from);
        let (low, high) = weights.fold((0, 0), |(low, high), w| (w.min(low), w.max(high)));
        high - low
    }

    /// Whether a rule allows the same forests with stand-ins that cost `least` or more.
    fn ignores_stand_ins(&self, rule: &Rule, least: Cost) -> bool {
        let is_passed = |end: Cost| {
            end < least && self.weights.iter().chain(&self.prizes).all(|&weight| weight >= 0)
        };
        match *rule {
            Rule::Cost(range) => range.min.into_iter().chain(range.max).all(is_passed),
            Rule::Reach(_, length) => is_passed(length),
            Rule::Cable { .. } | Rule::Custom(_) => false,
            Rule::Trees(_)
            | Rule::Children(..)
            | Rule::Degree(..)
            | Rule::Depth(..)
            | Rule::Load(..)
            | Rule::Capacity(..)
            | Rule::Precedes(..)
            | Rule::Incomparable(..)
            | Rule::DecimalLoad(..)
            | Rule::DecimalCapacity(..)
            | Rule::Noncrossing
            | Rule::Terminal(_)
            | Rule::Require(..) => true,
        }
    }
}
