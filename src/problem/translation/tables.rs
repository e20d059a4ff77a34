//! The rules of an instance in the forms that the propagators take, one entry a node.

use std::ops::RangeInclusive;

use crate::constraints::forest::{Carrier, ChildRanges};
use crate::graph::Node;
use crate::problem::limits::Limits;
use crate::problem::{Instance, Range};

pub(super) struct Tables<'a> {
    pub(super) instance: &'a Instance,
    pub(super) limits: &'a Limits,
}

impl Tables<'_> {
    pub(super) fn children(&self) -> Option<Vec<ChildRanges>> {
        self.limits.bear_on_children().then(|| self.each(|node| self.child_ranges(node)))
    }

    /// Whether no node may have two children.
    pub(super) fn allow_only_paths(&self) -> bool {
        self.instance.graph.nodes().all(|node| self.most_children(node) <= 1)
    }

    pub(super) fn depths(&self) -> Option<Vec<RangeInclusive<u64>>> {
        let depths = self.limits.depth.as_ref()?;
        Some(self.each(|node| depths[node].min..=depths[node].max))
    }

    /// The stated ranges, cut to what a node's children can bring.
    pub(super) fn loads(&self) -> Option<Vec<RangeInclusive<u64>>> {
        self.limits.load.as_ref().or(self.limits.capacity.as_ref())?;
        let as_child = |node| self.limits.load_as_child(node).max;
        let fullest_child = self.instance.graph.nodes().map(as_child).max()?;
        Some(self.each(|node| {
            let Range { min, max } = self.limits.load_as_root(node);
            let brought = fullest_child.saturating_mul(self.most_children(node));
            min..=max.min(brought.saturating_add(self.instance.demands[node]))
        }))
    }

    pub(super) fn capacities(&self) -> Vec<u64> {
        self.each(|node| self.capacity(node))
    }

    pub(super) fn carriers(&self) -> Option<Vec<Carrier>> {
        let loads = self.loads()?;
        Some(self.each(|node| {
            let by_role = if self.may_be_root(node) { u64::MAX } else { self.capacity(node) };
            let demand = if self.instance.optional[node] { 0 } else { self.instance.demands[node] };
            Carrier { demand, capacity: by_role.min(*loads[node].end()) }
        }))
    }

    /// The only nodes that an optimum needs as leaves, if dropping any other leaf keeps every rule.
    pub(super) fn needed_leaves(&self) -> Option<Vec<Node>> {
        let Self { instance, limits } = self;
        let tables = [&limits.children, &limits.degree, &limits.load];
        let has_lower_limit = tables.into_iter().flatten().flatten().any(|range| range.min > 0);
        let mut is_needed = self.each(|node| !instance.optional[node]);
        limits.precedes.iter().for_each(|&(below, _)| is_needed[below] = true);
        let earns =
            |node| instance.graph.arcs_from(node).any(|(arc, _)| instance.arc_score(node, arc) < 0);
        let leaves = instance.graph.nodes().filter(|&node| is_needed[node] || earns(node));
        (!has_lower_limit).then(|| leaves.collect())
    }

    fn each<T>(&self, entry: impl Fn(Node) -> T) -> Vec<T> {
        self.instance.graph.nodes().map(entry).collect()
    }

    fn may_be_root(&self, node: Node) -> bool {
        self.instance.graph.find_arc(node, node).is_some()
    }

    fn capacity(&self, node: Node) -> u64 {
        self.limits.load_as_child(node).max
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
