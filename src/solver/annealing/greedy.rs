//! A first forest, grown from the roots as in Prim's algorithm: O(arcs log arcs).
//!
//! It keeps to the upper limits where it can, and breaks one only when nothing else can grow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arcs::Arcs;
use crate::graph::{Digraph, Node, Predecessors};
use crate::solver::limits::Limits;
use crate::stop::spend;

/// Which pick comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Growth {
    Cheapest,
    /// Level by level, which meets any upper limits on depth that can be met.
    Shallowest,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pick {
    breaks_a_rule: bool,
    /// The child can take no child, so it would only block the way of others.
    is_dead_end: bool,
    level: u32,
    price: i64,
    child: Node,
    father: Node,
}

#[derive(Clone, Copy, Default)]
struct Placed {
    depth: u32,
    children: u64,
    root: Node,
    /// Its ancestor at depth 1, or itself above that.
    gate: Node,
    /// Exact for roots and gates, which carry the most; otherwise the demands of it and its children.
    load: u64,
    was_forced: bool,
}

struct Greedy<'a> {
    arcs: &'a Arcs<'a>,
    limits: &'a Limits,
    growth: Growth,
    fathers: Vec<Node>,
    placed: Vec<Placed>,
    is_dead_end: Vec<bool>,
    trees: u64,
    /// How many of each node's required ancestors are still to be placed.
    awaited: Vec<usize>,
    /// Each node's best pick so far. The heap may hold worse ones too.
    offered: Vec<Option<Pick>>,
    picks: BinaryHeap<Reverse<Pick>>,
}

/// The forest; `None` if a node that may not stay out reaches no root.
pub(super) fn grow(arcs: &Arcs<'_>, limits: &Limits, growth: Growth) -> Option<Vec<Node>> {
    let order = arcs.order();
    let mut predecessors = Predecessors::default();
    predecessors.compute(order, |node| arcs.instance.graph.successors(node).iter().copied());
    let awaiting =
        Digraph::new(order, limits.precedes.iter().map(|&(below, above)| (above, below)));
    let is_dead_end = |n| predecessors.of(n).is_empty() || limits.children_of(n, false).max == 0;
    let mut greedy = Greedy {
        arcs,
        limits,
        growth,
        fathers: vec![arcs.out; order],
        placed: vec![Placed::default(); order],
        is_dead_end: arcs.nodes().map(is_dead_end).collect(),
        trees: 0,
        awaited: vec![0; order],
        offered: vec![None; order],
        picks: BinaryHeap::new(),
    };
    arcs.nodes().flat_map(|node| awaiting.successors(node)).for_each(|&n| greedy.awaited[n] += 1);
    arcs.nodes().for_each(|node| greedy.offer(node, arcs.top));
    let mut sequence = Vec::with_capacity(order);
    while let Some(Reverse(pick)) = greedy.picks.pop().filter(|_| sequence.len() < order) {
        spend(20);
        if greedy.take(pick) {
            sequence.push(pick.child);
            predecessors.of(pick.child).iter().for_each(|&child| greedy.offer(child, pick.child));
            awaiting.successors(pick.child).iter().for_each(|&below| greedy.release(below));
        }
    }
    greedy.prune(&sequence);
    let is_settled = |node: Node| greedy.fathers[node] != arcs.out || arcs.may_stay_out[node];
    arcs.nodes().all(is_settled).then_some(greedy.fathers)
}

impl Greedy<'_> {
    fn depth_below(&self, father: Node) -> u32 {
        self.placed.get(father.index()).map_or(0, |above| above.depth + 1)
    }

    fn offer(&mut self, child: Node, father: Node) {
        spend(4);
        if self.fathers[child] == self.arcs.out
            && let Some(price) = self.arcs.price(child, father)
        {
            let level =
                if self.growth == Growth::Shallowest { self.depth_below(father) } else { 0 };
            let breaks_a_rule = !self.fits(child, father);
            let is_dead_end = self.is_dead_end[child] && father != self.arcs.top;
            let pick = Pick { breaks_a_rule, is_dead_end, level, price, child, father };
            if self.offered[child].is_none_or(|best| pick < best) {
                self.offered[child] = Some(pick);
                self.picks.push(Reverse(pick));
            }
        }
    }

    /// Offers each father that is placed.
    fn offer_all(&mut self, child: Node) {
        self.offer(child, self.arcs.top);
        let heads = self.arcs.instance.graph.successors(child);
        spend(heads.len());
        for &father in heads {
            if self.fathers[father] != self.arcs.out {
                self.offer(child, father);
            }
        }
    }

    /// One more of the node's required ancestors is placed.
    fn release(&mut self, node: Node) {
        self.awaited[node] -= 1;
        if self.awaited[node] == 0 {
            self.offer_all(node);
        }
    }

    /// The father, its gate and its root, once each.
    fn carriers(&self, father: Node) -> impl Iterator<Item = Node> + use<> {
        let Placed { depth, gate, root, .. } = self.placed[father];
        [root, gate, father].into_iter().take(depth as usize + 1)
    }

    fn fits(&self, child: Node, father: Node) -> bool {
        let Self { arcs, limits, .. } = *self;
        let depth = u64::from(self.depth_below(father));
        if self.awaited[child] > 0 || limits.depth.as_ref().is_some_and(|d| depth > d[child].max) {
            return false;
        }
        if father == arcs.top {
            return limits.trees.last().is_some_and(|range| self.trees < range.max);
        }
        let has_room = |node: Node| {
            let Placed { depth, load, .. } = self.placed[node];
            let range =
                if depth == 0 { limits.load_as_root(node) } else { limits.load_as_child(node) };
            load + arcs.instance.demands[child] <= range.max
        };
        let above = self.placed[father];
        above.children < limits.children_of(father, above.depth == 0).max
            && self.carriers(father).all(has_room)
    }

    /// Makes the pick, unless it is out of date.
    fn take(&mut self, pick: Pick) -> bool {
        let Pick { child, father, breaks_a_rule, .. } = pick;
        if self.offered[child].take_if(|best| *best == pick).is_none() {
            return false;
        }
        if !breaks_a_rule && !self.fits(child, father) {
            self.offer_all(child);
            return false;
        }
        let (depth, load) = (self.depth_below(father), self.arcs.instance.demands[child]);
        let mut placed = Placed {
            depth,
            children: 0,
            root: child,
            gate: child,
            load,
            was_forced: breaks_a_rule,
        };
        if father == self.arcs.top {
            self.trees += 1;
        } else {
            self.carriers(father).for_each(|node| self.placed[node].load += load);
            self.placed[father].children += 1;
            placed.root = self.placed[father].root;
            placed.gate = if depth == 1 { child } else { self.placed[father].gate };
        }
        (self.fathers[child], self.placed[child]) = (father, placed);
        true
    }

    /// Drops the subtrees of optional nodes that do not pay, or that break a rule.
    fn prune(&mut self, top_down: &[Node]) {
        let Arcs { top, out, ref may_stay_out, .. } = *self.arcs;
        let mut is_needed: Vec<bool> = may_stay_out.iter().map(|&may| !may).collect();
        let mut prices = vec![0; self.fathers.len()];
        for &node in top_down.iter().rev() {
            let father = self.fathers[node];
            prices[node] += self.arcs.price(node, father).unwrap_or(0) - self.arcs.prize(node);
            if !is_needed[node] && (prices[node] > 0 || self.placed[node].was_forced) {
                self.fathers[node] = out;
            } else if father != top {
                prices[father] += prices[node];
                is_needed[father] |= is_needed[node];
            }
        }
        for &node in top_down {
            if self.fathers.get(self.fathers[node].index()) == Some(&out) {
                self.fathers[node] = out;
            }
        }
    }
}
