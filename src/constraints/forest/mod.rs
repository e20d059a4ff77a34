//! The forest model: `tree` on father variables, with a file or folder for each rule beside it.
//!
//! [`Model::forest`] posts it. Each rule is one more method that takes the [`ForestVars`]. A measure
//! of the nodes (children, depth, load) is a variable for each, which later rules and the cost
//! bounds find there.

mod ancestry;
mod branching;
mod children;
mod cost;
mod depth;
mod edges;
mod live_graph;
mod load;
mod noncrossing;
mod optional;
mod reach;
mod reasons;
mod require;
#[cfg(test)]
mod tests;
mod vars;

use std::rc::Rc;

pub(crate) use branching::{FirstFail, Guided};
pub(crate) use children::ChildRanges;
pub(crate) use cost::{BranchAndCut, CostModel, Guide};
pub(crate) use edges::Edges;
pub(crate) use load::LoadRanges;
pub(crate) use vars::Assignment;
pub use vars::ForestVars;

use super::integer::Relation;
use super::tree::{TreeSetup, distinct};
use crate::engine::{IntVar, Model};
use crate::graph::Node;

impl Model {
    /// Posts [`partial_tree`](Self::partial_tree), and returns what further rules on that forest
    /// take: [`child_counts`](Self::child_counts), [`depths`](Self::depths), [`loads`](Self::loads),
    /// [`ancestry`](Self::ancestry) and [`forest_cost`](Self::forest_cost).
    ///
    /// ```
    /// use treesolve::{Model, Relation};
    ///
    /// let mut model = Model::new();
    /// let fathers = [0..=0, 0..=2, 0..=2].map(|nodes| model.int_var(nodes));
    /// let trees = model.constant(1);
    /// let forest = model.forest(trees, &fathers);
    /// let depths = model.depths(&forest);
    /// model.compare(depths[1], Relation::Gt, depths[2]);
    /// let found: Vec<_> = model.search().map(|solution| solution.values(&fathers)).collect();
    /// assert_eq!(found, [[0, 2, 0]]);
    /// ```
    pub fn forest(&mut self, trees: IntVar, fathers: &[IntVar]) -> Rc<ForestVars> {
        self.post_forest(trees, fathers, TreeSetup::default())
    }

    /// [`forest`](Self::forest) with a choice of how to post `tree`.
    pub(crate) fn post_forest(
        &mut self,
        trees: IntVar,
        fathers: &[IntVar],
        setup: TreeSetup<'_>,
    ) -> Rc<ForestVars> {
        let out = fathers.len() as i64;
        self.restrict(|state| {
            fathers.iter().try_for_each(|&var| state.set_min(var, 0).and(state.set_max(var, out)))
        });
        let fathers = distinct(self, trees, fathers);
        let forest = ForestVars::new(self, trees, &fathers);
        if forest.has_optional_nodes {
            // The nodes left out form one more tree, under an extra root.
            let with_extra_root = [fathers.as_slice(), &[self.constant(out)]].concat();
            let one_more = self.int_var(1..=out + 1);
            self.linear(&[(1, one_more), (-1, trees)], Relation::Eq, 1);
            self.post_tree(one_more, &with_extra_root, setup);
            optional::post(self, &forest);
        } else {
            self.post_tree(trees, &fathers, setup);
        }
        forest
    }

    /// [`tree`](Self::tree) on some of the nodes. A node whose father is `fathers.len()` stays out
    /// of the forest, and no node picks it.
    pub fn partial_tree(&mut self, trees: IntVar, fathers: &[IntVar]) {
        self.forest(trees, fathers);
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
        let forest = self.forest(trees, fathers);
        self.forest_cost(&forest, cost, |child, father| father.map_or(0, |up| weight(child, up)));
    }
}
