//! Meldable heaps of nodes, in which all the keys of a heap can shift at once.

use super::Weight;
use crate::graph::Node;

/// A heap, named by its least node.
pub(super) type Heap = Option<Node>;

#[derive(Clone, Copy, Debug, Default)]
struct Entry<W> {
    key: W,
    /// Still to be added to every key below.
    pending: W,
    left: Heap,
    right: Heap,
}

/// Skew heaps: every operation takes amortised logarithmic time.
#[derive(Clone, Debug, Default)]
pub(super) struct SkewHeaps<W> {
    entries: Vec<Entry<W>>,
}

impl<W: Weight> SkewHeaps<W> {
    pub(super) fn reset(&mut self, order: usize) {
        self.entries.resize(order, Entry::default());
    }

    /// The heap of one node, which is in no other heap.
    #[inline]
    pub(super) fn single(&mut self, node: Node, key: W) -> Heap {
        self.entries[node] = Entry { key, ..Entry::default() };
        Some(node)
    }

    #[inline]
    pub(super) fn key(&self, least: Node) -> W {
        self.entries[least].key
    }

    #[inline]
    pub(super) fn shift(&mut self, heap: Heap, amount: W) {
        if let Some(least) = heap {
            self.entries[least].key += amount;
            self.entries[least].pending += amount;
        }
    }

    /// What is left without the least node.
    #[inline]
    pub(super) fn pop(&mut self, least: Node) -> Heap {
        let (left, right) = self.open(least);
        self.meld(left, right)
    }

    #[inline]
    pub(super) fn meld(&mut self, mut one: Heap, mut other: Heap) -> Heap {
        let mut melded = None;
        let mut last: Heap = None;
        loop {
            let both = one.zip(other);
            if both.is_some_and(|(a, b)| self.key(b) < self.key(a)) || one.is_none() {
                std::mem::swap(&mut one, &mut other);
            }
            *last.map_or(&mut melded, |last| &mut self.entries[last].left) = one;
            let (Some(least), Some(_)) = (one, other) else { return melded };
            (self.entries[least].right, one) = self.open(least);
            last = Some(least);
        }
    }

    /// The two subheaps, with their keys up to date.
    #[inline]
    fn open(&mut self, least: Node) -> (Heap, Heap) {
        let Entry { left, right, .. } = self.entries[least];
        let pending = std::mem::take(&mut self.entries[least].pending);
        self.shift(left, pending);
        self.shift(right, pending);
        (left, right)
    }
}
