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

/// All that following an arc reads of its head, in one half of a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Member<T> {
    name: Node,
    /// For the member that names a blob, the leader of the blob.
    leader: Node,
    /// The members of a blob form a ring.
    next: Node,
    /// The head of the arc that was contracted.
    father: Node,
    data: T,
}

/// A blob is one node that is not contracted, its leader, and all that are contracted into it.
/// Contractions are undone last first. Either way costs the size of the smaller blob.
///
/// Each node also carries a `T` for the owner, which indexing gives.
#[derive(Clone, Debug)]
pub(super) struct Blobs<T> {
    members: Vec<Member<T>>,
    /// By name.
    sizes: Vec<u32>,
    contractions: Vec<Contraction>,
}

impl<T: Copy> Blobs<T> {
    pub(super) fn new(order: usize, data: T) -> Self {
        let alone = |node| Member { name: node, leader: node, next: node, father: NONE, data };
        let members = (0..order).map(Node::new).map(alone).collect();
        Self { members, sizes: vec![1; order], contractions: Vec::with_capacity(order) }
    }

    #[inline]
    pub(super) fn leader(&self, node: Node) -> Node {
        self.members[self.members[node].name].leader
    }

    /// Has the ways from these nodes to their leaders fetched side by side.
    #[inline]
    pub(super) fn prefetch_leaders(&self, nodes: impl Iterator<Item = Node> + Clone) {
        self.prefetch_all(nodes.clone());
        self.prefetch_all(nodes.clone().map(|node| self.members[node].name));
        self.prefetch_all(nodes.map(|node| self.leader(node)));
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
        self.sizes[self.members[node].name] as usize
    }

    /// The nodes in the blob of `first`.
    #[inline]
    pub(super) fn members(&self, first: Node) -> impl Iterator<Item = Node> + '_ {
        let next = move |&node: &Node| Some(self.members[node].next).filter(|&next| next != first);
        std::iter::successors(Some(first), next)
    }

    /// Contracts a leader into another one, which its arc to `father` leads to.
    pub(super) fn contract(&mut self, node: Node, father: Node, target: Node) {
        let (mut small, mut large) = (self.members[node].name, self.members[target].name);
        if self.sizes[small] > self.sizes[large] {
            (small, large) = (large, small);
        }
        self.rename(small, large);
        self.splice(small, large);
        self.sizes[large] += self.sizes[small];
        self.members[large].leader = target;
        self.members[node].father = father;
        self.contractions.push(Contraction { node, small, large, target });
    }

    /// Undoes the last contraction, and returns its node and its target.
    pub(super) fn release_last(&mut self) -> Option<(Node, Node)> {
        let Contraction { node, small, large, target } = self.contractions.pop()?;
        self.splice(small, large);
        self.rename(small, small);
        self.sizes[large] -= self.sizes[small];
        let name = self.members[node].name;
        self.members[name].leader = node;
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
            node = self.members[node].next;
            if node == first {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn splice(&mut self, one: Node, other: Node) {
        let next = self.members[one].next;
        self.members[one].next = std::mem::replace(&mut self.members[other].next, next);
    }
}

impl<T> std::ops::Index<Node> for Blobs<T> {
    type Output = T;

    #[inline]
    fn index(&self, node: Node) -> &T {
        &self.members[node].data
    }
}

impl<T> std::ops::IndexMut<Node> for Blobs<T> {
    #[inline]
    fn index_mut(&mut self, node: Node) -> &mut T {
        &mut self.members[node].data
    }
}
