//! What to fetch ahead on a [scattered](Arcs::is_scattered) digraph, where most reads wait for memory.
//!
//! A read often gives the address of the next. So the fetches come in rounds: each round needs what
//! the one before has brought, and its own waits overlap. Nothing here changes an answer.

use super::arcs::Arcs;
use super::certificates::Certificates;
use super::hierarchy::Hierarchy;
use crate::graph::Node;

/// How many rows are fetched side by side. More would mostly be fetched in vain.
pub(super) const ROWS_AT_ONCE: usize = 4;

/// For a search from these nodes: their rows, and the blobs that these lead to.
#[inline]
pub(super) fn for_search(arcs: &Arcs, tree: &Hierarchy, tails: impl Iterator<Item = Node> + Clone) {
    if arcs.is_scattered() {
        surroundings(arcs, tree, tails);
    }
}

#[inline(never)]
fn surroundings(arcs: &Arcs, tree: &Hierarchy, tails: impl Iterator<Item = Node> + Clone) {
    tree.blobs.prefetch_all(tails.clone());
    tails.clone().for_each(|tail| arcs.prefetch_row(tail));
    tails.clone().for_each(|tail| arcs.prefetch_blocks(tail));
    tree.blobs.prefetch_blobs(tails.flat_map(|tail| arcs.sampled_heads(tail).chain([tail])));
}

/// For an arc that has just been fixed, and will be contracted: what is kept of its two ends.
#[inline]
pub(super) fn for_fix(arcs: &Arcs, tree: &Hierarchy, fans: &Certificates, ends: [Node; 2]) {
    if arcs.is_scattered() {
        ends.into_iter().for_each(|node| tree.prefetch(node));
        fans.prefetch(ends[0]);
    }
}

/// For a contraction, once its target is known: the fans that meet the node, and the target's arcs.
#[inline]
pub(super) fn for_contraction(
    arcs: &Arcs,
    tree: &Hierarchy,
    fans: &Certificates,
    (node, target): (Node, Node),
) {
    if arcs.is_scattered() && target != tree.exit {
        arcs.prefetch_row(target);
        tree.prefetch(target);
        fans.prefetch(target);
        for owner in fans.watchers(node) {
            fans.prefetch_fan(owner);
            tree.blobs.prefetch_all([owner]);
        }
        arcs.prefetch_blocks(target);
        tree.blobs.prefetch_blobs(fans.watchers(node));
        tree.blobs.prefetch_all(arcs.sampled_heads(target));
    }
}
