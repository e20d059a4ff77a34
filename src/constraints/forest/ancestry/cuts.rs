//! The precedence cuts of Balas, Fischetti and Pulleyblank.
//!
//! The way from a node up to an ancestor meets no known descendant of the first and no known ancestor
//! of the second, so a cut between them in the rest of the digraph holds a pick. On a single path, a
//! set's last pick avoids all that precedes any of its members, and likewise its first. Each pair
//! costs a maximum flow.

use std::cell::Cell;

use bit_set::BitSet;

use crate::constraints::forest::cost::{ArcRow, Separator, Share};
use crate::graph::{Digraph, Flows, Node};
use crate::stop::spend;

/// The closure takes the square of the order in bits, and its cube in steps over the word's length.
const LARGEST_ORDER: usize = 1000;
const LEAST_VIOLATION: f64 = 0.01;
/// A round ends after so many rows or pairs, and the next goes on from there.
const ROWS_PER_ROUND: usize = 60;
const PAIRS_PER_ROUND: usize = 600;

#[derive(Debug)]
pub(super) struct PrecedenceCuts {
    graph: Digraph,
    precedes: Vec<(Node, Node)>,
    paths: bool,
    order: std::cell::OnceCell<Order>,
    next_pair: Cell<usize>,
}

#[derive(Debug)]
struct Order {
    /// Each node's known descendants, and its known ancestors.
    below: Vec<BitSet>,
    above: Vec<BitSet>,
    pairs: Vec<Pair>,
}

/// A flow from `source` to `sink`: upward, or against the arcs.
#[derive(Clone, Copy, Debug)]
struct Pair {
    source: Node,
    sink: Node,
    is_upward: bool,
    /// The sink is an end of a path through all the nodes.
    is_to_end: bool,
}

impl PrecedenceCuts {
    pub(super) fn new(graph: &Digraph, precedes: &[(Node, Node)], paths: bool) -> Option<Self> {
        (graph.order() <= LARGEST_ORDER && !precedes.is_empty()).then(|| Self {
            graph: graph.clone(),
            precedes: precedes.to_vec(),
            paths,
            order: Default::default(),
            next_pair: Cell::new(0),
        })
    }

    fn order(&self) -> Order {
        let order = self.graph.order();
        let closure = |pairs: &mut dyn Iterator<Item = (Node, Node)>| {
            let mut sets = vec![BitSet::new(); order];
            pairs.for_each(|(node, other)| _ = sets[node].insert(other.index()));
            for middle in 0..order {
                spend(order * (1 + order / 64));
                let beyond = sets[middle].clone();
                sets.iter_mut()
                    .filter(|set| set.contains(middle))
                    .for_each(|set| set.union_with(&beyond));
            }
            sets
        };
        let above = closure(&mut self.precedes.iter().copied());
        let below = closure(&mut self.precedes.iter().map(|&(low, high)| (high, low)));
        let is_end = |others: &BitSet| self.paths && others.iter().count() == order - 1;
        let (is_top, is_bottom): (Vec<_>, Vec<_>) =
            (below.iter().map(is_end).collect(), above.iter().map(is_end).collect());
        let mut pairs = Vec::new();
        for low in self.graph.nodes() {
            for high in above[low].iter().map(Node::new).filter(|&high| high != low) {
                spend(4 + order / 64);
                if is_bottom[low] {
                    pairs.push(Pair { source: high, sink: low, is_upward: false, is_to_end: true });
                } else if is_top[high] || above[low].is_disjoint(&below[high]) {
                    pairs.push(Pair {
                        source: low,
                        sink: high,
                        is_upward: true,
                        is_to_end: is_top[high],
                    });
                }
            }
        }
        Order { below, above, pairs }
    }

    fn cut(
        &self,
        order: &Order,
        pair: Pair,
        shares: &[Share],
        flows: &mut Flows,
    ) -> Option<ArcRow> {
        let Pair { source, sink, is_upward, is_to_end } = pair;
        let (behind, ahead) =
            if is_upward { (&order.below, &order.above) } else { (&order.above, &order.below) };
        let along = |tail, head| if is_upward { (tail, head) } else { (head, tail) };
        let mut avoided = behind[source].clone();
        avoided.union_with(&ahead[sink]);
        flows.reset(self.graph.order(), sink);
        for arc in shares.iter().filter(|arc| {
            !avoided.contains(arc.tail.index()) && !avoided.contains(arc.head.index())
        }) {
            let (from, to) = along(arc.tail, arc.head);
            flows.add_arc(from, to, arc.share);
        }
        (flows.send(source, 1.0, LEAST_VIOLATION) > LEAST_VIOLATION).then_some(())?;
        flows
            .source_side()
            .iter()
            .filter(|_| is_to_end)
            .for_each(|&node| avoided.union_with(&behind[node]));
        let crosses = |&(tail, head): &(Node, Node)| {
            let (from, to) = along(tail, head);
            flows.is_on_source_side(from)
                && !flows.is_on_source_side(to)
                && !avoided.contains(from.index())
                && !avoided.contains(to.index())
        };
        Some(ArcRow::at_least(1, self.graph.arcs().filter(crosses).collect()))
    }
}

impl Separator for PrecedenceCuts {
    fn separate(&self, shares: &[Share], rows: &mut Vec<ArcRow>) {
        let (order, mut flows) = (self.order.get_or_init(|| self.order()), Flows::default());
        for _ in 0..order.pairs.len().min(PAIRS_PER_ROUND) {
            self.next_pair.set((self.next_pair.get() + 1) % order.pairs.len());
            let row = self.cut(order, order.pairs[self.next_pair.get()], shares, &mut flows);
            rows.extend(row.filter(|row| !rows.contains(row)));
            if rows.len() >= ROWS_PER_ROUND {
                break;
            }
        }
    }

    fn suits_subgradients(&self) -> bool {
        false
    }
}
