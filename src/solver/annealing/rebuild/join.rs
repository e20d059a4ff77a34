//! The cheapest way to hang one fragment.
//!
//! Any of its nodes near the head may do the hanging, once the path to it is turned round. From all
//! of those at once, Dijkstra's algorithm goes through the nodes that are out, and takes each node's
//! picks only as far as they can still win. It stops at fathers outside the fragment that have room.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::site::Site;
use crate::graph::Node;
use crate::random::Random;
use crate::solver::annealing::current::Current;
use crate::solver::annealing::penalties::{Family, Weights};

/// How many of its nearest nodes a head may step in above.
const INSERTIONS: usize = 10;

/// A node from which the fragment could hang, and the way to it from the head.
#[derive(Clone, Copy)]
struct Label {
    node: Node,
    /// The label before it, which would pick this node at `price`.
    previous: Option<usize>,
    price: i64,
    cost: f64,
}

/// A label's next pick to try, by its place among the nearest.
struct Try {
    cost: f64,
    label: usize,
    rank: usize,
}

#[derive(Clone, Copy)]
enum Way {
    Hang {
        label: usize,
        father: Node,
        price: i64,
    },
    /// Between this node and its father.
    Insert(Node),
    StayOut,
}

pub(super) struct Joiner {
    pub(super) passing: Vec<Node>,
    labels: Vec<Label>,
    tries: BinaryHeap<Try>,
    /// The last search that found each node in its fragment, or passed it.
    seen: Vec<u64>,
    search: u64,
    best: Option<(f64, Way)>,
    /// Of the fragment: its load, and whether all of it has labels.
    load: u64,
    is_whole: bool,
    /// For each kind of cable, its price over the lowest.
    factors: Vec<f64>,
    /// What a unit of load past a limit costs.
    overload_price: f64,
    // These are drawn for each move.
    most_members: usize,
    joins_fragments: bool,
    noise: f64,
    salt: u64,
}

impl Joiner {
    pub(super) fn new(current: &Current<'_>) -> Self {
        let prices = current.arcs.scores.cables().iter().map(|cable| cable.price.to_f64());
        let lowest = prices.clone().next().filter(|&price| price > 0.0);
        let (labels, tries, best, is_whole, joins_fragments) = Default::default();
        Self {
            passing: Vec::new(),
            labels,
            tries,
            seen: vec![0; current.arcs.order()],
            search: 0,
            best,
            load: 0,
            is_whole,
            factors: prices.filter_map(|price| Some(price / lowest?)).collect(),
            most_members: 1,
            joins_fragments,
            overload_price: 0.0,
            noise: 0.0,
            salt: 0,
        }
    }

    pub(super) fn begin(&mut self, site: &Site<'_, '_>, weights: &Weights, random: &mut Random) {
        let current = &site.current;
        // Turning a path round changes its depths and its order past recognition.
        let turns = current.lineage.is_none();
        self.most_members = if turns { 4 << random.below(4) } else { 1 };
        self.joins_fragments = turns && (current.loads.is_none() || random.chance(0.5));
        self.noise = [1e-6, 1e-6, 0.1, 0.4][random.index(4)];
        self.overload_price = current
            .loads
            .as_ref()
            .map_or(0.0, |loads| weights.of(Family::Load) * loads.excess_of_a_unit());
        self.salt = random.below(u64::MAX) | 1;
    }

    pub(super) fn join(
        &mut self,
        site: &mut Site<'_, '_>,
        head: Node,
        allowance: f64,
        random: &mut Random,
    ) -> Option<()> {
        if !site.is_head(head) {
            return Some(());
        }
        (self.search, self.best, self.load) = (self.search + 1, None, site.load(head));
        self.label_members(site, head);
        self.consider_staying_out(site);
        self.consider_insertions(site, head, random);
        self.consider_picks(site, allowance - site.rise() as f64, random);
        site.current.steps += 16 * self.labels.len() as u64;
        match self.best?.1 {
            Way::Hang { label, father, price } => self.hang(site, label, father, price),
            Way::Insert(below) => {
                let (arcs, father) = (&site.current.arcs, site.father(below));
                let (own, of_below) = (arcs.price(head, father)?, arcs.price(below, head)?);
                site.cut(below);
                site.hang(below, head, of_below);
                site.hang(head, father, own);
            }
            Way::StayOut => self.labels.iter().rev().for_each(|label| site.dismiss(label.node)),
        }
        Some(())
    }

    /// What a pick costs with this load.
    #[inline]
    fn cabled(&self, site: &Site<'_, '_>, price: i64, load: u64) -> f64 {
        if self.factors.is_empty() {
            price as f64
        } else {
            price as f64 * self.factors[site.current.arcs.scores.kind_for(load)]
        }
    }

    fn label_members(&mut self, site: &Site<'_, '_>, head: Node) {
        self.labels.clear();
        self.labels.push(Label { node: head, previous: None, price: 0, cost: 0.0 });
        (self.seen[head], self.is_whole) = (self.search, true);
        let mut next = 0;
        while let Some(&Label { node, cost, .. }) = self.labels.get(next) {
            for child in site.children(node) {
                if self.labels.len() >= self.most_members {
                    self.is_whole = false;
                    return;
                }
                match site.current.arcs.price(node, child) {
                    Some(price) if self.seen[child] != self.search => {
                        let (was, below) = (site.current.planned_price_of(child), site.load(child));
                        let cost = cost + self.cabled(site, price, self.load - below)
                            - self.cabled(site, was, below);
                        self.labels.push(Label { node: child, previous: Some(next), price, cost });
                        self.seen[child] = self.search;
                    }
                    found => self.is_whole &= found.is_some(),
                }
            }
            next += 1;
        }
    }

    fn to_beat(&self) -> f64 {
        self.best.map_or(f64::INFINITY, |best| best.0)
    }

    fn consider(&mut self, cost: f64, way: Way) {
        if cost < self.to_beat() {
            self.best = Some((cost, way));
        }
    }

    fn consider_staying_out(&mut self, site: &Site<'_, '_>) {
        let members = || self.labels.iter().map(|label| label.node);
        // A lone node with no prize was called in for others to hang on.
        let is_bait = self.labels.len() == 1 && site.prize(self.labels[0].node) <= 0;
        if self.is_whole && !is_bait && members().all(|node| site.current.arcs.may_stay_out[node]) {
            let saved: i64 =
                members().skip(1).map(|node| site.current.planned_price_of(node)).sum();
            self.consider(
                (members().map(|node| site.prize(node)).sum::<i64>() - saved) as f64,
                Way::StayOut,
            );
        }
    }

    fn consider_insertions(&mut self, site: &mut Site<'_, '_>, head: Node, random: &mut Random) {
        let near = site.current.arcs.nearest(head).len().min(INSERTIONS);
        for rank in 0..near + self.passing.len() {
            let current = &site.current;
            let below = if rank < near {
                current.arcs.nearest(head)[rank].0
            } else {
                self.passing[rank - near]
            };
            if below == site.top()
                || site.father(below) >= site.top()
                || current.spare_children(head) <= 0
            {
                continue;
            }
            let (father, load) = (site.father(below), site.load(below));
            let Some((own, of_below)) =
                current.arcs.price(head, father).zip(current.arcs.price(below, head))
            else {
                continue;
            };
            let cost = self.cabled(site, own, self.load + load)
                + self.cabled(site, of_below - current.planned_price_of(below), load);
            let fits =
                current.most_load(head, false) >= self.load + load && current.lineage.is_none();
            site.current.steps += 8;
            if fits
                && cost < self.to_beat()
                && !blinks(random)
                && let Some(extra) = self.cost_above(site, [head, father], cost)
                && !site.current.plan_is_crossed([head, father], Some(below))
                && !site.current.plan_is_crossed([below, head], Some(below))
            {
                self.consider(cost + extra, Way::Insert(below));
            }
        }
    }

    /// A way through nodes that are out is given up at the cost of `budget`.
    fn consider_picks(&mut self, site: &mut Site<'_, '_>, budget: f64, random: &mut Random) {
        self.tries.clear();
        for label in 0..self.labels.len() {
            if label == 0 || site.current.spare_children(self.labels[label].node) > 0 {
                self.queue(site, label, 0);
            }
        }
        while let Some(Try { cost, label, rank }) =
            self.tries.pop().filter(|next| next.cost < self.to_beat())
        {
            site.current.steps += 20;
            self.queue(site, label, rank + 1);
            let node = self.labels[label].node;
            let (father, price) = site.current.arcs.nearest(node)[rank];
            let (way, is_root) = (Way::Hang { label, father, price }, father == site.top());
            if self.has_seen(father) || site.current.most_load(node, is_root) < self.load {
                continue;
            }
            if is_root {
                if site.current.may_add_tree() {
                    self.consider(cost, way);
                }
            } else if site.current.spare_children(father) <= 0 {
                continue;
            } else if site.is_out(father) {
                if cost - (site.prize(father) as f64) < budget {
                    let cost = (cost - site.prize(father) as f64).max(self.labels[label].cost);
                    self.labels.push(Label { node: father, previous: Some(label), price, cost });
                    self.seen[father] = self.search;
                    self.queue(site, self.labels.len() - 1, 0);
                }
            } else if !blinks(random)
                && let Some(extra) = self.cost_above(site, [node, father], cost)
                && cost + extra < self.to_beat()
                && !site.current.plan_is_crossed([node, father], None)
            {
                self.consider(cost + extra, way);
            }
        }
    }

    #[inline]
    fn has_seen(&self, node: Node) -> bool {
        self.seen.get(node.index()) == Some(&self.search)
    }

    /// Queues a label's first pick from this rank on that leads to a node not yet seen.
    #[inline]
    fn queue(&mut self, site: &Site<'_, '_>, label: usize, rank: usize) {
        let Label { node, cost, .. } = self.labels[label];
        let mut picks = site.current.arcs.nearest(node).iter().enumerate().skip(rank);
        if let Some((rank, &(father, price))) = picks.find(|(_, pick)| !self.has_seen(pick.0)) {
            let own = if father == site.top() {
                price as f64
            } else {
                self.cabled(site, price, self.load)
            };
            let draw = self.salt.wrapping_mul(father.index() as u64 + 1) >> 40;
            let cost = cost + own + own.abs() * self.noise * draw as f64 / (1 << 24) as f64;
            if cost < self.to_beat() {
                self.tries.push(Try { cost, label, rank });
            }
        }
    }

    /// What the fragment's load adds to cables and overloads from `father` up; `None` if that father
    /// lies in the fragment, or if a pick of it at this cost cannot win.
    fn cost_above(
        &mut self,
        site: &mut Site<'_, '_>,
        [child, father]: [Node; 2],
        cost: f64,
    ) -> Option<f64> {
        if self.is_whole && self.joins_fragments && site.current.loads.is_none() {
            return (self.seen[father] != self.search).then_some(0.0);
        }
        let (mut node, mut extra, mut depth) = (father, 0.0, 1);
        loop {
            site.current.steps += 1;
            let (above, load) = (site.father(node), site.load(node));
            if self.seen[node] == self.search {
                self.seen[father] = self.search;
                return None;
            }
            let overload = (load + self.load)
                .saturating_sub(site.current.most_load(node, above == site.top()));
            if overload > 0 {
                extra += self.overload_price * overload.min(self.load) as f64;
                (cost + extra < self.to_beat()).then_some(())?;
            }
            if above >= site.top() {
                let is_shallow = site.current.limits.depth.as_ref().is_none_or(|ranges| {
                    depth + u64::from(site.current.counts[child] > 0) <= ranges[child].max
                });
                return (is_shallow && (above == site.top() || self.joins_fragments))
                    .then_some(extra);
            }
            if !self.factors.is_empty() {
                let price = site.current.planned_price_of(node);
                extra +=
                    self.cabled(site, price, load + self.load) - self.cabled(site, price, load);
            }
            (node, depth) = (above, depth + 1);
        }
    }

    /// Turns round the way from the head to a label, and hangs that on a father.
    fn hang(&mut self, site: &mut Site<'_, '_>, label: usize, father: Node, price: i64) {
        let first = self.labels.len();
        let mut next = Some(label);
        while let Some(position) = next {
            self.labels.push(self.labels[position]);
            next = self.labels[position].previous;
        }
        let way = &self.labels[first..];
        way.iter().rev().for_each(|label| site.cut(label.node));
        way.windows(2).rev().for_each(|pair| site.hang(pair[1].node, pair[0].node, pair[0].price));
        site.hang(way[0].node, father, price);
    }
}

/// Now and then a good place is overlooked, so that the same ruin has many outcomes.
#[inline]
fn blinks(random: &mut Random) -> bool {
    random.below(50) == 0
}

/// The cheapest comes first out of the heap.
impl Ord for Try {
    fn cmp(&self, other: &Self) -> Ordering {
        other.cost.total_cmp(&self.cost).then(self.label.cmp(&other.label))
    }
}

impl PartialOrd for Try {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Try {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Try {}
