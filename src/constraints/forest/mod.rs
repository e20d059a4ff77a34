//! Constraints that work beside `tree` on the same father variables: optional nodes, numbers of
//! children, the undirected view, and cost.

mod backoff;
mod census;
mod children;
mod cost;
mod edge_degrees;
mod edges;
mod matching;
mod presence;
mod reach;
mod vars;

pub(crate) use children::{ChildLimits, ChildRanges};
pub(crate) use cost::{Carrier, CostModel, Guide, Hint};
pub(crate) use edges::Edges;
pub(crate) use vars::{ForestVars, Literal};

use super::integer::Relation;
use crate::engine::{IntVar, Model};
use crate::graph::Node;

impl Model {
    /// [`tree`](Self::tree) on some of the nodes. A node whose father is `fathers.len()` stays out
    /// of the forest, and no node picks it.
    pub fn partial_tree(&mut self, trees: IntVar, fathers: &[IntVar]) {
        self.with_nodes_left_out(trees, fathers, Self::tree);
    }

    /// [`partial_tree`](Self::partial_tree), given a way to post `tree`.
    pub(crate) fn with_nodes_left_out(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        post_tree: impl FnOnce(&mut Self, IntVar, &[IntVar]),
    ) {
        let out = fathers.len() as i64;
        if !fathers.iter().any(|&father| self.state().contains(father, out)) {
            return post_tree(self, trees, fathers);
        }
        // The nodes left out form one more tree, under an extra root.
        let with_extra_root = [fathers, &[self.constant(out)]].concat();
        let one_more = self.int_var(1..=out + 1);
        self.linear(&[(1, one_more), (-1, trees)], Relation::Eq, 1);
        post_tree(self, one_more, &with_extra_root);
        let forest = ForestVars::new(self, trees, fathers);
        presence::post(self, &forest);
        reach::post(self, &forest);
    }

    /// [`tree`](Self::tree), where `cost` is the sum of `weight(child, father)` over the picks, a
    /// root's pick of itself included. It bounds `cost` from below by the minimum arborescence, and
    /// removes the arcs that the upper bound of `cost` cannot pay for.
    ///
    /// # Panics
    /// If a weight passes 2^56 in magnitude.
    pub fn weighted_tree(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        cost: IntVar,
        weight: impl Fn(Node, Node) -> i64,
    ) {
        let last_node = fathers.len() as i64 - 1;
        self.restrict(|state| fathers.iter().try_for_each(|&var| state.set_max(var, last_node)));
        self.weighted_partial_tree(trees, fathers, cost, weight);
    }

    /// [`weighted_tree`](Self::weighted_tree) where nodes may stay out, at no cost.
    pub(crate) fn weighted_partial_tree(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        cost: IntVar,
        weight: impl Fn(Node, Node) -> i64,
    ) -> Guide {
        self.partial_tree(trees, fathers);
        let forest = ForestVars::new(self, trees, fathers);
        let mut cost_model = CostModel::new(&forest, cost, weight);
        if cost_model.is_symmetric() && !forest.has_optional_nodes {
            cost_model.edges = Some(Edges::post(self, &forest, None));
        }
        cost_model.post(self)
    }
}
