//! A solution.

use super::Cost;
use crate::graph::Node;

/// A solution of an instance. Only the checker, [`Instance::check`](super::Instance::check),
/// makes one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Forest {
    pub(crate) fathers: Vec<Option<Node>>,
    pub(crate) trees: usize,
    pub(crate) cost: Cost,
}

impl Forest {
    /// Each node's father: itself for a root, `None` for a node that stays out.
    pub fn fathers(&self) -> &[Option<Node>] {
        &self.fathers
    }

    /// The number of trees.
    pub fn trees(&self) -> usize {
        self.trees
    }

    /// The sum of the picks' costs, roots included, at their cables' prices, and of the prizes of the
    /// nodes that stay out.
    pub fn cost(&self) -> Cost {
        self.cost
    }
}
