//! The minimum spanning tree of the nodes and the exit, with the cost of every single exchange.
//!
//! Kruskal's algorithm, which sorts one batch of the lightest edges at a time and then drops the
//! edges that would close a cycle.

use super::hierarchy::{Cluster, Hierarchy, Sets};
use super::link::{move_to_front, sort_lightest};
use super::{Link, LinkId};
use crate::graph::Node;
use crate::stop::spend;

/// One value serves many computations.
#[derive(Clone, Debug, Default)]
pub(crate) struct SpanningTree {
    /// The imposed edges, then the others by increasing weight. Each made one merger.
    picks: Vec<Link>,
    imposed: usize,
    hierarchy: Hierarchy,
    sets: Sets,
}

impl SpanningTree {
    /// The lightest tree that holds the `imposed` edges and otherwise `free` ones, which it
    /// reorders.
    pub(crate) fn solve(
        &mut self,
        order: usize,
        imposed: &[Link],
        mut free: &mut [Link],
    ) -> Option<&[Link]> {
        self.picks.clear();
        self.imposed = imposed.len();
        self.hierarchy.reset(order + 1);
        self.sets.reset(2 * order + 1);
        if !imposed.iter().all(|link| self.offer(link)) {
            return None;
        }
        let mut batch = 2 * (order - imposed.len());
        while self.picks.len() < order {
            if free.is_empty() {
                return None;
            }
            let sorted = sort_lightest(free, batch);
            let (lightest, rest) = free.split_at_mut(sorted);
            if lightest.iter().any(|link| self.offer(link) && self.picks.len() == order) {
                break;
            }
            let joins = |link: &Link| self.sets.find(link.tail) != self.sets.find(link.head);
            let useful = move_to_front(rest, joins);
            free = &mut rest[..useful];
            batch *= 2;
        }
        Some(&self.picks)
    }

    /// The edges of the last solution.
    pub(crate) fn picks(&self) -> &[Link] {
        &self.picks
    }

    #[inline]
    fn offer(&mut self, link: &Link) -> bool {
        spend(2);
        let ends = [self.sets.find(link.tail), self.sets.find(link.head)];
        if ends[0] == ends[1] {
            return false;
        }
        let merged = self.hierarchy.open();
        for end in ends {
            self.hierarchy.add(end, merged);
            self.sets.join(end, merged);
        }
        self.picks.push(*link);
        true
    }

    /// Call once after [`solve`](Self::solve), before [`reduced_cost`](Self::reduced_cost).
    pub(crate) fn prepare_reduced_costs(&mut self) {
        self.hierarchy.index();
    }

    /// How much more the lightest tree with this free edge weighs; `None` if there is no such tree.
    #[inline]
    pub(crate) fn reduced_cost(&self, link: &Link) -> Option<i64> {
        let merger = self.hierarchy.around(link.tail, link.head)?;
        let heaviest = merger.index() - (self.picks.len() + 1);
        (heaviest >= self.imposed).then(|| link.weight - self.picks[heaviest].weight)
    }

    /// For each pick, how much more the lightest tree without it weighs, if only the `spare` edges
    /// can replace it. They are the edges outside the tree, and get reordered.
    pub(crate) fn replacement_costs(&mut self, spare: &mut [Link]) -> Vec<Option<i64>> {
        let hung = self.hang_from_exit();
        let mut costs = vec![None; self.picks.len()];
        // A set is a stretch of the tree whose edges all have their replacement.
        self.sets.reset(hung.len());
        sort_lightest(spare, spare.len());
        for link in spare {
            spend(2);
            let (mut one, mut other) = (self.sets.find(link.tail), self.sets.find(link.head));
            while one != other {
                if hung[one].depth < hung[other].depth {
                    std::mem::swap(&mut one, &mut other);
                }
                let Hung { father, pick, .. } = hung[one];
                costs[pick] = Some(link.weight - self.picks[pick].weight);
                self.sets.join(one, Cluster::from(father));
                one = self.sets.find(one);
            }
        }
        costs
    }

    /// Orients the tree by peeling leaves: the last edge of a node leads to its father.
    fn hang_from_exit(&self) -> Vec<Hung> {
        let order = self.picks.len();
        let mut degrees = vec![0usize; order + 1];
        let mut edges_xor = vec![0; order + 1];
        for (pick, link) in self.picks.iter().enumerate() {
            for end in [link.tail, link.head] {
                degrees[end] += 1;
                edges_xor[end] ^= pick;
            }
        }
        let mut hung = vec![Hung::default(); order + 1];
        let mut peeled = Vec::with_capacity(order);
        for mut node in (0..order).map(Node::new) {
            while node.index() < order && degrees[node] == 1 {
                let pick = LinkId::new(edges_xor[node]);
                let Link { tail, head, .. } = self.picks[pick];
                let father = if tail == node { head } else { tail };
                hung[node] = Hung { father, pick, depth: 0 };
                peeled.push(node);
                degrees[node] = 0;
                degrees[father] -= 1;
                edges_xor[father] ^= pick.index();
                node = father;
            }
        }
        for &node in peeled.iter().rev() {
            hung[node].depth = hung[hung[node].father].depth + 1;
        }
        hung
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Hung {
    father: Node,
    /// The position of the edge to the father among the picks.
    pick: LinkId,
    depth: usize,
}
