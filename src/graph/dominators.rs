//! Dominators on the way to the roots, by Lengauer and Tarjan's algorithm without recursion:
//! O(arcs log nodes).
//!
//! A loop counts as an arc to one extra node, the exit. A node dominates another when it lies on
//! every path from that one to the exit.

use super::{Node, Predecessors};
use crate::index::index_type;
use crate::stop::{Metered, spend};

index_type! {
    /// A node's place in a depth-first search that runs backwards from the exit.
    struct Rank
}

/// Also the rank of the nodes that do not reach it, and the end of a list.
const EXIT: Rank = Rank::new(0);

/// A node in the forest of those already handled, whose paths get compressed.
#[derive(Clone, Copy, Debug, Default)]
struct Link {
    ancestor: Rank,
    /// The least semidominator from here up to the ancestor, which is left out, and its owner.
    least: (Rank, Rank),
}

/// The positions of a subtree in a preorder of the dominator tree.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    len: u32,
}

/// The dominator tree of a digraph. One value serves many computations.
#[derive(Clone, Debug, Default)]
pub(crate) struct DominatorTree {
    predecessors: Predecessors,
    ranks: Vec<Rank>,
    spans: Vec<Span>,
    // The rest is indexed by rank.
    nodes: Vec<Node>,
    links: Vec<Link>,
    semidominators: Vec<Rank>,
    dominators: Vec<Rank>,
    /// Linked lists of the nodes that share a semidominator.
    buckets: Vec<Rank>,
    next_in_bucket: Vec<Rank>,
    path: Vec<Rank>,
}

impl DominatorTree {
    /// Finds the dominators of the digraph on `order` nodes with these successors, and says whether
    /// every node reaches a loop. A node that does not is in no relation with any node.
    pub(crate) fn compute<Heads: IntoIterator<Item = Node>>(
        &mut self,
        order: usize,
        successors: impl Fn(Node) -> Heads,
    ) -> bool {
        self.predecessors.compute(order, &successors);
        let steps_per_node = 1 + self.predecessors.arc_count() / (2 * order + 1);
        let nodes = (0..order).map(Node::new).metered(steps_per_node);
        self.search(order, nodes.filter(|&node| successors(node).into_iter().any(|h| h == node)));
        self.find_dominators(successors);
        self.number_subtrees(order);
        self.nodes.len() == order + 1
    }

    /// Whether every path from `node` to the exit passes `dominator`. A node dominates itself.
    #[inline]
    pub(crate) fn dominates(&self, dominator: Node, node: Node) -> bool {
        let Span { start, len } = self.spans[dominator];
        self.spans[node].start.wrapping_sub(start) < len
    }

    /// The nearest other node that dominates this one.
    #[inline]
    pub(crate) fn immediate(&self, node: Node) -> Option<Node> {
        let dominator = self.dominators[self.ranks[node]];
        (dominator != EXIT).then(|| self.nodes[dominator])
    }

    /// The nodes that reach the exit, each after its dominators.
    pub(crate) fn top_down(&self) -> &[Node] {
        &self.nodes[1..]
    }

    /// The digraph of the last computation, turned round.
    pub(crate) fn predecessors(&self) -> &Predecessors {
        &self.predecessors
    }

    fn search(&mut self, order: usize, roots: impl Iterator<Item = Node>) {
        reset(&mut self.ranks, order);
        reset(&mut self.nodes, 1);
        reset(&mut self.links, 1);
        let mut path: Vec<(Rank, std::slice::Iter<'_, Node>)> = Vec::new();
        for root in roots {
            let mut next = (self.ranks[root] == EXIT).then_some((EXIT, root));
            while let Some((parent, node)) = next.take() {
                spend(2 + self.predecessors.of(node).len());
                let rank = Rank::new(self.nodes.len());
                self.ranks[node] = rank;
                self.nodes.push(node);
                self.links.push(Link { ancestor: parent, least: (rank, rank) });
                path.push((rank, self.predecessors.of(node).iter()));
                while let Some((parent, tails)) = path.last_mut() {
                    if let Some(&tail) = tails.find(|&&tail| self.ranks[tail] == EXIT) {
                        next = Some((*parent, tail));
                        break;
                    }
                    path.pop();
                }
            }
        }
    }

    fn find_dominators<Heads: IntoIterator<Item = Node>>(
        &mut self,
        successors: impl Fn(Node) -> Heads,
    ) {
        let len = self.nodes.len();
        let steps_per_node = self.predecessors.arc_count() / len;
        reset(&mut self.semidominators, len);
        reset(&mut self.dominators, len);
        reset(&mut self.buckets, len);
        reset(&mut self.next_in_bucket, len);
        for rank in (1..len).map(Rank::new).rev() {
            spend(4 + steps_per_node);
            self.empty_bucket(rank);
            let semi = self.semidominator(rank, successors(self.nodes[rank]));
            self.semidominators[rank] = semi;
            self.links[rank].least = (semi, rank);
            self.next_in_bucket[rank] = std::mem::replace(&mut self.buckets[semi], rank);
        }
        for rank in (1..len).map(Rank::new) {
            if self.dominators[rank] != self.semidominators[rank] {
                self.dominators[rank] = self.dominators[self.dominators[rank]];
            }
        }
    }

    #[inline]
    fn semidominator(&mut self, rank: Rank, heads: impl IntoIterator<Item = Node>) -> Rank {
        let mut semi = self.links[rank].ancestor;
        for head in heads {
            match self.ranks[head] {
                EXIT => {}
                other if other < rank => semi = semi.min(other),
                other if other > rank => semi = semi.min(self.least_below(rank, other).0),
                _ => return EXIT,
            }
        }
        semi
    }

    /// Gives each node with this semidominator its dominator, or a node that shares it.
    fn empty_bucket(&mut self, semi: Rank) {
        let mut rank = self.buckets[semi];
        while rank != EXIT {
            let (least, owner) = self.least_below(semi, rank);
            self.dominators[rank] = if least < semi { owner } else { semi };
            rank = self.next_in_bucket[rank];
        }
    }

    /// The least semidominator among `start` and its ancestors that rank after `limit`.
    #[inline]
    fn least_below(&mut self, limit: Rank, start: Rank) -> (Rank, Rank) {
        let mut top = start;
        while self.links[top].ancestor > limit {
            self.path.push(top);
            top = self.links[top].ancestor;
        }
        let mut link = self.links[top];
        while let Some(rank) = self.path.pop() {
            link.least = link.least.min(self.links[rank].least);
            self.links[rank] = link;
        }
        link.least
    }

    fn number_subtrees(&mut self, order: usize) {
        reset(&mut self.spans, order);
        // A span starts as the offset within its dominator's, and a rank follows its dominator's.
        let mut by_rank = vec![Span { start: 0, len: 1 }; self.nodes.len()];
        for rank in (1..self.nodes.len()).map(Rank::new).rev() {
            let dominator = self.dominators[rank];
            by_rank[rank].start = by_rank[dominator].len;
            by_rank[dominator].len += by_rank[rank].len;
        }
        for rank in (1..self.nodes.len()).map(Rank::new) {
            by_rank[rank].start += by_rank[self.dominators[rank]].start;
            self.spans[self.nodes[rank]] = by_rank[rank];
        }
    }
}

fn reset<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.clear();
    buffer.resize(len, T::default());
}
