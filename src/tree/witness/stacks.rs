//! A stack of items for each node.

use crate::graph::Node;
use crate::prefetch::prefetch;

/// Up to `N` items of a stack, and the way to the chunk under them.
#[derive(Clone, Copy, Debug)]
struct Chunk<T, const N: usize> {
    items: [T; N],
    /// Its length, plus [`RADIX`](Self::RADIX) times the position from 1 of the chunk under it.
    link: u32,
}

impl<T, const N: usize> Chunk<T, N> {
    const RADIX: u32 = (N as u32 + 1).next_power_of_two();

    #[inline]
    fn len(&self) -> usize {
        (self.link % Self::RADIX) as usize
    }

    #[inline]
    fn below(&self) -> Option<usize> {
        ((self.link / Self::RADIX) as usize).checked_sub(1)
    }
}

/// The stacks come in chunks of `N` items, so that a short one costs a single wait for memory.
#[derive(Clone, Debug)]
pub(super) struct Stacks<T, const N: usize> {
    tops: Vec<Chunk<T, N>>,
    /// The full chunks under the tops.
    buried: Vec<Chunk<T, N>>,
    /// Positions in `buried` to be used again.
    free: Vec<usize>,
}

impl<T: Copy + Default, const N: usize> Stacks<T, N> {
    pub(super) fn new(order: usize) -> Self {
        let tops = vec![Chunk { items: [T::default(); N], link: 0 }; order];
        Self { tops, buried: Vec::new(), free: Vec::new() }
    }

    /// The most items that ever lay under the tops at once.
    #[inline]
    pub(super) fn peak(&self) -> usize {
        N * self.buried.len()
    }

    #[inline]
    pub(super) fn prefetch(&self, node: Node) {
        // A chunk may lie across two cache lines.
        prefetch(&self.tops[node].items);
        prefetch(&self.tops[node].link);
    }

    #[inline]
    pub(super) fn iter(&self, node: Node) -> impl Iterator<Item = &T> + Clone {
        std::iter::successors(Some(&self.tops[node]), |chunk| Some(&self.buried[chunk.below()?]))
            .flat_map(|chunk| &chunk.items[..chunk.len()])
    }

    #[inline]
    pub(super) fn is_empty(&self, node: Node) -> bool {
        self.tops[node].link == 0
    }

    #[inline]
    pub(super) fn push(&mut self, node: Node, item: T) {
        if self.tops[node].len() == N {
            self.bury_top(node);
        }
        let top = &mut self.tops[node];
        top.items[top.len()] = item;
        top.link += 1;
    }

    fn bury_top(&mut self, node: Node) {
        let position = self.free.pop().unwrap_or(self.buried.len());
        match self.buried.get_mut(position) {
            Some(chunk) => *chunk = self.tops[node],
            None => self.buried.push(self.tops[node]),
        }
        let link = u32::try_from((position + 1) * Chunk::<T, N>::RADIX as usize);
        self.tops[node].link = link.expect("a budget bounds the stacks");
    }

    #[inline]
    pub(super) fn pop(&mut self, node: Node) -> Option<T> {
        let top = &mut self.tops[node];
        top.link = top.link.checked_sub(1)?;
        let item = top.items[top.len()];
        if top.len() == 0
            && let Some(below) = top.below()
        {
            *top = self.buried[below];
            self.free.push(below);
        }
        Some(item)
    }

    pub(super) fn clear(&mut self) {
        self.tops.iter_mut().for_each(|top| top.link = 0);
        self.buried.clear();
        self.free.clear();
    }
}
