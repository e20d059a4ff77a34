//! Capacity cuts, for pricing into the bound.
//!
//! A set of nodes whose demand is more than `k - 1` of them can carry falls into at least `k`
//! pieces, so it holds at most its size less `k` links. Sets that the average of recent relaxed
//! solutions overfills are found by greedy growth from each node.

use crate::constraints::forest::ForestVars;
use crate::constraints::forest::load::LoadVars;
use crate::engine::State;
use crate::graph::Node;
use crate::stop::{Metered, spend};

const WORDS: usize = 8;
/// The most cuts at one time.
pub(super) const SLOTS: usize = 64 * WORDS;
const LARGEST_SET: usize = 128;
/// A smaller excess is within the noise of the average.
const LEAST_EXCESS: f64 = 0.05;

/// A node's demand if it is sure to be in the forest, and the most that it can carry.
#[derive(Clone, Copy, Debug)]
struct DemandAndCapacity {
    demand: u64,
    capacity: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Cut {
    /// In increasing order.
    members: Vec<Node>,
    most_links: i64,
}

pub(super) struct Cuts {
    nodes: Vec<DemandAndCapacity>,
    slots: Vec<Option<Cut>>,
    /// For each node, then the exit, the slots whose set holds it.
    masks: Vec<[u64; WORDS]>,
}

impl Cuts {
    /// For those loads of the forest that break it into the most pieces, if it has any.
    pub(super) fn new(forest: &ForestVars, state: &State) -> Option<Self> {
        let of_node = |loads: &LoadVars, node: Node| {
            let (ranges, roles) = (loads.ranges(state, node), forest.roles(state, node));
            DemandAndCapacity {
                demand: if roles.out { 0 } else { loads.demands[node] },
                capacity: if roles.root { ranges.max_as_root } else { ranges.max_as_child },
            }
        };
        let pieces = |nodes: &Vec<DemandAndCapacity>| -> f64 {
            nodes.iter().map(|node| node.demand as f64 / node.capacity.max(1) as f64).sum()
        };
        let all_loads = forest.loads.borrow();
        let tables =
            all_loads.iter().map(|loads| forest.nodes().map(|n| of_node(loads, n)).collect());
        let nodes = tables.max_by(|one, other| pieces(one).total_cmp(&pieces(other)))?;
        Some(Self { masks: vec![[0; WORDS]; nodes.len() + 1], slots: vec![None; SLOTS], nodes })
    }

    /// Visits the slots whose set holds both ends of a link.
    #[inline]
    pub(super) fn for_each_around(&self, tail: Node, head: Node, mut visit: impl FnMut(usize)) {
        for (word, (one, other)) in self.masks[tail].iter().zip(&self.masks[head]).enumerate() {
            let mut both = one & other;
            while both != 0 {
                visit(64 * word + both.trailing_zeros() as usize);
                both &= both - 1;
            }
        }
    }

    #[inline]
    pub(super) fn most_links(&self, slot: usize) -> i64 {
        self.slots[slot].as_ref().map_or(0, |cut| cut.most_links)
    }

    /// Puts cuts that these shares of links break in place of cuts with no price, and counts them.
    pub(super) fn separate(
        &mut self,
        shares: impl Iterator<Item = (Node, Node, f64)>,
        prices: &[f64],
    ) -> usize {
        let order = self.nodes.len();
        let mut neighbours = vec![Vec::new(); order];
        for (tail, head, share) in
            shares.metered(1).filter(|link| link.1.index() < order && link.2 > 0.0)
        {
            neighbours[tail].push((head, share));
            neighbours[head].push((tail, share));
        }
        let mut pull = vec![0.0; order];
        let seeds = (0..order).map(Node::new);
        let mut found: Vec<_> =
            seeds.flat_map(|seed| self.grow(seed, &neighbours, &mut pull)).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut free = (0..SLOTS).filter(|&slot| prices[slot] == 0.0);
        free.clone().for_each(|slot| self.place(slot, None));
        let mut added = 0;
        for (_, cut) in found {
            spend(SLOTS);
            if !self.slots.iter().flatten().any(|known| *known == cut) {
                let Some(slot) = free.next() else { break };
                self.place(slot, Some(cut));
                added += 1;
            }
        }
        added
    }

    fn place(&mut self, slot: usize, cut: Option<Cut>) {
        let old = std::mem::replace(&mut self.slots[slot], cut);
        for &node in old.iter().chain(&self.slots[slot]).flat_map(|cut| &cut.members) {
            self.masks[node][slot / 64] ^= 1 << (slot % 64);
        }
    }

    /// Adds the most attached node again and again. Returns, for each number of pieces, the set
    /// with the largest excess. `pull` is all zeros before and after.
    fn grow(
        &self,
        seed: Node,
        neighbours: &[Vec<(Node, f64)>],
        pull: &mut [f64],
    ) -> Vec<(f64, Cut)> {
        let mut best: Vec<(f64, usize, u64)> = Vec::new();
        let (mut members, mut fringe) = (Vec::new(), vec![seed]);
        let (mut inside, mut demand, capacity) = (0.0, 0, self.nodes[seed].capacity.max(1));
        while members.len() < LARGEST_SET
            && let Some(next) =
                (0..fringe.len()).max_by(|&a, &b| pull[fringe[a]].total_cmp(&pull[fringe[b]]))
        {
            spend(4 + fringe.len() + neighbours[fringe[next]].len());
            let node = fringe.swap_remove(next);
            members.push(node);
            inside += std::mem::replace(&mut pull[node], f64::NEG_INFINITY);
            for &(other, share) in &neighbours[node] {
                // A stronger carrier, such as a root, would loosen the whole cut.
                if pull[other] == 0.0 && self.nodes[other].capacity <= capacity {
                    fringe.push(other);
                }
                pull[other] += share;
            }
            demand += self.nodes[node].demand;
            let pieces = demand.div_ceil(capacity).min(members.len() as u64);
            let excess = inside - (members.len() as u64 - pieces) as f64;
            if pieces > 1 && excess > LEAST_EXCESS {
                best.pop_if(|last| last.2 == pieces && last.0 < excess);
                if best.last().is_none_or(|last| last.2 != pieces) {
                    best.push((excess, members.len(), pieces));
                }
            }
        }
        for &node in &members {
            pull[node] = 0.0;
            neighbours[node].iter().for_each(|&(other, _)| pull[other] = 0.0);
        }
        let cut = |(excess, size, pieces): (f64, usize, u64)| {
            let mut members = members[..size].to_vec();
            members.sort_unstable();
            (excess, Cut { members, most_links: size as i64 - pieces as i64 })
        };
        best.into_iter().map(cut).collect()
    }
}
