//! Nodes with one way out, contracted into the node that they lead to.

use crate::graph::Node;
use crate::prefetch::prefetch;

#[derive(Clone, Copy, Debug)]
struct Contraction {
    node: Node,
    /// The names of the two blobs; the larger one gives its name to the union.
    small: Node,
    large: Node,
    /// The leader that `node` was contracted into.
    target: Node,
}

/// In place of a father.
const NONE: Node = Node::new(u32::MAX as usize);

/// All that following an arc reads of its head and of the head's blob, in half a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Member<T> {
    name: Node,
    /// The head of the arc that was contracted.
    father: Node,
    /// For the member that names a blob, these three are the blob's.
    leader: Node,
    size: u32,
    data: T,
}

/// A blob is one node that is not contracted, its leader, and all that are contracted into it.
/// Contractions are undone last first. Either way costs the size of the smaller blob.
///
/// Each blob also carries its leader's `T`, which indexing by any member gives.
#[derive(Clone, Debug)]
pub(super) struct Blobs<T> {
    members: Vec<Member<T>>,
    /// The members of a blob form a ring.
    next: Vec<Node>,
    contractions: Vec<Contraction>,
}

impl<T: Copy> Blobs<T> {
    pub(super) fn new(order: usize, data: T) -> Self {
        let next: Vec<Node> = (0..order).map(Node::new).collect();
        let alone = |&node| Member { name: node, father: NONE, leader: node, size: 1, data };
        let members = next.iter().map(alone).collect();
        Self { members, next, contractions: Vec::with_capacity(order) }
    }

    #[inline]
    fn blob(&self, node: Node) -> &Member<T> {
        &self.members[self.members[node].name]
    }

    #[inline]
    pub(super) fn leader(&self, node: Node) -> Node {
        self.blob(node).leader
    }

    #[inline]
    pub(super) fn leader_and_data(&self, node: Node) -> (Node, &T) {
        let blob = self.blob(node);
        (blob.leader, &blob.data)
    }

    #[inline]
    pub(super) fn prefetch_ring(&self, node: Node) {
        prefetch(&self.next[node]);
    }

    /// Has these nodes and then their blobs fetched side by side.
    #[inline]
    pub(super) fn prefetch_blobs(&self, nodes: impl Iterator<Item = Node> + Clone) {
        self.prefetch_all(nodes.clone());
        self.prefetch_all(nodes.map(|node| self.members[node].name));
    }

    #[inline]
    pub(super) fn prefetch_all(&self, nodes: impl IntoIterator<Item = Node>) {
        nodes.into_iter().for_each(|node| prefetch(&self.members[node]));
    }

    /// The head of the node's arc, if that arc is contracted.
    #[inline]
    pub(super) fn father(&self, node: Node) -> Option<Node> {
        Some(self.members[node].father).filter(|&father| father != NONE)
    }

    #[inline]
    pub(super) fn is_leader(&self, node: Node) -> bool {
        self.father(node).is_none()
    }

    #[inline]
    pub(super) fn are_together(&self, one: Node, other: Node) -> bool {
        self.members[one].name == self.members[other].name
    }

    #[inline]
    pub(super) fn size(&self, node: Node) -> usize {
        self.blob(node).size as usize
    }

    /// The nodes in the blob of `first`.
    #[inline]
    pub(super) fn members(&self, first: Node) -> impl Iterator<Item = Node> + '_ {
        let next = move |&node: &Node| Some(self.next[node]).filter(|&next| next != first);
        std::iter::successors(Some(first), next)
    }

    /// Contracts a leader into another one, which its arc to `father` leads to.
    pub(super) fn contract(&mut self, node: Node, father: Node, target: Node) {
        let (mut small, mut large) = (self.members[node].name, self.members[target].name);
        if self.members[small].size > self.members[large].size {
            self.swap_leaders(small, large);
            (small, large) = (large, small);
        }
        self.members[large].size += self.members[small].size;
        self.members[node].father = father;
        self.rename(small, large);
        self.next.swap(small.index(), large.index());
        self.contractions.push(Contraction { node, small, large, target });
    }

    /// Undoes the last contraction, and returns its node and its target.
    pub(super) fn release_last(&mut self) -> Option<(Node, Node)> {
        let Contraction { node, small, large, target } = self.contractions.pop()?;
        self.next.swap(small.index(), large.index());
        self.rename(small, small);
        self.members[large].size -= self.members[small].size;
        if self.members[node].name == large {
            self.swap_leaders(small, large);
        }
        self.members[node].father = NONE;
        Some((node, target))
    }

    pub(super) fn data_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.members.iter_mut().map(|member| &mut member.data)
    }

    fn rename(&mut self, first: Node, name: Node) {
        let mut node = first;
        loop {
            self.members[node].name = name;
            node = self.next[node];
            if node == first {
                return;
            }
        }
    }

    #[inline]
    fn swap_leaders(&mut self, one: Node, other: Node) {
        let Member { leader, data, .. } = self.members[one];
        self.members[one].leader = std::mem::replace(&mut self.members[other].leader, leader);
        self.members[one].data = std::mem::replace(&mut self.members[other].data, data);
    }
}

impl<T> std::ops::Index<Node> for Blobs<T> {
    type Output = T;

    #[inline]
    fn index(&self, node: Node) -> &T {
        &self.members[self.members[node].name].data
    }
}

impl<T> std::ops::IndexMut<Node> for Blobs<T> {
    #[inline]
    fn index_mut(&mut self, node: Node) -> &mut T {
        let name = self.members[node].name;
        &mut self.members[name].data
    }
}
