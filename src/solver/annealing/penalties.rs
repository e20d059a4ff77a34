//! How far a forest is from the rules, and what that costs.

use crate::problem::Range;
use crate::solver::limits::Limits;

/// The families of rules. Each has its own weight.
#[derive(Clone, Copy)]
pub(super) enum Family {
    Trees,
    /// Numbers of children, and required links.
    Children,
    Load,
    Depth,
    Reach,
    Pairs,
    Crossings,
    /// What takes a look at the whole forest.
    Whole,
}

const FAMILIES: usize = Family::Whole as usize + 1;

/// For each family, the sum of the distances to its ranges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Excess([i64; FAMILIES]);

impl Excess {
    #[inline]
    pub(super) fn add(&mut self, family: Family, amount: i64) {
        self.0[family as usize] += amount;
    }

    pub(super) fn of(&self, family: Family) -> i64 {
        self.0[family as usize]
    }

    pub(super) fn set(&mut self, family: Family, amount: i64) {
        self.0[family as usize] = amount;
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        *self == Self::default()
    }
}

/// The distance from a value to a range, in steps of `2^shift`. It is positive for any value outside
/// the range, and small enough to be added up over all nodes.
#[inline]
pub(super) fn distance(range: Range, value: u64, shift: u32) -> i64 {
    let gap = range.min.saturating_sub(value).max(value.saturating_sub(range.max));
    if gap == 0 { 0 } else { (((gap - 1) >> shift).min(1 << 28) + 1) as i64 }
}

/// The price of a unit of excess. It rises while a family is mostly broken, and falls otherwise.
pub(super) struct Weights {
    weights: [f64; FAMILIES],
    /// The excess of a small breach.
    units: [f64; FAMILIES],
    broken: [u32; FAMILIES],
    samples: u32,
}

impl Weights {
    pub(super) fn new(typical_demand: f64, typical_length: f64) -> Self {
        let mut units = [1.0; FAMILIES];
        units[Family::Load as usize] = typical_demand;
        units[Family::Reach as usize] = typical_length;
        Self { weights: [0.0; FAMILIES], units, broken: [0; FAMILIES], samples: 0 }
    }

    /// Makes a small breach of any family cost this much.
    pub(super) fn reset(&mut self, price: f64) {
        self.weights = self.units.map(|unit| price / unit);
    }

    pub(super) fn of(&self, family: Family) -> f64 {
        self.weights[family as usize]
    }

    /// The price of going from one excess to another.
    #[inline]
    pub(super) fn rise(&self, from: &Excess, to: &Excess) -> f64 {
        (0..FAMILIES)
            .map(|family| self.weights[family] * (to.0[family] - from.0[family]) as f64)
            .sum()
    }

    /// The most that mending this family and the later ones could gain.
    #[inline]
    pub(super) fn at_stake(&self, excess: &Excess, first: Family) -> f64 {
        (first as usize..FAMILIES)
            .map(|family| self.weights[family] * excess.0[family] as f64)
            .sum()
    }

    pub(super) fn observe(&mut self, excess: &Excess) {
        self.samples += 1;
        for (broken, &amount) in self.broken.iter_mut().zip(&excess.0) {
            *broken += u32::from(amount > 0);
        }
    }

    /// Moves each weight by `factor`, after what was observed since the last time. No small breach
    /// gets cheaper than `floor`.
    pub(super) fn adapt(&mut self, factor: f64, floor: f64) {
        for ((weight, broken), unit) in
            self.weights.iter_mut().zip(&mut self.broken).zip(self.units)
        {
            let mostly_broken = f64::from(std::mem::take(broken)) > 0.5 * f64::from(self.samples);
            *weight =
                if mostly_broken { *weight * factor } else { (*weight / factor).max(floor / unit) };
        }
        self.samples = 0;
    }
}

impl Limits {
    pub(super) fn distance_to_trees(&self, count: u64) -> i64 {
        let next = self.trees.partition_point(|range| range.max < count);
        let around = self.trees.iter().skip(next.saturating_sub(1)).take(2);
        around.map(|&range| distance(range, count, 0)).min().unwrap_or(1)
    }
}
