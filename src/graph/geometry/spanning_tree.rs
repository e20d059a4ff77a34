//! The minimum spanning tree of the complete graph on points, by Borůvka's algorithm on a k-d tree:
//! about O(n log n) time and linear memory.
//!
//! In each round every component takes its shortest edge out. A search skips the cells that lie in
//! its own component, and a site whose last distance out is already too long does not search at all.

use super::kd_tree::{Cell, Extent, KdTree, Quest};
use crate::graph::weighted::{Link, LinkId};
use crate::graph::{DisjointSets, Node};
use crate::stop::Metered;

const MIXED: Node = Node::new(u32::MAX as usize);
/// A search looks this much further than it must, which spares it the next rounds.
const FORESIGHT: i64 = 4;

struct WayOut<'a> {
    /// By slot, and by cell unless it is mixed.
    components: &'a [Node],
    of_cells: &'a [Node],
    own: Node,
    distance: i64,
    slot: Option<usize>,
}

impl Quest for WayOut<'_> {
    #[inline]
    fn enters(&self, cell: Cell, _: &Extent, distance: i64) -> bool {
        distance < self.distance && self.of_cells[cell] != self.own
    }

    #[inline]
    fn meets(&mut self, slot: usize, distance: i64) {
        if distance < self.distance && self.components[slot] != self.own {
            (self.distance, self.slot) = (distance, Some(slot));
        }
    }
}

impl KdTree {
    /// The edges between nodes, each with its distance.
    pub(crate) fn spanning_tree(&self) -> Vec<Link> {
        let len = self.sites.len();
        let (mut sets, mut tree) = (DisjointSets::new(len), Vec::with_capacity(len));
        // By slot: no site of another component is nearer than this, and perhaps one that is just as near.
        let mut ways_out: Vec<(i64, Option<usize>)> = vec![(0, None); len];
        while tree.len() + 1 < len {
            let components: Vec<Node> =
                (0..len).metered(2).map(|slot| sets.find(Node::new(slot))).collect();
            let of_cells = self.summaries(
                |slot| components[slot],
                |one, other| if one == other { one } else { MIXED },
            );
            let mut shortest = vec![(i64::MAX, 0); len];
            for (slot, (distance, to)) in ways_out.iter_mut().enumerate().metered(2) {
                to.take_if(|to| components[*to] == components[slot]);
                if to.is_some() {
                    shortest[components[slot]] = shortest[components[slot]].min((*distance, slot));
                }
            }
            for (slot, way_out) in ways_out.iter_mut().enumerate().metered(1) {
                let (own, to_beat) = (components[slot], shortest[components[slot]].0);
                if way_out.0 < to_beat {
                    let mut quest = WayOut {
                        components: &components,
                        of_cells: &of_cells,
                        own,
                        distance: to_beat.saturating_mul(FORESIGHT),
                        slot: None,
                    };
                    self.walk_outward(slot, &mut quest, |quest| quest.distance);
                    *way_out = (quest.distance, quest.slot);
                    if quest.slot.is_some() && quest.distance < to_beat {
                        shortest[own] = (quest.distance, slot);
                    }
                }
            }
            for (weight, from) in shortest.into_iter().metered(1).filter(|edge| edge.0 < i64::MAX) {
                if let Some(to) =
                    ways_out[from].1.filter(|&to| sets.join(Node::new(from), Node::new(to)))
                {
                    let (tail, head) = (self.sites[from].node, self.sites[to].node);
                    tree.push(Link { tail, head, weight, id: LinkId::new(tree.len()) });
                }
            }
        }
        tree
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::geometry::Metric;
    use crate::graph::weighted::SpanningTree;
    use crate::random::Random;

    #[test]
    fn it_weighs_what_kruskals_does_in_every_metric() {
        use Metric::*;
        let metrics = [
            Euclidean,
            Geographic,
            Rounded,
            Ceiling,
            Manhattan,
            Maximum,
            PseudoEuclidean,
            DegreesAndMinutes,
        ];
        for seed in 0..160 {
            let (metric, random) = (metrics[seed as usize % 8], &mut Random::new(seed));
            let (len, spread) = (1 + random.index(90), [0.001, 3.0, 90.0][random.index(3)]);
            let mut coordinate = || (random.below(21) as f64 / 10.0 - 1.0) * spread;
            let points: Vec<_> = (0..len).map(|_| [coordinate(), coordinate(), 0.0]).collect();
            let tree = KdTree::new(metric, (0..len).map(|node| (Node::new(node), points[node])))
                .spanning_tree();

            let pairs =
                (0..len).flat_map(|one| (0..one).map(move |other| (one, other))).enumerate();
            let link = |(id, (one, other)): (usize, (usize, usize))| {
                let weight = metric.between(points[one], points[other]) as i64;
                assert!(weight as f64 <= metric.diameter(points.iter().copied()), "seed {seed}");
                Link { tail: Node::new(one), head: Node::new(other), weight, id: LinkId::new(id) }
            };
            let total =
                |links: &[Link]| (links.len(), links.iter().map(|link| link.weight).sum::<i64>());
            let expected = SpanningTree::default()
                .solve(len - 1, &[], &mut pairs.map(link).collect::<Vec<_>>())
                .map(total);
            assert_eq!(Some(total(&tree)), expected, "seed {seed}");
        }
    }
}
