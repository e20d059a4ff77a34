//! Capacity cuts, for pricing into the bound.
//!
//! A set of nodes whose demand is more than `k - 1` of them can carry falls into at least `k`
//! pieces, so it holds at most its size less `k` links. Sets that the average of recent relaxed
//! solutions overfills are found by greedy growth from each node.

use super::Share;
use crate::constraints::forest::ForestVars;
use crate::constraints::forest::load::LoadVars;
use crate::engine::State;
use crate::graph::Node;
use crate::stop::spend;

const LARGEST_SET: usize = 128;
/// A smaller excess is within the noise of the average.
const LEAST_EXCESS: f64 = 0.05;

/// A node's demand if it is sure to be in the forest, and the most that it can carry.
#[derive(Clone, Copy, Debug)]
struct DemandAndCapacity {
    demand: u64,
    capacity: u64,
}

/// A set of nodes, in increasing order, and the most links that it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct CapacityCut {
    pub(super) members: Vec<Node>,
    pub(super) most_links: i64,
}

pub(super) struct CapacityCuts {
    nodes: Vec<DemandAndCapacity>,
}

impl CapacityCuts {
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
        Some(Self { nodes })
    }

    /// Cuts that these shares break, the most broken first.
    pub(super) fn separate(&self, shares: &[Share]) -> impl Iterator<Item = CapacityCut> + use<> {
        let order = self.nodes.len();
        let mut neighbours = vec![Vec::new(); order];
        for &Share { tail, head, share } in shares {
            neighbours[tail].push((head, share));
            neighbours[head].push((tail, share));
        }
        let mut pull = vec![0.0; order];
        let seeds = (0..order).map(Node::new);
        let mut found: Vec<_> =
            seeds.flat_map(|seed| self.grow(seed, &neighbours, &mut pull)).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, cut)| cut)
    }

    /// Adds the most attached node again and again. Returns, for each number of pieces, the set
    /// with the largest excess. `pull` is all zeros before and after.
    fn grow(
        &self,
        seed: Node,
        neighbours: &[Vec<(Node, f64)>],
        pull: &mut [f64],
    ) -> Vec<(f64, CapacityCut)> {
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
            (excess, CapacityCut { members, most_links: size as i64 - pieces as i64 })
        };
        best.into_iter().map(cut).collect()
    }
}
