//! The minimum arborescence toward the exit, with its reduced costs.
//!
//! Edmonds's algorithm in Tarjan's form, O(arcs log nodes): follow each cluster's lightest way out,
//! and merge the clusters on a circuit. A cluster's heap holds one entry for each of its nodes, and
//! a node's arcs are sorted only as far as they are needed.

use super::hierarchy::{Cluster, Hierarchy, Sets};
use super::link::{move_to_front, sort_lightest};
use super::skew_heaps::{Heap, SkewHeaps};
use super::{Link, Rows, Weight};
use crate::graph::Node;
use crate::stop::spend;

const FIRST_BATCH: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Visit {
    #[default]
    New,
    OnPath,
    ReachesExit,
    /// While unpacking: an enclosing cluster's way out replaces this one's.
    Replaced,
}

#[derive(Clone, Copy, Debug, Default)]
struct ClusterData<W> {
    visit: Visit,
    heap: Heap,
    /// The position of the lightest way out.
    way_out: usize,
    /// What that way cost; after [`Arborescence::prepare_reduced_costs`], summed over the
    /// enclosing clusters too.
    dual: W,
}

/// How far a node has got through its row of arcs.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    current: usize,
    sorted_end: usize,
    end: usize,
}

/// One value serves many computations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Arborescence<W = i64> {
    picks: Vec<Link<W>>,
    clusters: Vec<ClusterData<W>>,
    cursors: Vec<Cursor>,
    heaps: SkewHeaps<W>,
    hierarchy: Hierarchy,
    sets: Sets,
    path: Vec<Cluster>,
}

impl<W: Weight> Arborescence<W> {
    /// Picks one link for each node, at the least total weight, if all reach the exit. It reorders
    /// links within their rows.
    pub(crate) fn solve(&mut self, links: &mut [Link<W>], rows: &Rows) -> Option<&[Link<W>]> {
        self.start(links, rows)?;
        for start in (0..rows.order()).map(Node::new) {
            let mut cluster = self.sets.find(start);
            while self.clusters[cluster].visit != Visit::ReachesExit {
                spend(6);
                if self.clusters[cluster].visit == Visit::OnPath {
                    cluster = self.merge_circuit(cluster);
                }
                self.clusters[cluster].visit = Visit::OnPath;
                self.path.push(cluster);
                cluster = self.leave(cluster, links, rows)?;
            }
            for cluster in self.path.drain(..) {
                self.clusters[cluster].visit = Visit::ReachesExit;
            }
        }
        self.unpack(links);
        Some(&self.picks)
    }

    /// Each node's link in the last solution.
    pub(crate) fn picks(&self) -> &[Link<W>] {
        &self.picks
    }

    fn start(&mut self, links: &mut [Link<W>], rows: &Rows) -> Option<()> {
        let order = rows.order();
        self.picks.resize(order, Link::default());
        self.heaps.reset(order);
        self.hierarchy.reset(order + 1);
        self.sets.reset(2 * order + 1);
        self.path.clear();
        self.clusters.clear();
        self.cursors.clear();
        for node in (0..order).map(Node::new) {
            let row = rows.of(node);
            spend(2 + row.len() / 2);
            let ranked = links[row.clone()].iter().map(Link::rank).enumerate();
            let (lightest, (weight, _)) = ranked.min_by_key(|&(_, rank)| rank)?;
            links.swap(row.start, row.start + lightest);
            let heap = self.heaps.single(node, weight);
            self.clusters.push(ClusterData { heap, ..ClusterData::default() });
            self.cursors.push(Cursor {
                current: row.start,
                sorted_end: row.start + 1,
                end: row.end,
            });
        }
        self.clusters.push(ClusterData { visit: Visit::ReachesExit, ..ClusterData::default() });
        Some(())
    }

    /// Takes the lightest way out of a cluster, and returns the cluster to which it leads.
    #[inline]
    fn leave(&mut self, cluster: Cluster, links: &mut [Link<W>], rows: &Rows) -> Option<Cluster> {
        let mut heap = self.clusters[cluster].heap;
        loop {
            let node = heap?;
            let (key, way_out) = (self.heaps.key(node), self.cursors[node].current);
            let Link { head, weight, .. } = links[way_out];
            let target = self.sets.find(head);
            if target != cluster {
                self.heaps.shift(heap, W::default() - key);
                self.clusters[cluster] =
                    ClusterData { visit: Visit::OnPath, heap, way_out, dual: key };
                return Some(target);
            }
            spend(6);
            heap = self.heaps.pop(node);
            if let Some(next) = self.advance(node, cluster, links, rows) {
                let entry = self.heaps.single(node, key + (next - weight));
                heap = self.heaps.meld(heap, entry);
            }
        }
    }

    /// Moves a node on to its next arc out of the cluster, and returns that arc's weight.
    #[inline]
    fn advance(
        &mut self,
        node: Node,
        cluster: Cluster,
        links: &mut [Link<W>],
        rows: &Rows,
    ) -> Option<W> {
        let Cursor { current, sorted_end, end } = &mut self.cursors[node];
        let mut leaves = |link: &Link<W>| self.sets.find(link.head) != cluster;
        loop {
            *current += 1;
            if current == sorted_end {
                *end = *current + move_to_front(&mut links[*current..*end], &mut leaves);
                let batch = FIRST_BATCH.max(*current - rows.of(node).start);
                *sorted_end += sort_lightest(&mut links[*current..*end], batch);
            }
            let link = links[..*end].get(*current)?;
            if leaves(link) {
                return Some(link.weight);
            }
        }
    }

    /// Merges the end of the path, from `first` on.
    #[inline]
    fn merge_circuit(&mut self, first: Cluster) -> Cluster {
        let merged = self.hierarchy.open();
        let mut heap = None;
        while let Some(member) = self.path.pop() {
            self.hierarchy.add(member, merged);
            self.sets.join(member, merged);
            heap = self.heaps.meld(heap, self.clusters[member].heap);
            if member == first {
                break;
            }
        }
        self.clusters.push(ClusterData { heap, ..ClusterData::default() });
        merged
    }

    fn unpack(&mut self, links: &[Link<W>]) {
        let exit = Cluster::new(self.picks.len());
        for cluster in (0..self.clusters.len()).rev().map(Cluster::new) {
            if cluster == exit || self.clusters[cluster].visit == Visit::Replaced {
                continue;
            }
            let link = links[self.clusters[cluster].way_out];
            self.picks[link.tail] = link;
            let mut inner = Some(Cluster::from(link.tail));
            while let Some(member) = inner.filter(|&member| member != cluster) {
                self.clusters[member].visit = Visit::Replaced;
                inner = self.hierarchy.parent(member);
            }
        }
    }

    /// Call once after [`solve`](Self::solve), before [`reduced_cost`](Self::reduced_cost).
    pub(crate) fn prepare_reduced_costs(&mut self) {
        self.hierarchy.index();
        for cluster in (0..self.clusters.len()).rev().map(Cluster::new) {
            if let Some(parent) = self.hierarchy.parent(cluster) {
                let above = self.clusters[parent].dual;
                self.clusters[cluster].dual += above;
            }
        }
    }

    /// No link from this node has a reduced cost below its weight less this.
    #[inline]
    pub(crate) fn paid_around(&self, node: Node) -> W {
        self.clusters[node].dual
    }

    /// An arborescence with this link weighs at least this much more than the lightest.
    #[inline]
    pub(crate) fn reduced_cost(&self, link: &Link<W>) -> W {
        let shared = self.hierarchy.around(link.tail, link.head);
        let not_left = shared.map_or(W::default(), |cluster| self.clusters[cluster].dual);
        link.weight - (self.clusters[link.tail].dual - not_left)
    }
}
