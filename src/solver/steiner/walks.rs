//! The reductions that find another way nearby, by a Dijkstra search on a budget.
//!
//! A way's *peak* is the most that it can cost to join any two of its nodes that are in a tree with
//! none between: its length starts again at a terminal, and falls by each prize. That is Duin and
//! Volgenant's special distance, with the prizes of Rehfeldt and Koch.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{EdgeId, Network, Step};
use crate::graph::Node;
use crate::stop::spend;

/// A search looks at so many edges, and so many more for each edge of its start.
const BUDGET: usize = 150;
const BUDGET_PER_EDGE: usize = 12;

#[derive(Clone, Copy, Debug)]
struct Label {
    /// On leaving the node.
    length: i64,
    peak: i64,
    first: EdgeId,
    is_settled: bool,
}

/// What a way gains at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gains {
    /// Only tolls count.
    Nothing,
    /// Two ways may share a node, and must not both count its prize.
    Terminals,
    Prizes,
}

pub(super) struct Walks {
    labels: Vec<Option<Label>>,
    labelled: Vec<Node>,
    queue: BinaryHeap<Reverse<(i64, Node)>>,
}

impl Walks {
    pub(super) fn new(order: usize) -> Self {
        Self { labels: vec![None; order], labelled: Vec::new(), queue: BinaryHeap::new() }
    }

    /// Shows `arrive` ways from a node whose peaks are within a limit, each by its last node, its peak
    /// and its first edge. None passes through the node that is avoided.
    fn search(
        &mut self,
        network: &Network,
        [start, avoided]: [Node; 2],
        (limit, gains): (i64, Gains),
        mut arrive: impl FnMut(Node, i64, EdgeId),
    ) {
        self.labelled.drain(..).for_each(|node| self.labels[node] = None);
        self.queue.clear();
        let mut budget = BUDGET + BUDGET_PER_EDGE * network.degree(start).min(200);
        let mut from = Some((start, None::<Label>));
        while let Some((node, label)) = from {
            budget = budget.saturating_sub(network.degree(node));
            for &Step { to, edge, cost } in network.steps(node) {
                let reach = label.map_or(0, |label| label.length) + cost;
                if reach > limit || to == start || to == avoided {
                    continue;
                }
                spend(4);
                let (peak, first) = label.map_or((reach, edge), |l| (l.peak.max(reach), l.first));
                arrive(to, peak, first);
                let gain = match gains {
                    Gains::Prizes => network.worth(to),
                    Gains::Terminals if network.is_terminal(to) => i64::MAX,
                    Gains::Terminals | Gains::Nothing => -network.toll(to),
                };
                let new = Label { length: reach - gain.min(reach), peak, first, is_settled: false };
                let key = |label: Label| label.length + label.peak;
                match self.labels[to] {
                    Some(old) if old.is_settled || key(old) <= key(new) => continue,
                    Some(_) => {}
                    None => self.labelled.push(to),
                }
                self.labels[to] = Some(new);
                self.queue.push(Reverse((key(new), to)));
            }
            from = if budget > 0 { self.settle_next() } else { None };
        }
    }

    fn settle_next(&mut self) -> Option<(Node, Option<Label>)> {
        loop {
            let Reverse((_, node)) = self.queue.pop()?;
            let label = self.labels[node].as_mut()?;
            if !std::mem::replace(&mut label.is_settled, true) {
                return Some((node, Some(*label)));
            }
        }
    }

    /// An edge goes if another way between its ends has no higher peak.
    pub(super) fn remove_long_edges(&mut self, network: &mut Network) {
        let (mut direct, mut beaten) = (vec![None::<Step>; network.order()], Vec::new());
        for node in network.all_nodes() {
            let Some(longest) = network.steps(node).iter().map(|step| step.cost).max() else {
                continue;
            };
            let steps = network.steps(node).to_vec();
            steps.iter().for_each(|&step| direct[step.to] = Some(step));
            self.search(network, [node; 2], (longest, Gains::Prizes), |to, peak, first| {
                let step = direct[to].take_if(|step| step.edge != first && peak <= step.cost);
                beaten.extend(step.map(|step| (step.edge, first)));
            });
            steps.iter().for_each(|step| direct[step.to] = None);
            for (edge, first) in beaten.drain(..) {
                // Two edges must not each give way to the other.
                if network.has_edge(first) {
                    network.remove_edge(edge);
                }
            }
        }
    }

    /// A node with three edges and no prize gives way to edges between its neighbours, if two other
    /// ways join them at no more than all three edges.
    pub(super) fn bypass_forks(&mut self, network: &mut Network, dearest: i64) {
        for node in network.all_nodes() {
            let &[a, b, c] = network.steps(node) else { continue };
            if network.worth(node) > 0 {
                continue;
            }
            let (pairs, star) =
                ([[a, b], [b, c], [c, a]], a.cost + b.cost + c.cost + network.toll(node));
            let through = pairs.map(|[one, other]| one.cost + other.cost + network.toll(node));
            let mut around = [i64::MAX; 3];
            for (side, start) in [a, b, c].into_iter().enumerate() {
                let limit = through[side].max(through[(side + 2) % 3]);
                self.search(network, [start.to, node], (limit, Gains::Terminals), |to, peak, _| {
                    for (pair, other) in [(side, 1), ((side + 2) % 3, 0)] {
                        if pairs[pair][other].to == to {
                            around[pair] = around[pair].min(peak);
                        }
                    }
                });
            }
            let mut best = [0, 1, 2].map(|pair| around[pair].min(through[pair]));
            best.sort_unstable();
            if best[0] + best[1] <= star && star <= dearest {
                for pair in (0..3).filter(|&pair| through[pair] < around[pair]) {
                    network.add_bypass(node, pairs[pair]);
                }
                network.remove_node(node);
            }
        }
    }

    /// A terminal's cheapest edge is taken if it leads on to another terminal at no more than the
    /// second cheapest: the nearest vertex test.
    pub(super) fn take_nearest(&mut self, network: &mut Network) {
        for node in network.all_nodes() {
            if !network.is_terminal(node) || network.degree(node) < 2 {
                continue;
            }
            let mut steps = network.steps(node).to_vec();
            let (&mut [nearest], second, _) = steps.select_nth_unstable_by_key(1, |step| step.cost)
            else {
                continue;
            };
            let (limit, mut leads_on) =
                (second.cost - nearest.cost - network.toll(nearest.to), false);
            self.search(network, [nearest.to, node], (limit, Gains::Nothing), |to, _, _| {
                leads_on |= network.is_terminal(to);
            });
            if leads_on {
                network.contract(nearest.edge);
            }
        }
    }

    /// Nodes from which the way to this one costs no more than its prize: a tree with one of them is
    /// no worse with it too.
    pub(super) fn followers(&mut self, network: &Network, node: Node) -> Vec<Node> {
        let mut followers = Vec::new();
        self.search(network, [node; 2], (network.prize(node), Gains::Nothing), |to, _, _| {
            followers.push(to)
        });
        followers
    }
}
