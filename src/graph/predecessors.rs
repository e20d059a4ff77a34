//! The arcs of a digraph, listed by head.

use super::Node;

/// The tails of the arcs into each node, loops left out. One value serves many computations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Predecessors {
    /// The tails of node `x` are `tails[first[x]..first[x + 1]]`.
    first: Vec<u32>,
    tails: Vec<Node>,
}

impl Predecessors {
    /// Turns round the digraph on `order` nodes with these successors, by a counting sort.
    pub(crate) fn compute<Heads: IntoIterator<Item = Node>>(
        &mut self,
        order: usize,
        successors: impl Fn(Node) -> Heads,
    ) {
        let heads = |tail| successors(tail).into_iter().filter(move |&head| head != tail);
        self.first.clear();
        self.first.resize(order + 1, 0);
        for tail in (0..order).map(Node::new) {
            heads(tail).for_each(|head| self.first[head] += 1);
        }
        let mut end = 0;
        for first in &mut self.first {
            end += *first;
            *first = end;
        }
        self.tails.resize(end as usize, Node::default());
        for tail in (0..order).map(Node::new).rev() {
            heads(tail).for_each(|head| {
                self.first[head] -= 1;
                self.tails[self.first[head] as usize] = tail;
            });
        }
    }

    /// The other nodes with an arc to `head`, in increasing order.
    #[inline]
    pub(crate) fn of(&self, head: Node) -> &[Node] {
        &self.tails[self.first[head] as usize..self.first[head.index() + 1] as usize]
    }
}
