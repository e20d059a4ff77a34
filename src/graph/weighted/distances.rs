//! Shortest paths from several sources, by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Link, Rows};
use crate::graph::Node;
use crate::stop::spend;

/// The distance of each node from the nearest source; `i64::MAX` if there is no path.
pub(crate) fn distances(links: &[Link], rows: &Rows, sources: &[Node]) -> Vec<i64> {
    let mut distances = vec![i64::MAX; rows.order() + 1];
    let mut queue: BinaryHeap<_> = sources.iter().map(|&source| Reverse((0, source))).collect();
    queue.iter().for_each(|entry| distances[entry.0.1] = 0);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance > distances[node] || node.index() == rows.order() {
            continue;
        }
        spend(8 + rows.of(node).len());
        for link in &links[rows.of(node)] {
            let further = distance.saturating_add(link.weight);
            if further < distances[link.head] {
                distances[link.head] = further;
                queue.push(Reverse((further, link.head)));
            }
        }
    }
    distances
}
