//! Nodes with one way out, contracted into the node that they lead to.

use crate::graph::Node;

#[derive(Clone, Copy, Debug)]
struct Contraction {
    node: Node,
    /// The names of the two blobs; the larger one gives its name to the union.
    small: Node,
    large: Node,
    /// The leader that `node` was contracted into.
    target: Node,
}

#[derive(Clone, Copy, Debug)]
struct Member {
    /// The members of a blob form a ring.
    next: Node,
    /// For the member that names a blob, the size of the blob.
    size: u32,
    /// The head of the arc that was contracted.
    father: Option<Node>,
}

/// A blob is one node that is not contracted, its leader, and all that are contracted into it.
/// Contractions are undone last first. Either way costs the size of the smaller blob.
#[derive(Clone, Debug)]
pub(super) struct Blobs {
    names: Vec<Node>,
    /// By name.
    leaders: Vec<Node>,
    members: Vec<Member>,
    contractions: Vec<Contraction>,
}

impl Blobs {
    pub(super) fn new(order: usize) -> Self {
        let names: Vec<Node> = (0..order).map(Node::new).collect();
        let members = names.iter().map(|&next| Member { next, size: 1, father: None }).collect();
        Self { leaders: names.clone(), names, members, contractions: Vec::with_capacity(order) }
    }

    #[inline]
    pub(super) fn leader(&self, node: Node) -> Node {
        self.leaders[self.names[node]]
    }

    /// The head of the node's arc, if that arc is contracted.
    #[inline]
    pub(super) fn father(&self, node: Node) -> Option<Node> {
        self.members[node].father
    }

    #[inline]
    pub(super) fn is_leader(&self, node: Node) -> bool {
        self.father(node).is_none()
    }

    #[inline]
    pub(super) fn are_together(&self, one: Node, other: Node) -> bool {
        self.names[one] == self.names[other]
    }

    #[inline]
    pub(super) fn size(&self, node: Node) -> usize {
        self.members[self.names[node]].size as usize
    }

    /// The nodes in the blob of `first`.
    #[inline]
    pub(super) fn members(&self, first: Node) -> impl Iterator<Item = Node> + '_ {
        ring(&self.members, first)
    }

    /// Contracts a leader into another one, which its arc to `father` leads to.
    pub(super) fn contract(&mut self, node: Node, father: Node, target: Node) {
        let (mut small, mut large) = (self.names[node], self.names[target]);
        if self.members[small].size > self.members[large].size {
            (small, large) = (large, small);
        }
        self.rename(small, large);
        self.splice(small, large);
        self.members[large].size += self.members[small].size;
        self.leaders[large] = target;
        self.members[node].father = Some(father);
        self.contractions.push(Contraction { node, small, large, target });
    }

    /// Undoes the last contraction, and returns its node and its target.
    pub(super) fn release_last(&mut self) -> Option<(Node, Node)> {
        let Contraction { node, small, large, target } = self.contractions.pop()?;
        self.splice(small, large);
        self.rename(small, small);
        self.members[large].size -= self.members[small].size;
        self.leaders[self.names[node]] = node;
        self.members[node].father = None;
        Some((node, target))
    }

    fn rename(&mut self, first: Node, name: Node) {
        ring(&self.members, first).for_each(|member| self.names[member] = name);
    }

    /// Joins two rings, or parts them again.
    fn splice(&mut self, one: Node, other: Node) {
        let next = self.members[one].next;
        self.members[one].next = std::mem::replace(&mut self.members[other].next, next);
    }
}

#[inline]
fn ring(members: &[Member], first: Node) -> impl Iterator<Item = Node> + '_ {
    std::iter::successors(Some(first), move |&node| {
        Some(members[node].next).filter(|&n| n != first)
    })
}
