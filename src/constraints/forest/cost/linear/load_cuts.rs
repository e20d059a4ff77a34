//! The rows on columns that are indexed by load.
//!
//! What leaves a set of nodes is what enters it plus its demand. Multiplied by a fraction and rounded,
//! that gives the extended capacity cuts of Uchoa, Fukasawa, Lysgaard, Pessoa, Poggi and Andrade; we
//! take the stronger mixed-integer rounding. Greedy growth from random nodes finds the sets, at a cost
//! of the set's size times its fringe.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::columns::{Columns, Pick};
use super::counts::with_predecessors;
use crate::constraints::forest::cost::CostModel;
use crate::constraints::integer::gcd;
use crate::engine::State;
use crate::graph::Node;
use crate::lp::Row;
use crate::random::Random;
use crate::stop::spend;

const LEAST_VIOLATION: f64 = 0.01;
/// The sets that a round grows for each node, at the root and below it.
const TRIES_AT_THE_ROOT: usize = 20;
const TRIES_BELOW: usize = 2;
const MOST_TRIES: usize = 2000;
const LARGEST_SET: usize = 60;
/// A set with less slack than the first may break a finer rounding. At the second, growth ends.
const NEAR: f64 = 0.2;
const FAR: f64 = 1.5;
/// No fraction makes more than this of a full load.
const FINEST: i64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Fraction {
    over: i64,
    under: i64,
}

/// The rounding of a fraction of a set's balance.
#[derive(Clone, Copy)]
struct Rounding {
    fraction: Fraction,
    /// What the multiplied demand has above the last multiple of `under` below it.
    rest: i64,
    least: i64,
}

impl Rounding {
    fn new(fraction @ Fraction { over, under }: Fraction, demand: i64) -> Self {
        let rest = (over * demand - 1).rem_euclid(under) + 1;
        Self { fraction, rest, least: rest * ((over * demand - rest) / under + 1) }
    }

    /// For a load that leaves, or the opposite of one that enters.
    #[inline]
    fn coefficient(&self, load: i32) -> i32 {
        let (scaled, under) = (self.fraction.over as i32 * load, self.fraction.under as i32);
        self.rest as i32 * scaled.div_euclid(under) + scaled.rem_euclid(under).min(self.rest as i32)
    }
}

pub(super) struct LoadCuts {
    costs: Rc<CostModel>,
    demands: Vec<i64>,
    /// Whether a node never carries more than the capacity, as a root might.
    is_limited: Vec<bool>,
    most_children: Vec<i64>,
    fractions: Vec<Fraction>,
}

impl LoadCuts {
    pub(super) fn new(costs: &Rc<CostModel>, state: &State, columns: &Columns) -> Option<Self> {
        let (index, forest) = (columns.index.as_ref()?, &costs.forest);
        let capacity = index.capacity;
        // Every small denominator; of a large capacity, some that are close to it.
        let unders = (1..=24).map(|part| {
            if capacity <= 24 { part.min(capacity + 1) } else { capacity * part.max(16) / 24 }
        });
        let mut fractions = Vec::new();
        for under in unders.chain([capacity + 1]) {
            for over in (1..under.max(2)).take_while(|over| over * capacity <= FINEST * under) {
                let common = gcd(over.into(), under.into()) as i64;
                fractions.push(Fraction { over: over / common, under: under / common });
            }
        }
        fractions.sort_unstable();
        fractions.dedup();
        // A root that nothing can bind would make every set around it slack.
        let is_limited = |node| {
            let roles = forest.roles(state, node);
            state.max(index.loads.vars[node]) <= capacity && (roles.child || roles.out)
        };
        Some(Self {
            costs: Rc::clone(costs),
            demands: index.loads.demands.iter().map(|&demand| demand as i64).collect(),
            is_limited: forest.nodes().map(is_limited).collect(),
            most_children: forest.nodes().map(|node| forest.most_children(state, node)).collect(),
            fractions,
        })
    }

    /// A node's load is its demand and its children's loads: one row, or two where a column has several loads.
    pub(super) fn conservation(&self, columns: &Columns) -> impl Iterator<Item = Row> {
        self.costs.forest.nodes().flat_map(move |node| {
            let row = |out: usize, range| {
                let load = |pick: &Pick| {
                    if pick.node == node { pick.loads[out] } else { -pick.loads[1 - out] }
                };
                self.row_at(columns, node, range, load)
            };
            let demand = self.demands[node];
            let (enough, not_more) = (row(1, [demand, i64::MAX]), row(0, [i64::MIN, demand]));
            if enough.entries == not_more.entries {
                vec![Row { most: demand, ..enough }]
            } else {
                vec![enough, not_more]
            }
        })
    }

    fn row_at(
        &self,
        columns: &Columns,
        node: Node,
        range: [i64; 2],
        coefficient: impl Fn(&Pick) -> i32,
    ) -> Row {
        let touches = |pick: &Pick| pick.node == node || pick.father == Some(node);
        columns.row_by_load(with_predecessors(&self.costs, node), range, touches, coefficient)
    }

    /// A node has no more children with at least some load than its own load has room for (Gouveia
    /// and Martins), or than it may have.
    pub(super) fn at_nodes(
        &self,
        columns: &Columns,
        support: &[(Pick, f64)],
    ) -> impl Iterator<Item = Row> {
        let around = self.around(support);
        self.costs.forest.nodes().filter_map(move |node| {
            let coefficient = move |pick: &Pick, least: i32| {
                if pick.node != node {
                    return -i32::from(pick.loads[0] >= least);
                }
                let room = (i64::from(pick.loads[1]) - self.demands[node]) / i64::from(least);
                room.min(self.most_children[node]) as i32
            };
            spend(4 + around[node].len().pow(2));
            let sum = |least| {
                around[node]
                    .iter()
                    .map(|(p, share)| f64::from(coefficient(p, least)) * share)
                    .sum::<f64>()
            };
            let loads =
                around[node].iter().filter(|(pick, _)| pick.node != node && pick.loads[0] > 0);
            let (sum, least) = loads
                .map(|(p, _)| (sum(p.loads[0]), p.loads[0]))
                .min_by(|a, b| a.0.total_cmp(&b.0))?;
            (sum < -LEAST_VIOLATION)
                .then(|| self.row_at(columns, node, [0, i64::MAX], |pick| coefficient(pick, least)))
        })
    }

    /// By node, the picks with a share that leave it or enter it.
    fn around(&self, support: &[(Pick, f64)]) -> Vec<Vec<(Pick, f64)>> {
        let mut around = vec![Vec::new(); self.demands.len()];
        for &(pick, share) in support {
            pick.head()
                .into_iter()
                .chain([pick.node])
                .for_each(|end| around[end].push((pick, share)));
        }
        around
    }

    /// Extended capacity cuts, the most broken first.
    pub(super) fn around_sets(
        &self,
        columns: &Columns,
        support: &[(Pick, f64)],
        is_root: bool,
        random: &mut Random,
    ) -> impl Iterator<Item = Row> {
        let around = self.around(support);
        let seeds: Vec<Node> =
            self.costs.forest.nodes().filter(|&node| self.is_limited[node]).collect();
        let tries = seeds.len() * if is_root { TRIES_AT_THE_ROOT } else { TRIES_BELOW };
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        let mut is_member = vec![false; self.demands.len()];
        for _ in 0..tries.min(MOST_TRIES) {
            let (seed, fraction) = (
                seeds[random.index(seeds.len())],
                self.fractions[random.index(self.fractions.len())],
            );
            let members = self.grow(seed, fraction, &around, &mut is_member);
            if !members.is_empty() && seen.insert(members.clone()) {
                found.extend(self.best_rounding(&members, &around).map(|best| (best, members)));
            }
        }
        found.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));
        found.into_iter().map(move |((_, rounding), members)| {
            members.iter().for_each(|&node| is_member[node] = true);
            let crosses =
                |pick: &Pick| is_member[pick.node] != pick.head().is_some_and(|up| is_member[up]);
            let coefficient =
                |pick: &Pick| rounding.coefficient(signed_load(pick, is_member[pick.node]));
            let row = columns.row_by_load(
                self.costs.forest.nodes(),
                [rounding.least, i64::MAX],
                crosses,
                coefficient,
            );
            members.iter().for_each(|&node| is_member[node] = false);
            row
        })
    }

    /// Adds again and again the node that leaves the least slack when loads are rounded to whole
    /// numbers. Returns the best of those sets in increasing order, or none if all are far from broken.
    fn grow(
        &self,
        seed: Node,
        Fraction { over, under }: Fraction,
        around: &[Vec<(Pick, f64)>],
        is_member: &mut [bool],
    ) -> Vec<Node> {
        let fraction = over as f64 / under as f64;
        let up = |load: i64| ((load as f64 * fraction + 1.0 - 1e-9) as i64) as f64;
        let down = |load: i32| ((f64::from(load) * fraction + 1e-9) as i64) as f64;
        let alone = |node: Node| {
            let term = |pick: &Pick| {
                if pick.node == node { up(pick.loads[1].into()) } else { -down(pick.loads[0]) }
            };
            around[node].iter().map(|(pick, share)| term(pick) * share).sum::<f64>()
        };
        // Each node of the fringe with what it would add to the sum.
        let (mut members, mut fringe) = (Vec::new(), vec![(seed, alone(seed))]);
        let (mut sum, mut demand, mut best) = (0.0, 0, (NEAR, 0));
        while members.len() < LARGEST_SET && !fringe.is_empty() {
            let slack = |&(node, gain): &(Node, f64)| sum + gain - up(demand + self.demands[node]);
            let rated = fringe.iter().map(slack).enumerate();
            let (next, slack) =
                rated.fold((0, f64::INFINITY), |best, one| if one.1 < best.1 { one } else { best });
            if slack > FAR {
                break;
            }
            let (node, gain) = fringe.swap_remove(next);
            spend(8 + 3 * fringe.len() + 10 * around[node].len());
            (sum, demand, is_member[node]) = (sum + gain, demand + self.demands[node], true);
            members.push(node);
            if slack < best.0 - 1e-6 {
                best = (slack, members.len());
            }
            for (pick, share) in &around[node] {
                let other = if pick.node == node { pick.head() } else { Some(pick.node) };
                let Some(other) =
                    other.filter(|&other| self.is_limited[other] && !is_member[other])
                else {
                    continue;
                };
                let at = fringe.iter().position(|known| known.0 == other).unwrap_or_else(|| {
                    fringe.push((other, alone(other)));
                    fringe.len() - 1
                });
                fringe[at].1 -= share * (up(pick.loads[1].into()) - down(pick.loads[0]));
            }
        }
        members.iter().for_each(|&node| is_member[node] = false);
        members.truncate(best.1);
        members.sort_unstable();
        members
    }

    /// The rounding that a set breaks most, and by how much.
    fn best_rounding(
        &self,
        members: &[Node],
        around: &[Vec<(Pick, f64)>],
    ) -> Option<(f64, Rounding)> {
        let is_member = |node: Node| members.binary_search(&node).is_ok();
        let picks = members.iter().flat_map(|&node| &around[node]);
        let crossing =
            picks.filter(|(pick, _)| is_member(pick.node) != pick.head().is_some_and(is_member));
        let mut loads: Vec<_> = crossing
            .map(|(pick, share)| (signed_load(pick, is_member(pick.node)), *share))
            .collect();
        loads.sort_unstable_by_key(|load| load.0);
        loads.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        spend(40 * members.len() + 3 * self.fractions.len() * (4 + loads.len()));
        let demand = members.iter().map(|&node| self.demands[node]).sum();
        let rate = |&fraction: &Fraction| {
            let rounding = Rounding::new(fraction, demand);
            let sum: f64 = loads
                .iter()
                .map(|&(load, share)| f64::from(rounding.coefficient(load)) * share)
                .sum();
            // With no rest nothing is rounded, and the row is in units of load.
            let fullest = fraction.over * loads.last().map_or(1, |load| load.0.max(1).into());
            let scale = if rounding.rest == fraction.under { fullest } else { rounding.rest };
            ((rounding.least as f64 - sum) / scale as f64, rounding)
        };
        self.fractions
            .iter()
            .map(rate)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|best| best.0 > LEAST_VIOLATION)
    }
}

/// The most that a pick across a set's border can take out of the set.
fn signed_load(pick: &Pick, leaves: bool) -> i32 {
    if leaves { pick.loads[1] } else { -pick.loads[0] }
}
