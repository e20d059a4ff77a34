//! The Lagrangian bound of any multipliers, in exact integers (as Neumaier and Shcherbina propose).
//!
//! Each row is priced into the costs, and each group then takes its cheapest open column. It costs a
//! pass over the columns and over the rows that have a multiplier.

use super::{Column, Program};
use crate::stop::{batches, spend};

/// Costs and multipliers are scaled so that a priced cost stays below this in magnitude.
const ROOM: f64 = (1u64 << 61) as f64;
const MOST_BITS: u32 = 40;

/// No choice of open columns that keeps to the rows costs less.
#[derive(Debug, Default)]
pub(crate) struct Bound {
    /// All here are in units of 2^-`bits`.
    bits: u32,
    /// `None` if some group has no open column.
    total: Option<i128>,
    /// By column: its priced cost above that of its group's cheapest open column.
    pub(super) excesses: Vec<i64>,
}

impl Bound {
    pub(crate) fn least_cost(&self) -> i128 {
        self.total.map_or(i128::MAX, |total| -(-total >> self.bits))
    }

    /// The test of whether every choice with a column costs more than `most`.
    pub(crate) fn rules_out(&self, most: i64) -> impl Fn(Column) -> bool {
        let slack = self.total.map_or(i128::MIN, |total| (i128::from(most) << self.bits) - total);
        move |column| i128::from(self.excesses[column]) > slack
    }

    /// Before it is rounded up.
    pub(super) fn roughly(&self) -> f64 {
        self.total.map_or(f64::INFINITY, |total| total as f64 / (1u64 << self.bits) as f64)
    }

    /// In the units of the costs.
    pub(super) fn excess(&self, column: Column) -> f64 {
        self.excesses[column] as f64 / (1u64 << self.bits) as f64
    }
}

impl Program {
    pub(super) fn compute_bound(&mut self) {
        let priced = || {
            let usable = self.rows.iter().filter(|row| row.multiplier.is_normal());
            usable.map(|stored| (stored, stored.multiplier * self.unit))
        };
        // Rounding toward zero keeps the prices within their share of the room.
        let prices: f64 = priced().map(|(_, price)| price.abs()).sum();
        let largest = self.largest_cost as f64 + prices;
        let bits = (1..=MOST_BITS).rev().find(|&bits| largest * (1u64 << bits) as f64 <= ROOM);
        let bits = bits.unwrap_or(0);
        let scale = ((1u64 << bits) as f64).min(ROOM / prices);

        let mut excesses = std::mem::take(&mut self.bound.excesses);
        excesses.clear();
        excesses.extend(batches(self.costs.len()).flatten().map(|at| self.costs[at] << bits));
        let mut total = 0;
        for (stored, price) in priced() {
            let price = (price / stored.largest * scale) as i64;
            total += i128::from(price) * i128::from(stored.range()[usize::from(price < 0)]);
            spend(stored.row.entries.len() / 2);
            for &(column, value) in &stored.row.entries {
                excesses[column] -= price * i64::from(value);
            }
        }
        let mut total = Some(total);
        for group in self.groups() {
            spend(group.len());
            let open = group.clone().filter(|&column| self.is_open[column]);
            let cheapest = open.map(|column| excesses[column]).min();
            total = total.zip(cheapest).map(|(total, cheapest)| total + i128::from(cheapest));
            excesses[group].iter_mut().for_each(|priced| *priced -= cheapest.unwrap_or(0));
        }
        self.bound = Bound { bits, total, excesses };
    }
}
