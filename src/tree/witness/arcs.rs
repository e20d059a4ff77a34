//! The live arcs.
//!
//! A row lists words of a node's line in the adjacency matrix: all of them where the graph is dense,
//! and the non-empty ones, nearly a list of heads, where it is sparse.

use bit_set::BitSet;

use super::bits::{Block, WIDTH};
use crate::graph::{Digraph, Node};
use crate::prefetch::{CACHED_RECORDS, prefetch};

/// About as many fetches as a processor keeps under way.
const MOST_SAMPLED: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Row {
    start: u32,
    end: u32,
    /// Live arcs to other nodes, the hidden ones included.
    others: u32,
    looped: bool,
    is_fixed: bool,
    /// Stands in for the blocks while the node is fixed. Empty for a root.
    father: Block,
}

impl Row {
    #[inline]
    fn has_loop(&self) -> bool {
        if self.is_fixed { self.father.bits == 0 } else { self.looped }
    }

    #[inline]
    fn is_undecided(&self) -> bool {
        !self.is_fixed && self.others > u32::from(!self.looped)
    }

    #[inline]
    fn is_open_root(&self) -> bool {
        self.looped && !self.is_fixed && self.others > 0
    }
}

#[derive(Clone, Debug)]
pub(super) struct Arcs {
    rows: Vec<Row>,
    blocks: Vec<Block>,
    initial: Digraph,
    is_dense: bool,
    is_scattered: bool,
    loop_count: usize,
    /// The nodes with a loop and another arc.
    open_roots: BitSet,
    open_root_count: usize,
    /// The nodes with more than one arc.
    undecided_count: usize,
}

impl Arcs {
    pub(super) fn new(graph: Digraph) -> Self {
        let graph = graph.with_matrix();
        let most_blocks = graph.order().saturating_mul(graph.order() / WIDTH + 1);
        let mut blocks = Vec::with_capacity(graph.arc_count().min(most_blocks));
        let pack = |tail| pack(&graph, tail, &mut blocks);
        let rows: Vec<Row> = graph.metered_nodes(1).map(pack).collect();
        let mut open_roots = BitSet::with_capacity(rows.len());
        open_roots.extend((0..rows.len()).filter(|&node| rows[node].is_open_root()));
        Self {
            is_dense: graph.arc_count() > 2 * blocks.len(),
            is_scattered: graph.order() >= CACHED_RECORDS
                && blocks.len() > graph.arc_count() / 8 * 7,
            initial: graph,
            loop_count: rows.iter().filter(|row| row.looped).count(),
            open_root_count: open_roots.count(),
            undecided_count: rows.iter().filter(|row| row.is_undecided()).count(),
            open_roots,
            rows,
            blocks,
        }
    }

    #[inline]
    pub(super) fn order(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        (0..self.order()).map(Node::new)
    }

    /// All the arcs, live or not.
    #[inline]
    pub(super) fn initial(&self) -> &Digraph {
        &self.initial
    }

    /// Whether blocks hold enough arcs for a search to gain by skipping those that it has seen.
    #[inline]
    pub(super) fn is_dense(&self) -> bool {
        self.is_dense
    }

    /// Whether the heads of a row are far apart in more memory than a cache holds, so that a search
    /// gains by asking for them ahead.
    #[inline]
    pub(super) fn is_scattered(&self) -> bool {
        self.is_scattered
    }

    #[inline]
    pub(super) fn prefetch_row(&self, tail: Node) {
        prefetch(&self.rows[tail]);
    }

    #[inline]
    pub(super) fn prefetch_blocks(&self, tail: Node) {
        if let [first, .., last] = self.blocks(tail) {
            prefetch(first);
            prefetch(last);
        }
    }

    /// A node of each of the row's first blocks: in a scattered digraph, nearly always its heads.
    #[inline]
    pub(super) fn sampled_heads(&self, tail: Node) -> impl Iterator<Item = Node> + Clone + '_ {
        let blocks = self.blocks(tail);
        blocks[..blocks.len().min(MOST_SAMPLED)].iter().filter_map(|&block| { block }.next())
    }

    #[inline]
    pub(super) fn loop_count(&self) -> usize {
        self.loop_count
    }

    /// The number of nodes with more than one arc.
    #[inline]
    pub(super) fn undecided_count(&self) -> usize {
        self.undecided_count
    }

    #[inline]
    pub(super) fn has_open_roots(&self) -> bool {
        self.open_root_count > 0
    }

    /// The nodes with a loop and another arc.
    #[inline]
    pub(super) fn open_roots(&self) -> impl Iterator<Item = Node> + '_ {
        self.open_roots.iter().take(self.open_root_count).map(Node::new)
    }

    #[inline]
    pub(super) fn has_loop(&self, node: Node) -> bool {
        self.rows[node].has_loop()
    }

    /// The number of live arcs out of the node, its loop included.
    #[inline]
    pub(super) fn degree(&self, tail: Node) -> usize {
        let row = &self.rows[tail];
        if row.is_fixed { 1 } else { row.others as usize + usize::from(row.looped) }
    }

    /// The heads other than the tail itself.
    #[inline]
    pub(super) fn blocks(&self, tail: Node) -> &[Block] {
        let row = &self.rows[tail];
        if row.is_fixed {
            std::slice::from_ref(&row.father)
        } else {
            &self.blocks[row.start as usize..row.end as usize]
        }
    }

    /// The heads other than the tail itself, one by one.
    #[inline]
    pub(super) fn others(&self, tail: Node) -> impl Iterator<Item = Node> + '_ {
        self.blocks(tail).iter().copied().flatten()
    }

    /// All the heads.
    #[inline]
    pub(super) fn heads(&self, tail: Node) -> impl Iterator<Item = Node> + '_ {
        self.has_loop(tail).then_some(tail).into_iter().chain(self.others(tail))
    }

    /// The head of the node's arc, if it has exactly one.
    #[inline]
    pub(super) fn only_head(&self, tail: Node) -> Option<Node> {
        (self.degree(tail) == 1).then(|| self.others(tail).next().unwrap_or(tail))
    }

    #[inline]
    pub(super) fn contains(&self, tail: Node, head: Node) -> bool {
        if tail == head {
            return self.has_loop(tail);
        }
        let (blocks, Block { word, bits }) = (self.blocks(tail), Block::of(head));
        position(blocks, word).is_some_and(|position| blocks[position].bits & bits != 0)
    }

    #[inline]
    pub(super) fn remove(&mut self, tail: Node, head: Node) {
        self.set_live(tail, head, false);
    }

    #[inline]
    pub(super) fn restore(&mut self, tail: Node, head: Node) {
        self.set_live(tail, head, true);
    }

    #[inline]
    pub(super) fn fix(&mut self, tail: Node, head: Node) {
        let father = if tail == head { Block::default() } else { Block::of(head) };
        self.update(tail, |row| (row.is_fixed, row.father) = (true, father));
    }

    #[inline]
    pub(super) fn unfix(&mut self, tail: Node) {
        self.update(tail, |row| row.is_fixed = false);
    }

    #[inline]
    fn set_live(&mut self, tail: Node, head: Node, live: bool) {
        if tail == head {
            return self.update(tail, |row| row.looped = live);
        }
        let (Row { start, end, .. }, Block { word, bits }) = (self.rows[tail], Block::of(head));
        let blocks = &mut self.blocks[start as usize..end as usize];
        let position = position(blocks, word).expect("the host names an arc of the digraph");
        if (blocks[position].bits & bits != 0) != live {
            blocks[position].bits ^= bits;
            self.update(tail, |row| {
                row.others = if live { row.others + 1 } else { row.others - 1 }
            });
        }
    }

    /// Changes a row, and keeps the tallies in step.
    #[inline]
    fn update(&mut self, tail: Node, change: impl FnOnce(&mut Row)) {
        let row = &mut self.rows[tail];
        let (had_loop, was_open) = (row.has_loop(), row.is_open_root());
        self.undecided_count -= usize::from(row.is_undecided());
        change(row);
        self.undecided_count += usize::from(row.is_undecided());
        self.loop_count = self.loop_count + usize::from(row.has_loop()) - usize::from(had_loop);
        if was_open && !row.is_open_root() {
            self.open_roots.remove(tail.index());
            self.open_root_count -= 1;
        } else if !was_open && row.is_open_root() {
            self.open_roots.insert(tail.index());
            self.open_root_count += 1;
        }
    }
}

/// Appends the blocks of one node.
fn pack(graph: &Digraph, tail: Node, blocks: &mut Vec<Block>) -> Row {
    let (heads, start) = (graph.successors(tail), blocks.len());
    let len = graph.order().div_ceil(WIDTH);
    if let Some(line) = graph.matrix_line(tail).filter(|_| heads.len() >= len) {
        let bits = |word: usize| (line[word / 2] >> (word % 2 * WIDTH)) as u32;
        blocks.extend((0..len).map(|word| Block { word: word as u32, bits: bits(word) }));
    } else {
        let runs = heads.chunk_by(|&one, &next| Block::of(one).word == Block::of(next).word);
        blocks.extend(runs.map(|run| {
            let bits = run.iter().fold(0, |bits, &head| bits | Block::of(head).bits);
            Block { bits, ..Block::of(run[0]) }
        }));
    }
    let (row, own) = (&mut blocks[start..], Block::of(tail));
    let own_word = position(row, own.word).filter(|&at| row[at].bits & own.bits != 0);
    let looped = own_word.inspect(|&at| row[at].bits ^= own.bits).is_some();
    let others = (heads.len() - usize::from(looped)) as u32;
    let (start, end) = (start as u32, blocks.len() as u32);
    Row { start, end, others, looped, is_fixed: false, father: Block::default() }
}

/// Where a word is in a row. A dense row has every word, so the first look finds it.
#[inline]
fn position(blocks: &[Block], word: u32) -> Option<usize> {
    if blocks.get(word as usize).is_some_and(|block| block.word == word) {
        return Some(word as usize);
    }
    blocks.binary_search_by_key(&word, |block| block.word).ok()
}
