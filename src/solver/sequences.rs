//! The dynamic program for one path with precedences, from its leaf up (Held and Karp's, over the sets
//! that the precedences allow).
//!
//! A state is a set of nodes with the last of them. Each layer keeps only so many states, the best by
//! the reduced costs of the cheapest assignment, and each pass is wider than the last (Libralesso,
//! Bouhassoun, Cambazard and Jost). So the narrow passes find good paths, the best state dropped gives
//! a bound, and a pass that drops none is a proof. A layer costs its states times the nodes that are
//! free to come next.

use super::limits::Limits;
use super::objective::Scores;
use super::shortcuts::Shortcut;
use crate::graph::Node;
use crate::graph::weighted::{Link, LinkId, Rows, assignment_prices};
use crate::problem::Instance;
use crate::random::Random;
use crate::stop::{Metered, spend};

const LARGEST_ORDER: usize = 1024;
const FIRST_WIDTH: usize = 16;
const WIDENING: usize = 4;
/// A pass keeps at most so many states in all, at 8 bytes each, and so many in a layer.
const MOST_STATES: usize = 30_000_000;
const LARGEST_WIDTH: usize = 1 << 20;
const NO_ARC: i64 = i64::MAX;

/// Sets of nodes, end to end.
#[derive(Clone, Default)]
struct Sets {
    words: Vec<u64>,
    width: usize,
}

impl Sets {
    fn new(order: usize, count: usize) -> Self {
        Self { words: vec![0; count * order.div_ceil(64)], width: order.div_ceil(64) }
    }

    fn get(&self, set: usize) -> &[u64] {
        &self.words[set * self.width..][..self.width]
    }

    fn toggle(&mut self, set: usize, node: Node) {
        self.words[set * self.width + node.index() / 64] ^= 1 << (node.index() % 64);
    }

    fn has(&self, set: usize, node: Node) -> bool {
        self.get(set)[node.index() / 64] >> (node.index() % 64) & 1 == 1
    }

    fn members(&self, set: usize) -> impl Iterator<Item = Node> {
        self.get(set).iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Node::new(64 * at + rest.trailing_zeros() as usize))
        })
    }
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// Of its set, which it shares with its neighbours in the layer.
    hash: u64,
    reduced_cost: i64,
    last: Node,
    /// In the layer before: the state that it extends, and that state's set.
    before: u32,
    set_before: u32,
}

#[derive(Default)]
struct Layer {
    states: Vec<State>,
    /// By set: its nodes, the nodes that may come next, and the end of its states.
    done: Sets,
    free: Sets,
    ends: Vec<usize>,
}

pub(super) struct Sequences {
    order: usize,
    /// A path scores this plus its reduced costs.
    base: i128,
    /// By father, then by child; the extra child is the start of the path, and the extra father its end.
    reduced: Vec<Vec<i64>>,
    below: Sets,
    /// The nodes that each may set free.
    next_above: Vec<Vec<Node>>,
    hashes: Vec<u64>,
    width: usize,
    layer: Layer,
    /// For each layer of this pass, each state's last node and the state that it extends.
    trail: Vec<Vec<(Node, u32)>>,
    least_dropped: i64,
}

/// What a pass has shown.
pub(super) struct Pass {
    pub(super) picks: Option<Vec<Option<Node>>>,
    /// No path that beats the scores that it was given scores lower.
    pub(super) bound: i64,
    pub(super) is_last: bool,
}

impl Sequences {
    pub(super) const BYTES: u64 = (8 * MOST_STATES + 300 * LARGEST_WIDTH) as u64;

    /// `None` unless the instance asks for one path through all its nodes, with precedences.
    pub(super) fn new(instance: &Instance, limits: &Limits, scores: &Scores<'_>) -> Option<Self> {
        let (order, exit) = (instance.order(), Node::new(instance.order()));
        let is_fit = (2..=LARGEST_ORDER).contains(&order) && !limits.precedes.is_empty();
        (is_fit && !instance.optional.contains(&true) && Shortcut::Tour.suits(instance))
            .then_some(())?;
        let is_root = |&node: &Node| instance.graph.find_arc(node, node).is_some();
        let is_one_tree =
            instance.nodes().filter(is_root).count() == 1 || limits.trees.last()?.max <= 1;
        let is_narrow = |node| {
            limits.children_of(node, false).max.max(limits.children_of(node, is_root(&node)).max)
                <= 1
        };
        (is_one_tree && instance.nodes().all(is_narrow)).then_some(())?;

        let (mut below, mut above) = (Sets::new(order, order), Sets::new(order, order));
        for &(low, high) in limits.precedes.iter().metered(4) {
            if !below.has(high.index(), low) {
                below.toggle(high.index(), low);
                above.toggle(low.index(), high);
            }
        }
        let has_between = |low: Node, high: Node| {
            above.get(low.index()).iter().zip(below.get(high.index())).any(|(a, b)| a & b != 0)
        };
        let is_empty = |sets: &Sets, node: Node| sets.members(node.index()).next().is_none();
        let mut links = Vec::new();
        for tail in instance.graph.metered_nodes(8) {
            for (head, weight) in scores.arcs_from(tail) {
                let is_possible = if head == tail {
                    is_empty(&above, tail) && limits.children_of(tail, true).contains(1)
                } else {
                    !below.has(tail.index(), head)
                        && !has_between(tail, head)
                        && limits.children_of(head, is_root(&head)).max > 0
                };
                let head = if head == tail { exit } else { head };
                links.extend(is_possible.then_some(Link {
                    tail,
                    head,
                    weight,
                    id: LinkId::default(),
                }));
            }
        }
        let mut rows = Rows::default();
        rows.index(order, &links);
        let prices = assignment_prices(&links, &rows, &vec![1; order + 1])?;
        // A reduced cost that is cut short still gives a bound.
        let fit = |amount: i128| amount.min((1 << 62) / (order as i128 + 1)) as i64;
        let (mut reduced, mut base) =
            (vec![vec![NO_ARC; order + 1]; order + 1], -prices.iter().sum::<i128>());
        for tail in instance.nodes() {
            let priced = |link: &Link| i128::from(link.weight) + prices[link.head];
            let least = links[rows.of(tail)].iter().map(priced).min()?;
            links[rows.of(tail)]
                .iter()
                .for_each(|link| reduced[link.head][tail] = fit(priced(link) - least));
            base += least;
            if limits.children_of(tail, false).contains(0) {
                reduced[tail][exit] = fit(prices[tail]);
            }
        }
        let next_above = |low: Node| {
            above.members(low.index()).metered(8).filter(|&high| !has_between(low, high)).collect()
        };
        let mut random = Random::new(0);
        let mut sequences = Self {
            order,
            base,
            reduced,
            next_above: instance.nodes().map(next_above).collect(),
            below,
            hashes: instance.nodes().map(|_| random.below(u64::MAX)).collect(),
            width: FIRST_WIDTH,
            layer: Layer::default(),
            trail: Vec::new(),
            least_dropped: i64::MAX,
        };
        sequences.begin_pass();
        Some(sequences)
    }

    fn begin_pass(&mut self) {
        let mut free = Sets::new(self.order, 1);
        let leaves = (0..self.order).filter(|&node| self.below.members(node).next().is_none());
        leaves.for_each(|node| free.toggle(0, Node::new(node)));
        let start = State {
            hash: 0,
            reduced_cost: 0,
            last: Node::new(self.order),
            before: 0,
            set_before: 0,
        };
        self.layer =
            Layer { states: vec![start], done: Sets::new(self.order, 1), free, ends: vec![1] };
        self.trail.clear();
        self.least_dropped = i64::MAX;
    }

    /// Builds one more layer, for paths below a score that never rises.
    pub(super) fn advance(&mut self, to_beat: i64) -> Option<Pass> {
        let limit = (i128::from(to_beat) - self.base).clamp(0, i64::MAX.into()) as i64;
        if self.trail.len() == self.order || self.layer.states.is_empty() {
            return Some(self.end_pass());
        }
        let mut states = self.extensions(limit);
        spend(20 * states.len());
        states.sort_unstable_by_key(|state| state.hash);
        self.trail.push(states.iter().map(|state| (state.last, state.before)).collect());
        self.layer = self.group(states);
        None
    }

    /// The best way to add each free node to each set; the best of those, if they are too many.
    fn extensions(&mut self, mut limit: i64) -> Vec<State> {
        let kept: usize = self.trail.iter().map(Vec::len).sum();
        let width = self
            .width
            .min(4 * (MOST_STATES.saturating_sub(kept)) / (self.order - self.trail.len() + 3))
            .max(1);
        let (Layer { states, free, ends, .. }, mut found) = (&self.layer, Vec::<State>::new());
        let mut thin_out = |found: &mut Vec<State>| {
            spend(4 * found.len());
            let least_dropped =
                found.select_nth_unstable_by_key(width, |state| state.reduced_cost).1.reduced_cost;
            self.least_dropped = self.least_dropped.min(least_dropped);
            found.truncate(width);
            least_dropped
        };
        for (set, &end) in ends.iter().enumerate() {
            let start = set.checked_sub(1).map_or(0, |before| ends[before]);
            for node in free.members(set) {
                spend(4 + end - start);
                let (costs, mut best) = (&self.reduced[node], (limit, start));
                for (before, state) in (start..).zip(&states[start..end]) {
                    let cost = state.reduced_cost.saturating_add(costs[state.last]);
                    best = if cost < best.0 { (cost, before) } else { best };
                }
                if best.0 < limit {
                    let hash = states[start].hash ^ self.hashes[node];
                    found.push(State {
                        hash,
                        reduced_cost: best.0,
                        last: node,
                        before: best.1 as u32,
                        set_before: set as u32,
                    });
                }
            }
            if found.len() > 2 * width {
                limit = thin_out(&mut found);
            }
        }
        if found.len() > width {
            thin_out(&mut found);
        }
        found
    }

    fn group(&self, states: Vec<State>) -> Layer {
        let empty = Sets::new(self.order, 0);
        let (mut done, mut free, mut ends) = (empty.clone(), empty, Vec::new());
        for (at, state) in states.iter().enumerate() {
            spend(10 + done.width);
            let set = ends.len();
            done.words.extend(self.layer.done.get(state.set_before as usize));
            done.toggle(set, state.last);
            if set > 0 && done.get(set) == done.get(set - 1) {
                done.words.truncate(set * done.width);
                ends[set - 1] = at + 1;
                continue;
            }
            ends.push(at + 1);
            free.words.extend(self.layer.free.get(state.set_before as usize));
            free.toggle(set, state.last);
            spend(2 * self.next_above[state.last].len());
            for &node in &self.next_above[state.last] {
                if self
                    .below
                    .get(node.index())
                    .iter()
                    .zip(done.get(set))
                    .all(|(needed, done)| needed & !done == 0)
                {
                    free.toggle(set, node);
                }
            }
        }
        Layer { states, done, free, ends }
    }

    fn end_pass(&mut self) -> Pass {
        let total =
            |state: &State| state.reduced_cost.saturating_add(self.reduced[self.order][state.last]);
        let best =
            self.layer.states.iter().map(total).zip(0..).min().filter(|best| best.0 < NO_ARC);
        let picks = best.map(|(_, mut at): (i64, u32)| {
            let (mut picks, mut above) = (vec![None; self.order], None);
            for layer in self.trail.iter().rev() {
                let (node, before) = layer[at as usize];
                (picks[node], above, at) = (above.or(Some(node)), Some(node), before);
            }
            picks
        });
        let least = best.map_or(i64::MAX, |best| best.0).min(self.least_dropped);
        let bound = if least == i64::MAX {
            least
        } else {
            (self.base + i128::from(least)).clamp(i64::MIN.into(), i64::MAX.into()) as i64
        };
        let is_last = self.least_dropped == i64::MAX || self.width >= LARGEST_WIDTH;
        self.width *= WIDENING;
        self.begin_pass();
        Pass { picks, bound, is_last }
    }
}
