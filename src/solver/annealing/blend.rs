//! Recombination of two forests, as in Whitley's partition crossover: their differences fall into
//! groups that have little to do with each other, and each group can take the better side.

use super::current::Current;
use crate::graph::{DisjointSets, Node};

/// The nodes at which another forest differs from the current one, in groups.
pub(super) fn differences(current: &Current<'_>, other: &[Node]) -> Vec<Vec<Node>> {
    let (arcs, own) = (&current.arcs, &current.fathers);
    let mut sets = DisjointSets::new(arcs.order());
    // A load ties together all of a branch.
    let ties = |&node: &Node| own[node] != other[node] || current.loads.is_some();
    for node in arcs.nodes().filter(ties) {
        for fathers in [own, other] {
            if fathers.get(fathers[node].index()).is_some_and(|&above| above != arcs.top) {
                sets.join(node, fathers[node]);
            }
        }
    }
    let differing = arcs.nodes().filter(|&node| own[node] != other[node]);
    let mut keyed: Vec<_> = differing.map(|node| (sets.find(node), node)).collect();
    keyed.sort_unstable();
    keyed
        .chunk_by(|a, b| a.0 == b.0)
        .map(|group| group.iter().map(|entry| entry.1).collect())
        .collect()
}
