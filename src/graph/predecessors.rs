//! The arcs of a digraph, listed by head.

use bit_set::BitSet;

use super::Node;
use crate::stop::spend;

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
            let counted = heads(tail).fold(0, |counted, head| {
                self.first[head] += 1;
                counted + 1
            });
            spend(1 + counted);
        }
        let mut end = 0;
        for first in &mut self.first {
            end += *first;
            *first = end;
        }
        self.tails.resize(end as usize, Node::default());
        for tail in (0..order).map(Node::new).rev() {
            let placed = heads(tail).fold(0, |placed, head| {
                self.first[head] -= 1;
                self.tails[self.first[head] as usize] = tail;
                placed + 1
            });
            spend(1 + placed);
        }
    }

    /// Visits the nodes that reach one of these goals, nearest first. Each comes with the next node
    /// on its way, and a goal with itself.
    pub(crate) fn spread(
        &self,
        goals: impl IntoIterator<Item = Node>,
        visit: impl FnMut(Node, Node),
    ) {
        Wave::default().spread(self, goals, visit);
    }

    /// The fewest of these candidates such that a node which reaches one candidate reaches one of
    /// them. If every sink component has a candidate, that is one from each and no other.
    pub(crate) fn one_per_sink(&self, candidates: impl IntoIterator<Item = Node>) -> Vec<Node> {
        // None of these reaches an earlier one; the second round drops those that reach a later one.
        let starts = self.starts(candidates);
        if starts.len() > 1 { self.starts(starts.into_iter().rev()) } else { starts }
    }

    /// The candidates that reach no earlier one.
    fn starts(&self, candidates: impl IntoIterator<Item = Node>) -> Vec<Node> {
        let (mut wave, mut starts) = (Wave::default(), Vec::new());
        for candidate in candidates {
            wave.spread(self, [candidate], |node, next| {
                starts.extend((node == next).then_some(node))
            });
        }
        starts
    }

    /// Loops aside.
    pub(crate) fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// The other nodes with an arc to `head`, in increasing order.
    #[inline]
    pub(crate) fn of(&self, head: Node) -> &[Node] {
        &self.tails[self.first[head] as usize..self.first[head.index() + 1] as usize]
    }
}

/// A breadth-first search against the arcs, which can go on from further goals.
#[derive(Default)]
struct Wave {
    seen: BitSet,
    front: Vec<Node>,
    behind: Vec<Node>,
}

impl Wave {
    fn spread(
        &mut self,
        predecessors: &Predecessors,
        goals: impl IntoIterator<Item = Node>,
        mut visit: impl FnMut(Node, Node),
    ) {
        self.front.extend(goals.into_iter().filter(|goal| self.seen.insert(goal.index())));
        self.front.iter().for_each(|&goal| visit(goal, goal));
        while !self.front.is_empty() {
            // On a large digraph, reading the rows in order saves more than the sort costs.
            self.front.sort_unstable();
            std::mem::swap(&mut self.front, &mut self.behind);
            for head in self.behind.drain(..) {
                spend(1 + predecessors.of(head).len());
                for &tail in predecessors.of(head) {
                    if self.seen.insert(tail.index()) {
                        visit(tail, head);
                        self.front.push(tail);
                    }
                }
            }
        }
    }
}
