//! Lists of pending work, and lists attached to nodes.

use crate::graph::Node;
use crate::prefetch::prefetch;

/// A stack that holds each node at most once.
#[derive(Clone, Debug)]
pub(super) struct Worklist {
    nodes: Vec<Node>,
    is_listed: Vec<bool>,
}

impl Worklist {
    pub(super) fn new(order: usize) -> Self {
        Self { nodes: Vec::new(), is_listed: vec![false; order] }
    }

    #[inline]
    pub(super) fn insert(&mut self, node: Node) {
        if !std::mem::replace(&mut self.is_listed[node], true) {
            self.nodes.push(node);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Node> {
        self.nodes.pop().inspect(|&node| self.is_listed[node] = false)
    }

    #[inline]
    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(super) fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

/// The nodes whose arcs have changed since the last look.
#[derive(Clone, Debug)]
pub(super) struct Changes {
    pub(super) thinned: Worklist,
    pub(super) regrown: Worklist,
}

impl Changes {
    pub(super) fn new(order: usize) -> Self {
        Self { thinned: Worklist::new(order), regrown: Worklist::new(order) }
    }
}

/// A linked list for each node, all in one vector. Dropped items are reused.
#[derive(Clone, Debug)]
pub(super) struct Lists<T> {
    first: Vec<u32>,
    /// Each item with the position of the next.
    items: Vec<(T, u32)>,
    free: u32,
}

const END: u32 = u32::MAX;

impl<T: Copy> Lists<T> {
    pub(super) fn new(order: usize, capacity: usize) -> Self {
        Self { first: vec![END; order], items: Vec::with_capacity(capacity), free: END }
    }

    /// The most items that were ever listed at once.
    #[inline]
    pub(super) fn peak(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub(super) fn prefetch(&self, node: Node) {
        prefetch(&self.first[node]);
    }

    #[inline]
    pub(super) fn is_empty(&self, node: Node) -> bool {
        self.first[node] == END
    }

    #[inline]
    pub(super) fn push(&mut self, node: Node, item: T) {
        let linked = (item, self.first[node]);
        if let Some(slot) = self.items.get_mut(self.free as usize) {
            self.first[node] = self.free;
            self.free = std::mem::replace(slot, linked).1;
        } else {
            self.first[node] = u32::try_from(self.items.len()).expect("a budget bounds the lists");
            self.items.push(linked);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self, node: Node) -> Option<T> {
        let position = self.first[node];
        let (item, next) = self.items.get_mut(position as usize)?;
        self.first[node] = std::mem::replace(next, self.free);
        self.free = position;
        Some(*item)
    }

    #[inline]
    pub(super) fn retain(&mut self, node: Node, mut keep: impl FnMut(T) -> bool) {
        let mut position = std::mem::replace(&mut self.first[node], END);
        while let Some((item, next)) = self.items.get_mut(position as usize) {
            let list = if keep(*item) { &mut self.first[node] } else { &mut self.free };
            position = std::mem::replace(next, std::mem::replace(list, position));
        }
    }

    pub(super) fn clear(&mut self) {
        self.first.fill(END);
        self.items.clear();
        self.free = END;
    }
}
