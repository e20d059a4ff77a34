//! A first-in, first-out queue that holds a node at most once.

use std::collections::VecDeque;

use super::Node;

#[derive(Clone, Debug)]
pub(crate) struct Agenda {
    queue: VecDeque<Node>,
    is_queued: Vec<bool>,
}

impl Agenda {
    pub(crate) fn new(order: usize) -> Self {
        Self { queue: VecDeque::new(), is_queued: vec![false; order] }
    }

    #[inline]
    pub(crate) fn push(&mut self, node: Node) {
        if !std::mem::replace(&mut self.is_queued[node], true) {
            self.queue.push_back(node);
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Node> {
        self.queue.pop_front().inspect(|&node| self.is_queued[node] = false)
    }
}
