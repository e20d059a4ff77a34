//! Sets of nodes, a word at a time.

use crate::graph::Node;

pub(super) const WIDTH: usize = u32::BITS as usize;

/// Some of the nodes that share one word of a bit set.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    pub(super) word: u32,
    pub(super) bits: u32,
}

impl Block {
    #[inline]
    pub(super) fn of(node: Node) -> Self {
        Self { word: (node.index() / WIDTH) as u32, bits: 1 << (node.index() % WIDTH) }
    }
}

impl Iterator for Block {
    type Item = Node;

    #[inline]
    fn next(&mut self) -> Option<Node> {
        let rest = self.bits.checked_sub(1)?;
        let index = self.word.wrapping_mul(u32::BITS) | self.bits.trailing_zeros();
        self.bits &= rest;
        Some(Node::new(index as usize))
    }
}

/// A bit set that is emptied in constant time.
#[derive(Clone, Debug)]
pub(super) struct NodeSet {
    /// Each word with the generation in which it was written. Older ones count as empty.
    words: Vec<(u32, u32)>,
    generation: u32,
}

impl NodeSet {
    pub(super) fn new(order: usize) -> Self {
        Self { words: vec![(0, 0); order.div_ceil(WIDTH)], generation: 0 }
    }

    /// Says whether the node is new.
    #[inline]
    pub(super) fn insert(&mut self, node: Node) -> bool {
        self.add(Block::of(node)).bits != 0
    }

    #[inline]
    pub(super) fn remove(&mut self, node: Node) {
        let block = Block::of(node);
        self.words[block.word as usize].0 &= !block.bits;
    }

    #[inline]
    pub(super) fn contains(&self, node: Node) -> bool {
        self.inside(Block::of(node)).bits != 0
    }

    /// Adds the block's nodes, and returns those that are new.
    #[inline]
    pub(super) fn add(&mut self, block: Block) -> Block {
        let old = self.word(block);
        self.words[block.word as usize] = (old | block.bits, self.generation);
        Block { bits: block.bits & !old, ..block }
    }

    /// The block's nodes that are in the set.
    #[inline]
    pub(super) fn inside(&self, block: Block) -> Block {
        Block { bits: block.bits & self.word(block), ..block }
    }

    /// The block's nodes that are not in the set.
    #[inline]
    pub(super) fn outside(&self, block: Block) -> Block {
        Block { bits: block.bits & !self.word(block), ..block }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.generation = self.generation.wrapping_add(1);
        if self.generation == 0 {
            self.words.fill((0, 0));
        }
    }

    #[inline]
    fn word(&self, block: Block) -> u32 {
        let (bits, generation) = self.words[block.word as usize];
        std::hint::select_unpredictable(generation == self.generation, bits, 0)
    }
}
