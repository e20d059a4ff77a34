//! How many nodes a subtree can hold, where both depths and children are limited.
//!
//! The fullest subtree puts the nodes that take the most children highest. The result is a limit on
//! loads with demands of 1, which brings their filtering and their cuts to bear.

use rustc_hash::FxHashMap;

use super::tables::Tables;
use crate::constraints::forest::LoadRanges;
use crate::graph::Node;

impl Tables<'_> {
    /// A demand of 1 for each node whose depth is limited, and the loads that follow, if they bind.
    pub(super) fn sizes(&self) -> Option<(Vec<u64>, Vec<LoadRanges>)> {
        let depths = self.limits.depth.as_ref().filter(|_| self.limits.bear_on_children())?;
        let order = self.instance.order() as u64;
        let deepest = depths.iter().map(|range| range.max).filter(|&max| max < order).max()?;
        let demands = self.each(|node| u64::from(depths[node].max <= deepest));
        let most_children = |node, is_root| self.limits.children_of(node, is_root).max.min(order);

        let mut widest = self.each(|node| most_children(node, false));
        widest.sort_unstable_by(|a, b| b.cmp(a));
        let mut places = vec![0];
        widest.iter().for_each(|children| places.push(places[places.len() - 1] + children));
        let mut known = FxHashMap::default();
        let mut size = |node: Node, is_root: bool| {
            let (children, levels) =
                (most_children(node, is_root), deepest.saturating_sub((!is_root).into()));
            demands[node]
                + *known
                    .entry((children, levels))
                    .or_insert_with(|| descendants(children, levels, &places))
        };
        let mut ranges = Vec::new();
        for node in self.instance.graph.nodes() {
            let max_as_child = size(node, false);
            let max_as_root = if self.may_be_root(node) { size(node, true) } else { 0 };
            ranges.push(LoadRanges {
                min: 0,
                max_as_root: max_as_root.max(max_as_child),
                max_as_child,
            });
        }
        let counted: u64 = demands.iter().sum();
        let binds = |range: &LoadRanges| (2..counted - 1).contains(&range.max_as_child);
        let roots = self.instance.graph.nodes().filter(|&node| self.may_be_root(node));
        let fits_one_tree = roots.map(|root| ranges[root].max_as_root).all(|size| size >= counted);
        (!fits_one_tree || ranges.iter().all(binds)).then_some((demands, ranges))
    }
}

/// The most nodes in so many levels, of which the first holds `children`. `places[k]` is the most
/// children that `k` nodes can have.
fn descendants(children: u64, levels: u64, places: &[u64]) -> u64 {
    let mut total = 0;
    for _ in 0..levels {
        let Some(&below) = places.get(total as usize).filter(|&&below| children + below > total)
        else {
            break;
        };
        total = children + below;
    }
    total
}
