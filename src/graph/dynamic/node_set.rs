//! A set of nodes, a bit for each.

use bit_set::BitSet;

use crate::graph::Node;

/// A set of the nodes of one digraph. Two sets in one operation have the same order.
#[derive(Clone, Debug)]
pub(crate) struct NodeSet(BitSet<u64>);

impl NodeSet {
    pub(crate) fn empty(order: usize) -> Self {
        Self(BitSet::with_capacity_general(order))
    }

    pub(crate) fn full(order: usize) -> Self {
        let mut set = Self::empty(order);
        set.0.get_mut().fill(true);
        set
    }

    #[inline]
    pub(crate) fn contains(&self, node: Node) -> bool {
        self.0.contains(node.index())
    }

    #[inline]
    pub(crate) fn insert(&mut self, node: Node) {
        self.0.get_mut().set(node.index(), true);
    }

    #[inline]
    pub(crate) fn remove(&mut self, node: Node) {
        self.0.get_mut().set(node.index(), false);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0.make_empty();
    }

    /// Makes it the set of these nodes.
    #[inline]
    pub(crate) fn assign(&mut self, nodes: &[Node]) {
        self.clear();
        nodes.iter().for_each(|&node| self.insert(node));
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    #[inline]
    pub(crate) fn union_with(&mut self, other: &Self) {
        self.0.get_mut().or(other.0.get_ref());
    }

    #[inline]
    pub(crate) fn intersect_with(&mut self, other: &Self) {
        self.0.get_mut().and(other.0.get_ref());
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.count()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = Node> + '_ {
        self.0.iter().map(Node::new)
    }

    /// The nodes in both sets.
    #[inline]
    pub(crate) fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Node> + 'a {
        let mut words = self.words().iter().zip(other.words()).enumerate();
        let (mut index, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                (index, bits) = words.next().map(|(index, (one, other))| (index, one & other))?;
            }
            let node = lowest(index, bits);
            bits &= bits - 1;
            Some(node)
        })
    }

    #[inline]
    pub(crate) fn intersects(&self, other: &Self) -> bool {
        self.common(other).next().is_some()
    }

    /// The first of its nodes that `other` lacks.
    #[inline]
    pub(crate) fn first_outside(&self, other: &Self) -> Option<Node> {
        let words = self.words().iter().zip(other.words()).map(|(one, other)| one & !other);
        words.enumerate().find(|&(_, bits)| bits != 0).map(|(index, bits)| lowest(index, bits))
    }

    /// Moves its nodes that are in `wanted` to the end of `taken`.
    #[inline]
    pub(crate) fn take(&mut self, wanted: &Self, taken: &mut Vec<Node>) {
        let known = taken.len();
        taken.extend(self.common(wanted));
        taken[known..].iter().for_each(|&node| self.remove(node));
    }

    /// `BitSet`'s own operations on two sets allow for unequal lengths, and are slower for it.
    #[inline]
    fn words(&self) -> &[u64] {
        self.0.get_ref().storage()
    }
}

impl PartialEq for NodeSet {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

#[inline]
fn lowest(word_index: usize, bits: u64) -> Node {
    Node::new(word_index * 64 + bits.trailing_zeros() as usize)
}
