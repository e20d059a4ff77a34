//! How a rule gets its place in the cost bound: by linear rows on the arcs, which it finds where a
//! relaxed solution breaks them.

use std::collections::BTreeMap;
use std::fmt::Debug;

use crate::graph::Node;

/// How much of an arc between two nodes a relaxed solution takes, above 0 and at most 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::constraints::forest) struct Share {
    pub(in crate::constraints::forest) tail: Node,
    pub(in crate::constraints::forest) head: Node,
    pub(in crate::constraints::forest) share: f64,
}

impl Share {
    /// Both directions together, under their ends in increasing order.
    pub(in crate::constraints::forest) fn by_edge(shares: &[Self]) -> BTreeMap<[Node; 2], f64> {
        let mut edges = BTreeMap::new();
        for &Self { tail, head, share } in shares {
            *edges.entry([tail.min(head), tail.max(head)]).or_insert(0.0) += share;
        }
        edges
    }
}

/// `sign` times the number of these arcs that are picked is at most `most`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::constraints::forest) struct ArcRow {
    /// In increasing order, and with no loop.
    pub(super) arcs: Vec<(Node, Node)>,
    pub(super) sign: i64,
    pub(super) most: i64,
}

impl ArcRow {
    pub(in crate::constraints::forest) fn at_most(most: i64, mut arcs: Vec<(Node, Node)>) -> Self {
        arcs.sort_unstable();
        Self { arcs, sign: 1, most }
    }

    pub(in crate::constraints::forest) fn at_least(least: i64, arcs: Vec<(Node, Node)>) -> Self {
        Self { sign: -1, ..Self::at_most(-least, arcs) }
    }

    #[inline]
    pub(super) fn coefficient(&self, tail: Node, head: Node) -> i64 {
        if self.arcs.binary_search(&(tail, head)).is_ok() { self.sign } else { 0 }
    }

    /// Whether it has the reverse of each of its arcs, and so speaks of edges.
    pub(super) fn is_undirected(&self) -> bool {
        self.arcs.iter().all(|&(tail, head)| self.coefficient(head, tail) != 0)
    }
}

pub(in crate::constraints::forest) trait Separator: Debug {
    /// Adds rows that every solution keeps to, and that these shares break.
    fn separate(&self, shares: &[Share], rows: &mut Vec<ArcRow>);

    /// Whether its rows are short enough to be priced at each step of a subgradient ascent.
    fn suits_subgradients(&self) -> bool {
        true
    }
}
