//! The arcs of a digraph, listed by head.

use std::collections::VecDeque;

use bit_set::BitSet;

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

    /// Visits the nodes that reach one of these distinct goals, nearest first. Each comes with the
    /// next node on its way, and a goal with itself.
    pub(crate) fn spread(
        &self,
        goals: impl IntoIterator<Item = Node>,
        mut visit: impl FnMut(Node, Node),
    ) {
        let mut queue: VecDeque<Node> = goals.into_iter().collect();
        let mut seen: BitSet = queue.iter().map(|goal| goal.index()).collect();
        queue.iter().for_each(|&goal| visit(goal, goal));
        while let Some(head) = queue.pop_front() {
            for &tail in self.of(head).iter().filter(|tail| seen.insert(tail.index())) {
                visit(tail, head);
                queue.push_back(tail);
            }
        }
    }

    /// The other nodes with an arc to `head`, in increasing order.
    #[inline]
    pub(crate) fn of(&self, head: Node) -> &[Node] {
        &self.tails[self.first[head] as usize..self.first[head.index() + 1] as usize]
    }
}
