//! Arcs as stated, and their way into compressed rows with whole-number weights.

use crate::graph::{ArcId, Digraph, Node};
use crate::index::index_type;
use crate::problem::{Cost, Provenance, greatest_common_divisor};

index_type! {
    /// An arc, in the order of its statement.
    struct Stated
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Arcs {
    ends: Vec<(Node, Node)>,
    /// Stops at the last arc that costs something.
    costs: Vec<Cost>,
}

/// The arcs grouped by tail; each row is sorted by head and holds no parallel arcs.
struct Rows {
    starts: Vec<usize>,
    arcs: Vec<(Node, Stated)>,
}

pub(super) struct Weighted {
    pub(super) graph: Digraph,
    pub(super) unit: Cost,
    /// Each arc's multiple of the unit; empty when nothing costs anything.
    pub(super) weights: Vec<i64>,
    /// The costs whose multiples do not fit, and are cut off.
    pub(super) overflowing: Vec<(ArcId, Cost)>,
}

impl Rows {
    fn iter(&self) -> impl Iterator<Item = &[(Node, Stated)]> {
        self.starts.windows(2).map(|pair| &self.arcs[pair[0]..pair[1]])
    }

    fn digraph(&self) -> Digraph {
        Digraph::with_room_for(self.arcs.len(), self.iter().map(|row| row.iter().map(|arc| arc.0)))
    }
}

impl Arcs {
    #[inline]
    pub(super) fn push(&mut self, tail: Node, head: Node, cost: Cost) {
        if cost != Cost::default() {
            self.costs.resize(self.ends.len(), Cost::default());
            self.costs.push(cost);
        }
        self.ends.push((tail, head));
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn has_costs(&self) -> bool {
        !self.costs.is_empty()
    }

    /// Tail, head and cost, in the order of their statement.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Node, Node, Cost)> {
        let arcs = self.ends.iter().enumerate();
        arcs.map(|(index, &(tail, head))| (tail, head, self.cost(Stated::new(index))))
    }

    /// Adds to the cost of each arc that of its tail.
    pub(crate) fn charge_tails(&mut self, charges: &[Cost]) {
        self.costs.resize(self.ends.len(), Cost::default());
        for (cost, &(tail, _)) in self.costs.iter_mut().zip(&self.ends) {
            *cost = cost.plus(charges[tail]);
        }
    }

    pub(crate) fn digraph(&self, order: usize) -> Digraph {
        self.rows(order, false).digraph()
    }

    /// The digraph, with its costs in a unit that divides them and `other`.
    pub(super) fn into_weighted(
        mut self,
        order: usize,
        dearest_counts: bool,
        other: i128,
        provenance: &mut Provenance,
    ) -> Weighted {
        let rows = self.rows(order, dearest_counts);
        self.ends = Vec::new();
        provenance.store(rows.arcs.iter().map(|arc| arc.1.index()));
        self.weighted(&rows, other)
    }

    #[inline]
    fn cost(&self, arc: Stated) -> Cost {
        self.costs.get(arc.index()).copied().unwrap_or_default()
    }

    fn rows(&self, order: usize, dearest_counts: bool) -> Rows {
        let Rows { mut starts, mut arcs } = self.grouped_by_tail(order);
        // Of parallel arcs that cost the same, the first is the one whose row an answer names.
        let sign = if dearest_counts { -1 } else { 1 };
        let rank = |arc: Stated| (sign * self.cost(arc).millionths(), arc);
        let mut kept = 0;
        for tail in 0..order {
            let row = starts[tail]..starts[tail + 1];
            starts[tail] = kept;
            arcs[row.clone()].sort_unstable_by_key(|arc| arc.0);
            for index in row {
                let arc = arcs[index];
                if kept == starts[tail] || arcs[kept - 1].0 != arc.0 {
                    arcs[kept] = arc;
                    kept += 1;
                } else if rank(arc.1) < rank(arcs[kept - 1].1) {
                    arcs[kept - 1] = arc;
                }
            }
        }
        starts[order] = kept;
        arcs.truncate(kept);
        Rows { starts, arcs }
    }

    /// A counting sort.
    fn grouped_by_tail(&self, order: usize) -> Rows {
        let mut starts = vec![0; order + 1];
        self.ends.iter().for_each(|&(tail, _)| starts[tail] += 1);
        for tail in 0..order {
            starts[tail + 1] += starts[tail];
        }
        let mut arcs = vec![Default::default(); self.ends.len()];
        for (index, &(tail, head)) in self.ends.iter().enumerate().rev() {
            starts[tail] -= 1;
            arcs[starts[tail]] = (head, Stated::new(index));
        }
        Rows { starts, arcs }
    }

    fn weighted(&self, rows: &Rows, other: i128) -> Weighted {
        let millionths = |arc: &(Node, Stated)| self.cost(arc.1).millionths();
        let magnitude = |arc| millionths(arc).unsigned_abs();
        let unit = rows.arcs.iter().map(magnitude).fold(other as u128, greatest_common_divisor);
        let (graph, mut weights, mut overflowing) = (rows.digraph(), Vec::new(), Vec::new());
        if unit == 0 {
            return Weighted { graph, unit: Cost::from(1), weights, overflowing };
        }
        let unit = unit as i128;
        weights.reserve_exact(rows.arcs.len());
        for (index, arc) in rows.arcs.iter().enumerate() {
            weights.push(i64::try_from(millionths(arc) / unit).unwrap_or_else(|_| {
                overflowing.push((ArcId::new(index), self.cost(arc.1)));
                i64::MAX
            }));
        }
        Weighted { graph, unit: Cost::from_millionths(unit), weights, overflowing }
    }
}
