//! The branches of many forests, recombined by set partitioning (Rochat and Taillard).
//!
//! A *branch* is a subtree just below a root, or a whole tree where the roots are a choice. Under limits on load, the
//! good branches of the best forest tend to turn up early, each in the company of poor ones.

use std::collections::HashMap;

use super::best::Best;
use super::current::Current;
use super::partition::{Column, Partitioner};
use super::penalties::Weights;
use super::savings::takes_every_root;
use crate::graph::Node;
use crate::random::Random;

/// For each node. A quarter of them are kept after a search.
const MOST_BRANCHES: usize = 200;

/// For each node, at least.
const STEPS_BETWEEN_SEARCHES: u64 = 150_000;

struct Branch {
    /// Each node, and its father.
    picks: Box<[[Node; 2]]>,
    price: i64,
    key: u64,
}

impl Column for Branch {
    #[inline]
    fn rows(&self) -> impl Iterator<Item = Node> {
        self.picks.iter().map(|pick| pick[0])
    }

    #[inline]
    fn price(&self) -> i64 {
        self.price
    }
}

pub(super) struct Pool {
    /// The nodes that belong to a branch, and the others.
    members: Vec<Node>,
    fixed_roots: Vec<Node>,
    /// The key of a set of nodes is the sum of theirs. A clash only loses a branch.
    keys: Vec<u64>,
    branches: Vec<Branch>,
    places: HashMap<u64, usize>,
    partitioner: Partitioner,
    /// The count of steps at its end.
    last_search: u64,
    scratch: Vec<Node>,
}

impl Pool {
    /// `None` unless loads split the forest into branches, and every node is in it.
    pub(super) fn new(current: &Current<'_>, random: &mut Random) -> Option<Self> {
        let arcs = &current.arcs;
        current.loads.as_ref().filter(|_| !arcs.has_optional_nodes)?;
        let are_fixed = takes_every_root(arcs, current.limits);
        let (fixed_roots, members) =
            arcs.nodes().partition(|&node| are_fixed && arcs.price(node, arcs.top).is_some());
        let least_price = |node| arcs.nearest(node).first().map_or(0.0, |pick| pick.1 as f64);
        Some(Self {
            members,
            fixed_roots,
            keys: arcs.nodes().map(|_| random.below(u64::MAX)).collect(),
            branches: Vec::new(),
            places: HashMap::new(),
            partitioner: Partitioner::new(arcs.nodes().map(least_price).collect()),
            last_search: 0,
            scratch: Vec::new(),
        })
    }

    /// Takes the branches of the current forest that break no rule of their own.
    pub(super) fn collect(&mut self, current: &mut Current<'_>) {
        let mut nodes = std::mem::take(&mut self.scratch);
        for index in 0..=self.fixed_roots.len() {
            let above = self.fixed_roots.get(index).copied().unwrap_or(current.arcs.top);
            for &head in current.children.of(above) {
                let is_sound = |node| {
                    !current.is_broken_at(node) && self.fixed_roots.binary_search(&node).is_err()
                };
                nodes.clear();
                nodes.push(head);
                let mut next = 0;
                while let Some(&node) = nodes.get(next).filter(|&&node| is_sound(node)) {
                    nodes.extend(current.children.of(node));
                    next += 1;
                }
                if next == nodes.len() {
                    self.add(current, &nodes);
                }
            }
        }
        self.scratch = nodes;
        current.steps += 6 * self.keys.len() as u64;
    }

    fn add(&mut self, current: &Current<'_>, nodes: &[Node]) {
        let key = nodes.iter().fold(0_u64, |key, &node| key.wrapping_add(self.keys[node]));
        let price = nodes.iter().map(|&node| current.full_price_of(node)).sum();
        let picks = || nodes.iter().map(|&node| [node, current.fathers[node]]).collect();
        match self.places.get(&key) {
            Some(&place) if price < self.branches[place].price => {
                self.branches[place] = Branch { picks: picks(), price, key };
            }
            None if !self.is_full() => {
                self.places.insert(key, self.branches.len());
                self.branches.push(Branch { picks: picks(), price, key });
            }
            _ => {}
        }
    }

    fn is_full(&self) -> bool {
        self.branches.len() >= MOST_BRANCHES * self.members.len()
    }

    /// Now and then, searches for branches that make a better forest than the current one, which must
    /// be the best.
    pub(super) fn recombine(
        &mut self,
        current: &mut Current<'_>,
        best: &mut Best,
        strict: &Weights,
    ) {
        self.collect(current);
        let waited = current.steps - self.last_search;
        if waited < (STEPS_BETWEEN_SEARCHES * self.members.len() as u64).max(self.last_search / 4) {
            return;
        }
        let to_beat = self.members.iter().map(|&node| current.full_price_of(node)).sum();
        let accept = |branches: &[&Branch]| {
            let mut picks = branches.iter().flat_map(|branch| &branch.picks);
            let is_kept = picks.all(|&[node, father]| current.plan(node, father).is_some())
                && current.try_plan_in_full(strict);
            if is_kept {
                best.follow(current, current.changed.iter().copied());
            }
            current.drop_plan();
            is_kept
        };
        self.partitioner.search((&self.members, &self.branches), to_beat, waited / 3, accept);
        current.steps += std::mem::take(&mut self.partitioner.steps);
        self.last_search = current.steps;

        let reduced = |branch: &Branch| self.partitioner.reduced_price(branch);
        self.branches.sort_by_cached_key(|branch| reduced(branch) as i64);
        self.branches.truncate(MOST_BRANCHES / 4 * self.members.len());
        self.places = self.branches.iter().zip(0..).map(|(branch, at)| (branch.key, at)).collect();
    }
}
