//! The rules of an instance in the forms that the propagators take, one entry a node.

use std::ops::RangeInclusive;

use crate::constraints::forest::{ChildRanges, LoadRanges};
use crate::graph::Node;
use crate::problem::{Instance, Range};
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;
use crate::solver::shortcuts::Shortcut;
use crate::stop::Metered;

#[derive(Clone, Copy)]
pub(in crate::solver) struct Tables<'a> {
    pub(in crate::solver) instance: &'a Instance,
    pub(in crate::solver) limits: &'a Limits,
    pub(in crate::solver) scores: &'a Scores<'a>,
}

impl Tables<'_> {
    pub(super) fn children(&self) -> Option<Vec<ChildRanges>> {
        self.limits.bear_on_children().then(|| self.each(|node| self.child_ranges(node)))
    }

    pub(super) fn depths(&self) -> Option<Vec<RangeInclusive<u64>>> {
        let depths = self.limits.depth.as_ref()?;
        Some(self.each(|node| depths[node].min..=depths[node].max))
    }

    /// The stated ranges, cut to what a node's children can bring.
    pub(super) fn loads(&self) -> Option<Vec<LoadRanges>> {
        self.limits.load.as_ref().or(self.limits.capacity.as_ref())?;
        let as_child = |node| self.limits.load_as_child(node).max;
        let fullest_child = self.instance.graph.nodes().map(as_child).max()?;
        Some(self.each(|node| {
            let Range { min, max } = self.limits.load_as_root(node);
            let brought = fullest_child.saturating_mul(self.most_children(node));
            let max = max.min(brought.saturating_add(self.instance.demands[node]));
            let max_as_child = max.min(as_child(node));
            let max_as_root = if self.may_be_root(node) { max } else { max_as_child };
            LoadRanges { min, max_as_root, max_as_child }
        }))
    }

    /// The only nodes that an optimum needs as leaves, if dropping any other leaf keeps every rule.
    pub(in crate::solver) fn needed_leaves(&self) -> Option<Vec<Node>> {
        let Self { instance, limits, scores } = self;
        Shortcut::DroppedLeaves.suits(instance).then_some(())?;
        let mut is_needed = self.each(|node| !instance.optional[node]);
        limits.named_nodes().for_each(|node| is_needed[node] = true);
        let earns =
            |node| scores.arcs_from(node).any(|(_, score)| score < scores.of_staying_out(node));
        Some(
            instance
                .graph
                .metered_nodes(1)
                .filter(|&node| is_needed[node] || earns(node))
                .collect(),
        )
    }

    pub(super) fn each<T>(&self, entry: impl Fn(Node) -> T) -> Vec<T> {
        self.instance.graph.nodes().metered(8).map(entry).collect()
    }

    pub(super) fn may_be_root(&self, node: Node) -> bool {
        self.instance.graph.find_arc(node, node).is_some()
    }

    fn most_children(&self, node: Node) -> u64 {
        let ChildRanges { as_root, as_child } = self.child_ranges(node);
        as_root.1.max(as_child.1).max(0) as u64
    }

    fn child_ranges(&self, node: Node) -> ChildRanges {
        let clamp = |count: u64| count.min(self.instance.order() as u64 + 1) as i64;
        let range = |is_root| {
            let Range { min, max } = self.limits.children_of(node, is_root);
            (clamp(min), if min <= max { clamp(max) } else { -1 })
        };
        ChildRanges { as_root: range(self.may_be_root(node)), as_child: range(false) }
    }
}
