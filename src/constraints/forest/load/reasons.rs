//! Why the loads cannot be met: a node's load has no way to a root, its possible children cannot
//! bring its load, or the roots cannot carry the forest. O(arcs log nodes) for each node tried.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::LoadVars;
use crate::constraints::forest::ForestVars;
use crate::constraints::integer::cite_excess;
use crate::engine::{Atom, Reason};
use crate::graph::Node;
use crate::stop::spend;

/// The least loads that follow from the fixed arcs, for nodes that are in the forest.
pub(super) struct Burdens<'a> {
    forest: &'a ForestVars,
    loads: &'a LoadVars,
    fathers: Vec<Option<Node>>,
    /// A node's demand and the least loads of its fixed children.
    taken: Vec<u64>,
    least: Vec<u64>,
}

impl<'a> Burdens<'a> {
    pub(super) fn new(forest: &'a ForestVars, loads: &'a LoadVars, reason: &Reason<'_>) -> Self {
        spend(8 * forest.order());
        let father =
            |node| forest.node(reason.value(forest.fathers[node])?).filter(|&up| up != node);
        let fathers: Vec<_> = forest.nodes().map(father).collect();
        let mut waiting = vec![0; forest.order()];
        fathers.iter().flatten().for_each(|&father| waiting[father] += 1);
        let (mut taken, mut least) = (loads.demands.clone(), loads.demands.clone());
        let mut ready: Vec<Node> = forest.nodes().filter(|&node| waiting[node] == 0).collect();
        while let Some(node) = ready.pop() {
            let stated = loads.ranges[node].min.max(reason.min(loads.vars[node]) as u64);
            least[node] = taken[node].max(stated);
            if let Some(father) = fathers[node] {
                taken[father] = taken[father].saturating_add(least[node]);
                waiting[father] -= 1;
                ready.extend((waiting[father] == 0).then_some(father));
            }
        }
        // Nothing is claimed of a circuit's own arcs.
        let fathers = forest.nodes().map(|node| fathers[node].filter(|_| waiting[node] == 0));
        Self { forest, loads, fathers: fathers.collect(), taken, least }
    }

    pub(super) fn explain(&self, reason: &mut Reason<'_>) -> bool {
        let suspects = self.forest.suspects(reason, &self.loads.vars);
        let is_broken_at = |reason: &mut Reason<'_>, node| {
            reason.cite_if_true([self.forest.stays_out(node).atom(), self.is_loaded(node)])
                || reason.attempt(|reason| self.cite_shortage(reason, node))
                || reason.attempt(|reason| self.cite_no_way(reason, node, self.least[node]))
        };
        suspects.iter().any(|&node| is_broken_at(reason, node))
            || reason.attempt(|reason| self.cite_small_roots(reason))
            || suspects
                .iter()
                .any(|&node| reason.attempt(|reason| self.cite_captives(reason, node)))
            || self.forest.cite_rootless(reason)
    }

    fn is_loaded(&self, node: Node) -> Atom {
        Atom::AtLeast(self.loads.vars[node], 1)
    }

    fn cite_presence(&self, reason: &mut Reason<'_>, node: Node) -> bool {
        reason.cite_if_true([self.forest.stays_out(node).denial()])
            || reason.cite_if_true([self.is_loaded(node)])
    }

    /// The node's load is more than its demand and all that may come from its children.
    fn cite_shortage(&self, reason: &mut Reason<'_>, node: Node) -> bool {
        let Self { forest, loads, .. } = self;
        let (mut terms, mut supply) = (Vec::new(), i128::from(loads.demands[node]));
        spend(4 * forest.predecessors.of(node).len());
        for &child in forest.predecessors.of(node) {
            let (var, stated) = (loads.vars[child], loads.ranges[child].max_as_child);
            if reason.cite_if_true([forest.arc(child, node).denial()]) {
                continue;
            }
            if stated <= reason.max(var) as u64 {
                supply += i128::from(stated);
            } else {
                terms.push((-1, var));
            }
        }
        let with_own = terms.iter().copied().chain([(1, loads.vars[node])]);
        let stated = i128::from(loads.ranges[node].min);
        cite_excess(reason, with_own, supply)
            || cite_excess(reason, terms.into_iter(), supply - stated)
                && self.cite_presence(reason, node)
    }

    /// The nodes of the forest that reach a root only through `top` are too heavy for it.
    fn cite_captives(&self, reason: &mut Reason<'_>, top: Node) -> bool {
        let Self { forest, loads, .. } = self;
        let is_free = forest.rooted_in(reason, Some(top));
        let captives = || forest.nodes().filter(|&node| node != top && !is_free[node]);
        let mut load = loads.demands[top];
        for node in captives() {
            if reason.cite_if_true([forest.stays_out(node).denial()]) {
                load += loads.demands[node];
            }
        }
        if load <= self.least[top] || !self.cite_no_way(reason, top, load) {
            return false;
        }
        for node in captives() {
            let leads_out = |value| forest.node(value).is_some_and(|up| up == node || is_free[up]);
            reason.cite_losses(forest.fathers[node], leads_out);
        }
        true
    }

    /// Dijkstra's algorithm gives the least that each node carries if `start`, with this load, lies below it. It never
    /// gets through to a root.
    fn cite_no_way(&self, reason: &mut Reason<'_>, start: Node, load: u64) -> bool {
        let Self { forest, loads, .. } = self;
        let mut queue = BinaryHeap::from([Reverse((load, start))]);
        let (mut is_reached, mut reached) = (vec![false; forest.order()], Vec::new());
        while let Some(Reverse((load, node))) = queue.pop() {
            if std::mem::replace(&mut is_reached[node], true) {
                continue;
            }
            reached.push((node, load));
            let is_stuck = load > loads.ranges[node].max_as_child;
            if load > reason.max(loads.vars[node]) as u64 {
                continue;
            }
            for head in forest.heads_in(reason, node) {
                if head == node {
                    return false;
                }
                let counted = if self.fathers[node].is_some() { self.least[node] } else { 0 };
                let carried = self.taken[head].saturating_sub(counted).saturating_add(load);
                queue.extend((!is_stuck).then_some(Reverse((carried.max(self.least[head]), head))));
            }
        }
        if !self.cite_presence(reason, start) {
            return false;
        }
        for &(node, load) in &reached {
            let var = loads.vars[node];
            if load > reason.max(var) as u64 {
                let limit = (load - 1).min(reason.given_bounds(var).1 as u64);
                reason.cite(Atom::AtMost(var, limit as i64));
            } else if load > loads.ranges[node].max_as_child {
                reason.cite(forest.arc(node, node).denial());
            } else {
                reason.cite_losses(forest.fathers[node], |value| forest.node(value).is_some());
            }
        }
        self.cite_least_loads(reason, reached.into_iter().map(|(node, _)| node).collect());
        true
    }

    /// Cites `taken` and `least` of these nodes.
    fn cite_least_loads(&self, reason: &mut Reason<'_>, tops: Vec<Node>) {
        let Self { forest, loads, .. } = self;
        let mut open: Vec<(Node, bool)> = tops.into_iter().map(|node| (node, true)).collect();
        let mut is_cited = vec![false; forest.order()];
        while let Some((node, is_top)) = open.pop() {
            let least = self.least[node];
            if least > self.taken[node].max(loads.ranges[node].min) {
                reason.cite(Atom::AtLeast(loads.vars[node], least as i64));
            }
            let needs_children = is_top || least <= self.taken[node];
            if !needs_children || std::mem::replace(&mut is_cited[node], true) {
                continue;
            }
            spend(forest.predecessors.of(node).len());
            for &child in forest.predecessors.of(node) {
                if self.fathers[child] == Some(node) && self.least[child] > 0 {
                    reason.cite(forest.arc(child, node).atom());
                    open.push((child, false));
                }
            }
        }
    }

    /// As many of the roomiest roots as there may be trees cannot carry the nodes of the forest.
    fn cite_small_roots(&self, reason: &mut Reason<'_>) -> bool {
        let Self { forest, loads, .. } = self;
        let (mut need, mut rooms) = (0, Vec::new());
        for node in forest.nodes() {
            if loads.demands[node] > 0 && reason.cite_if_true([forest.stays_out(node).denial()]) {
                need += i128::from(loads.demands[node]);
            }
            if !reason.cite_if_true([forest.arc(node, node).denial()]) {
                rooms.push(reason.max(loads.vars[node]));
                reason.cite(Atom::AtMost(loads.vars[node], reason.max(loads.vars[node])));
            }
        }
        rooms.sort_unstable_by_key(|&room| Reverse(room));
        let trees = reason.max(forest.trees);
        reason.cite(Atom::AtMost(forest.trees, trees));
        rooms.iter().take(trees.max(0) as usize).map(|&room| i128::from(room)).sum::<i128>() < need
    }
}
