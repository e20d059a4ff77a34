//! The loads of a changing forest, and what its cables cost. A change costs its [`Region`].

use super::arcs::Arcs;
use super::penalties::distance;
use super::region::Region;
use crate::graph::Node;
use crate::problem::Range;
use crate::solver::limits::Limits;

#[derive(Clone, Copy, Default)]
struct Carried {
    load: u64,
    excess: i64,
    /// Its kind of cable, and what that adds to the price of its pick.
    kind: usize,
    surcharge: i64,
}

pub(super) struct Loads {
    /// The range of each node as a child, and as a root.
    ranges: Vec<[Range; 2]>,
    /// Large demands count in steps of `2^shift`.
    shift: u32,
    pub(super) typical_demand: f64,
    /// About how many nodes one change can give another cable, as a share of all; 0 with no cables.
    pub(super) recabled_share: f64,
    carried: Vec<Carried>,
    /// Earlier values since the last commit.
    log: Vec<(Node, Carried)>,
}

impl Loads {
    /// With every node out; `None` if no rule speaks of loads.
    pub(super) fn new(arcs: &Arcs<'_>, limits: &Limits) -> Option<Self> {
        limits.load.as_ref().or(limits.capacity.as_ref())?;
        let ranges =
            arcs.nodes().map(|node| [limits.load_as_child(node), limits.load_as_root(node)]);
        let demands = &arcs.instance.demands;
        let total = demands.iter().sum::<u64>();
        let mean = (total / demands.len() as u64).max(1);
        let shift = mean.ilog2().saturating_sub(10);
        let largest = arcs.scores.cables().last().map_or(0, |cable| cable.capacity);
        Some(Self {
            ranges: ranges.collect(),
            shift,
            typical_demand: (mean >> shift) as f64,
            recabled_share: (largest as f64 / total.max(1) as f64).min(1.0),
            carried: demands.iter().map(|&load| Carried { load, ..Carried::default() }).collect(),
            log: Vec::new(),
        })
    }

    #[inline]
    pub(super) fn of(&self, node: Node) -> u64 {
        self.carried[node].load
    }

    #[inline]
    pub(super) fn most(&self, node: Node, is_root: bool) -> u64 {
        self.ranges[node][usize::from(is_root)].max
    }

    pub(super) fn surcharge_of(&self, node: Node) -> i64 {
        self.carried[node].surcharge
    }

    /// The excess of one unit of load.
    pub(super) fn excess_of_a_unit(&self) -> f64 {
        1.0 / (1_u64 << self.shift) as f64
    }

    pub(super) fn is_broken_at(&self, node: Node) -> bool {
        self.carried[node].excess > 0
    }

    /// Follows a change from the `old` fathers to the `new`. Returns the rise in excess, and in
    /// surcharges.
    pub(super) fn apply(
        &mut self,
        arcs: &Arcs<'_>,
        region: &Region,
        [old, new]: [&[Node]; 2],
    ) -> (i64, i64) {
        self.log.extend(region.upward.iter().map(|&node| (node, self.carried[node])));
        for &(node, before) in self.log.iter().filter(|entry| region.contains(old[entry.0])) {
            self.carried[old[node]].load -= before.load;
        }
        let (mut excess_rise, mut surcharge_rise) = (0, 0);
        for &(node, before) in &self.log {
            let (father, mut after) = (new[node], self.carried[node]);
            if region.contains(father) {
                self.carried[father].load += after.load;
            }
            let range = self.ranges[node][usize::from(father == arcs.top)];
            after.excess =
                if father == arcs.out { 0 } else { distance(range, after.load, self.shift) };
            if self.recabled_share > 0.0 {
                after.kind = arcs.scores.kind_for(after.load);
                if after.kind != before.kind || father != old[node] {
                    after.surcharge = arcs.surcharge(node, father, after.kind);
                }
            }
            self.carried[node] = after;
            excess_rise += after.excess - before.excess;
            surcharge_rise += after.surcharge - before.surcharge;
        }
        (excess_rise, surcharge_rise)
    }

    /// Keeps or takes back what was applied, and returns the steps that it took.
    pub(super) fn settle(&mut self, keep: bool) -> usize {
        let steps = self.log.len();
        if !keep {
            self.log.iter().for_each(|&(node, before)| self.carried[node] = before);
        }
        self.log.clear();
        steps
    }
}
