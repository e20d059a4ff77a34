//! Nested clusters of nodes, as Kruskal's and Edmonds's algorithms merge them.

use crate::graph::{DisjointSets, Node};
use crate::index::index_type;

index_type! {
    /// A node, or a merger of earlier clusters.
    pub(super) struct Cluster
}

impl From<Node> for Cluster {
    #[inline]
    fn from(node: Node) -> Self {
        Self::new(node.index())
    }
}

/// Which cluster each has been merged into so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Sets(DisjointSets);

impl Sets {
    pub(super) fn reset(&mut self, len: usize) {
        self.0.reset(len);
    }

    #[inline]
    pub(super) fn find(&mut self, member: impl Into<Cluster>) -> Cluster {
        self.0.find(Node::new(member.into().index())).into()
    }

    /// Puts the set for which `leader` stands into the set of `other`.
    #[inline]
    pub(super) fn join(&mut self, leader: Cluster, other: Cluster) {
        self.0.attach(Node::new(leader.index()), Node::new(other.index()));
    }
}

/// A forest of mergers that finds the smallest cluster around two nodes in constant time.
#[derive(Clone, Debug, Default)]
pub(super) struct Hierarchy {
    nodes: usize,
    /// A cluster that was never merged is its own parent.
    parents: Vec<Cluster>,
    /// Each node's place in an order that keeps every cluster together.
    places: Vec<usize>,
    /// Row `k` holds the latest merger over each run of 2^k gaps between neighbouring places.
    gaps: Vec<Cluster>,
}

impl Hierarchy {
    /// Above every merger.
    const NONE: Cluster = Cluster::new(u32::MAX as usize);

    pub(super) fn reset(&mut self, nodes: usize) {
        self.nodes = nodes;
        self.parents.clear();
        self.parents.extend((0..nodes).map(Cluster::new));
    }

    pub(super) fn len(&self) -> usize {
        self.parents.len()
    }

    /// A new cluster, still without members.
    #[inline]
    pub(super) fn open(&mut self) -> Cluster {
        let cluster = Cluster::new(self.parents.len());
        self.parents.push(cluster);
        cluster
    }

    #[inline]
    pub(super) fn add(&mut self, member: Cluster, cluster: Cluster) {
        self.parents[member] = cluster;
    }

    #[inline]
    pub(super) fn parent(&self, cluster: Cluster) -> Option<Cluster> {
        Some(self.parents[cluster]).filter(|&parent| parent != cluster)
    }

    /// Prepares [`around`](Self::around), in O(nodes log nodes).
    pub(super) fn index(&mut self) {
        let (nodes, len) = (self.nodes, self.len());
        let mut sizes = vec![0; len];
        sizes[..nodes].fill(1);
        for cluster in (0..len).map(Cluster::new) {
            if let Some(parent) = self.parent(cluster) {
                sizes[parent] += sizes[cluster];
            }
        }
        self.places.resize(len, 0);
        self.gaps.clear();
        self.gaps.resize(nodes * (nodes.ilog2() as usize + 1), Self::NONE);
        let mut taken = vec![0; len];
        let mut taken_at_top = 0;
        for cluster in (0..len).rev().map(Cluster::new) {
            let parent = self.parent(cluster);
            let taken = parent.map_or(&mut taken_at_top, |parent| &mut taken[parent]);
            let place = parent.map_or(0, |parent| self.places[parent]) + *taken;
            if *taken > 0 {
                self.gaps[place - 1] = parent.unwrap_or(Self::NONE);
            }
            *taken += sizes[cluster];
            self.places[cluster] = place;
        }
        for level in 1..=nodes.ilog2() as usize {
            let (below, half) = ((level - 1) * nodes, 1 << (level - 1));
            for gap in below..below + nodes - half {
                self.gaps[gap + nodes] = self.gaps[gap].max(self.gaps[gap + half]);
            }
        }
    }

    /// The smallest cluster that holds two distinct nodes.
    #[inline]
    pub(super) fn around(&self, one: Node, other: Node) -> Option<Cluster> {
        let (one, other) = (self.places[one], self.places[other]);
        let (first, end) = (one.min(other), one.max(other));
        let level = (end - first).ilog2() as usize;
        let row = &self.gaps[level * self.nodes..];
        Some(row[first].max(row[end - (1 << level)])).filter(|&cluster| cluster != Self::NONE)
    }
}
