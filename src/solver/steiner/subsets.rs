//! The dynamic program of Dreyfus and Wagner over sets of terminals, with pruning.
//!
//! A label is the cheapest tree that joins a set of terminals to a node. The sets come by size: labels
//! of disjoint sets merge at a node, and a Dijkstra search spreads them. A label is dropped if the
//! dual ascent shows that the rest costs too much, or if its set reaches another terminal for less
//! (Hougardy, Silvanus and Vygen). Unpruned, k terminals take 3^k merges at each node.
//!
//! The pruning is only as strong as the score to beat is low. So each pass assumes one close to the
//! bound, and either finds the optimum or raises the bound to it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::ascent::Ascent;
use super::network::{Network, Step, Tree};
use super::translation::Source;
use crate::graph::Node;
use crate::index::index_type;
use crate::problem::Instance;
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;
use crate::stop::spend;

/// It gives up at so many labels, settled and waiting, of some 60 bytes each.
const MOST_LABELS: usize = 4_000_000;
/// It also gives up if a pass with so many leaves three quarters of the gap.
const MANY_LABELS: usize = 100_000;
/// The best of so many dual ascents prunes.
const ROOTS: usize = 12;
/// The tables have an entry for each node and terminal.
const MOST_ENTRIES: usize = 10_000_000;

/// A set of terminals other than the root.
type Set = u64;

index_type! {
    struct LabelId
}

#[derive(Clone, Copy, Debug)]
struct Label {
    node: Node,
    cost: i64,
    /// The label that it extends by an edge, or the two that it merges.
    parts: [Option<LabelId>; 2],
}

/// A settled label, as its node lists it.
#[derive(Clone, Copy, Debug)]
struct Settled {
    set: Set,
    /// What it adds to the ascent's bound at this node. That of a merger is at least the sum.
    excess: i64,
    id: LabelId,
}

pub(in crate::solver) struct Subsets {
    source: Source,
    ascent: Ascent,
    root: Node,
    /// The root is the last.
    terminals: Vec<Node>,
    /// By node, then by terminal: the distance, and what was paid for the terminal's sets that lack the node.
    distances: Vec<Vec<i64>>,
    paid_without: Vec<Vec<i64>>,
    labels: Vec<Label>,
    at_nodes: Vec<Vec<Settled>>,
    /// The sets by size, with the labels that merging has offered them.
    waiting: BTreeMap<(u32, Set), Vec<Label>>,
    waiting_count: usize,
    /// For the set in hand.
    best: Vec<Option<Label>>,
    /// This pass seeks the scores from `floor` to below `floor + width`; the last made so many labels.
    floor: i64,
    width: i64,
    last_effort: usize,
}

/// How far the program has come.
pub(in crate::solver) enum Advance {
    Going,
    GaveUp,
    /// No tree scores lower.
    Bound(i64),
    /// With the picks of an optimum, unless none beats the score that it was given.
    Done(Option<Vec<Option<Node>>>),
}

impl Subsets {
    pub(in crate::solver) const BYTES: u64 = 80 * MOST_LABELS as u64;

    /// `None` unless this is a Steiner problem with few terminals and no prizes.
    pub(in crate::solver) fn new(
        instance: &Instance,
        limits: &Limits,
        scores: &Scores<'_>,
    ) -> Option<Self> {
        let required = instance.optional.iter().filter(|&&optional| !optional).count();
        (required + 2 <= Set::BITS as usize && required * instance.order() <= MOST_ENTRIES)
            .then_some(())?;
        let source = Source::new(instance, limits, scores)?;
        let network = &source.network;
        let mut terminals: Vec<Node> = network.terminals().collect();
        (terminals.len() > 1 && network.nodes().all(|node| network.prize(node) == 0))
            .then_some(())?;
        let bound = |&root: &Node| {
            Ascent::new(network, Some(root), |_, _| {}).map(|ascent| ascent.bound_with(root))
        };
        let root = terminals.iter().copied().take(ROOTS).max_by_key(bound)?;
        terminals.sort_by_key(|&terminal| terminal == root);

        let mut paid_without = vec![vec![0; terminals.len()]; network.order()];
        let mut paid = vec![0; terminals.len()];
        let ascent = Ascent::new(network, Some(root), |members, amount| {
            spend(members.len());
            let terminal = terminals.iter().take_while(|&&other| other != members[0]).count();
            paid[terminal] += amount;
            members.iter().for_each(|&node| paid_without[node][terminal] -= amount);
        })?;
        paid_without
            .iter_mut()
            .for_each(|row| row.iter_mut().zip(&paid).for_each(|(own, all)| *own += all));
        let mut distances = vec![Vec::new(); network.order()];
        for &terminal in &terminals {
            distances
                .iter_mut()
                .zip(distances_from(network, terminal))
                .for_each(|(row, distance)| row.push(distance));
        }
        Some(Self {
            waiting: BTreeMap::new(),
            waiting_count: 0,
            floor: ascent.bound_with(root),
            width: 0,
            last_effort: 0,
            at_nodes: vec![Vec::new(); network.order()],
            best: vec![None; network.order()],
            labels: Vec::new(),
            source,
            ascent,
            root,
            terminals,
            distances,
            paid_without,
        })
    }

    /// Settles the next set, for trees below a score that never rises.
    pub(in crate::solver) fn advance(&mut self, to_beat: i64) -> Advance {
        let Some(((size, set), offers)) = self.waiting.pop_first() else {
            return self.next_pass(to_beat);
        };
        let to_beat = to_beat.min(self.floor + self.width);
        self.waiting_count -= offers.len();
        for id in self.spread(set, offers, to_beat) {
            if size as usize + 1 < self.terminals.len() {
                self.merge(set, id, to_beat);
            } else if self.labels[id].node == self.root {
                return Advance::Done(Some(
                    self.source.picks(&self.source.network, &self.tree(id)),
                ));
            }
        }
        if self.labels.len() + self.waiting_count > MOST_LABELS {
            Advance::GaveUp
        } else {
            Advance::Going
        }
    }

    fn next_pass(&mut self, to_beat: i64) -> Advance {
        self.floor += self.width;
        // No tree has more than all the edges.
        if self.floor >= to_beat.min(self.source.network.constant + self.source.total + 1) {
            return Advance::Done(None);
        }
        let gap = to_beat.saturating_sub(self.floor).min(2 * self.source.total + 1);
        let closed = self.floor - self.ascent.bound_with(self.root);
        if self.labels.len() > MANY_LABELS && closed < gap / 3 {
            return Advance::GaveUp;
        }
        let is_cheap = self.labels.len() <= 3 * self.last_effort.max(self.best.len());
        let width = if self.width == 0 {
            1 + gap.min(self.floor.abs() / 50) / 16
        } else {
            self.width << u32::from(is_cheap)
        };
        self.width = if 2 * gap <= 3 * width { gap } else { width };
        self.last_effort = self.labels.len();
        self.labels.clear();
        self.at_nodes.iter_mut().for_each(Vec::clear);
        let alone = |(bit, &node): (usize, &Node)| {
            ((1, 1 << bit), vec![Label { node, cost: 0, parts: [None; 2] }])
        };
        self.waiting
            .extend(self.terminals[..self.terminals.len() - 1].iter().enumerate().map(alone));
        self.waiting_count = self.waiting.len();
        Advance::Bound(self.floor)
    }

    /// Returns the labels of a set that are worth merging.
    fn spread(&mut self, set: Set, offers: Vec<Label>, to_beat: i64) -> Vec<LabelId> {
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            (0..self.terminals.len()).partition(|&bit| set >> bit & 1 == 1);
        spend(100 + 2 * inside.len() * outside.len());
        let least = |table: &[Vec<i64>], bit: usize| {
            outside.iter().map(|&other| table[self.terminals[other]][bit]).min()
        };
        // The rest of the tree leaves the sets that hold the label's node or another terminal.
        let refunds: Vec<i64> =
            inside.iter().filter_map(|&bit| least(&self.paid_without, bit)).collect();
        let bound = |Label { node, cost, .. }: Label| {
            let refund: i64 = inside
                .iter()
                .zip(&refunds)
                .map(|(&bit, &most)| self.paid_without[node][bit].min(most))
                .sum();
            self.ascent.bound_with(node).saturating_add(cost - refund)
        };
        let gap =
            inside.iter().filter_map(|&bit| least(&self.distances, bit)).min().unwrap_or(i64::MAX);

        let (mut queue, mut touched, mut settled) = (BinaryHeap::new(), Vec::new(), Vec::new());
        let (mut offers, mut way_out) = (offers, i64::MAX);
        loop {
            for label in offers.drain(..) {
                if label.cost <= way_out
                    && self.best[label.node].is_none_or(|known| label.cost < known.cost)
                {
                    touched.push(label.node);
                    self.best[label.node] = Some(label);
                    spend(6 + inside.len());
                    queue.extend(
                        (bound(label) < to_beat).then_some(Reverse((label.cost, label.node))),
                    );
                }
            }
            let Some(Reverse((cost, node))) = queue.pop().filter(|next| next.0.0 <= way_out) else {
                break;
            };
            let Some(label) = self.best[node].filter(|label| label.cost == cost) else { continue };
            spend(20 + outside.len());
            let nearest = outside.iter().map(|&bit| self.distances[node][bit]).fold(gap, i64::min);
            way_out = way_out.min(cost.saturating_add(nearest));
            let id = LabelId::new(self.labels.len());
            self.labels.push(label);
            settled.push(id);
            let further = |step: &Step| Label {
                node: step.to,
                cost: cost + step.cost,
                parts: [Some(id), None],
            };
            offers.extend(self.source.network.steps(node).iter().map(further));
        }
        touched.into_iter().for_each(|node| self.best[node] = None);
        settled
    }

    fn merge(&mut self, set: Set, id: LabelId, to_beat: i64) {
        let Label { node, cost, .. } = self.labels[id];
        let own = self.paid_without[node].iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
        let excess = cost - own.map(|(_, paid)| paid).sum::<i64>();
        let room = to_beat.saturating_sub(self.ascent.bound_with(node).saturating_add(excess));
        spend(self.terminals.len() + self.at_nodes[node].len() / 2);
        for other in
            self.at_nodes[node].iter().filter(|other| other.set & set == 0 && other.excess < room)
        {
            spend(40);
            let (union, cost) = (set | other.set, cost + self.labels[other.id].cost);
            let offers = self.waiting.entry((union.count_ones(), union)).or_default();
            offers.push(Label { node, cost, parts: [Some(id), Some(other.id)] });
            self.waiting_count += 1;
        }
        self.at_nodes[node].push(Settled { set, excess, id });
    }

    fn tree(&self, id: LabelId) -> Tree {
        let (mut tree, mut pending) = (Tree::default(), vec![id]);
        while let Some(id) = pending.pop() {
            tree.nodes.push(self.labels[id].node);
            pending.extend(self.labels[id].parts.into_iter().flatten());
        }
        tree
    }
}

fn distances_from(network: &Network, source: Node) -> Vec<i64> {
    let (mut distances, mut queue) =
        (vec![i64::MAX; network.order()], BinaryHeap::from([Reverse((0, source))]));
    distances[source] = 0;
    while let Some(Reverse((distance, node))) = queue.pop() {
        for step in if distance == distances[node] { network.steps(node) } else { &[] } {
            if distance + step.cost < distances[step.to] {
                distances[step.to] = distance + step.cost;
                queue.push(Reverse((distances[step.to], step.to)));
            }
        }
    }
    distances
}
