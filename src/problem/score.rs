//! Every objective as a whole number to minimise.

use super::{Cost, Forest, Instance, Objective};
use crate::graph::{ArcId, Node};

impl Instance {
    pub(super) fn optimizes_cost(&self) -> bool {
        matches!(self.objective, Some(Objective::MinimizeCost | Objective::MaximizeCost))
    }

    pub(super) fn maximizes(&self) -> bool {
        matches!(self.objective, Some(Objective::MaximizeCost | Objective::MaximizeTrees))
    }

    fn sign(&self) -> i64 {
        if self.maximizes() { -1 } else { 1 }
    }

    /// What picking an arc adds to the score.
    #[inline]
    pub(super) fn arc_score(&self, tail: Node, arc: ArcId) -> i64 {
        match self.objective {
            None => 0,
            Some(_) if self.optimizes_cost() => self.sign() * self.weight(arc),
            Some(_) => self.sign() * i64::from(self.graph.head(arc) == tail),
        }
    }

    /// What a pick adds to the score; 0 if there is no such arc.
    #[inline]
    pub(super) fn pick_score(&self, tail: Node, head: Node) -> i64 {
        self.graph.find_arc(tail, head).map_or(0, |arc| self.arc_score(tail, arc))
    }

    pub(super) fn score(&self, forest: &Forest) -> i64 {
        match self.objective {
            None => 0,
            Some(_) if self.optimizes_cost() => {
                self.sign() * (forest.cost.millionths() / self.unit.millionths()) as i64
            }
            Some(_) => self.sign() * forest.trees as i64,
        }
    }

    /// The cost or number of trees that has this score.
    pub(super) fn objective_value(&self, score: i64) -> Cost {
        let value = self.sign() * score;
        if self.optimizes_cost() { self.cost_of_weight(value) } else { value.into() }
    }

    /// The score if every node could take its best option.
    pub(super) fn trivial_bound(&self) -> i64 {
        let best = |node| {
            let arcs = self.graph.arcs_from(node).map(|(arc, _)| self.arc_score(node, arc));
            arcs.chain(self.optional[node].then_some(0)).min()
        };
        self.graph.nodes().filter_map(best).sum()
    }
}
