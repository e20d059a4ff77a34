//! Which nodes hold a fan, and what each fan relies on.

use super::arcs::Arcs;
use super::fan::Hop;
use super::lists::Lists;
use crate::graph::Node;
use crate::prefetch::prefetch;

/// The number of a fan, from 1.
pub(super) type Serial = u32;
const NO_FAN: Serial = 0;

/// Stands for the head of an arc where a fan ends.
const NOWHERE: Node = Node::new(u32::MAX as usize);

/// One fan's reliance on another node than its owner, and on that node's arc to `head`.
#[derive(Clone, Copy, Debug)]
struct Watch {
    owner: Node,
    serial: Serial,
    head: Node,
}

/// The fan that each node holds, and the nodes that lack one.
#[derive(Clone, Debug)]
struct Holders {
    /// Each fan with the heads of the arcs by which it leaves its owner.
    fans: Vec<(Serial, [Node; 2])>,
    /// May also list nodes that have got a fan since, or need none.
    lacking: Vec<Node>,
}

impl Holders {
    #[inline]
    fn is_current(&self, watch: Watch) -> bool {
        self.fans[watch.owner].0 == watch.serial
    }

    #[inline]
    fn revoke(&mut self, node: Node) {
        if std::mem::replace(&mut self.fans[node].0, NO_FAN) != NO_FAN {
            self.lacking.push(node);
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Certificates {
    holders: Holders,
    /// Those of revoked fans stay until they are met or swept.
    watches: Lists<Watch>,
    sweep_at: usize,
    issued: Serial,
}

impl Certificates {
    /// No node has a fan yet. Potential roots get theirs first: they lean on no other node, and in
    /// the lowest ranks they are an end for all the others.
    pub(super) fn new(arcs: &Arcs) -> Self {
        let len = arcs.order() + 1;
        let fans = vec![(NO_FAN, [NOWHERE; 2]); len];
        let mut lacking = Vec::with_capacity(len);
        for looped in [false, true] {
            lacking.extend(arcs.nodes().rev().filter(|&node| arcs.has_loop(node) == looped));
        }
        let holders = Holders { fans, lacking };
        Self { holders, watches: Lists::new(len, 4 * len), sweep_at: 8 * len, issued: 0 }
    }

    /// Forgets all fans. These nodes get new ones, in this order.
    pub(super) fn restart(&mut self, nodes: &[Node]) {
        self.holders.fans.fill((NO_FAN, [NOWHERE; 2]));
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
        while lacking.pop_if(|&mut node| fans[node].0 != NO_FAN || !needs_fan(node)).is_some() {}
        lacking.last().copied()
    }

    #[inline]
    pub(super) fn prefetch(&self, node: Node) {
        prefetch(&self.holders.fans[node]);
        self.watches.prefetch(node);
    }

    /// The next few that may lack a fan.
    #[inline]
    pub(super) fn coming(&self) -> &[Node] {
        &self.holders.lacking[self.holders.lacking.len().saturating_sub(8)..]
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
        let mut heads = [NOWHERE; 2];
        for (leg, head) in legs.into_iter().zip(&mut heads) {
            let Some((own, onward)) = leg.split_last() else { continue };
            *head = own.head;
            for hop in onward {
                self.watches.push(hop.tail, Watch { owner, serial, head: hop.head });
            }
            // Nothing can come between a loop and the exit.
            if leg[0].head != leg[0].tail {
                self.watches.push(leg[0].to, Watch { owner, serial, head: NOWHERE });
            }
        }
        self.holders.fans[owner] = (serial, heads);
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

    /// Takes away every fan that uses a dead arc out of the node.
    #[inline]
    pub(super) fn revoke_broken(&mut self, arcs: &Arcs, tail: Node) {
        let is_dead = |head: Node| head != NOWHERE && !arcs.contains(tail, head);
        if self.holders.fans[tail].1.into_iter().any(is_dead) {
            self.holders.revoke(tail);
        }
        self.watches.retain(tail, |watch| {
            if self.holders.is_current(watch) && is_dead(watch.head) {
                self.holders.revoke(watch.owner);
            }
            self.holders.is_current(watch)
        });
    }

    #[cold]
    fn sweep(&mut self) {
        let mut kept = 0;
        for node in (0..self.holders.fans.len()).map(Node::new) {
            self.watches.retain(node, |watch| {
                kept += usize::from(self.holders.is_current(watch));
                self.holders.is_current(watch)
            });
        }
        self.sweep_at = self.watches.peak().max(2 * kept);
    }
}
