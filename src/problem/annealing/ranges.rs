//! The limits as they bear on one node in one role.

use super::penalties::distance;
use crate::graph::Node;
use crate::problem::Range;
use crate::problem::limits::Limits;

impl Limits {
    pub(super) fn distance_to_trees(&self, count: u64) -> i64 {
        let next = self.trees.partition_point(|range| range.max < count);
        let around = self.trees.iter().skip(next.saturating_sub(1)).take(2);
        around.map(|&range| distance(range, count, 0)).min().unwrap_or(1)
    }

    /// The numbers of children that both `children` and `degree` allow.
    pub(in crate::problem) fn children_of(&self, node: Node, is_root: bool) -> Range {
        let [children, degree] = [&self.children, &self.degree]
            .map(|table| table.as_ref().map_or(Range::ANY, |t| t[node]));
        let own_arc = u64::from(!is_root);
        let max = degree.max.checked_sub(own_arc);
        let left =
            max.map_or(Range::new(..0), |max| Range::new(degree.min.saturating_sub(own_arc)..=max));
        children.intersection(left)
    }

    pub(super) fn load_as_root(&self, node: Node) -> Range {
        self.load.as_ref().map_or(Range::ANY, |ranges| ranges[node])
    }

    pub(super) fn load_as_child(&self, node: Node) -> Range {
        let capacity = self.capacity.as_ref().map_or(Range::ANY, |ranges| ranges[node]);
        self.load_as_root(node).intersection(capacity)
    }
}
