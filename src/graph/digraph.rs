//! An immutable digraph in compressed rows.

use std::sync::Arc;

use crate::bit_words::set_bits;
use crate::index::index_type;
use crate::stop::{Metered, spend};

index_type! {
    /// A node of a digraph.
    pub struct Node
}

index_type! {
    /// An arc of a [`Digraph`]. Arcs are numbered by tail, then by head.
    pub(crate) struct ArcId
}

/// A digraph that may have loops and has no parallel arcs. A loop marks a potential root.
///
/// Clones share their arcs.
#[derive(Clone, Debug)]
pub struct Digraph {
    rows: Arc<Rows>,
    /// See [`with_matrix`](Self::with_matrix).
    matrix: Option<Arc<Vec<u64>>>,
}

impl PartialEq for Digraph {
    fn eq(&self, other: &Self) -> bool {
        self.rows == other.rows
    }
}

impl Eq for Digraph {}

/// A matrix is worth building if one in so many of its bits is set.
const SPARSEST_MATRIX: usize = 16;

#[derive(Debug, PartialEq, Eq)]
struct Rows {
    /// The arcs out of node `x` are `first_arc[x]..first_arc[x + 1]`.
    first_arc: Vec<ArcId>,
    heads: Vec<Node>,
}

impl Digraph {
    /// The digraph on `order` nodes with these `(tail, head)` arcs. Repeats count once.
    ///
    /// # Panics
    /// If an arc names a node that is not below `order`.
    pub fn new(order: usize, arcs: impl IntoIterator<Item = (Node, Node)>) -> Self {
        let arcs: Vec<_> = arcs.into_iter().metered(1).collect();
        assert!(
            arcs.iter().all(|&(tail, head)| tail.max(head).index() < order),
            "an arc names a node outside the digraph"
        );
        // A counting sort by tail.
        let mut starts = vec![0; order + 1];
        arcs.iter().metered(1).for_each(|&(tail, _)| starts[tail] += 1);
        (0..order).for_each(|node| starts[node + 1] += starts[node]);
        let mut heads = vec![Node::default(); arcs.len()];
        for (tail, head) in arcs.into_iter().metered(2) {
            starts[tail] -= 1;
            heads[starts[tail]] = head;
        }
        let rows = || starts.windows(2).map(|ends| ends[0]..ends[1]);
        rows().metered(20).for_each(|row| heads[row].sort_unstable());
        Self::from_rows(rows().map(|row| heads[row].chunk_by(Node::eq).map(|repeats| repeats[0])))
    }

    /// One row of heads a node, each strictly increasing.
    pub(crate) fn from_rows<Row: IntoIterator<Item = Node>>(
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        Self::with_room_for(0, rows)
    }

    /// [`from_rows`](Self::from_rows), where the number of arcs is known.
    pub(crate) fn with_room_for<Row: IntoIterator<Item = Node>>(
        arc_count: usize,
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let rows = rows.into_iter();
        let mut first_arc = Vec::with_capacity(rows.size_hint().0 + 1);
        first_arc.push(ArcId::new(0));
        let mut heads = Vec::with_capacity(arc_count);
        for row in rows {
            let start = heads.len();
            // Internal iteration is much the faster on bit sets.
            heads = row.into_iter().fold(heads, |mut heads, head| {
                heads.push(head);
                heads
            });
            spend(2 + heads.len() - start);
            debug_assert!(heads[start..].is_sorted_by(|a, b| a < b));
            first_arc.push(ArcId::new(heads.len()));
        }
        Self { rows: Arc::new(Rows { first_arc, heads }), matrix: None }
    }

    /// The same digraph, which if it is dense also holds its adjacency matrix. All that copy their
    /// own bit rows from it then share one pass over the arcs.
    pub(crate) fn with_matrix(&self) -> Self {
        let width = self.order().div_ceil(64);
        let is_dense = self.arc_count() / self.order().max(1) > self.order() / SPARSEST_MATRIX;
        let matrix = self.matrix.clone().or_else(|| {
            let mut words = is_dense.then(|| vec![0; self.order() * width])?;
            for (tail, line) in self.metered_nodes(1).zip(words.chunks_exact_mut(width)) {
                set_bits(line, self.successors(tail), Node::index);
            }
            Some(Arc::new(words))
        });
        Self { rows: Arc::clone(&self.rows), matrix }
    }

    /// The heads of the arcs out of `tail` as a bit set, if the digraph holds its matrix.
    #[inline]
    pub(crate) fn matrix_line(&self, tail: Node) -> Option<&[u64]> {
        let width = self.order().div_ceil(64);
        Some(&self.matrix.as_ref()?[tail.index() * width..][..width])
    }

    /// The number of nodes.
    #[inline]
    pub fn order(&self) -> usize {
        self.rows.first_arc.len() - 1
    }

    /// The number of arcs, loops included.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.rows.heads.len()
    }

    /// Every node, in increasing order.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + use<> {
        (0..self.order()).map(Node::new)
    }

    /// [`nodes`](Self::nodes), for a loop that takes so many steps for each node and each arc.
    pub(crate) fn metered_nodes(
        &self,
        steps: usize,
    ) -> impl DoubleEndedIterator<Item = Node> + Clone {
        let nodes = (0..self.order()).map(Node::new);
        nodes.inspect(move |&node| spend(steps * (1 + self.arc_range(node).len())))
    }

    /// The heads of the arcs out of `tail`, in increasing order.
    #[inline]
    pub fn successors(&self, tail: Node) -> &[Node] {
        &self.rows.heads[self.arc_range(tail)]
    }

    /// Every arc, as its tail and its head.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (Node, Node)> {
        self.metered_nodes(2)
            .flat_map(|tail| self.successors(tail).iter().map(move |&head| (tail, head)))
    }

    /// The arcs out of `tail`, each with its head.
    #[inline]
    pub(crate) fn arcs_from(&self, tail: Node) -> impl Iterator<Item = (ArcId, Node)> + '_ {
        let arcs = self.arc_range(tail).map(ArcId::new);
        arcs.zip(self.successors(tail).iter().copied())
    }

    #[inline]
    pub(crate) fn find_arc(&self, tail: Node, head: Node) -> Option<ArcId> {
        let rank = self.successors(tail).binary_search(&head).ok()?;
        Some(ArcId::new(self.rows.first_arc[tail].index() + rank))
    }

    #[inline]
    fn arc_range(&self, tail: Node) -> std::ops::Range<usize> {
        self.rows.first_arc[tail].index()..self.rows.first_arc[tail.index() + 1].index()
    }
}
