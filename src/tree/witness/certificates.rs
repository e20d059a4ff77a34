//! Which nodes hold a fan, and what each fan relies on.

use super::arcs::Arcs;
use super::budget::Budget;
use super::fan::Hop;
use super::hierarchy::Hierarchy;
use super::stacks::Stacks;
use crate::graph::Node;
use crate::prefetch::prefetch;

/// The number of a fan, from 1.
pub(super) type Serial = u32;
const NO_FAN: Serial = 0;

/// Stands for the head of an arc where a fan ends.
const NOWHERE: Node = Node::new(u32::MAX as usize);

/// As many as fill a cache line.
const WATCHES_IN_A_LINE: usize = 5;

/// One fan's reliance on another node than its owner, and on that node's arc to `head`.
#[derive(Clone, Copy, Debug, Default)]
struct Watch {
    owner: Node,
    serial: Serial,
    head: Node,
}

/// What is kept of a fan's two legs. The second may be [`NOWHERE`].
#[derive(Clone, Copy, Debug)]
struct Fan {
    serial: Serial,
    /// Of the arcs by which it leaves its owner.
    heads: [Node; 2],
    ends: [Node; 2],
    has_inner_nodes: bool,
}

const VACANT: Fan =
    Fan { serial: NO_FAN, heads: [NOWHERE; 2], ends: [NOWHERE; 2], has_inner_nodes: false };

/// The fan that each node holds, and the nodes that lack one.
#[derive(Clone, Debug)]
struct Holders {
    fans: Vec<Fan>,
    /// May also list nodes that have got a fan since, or need none.
    lacking: Vec<Node>,
}

impl Holders {
    #[inline]
    fn is_current(&self, watch: Watch) -> bool {
        self.fans[watch.owner].serial == watch.serial
    }

    #[inline]
    fn revoke(&mut self, node: Node) {
        if std::mem::replace(&mut self.fans[node].serial, NO_FAN) != NO_FAN {
            self.lacking.push(node);
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Certificates {
    holders: Holders,
    /// Those of revoked fans stay until they are met or swept.
    watches: Stacks<Watch, WATCHES_IN_A_LINE>,
    /// Scratch space.
    kept: Vec<Watch>,
    sweep_at: usize,
    issued: Serial,
}

impl Certificates {
    /// No node has a fan yet. Potential roots get theirs first: they lean on no other node, and in
    /// the lowest ranks they are an end for all the others.
    pub(super) fn new(arcs: &Arcs) -> Self {
        let len = arcs.order() + 1;
        let fans = vec![VACANT; len];
        let mut lacking = Vec::with_capacity(len);
        for looped in [false, true] {
            lacking.extend(arcs.nodes().rev().filter(|&node| arcs.has_loop(node) == looped));
        }
        let holders = Holders { fans, lacking };
        Self { holders, watches: Stacks::new(len), kept: Vec::new(), sweep_at: 4 * len, issued: 0 }
    }

    /// Forgets all fans. These nodes get new ones, in this order.
    pub(super) fn restart(&mut self, nodes: &[Node]) {
        self.holders.fans.fill(VACANT);
        self.holders.lacking.clear();
        self.holders.lacking.extend(nodes.iter().rev());
        self.watches.clear();
        self.issued = 0;
    }

    /// Whether the serial numbers have run out, or more than `limit` watches were kept at once.
    #[inline]
    pub(super) fn is_full(&self, limit: usize) -> bool {
        self.issued == Serial::MAX - 1 || self.watches.peak() > limit
    }

    /// A node that needs a fan and has none. It stays listed until it gets one.
    #[inline]
    pub(super) fn next_lacking(&mut self, needs_fan: impl Fn(Node) -> bool) -> Option<Node> {
        let Holders { fans, lacking } = &mut self.holders;
        let is_served = |node: &mut Node| fans[*node].serial != NO_FAN || !needs_fan(*node);
        while lacking.pop_if(is_served).is_some() {}
        lacking.last().copied()
    }

    #[inline]
    pub(super) fn prefetch(&self, node: Node) {
        self.prefetch_fan(node);
        self.watches.prefetch(node);
    }

    #[inline]
    pub(super) fn prefetch_fan(&self, owner: Node) {
        prefetch(&self.holders.fans[owner]);
    }

    /// The owners of the fans that meet the node, or once did.
    #[inline]
    pub(super) fn watchers(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        self.watches.iter(node).map(|watch| watch.owner)
    }

    /// The nodes that may lack a fan, in the order in which they get one.
    #[inline]
    pub(super) fn coming(&self) -> impl Iterator<Item = Node> + Clone {
        self.holders.lacking.iter().rev().copied()
    }

    /// Puts a node with no fan first in line for one.
    #[inline]
    pub(super) fn enlist(&mut self, node: Node) {
        self.holders.lacking.push(node);
    }

    /// Records a fan for the node that [`next_lacking`](Self::next_lacking) gave.
    #[inline]
    pub(super) fn issue(&mut self, owner: Node, legs: [&[Hop]; 2]) -> Serial {
        self.holders.lacking.pop();
        self.issued += 1;
        let serial = self.issued;
        let mut fan = Fan { serial, ..VACANT };
        for (side, leg) in legs.into_iter().enumerate() {
            let Some((own, onward)) = leg.split_last() else { continue };
            (fan.heads[side], fan.ends[side]) = (own.head, leg[0].to);
            for hop in onward {
                fan.has_inner_nodes = true;
                self.watches.push(hop.tail, Watch { owner, serial, head: hop.head });
            }
            // Nothing can come between the owner's own loop and the exit.
            if own.head != owner {
                self.watches.push(leg[0].to, Watch { owner, serial, head: NOWHERE });
            }
        }
        self.holders.fans[owner] = fan;
        if self.watches.peak() > self.sweep_at {
            self.sweep();
        }
        serial
    }

    /// Takes the node's own fan away.
    #[inline]
    pub(super) fn revoke(&mut self, node: Node) {
        self.holders.revoke(node);
    }

    /// Takes away the fans of other nodes that meet this one.
    #[inline]
    pub(super) fn revoke_around(&mut self, node: Node) {
        while let Some(watch) = self.watches.pop(node) {
            if self.holders.is_current(watch) {
                self.holders.revoke(watch.owner);
            }
        }
    }

    /// Follows the contraction of a node's arc to `head`. A leg that took this arc gets shorter, and
    /// one that ended at the node now ends where the arc leads, if it may end there.
    #[inline]
    pub(super) fn follow_contraction(
        &mut self,
        (node, head): (Node, Node),
        tree: &Hierarchy,
        budget: &mut Budget,
    ) {
        let target = tree.target(node, head);
        while let Some(watch @ Watch { owner, .. }) = self.watches.pop(node) {
            budget.spend(1);
            if !self.holders.is_current(watch) || watch.head == head {
                continue;
            }
            let end = tree.lift(target, tree.parent(owner), budget);
            if watch.head == NOWHERE
                && tree.may_end_at(owner, end)
                && (end == tree.parent(owner) || !self.meets(owner, end, budget))
            {
                let ends = &mut self.holders.fans[owner].ends;
                ends[usize::from(ends[0] != node)] = end;
                self.watches.push(end, watch);
            } else {
                self.holders.revoke(owner);
            }
        }
    }

    /// Whether a leg of the owner's fan passes through the node or ends there.
    #[inline]
    fn meets(&self, owner: Node, node: Node, budget: &mut Budget) -> bool {
        let Fan { serial, ends, has_inner_nodes, .. } = self.holders.fans[owner];
        let mut watches = self.watches.iter(node).inspect(|_| budget.spend(1));
        ends.contains(&node) || has_inner_nodes && watches.any(|watch| watch.serial == serial)
    }

    /// Takes away the fan of a node whose rank has fallen, unless its ends are still lower.
    #[inline]
    pub(super) fn revoke_outranked(&mut self, node: Node, tree: &Hierarchy) {
        let Fan { serial, ends, .. } = self.holders.fans[node];
        let holds = |end| end == NOWHERE || tree.may_end_at(node, end);
        if serial != NO_FAN && !ends.into_iter().all(holds) {
            self.holders.revoke(node);
        }
    }

    /// Takes away every fan that uses a dead arc out of the node.
    #[inline]
    pub(super) fn revoke_broken(&mut self, arcs: &Arcs, tail: Node) {
        let is_dead = |head: Node| head != NOWHERE && !arcs.contains(tail, head);
        if self.holders.fans[tail].heads.into_iter().any(is_dead) {
            self.holders.revoke(tail);
        }
        self.review(tail, |watch| is_dead(watch.head));
    }

    /// Revokes the fans whose watch on the node is broken, and counts the watches that are left.
    #[inline]
    fn review(&mut self, node: Node, is_broken: impl Fn(Watch) -> bool) -> usize {
        while let Some(watch) = self.watches.pop(node) {
            match self.holders.is_current(watch) {
                true if is_broken(watch) => self.holders.revoke(watch.owner),
                true => self.kept.push(watch),
                false => {}
            }
        }
        self.kept.drain(..).map(|watch| self.watches.push(node, watch)).count()
    }

    #[cold]
    fn sweep(&mut self) {
        let nodes = (0..self.holders.fans.len()).map(Node::new);
        let kept: usize = nodes.map(|node| self.review(node, |_| false)).sum();
        self.sweep_at = self.watches.peak().max(2 * kept);
    }
}

#[cfg(test)]
impl Certificates {
    pub(super) fn audit(&self, arcs: &Arcs, tree: &Hierarchy) {
        let mut budget = Budget::new(arcs, 1);
        for owner in arcs.nodes().filter(|&node| tree.blobs.is_leader(node)) {
            let Fan { serial, heads, ends, .. } = self.holders.fans[owner];
            let level = tree.parent(owner);
            let watches = |node| self.watches.iter(node).filter(|watch| watch.serial == serial);
            let inner = arcs.nodes().flat_map(|tail| watches(tail).map(move |w| (tail, w.head)));
            let hops = heads.map(|head| (owner, head)).into_iter().chain(inner);
            for (tail, head) in hops.filter(|hop| hop.1 != NOWHERE) {
                let to = tree.lift(tree.target(tail, head), level, &mut budget);
                assert!(
                    arcs.contains(tail, head) && (head == owner || watches(to).next().is_some())
                );
            }
            assert!(serial != NO_FAN && (ends[0] == level || ends[1] != NOWHERE));
            assert!(ends[0] != ends[1] || ends[0] == level);
            assert!(ends.iter().all(|&end| end == NOWHERE || tree.may_end_at(owner, end)));
        }
    }
}
