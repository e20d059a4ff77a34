//! A breadth-first search against the arcs that never turns them round: the bottom-up step of
//! Beamer, Asanović and Patterson.
//!
//! For each level, every node not yet reached looks for an arc into the last one. That reads the rows
//! in order, and at random only a bit set, which a cache holds. It pays while the levels grow fast,
//! so it gives up when they do not: O(arcs log nodes) at worst, and one sweep on a long digraph.

use bit_set::BitSet;

use super::{Digraph, Node};
use crate::stop::spend;

/// For each node the next on a shortest way to `goal`, the lowest if there are several. `None` if
/// the search gives up, as it does when some node has no way.
pub(crate) fn ways_by_sweeps(graph: &Digraph, goal: Node) -> Option<Vec<Option<Node>>> {
    let mut ways = vec![None; graph.order()];
    ways[goal] = Some(goal);
    let mut pending: Vec<Node> = graph.nodes().filter(|&node| node != goal).collect();
    let (mut level, mut level_size) = (BitSet::with_capacity(graph.order()), 1);
    level.insert(goal.index());
    while !pending.is_empty() {
        let (mut next, waiting) = (BitSet::with_capacity(graph.order()), pending.len());
        pending.retain(|&tail| {
            let heads = graph.successors(tail);
            spend(1 + heads.len());
            let way = heads.iter().find(|head| level.contains(head.index()));
            way.inspect(|&&head| {
                ways[tail] = Some(head);
                next.insert(tail.index());
            });
            way.is_none()
        });
        let reached = waiting - pending.len();
        if reached / 3 < level_size && reached < waiting.div_ceil(8) {
            return None;
        }
        (level, level_size) = (next, reached);
    }
    Some(ways)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Predecessors;
    use crate::random::Random;

    #[test]
    fn unless_it_gives_up_it_finds_the_ways_of_a_plain_search() {
        let (mut random, mut finished) = (Random::new(0), 0);
        for _ in 0..400 {
            let (order, degree) = (1 + random.index(200), 1 + random.index(10));
            let mut node = || Node::new(random.index(order));
            let graph = Digraph::new(order, (0..order * degree).map(|_| (node(), node())));
            let (goal, mut expected) = (node(), vec![None; order]);
            let mut predecessors = Predecessors::default();
            predecessors.compute(order, |tail| graph.successors(tail).iter().copied());
            predecessors.spread([goal], |node, next| expected[node] = Some(next));
            if let Some(ways) = ways_by_sweeps(&graph, goal) {
                assert!(ways == expected && ways.iter().all(Option::is_some));
                finished += 1;
            }
        }
        assert!((100..350).contains(&finished), "{finished}");
    }
}
