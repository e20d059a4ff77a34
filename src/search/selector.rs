//! The classic variable and value orders.

use std::cmp::Reverse;

use super::{Brancher, Decision};
use crate::engine::{IntVar, Model, State, Trailed};
use crate::random::Random;
use crate::stop::spend;

/// Which unfixed variable to branch on. Ties go to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VarOrder {
    /// The first one.
    Input,
    /// The one with the fewest values.
    FirstFail,
    /// The one with the fewest values for each failure that its constraints have raised.
    DomWdeg,
    /// The one with the most values.
    AntiFirstFail,
    /// The one with the smallest value.
    Smallest,
    /// The one with the largest value.
    Largest,
    /// The one with the widest gap between its two smallest values.
    MaxRegret,
}

/// Which values to try first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueOrder {
    /// The smallest.
    Min,
    /// The largest.
    Max,
    /// A uniform one.
    Random,
    /// The lower half.
    Split,
    /// The upper half.
    ReverseSplit,
    /// Either half, at random.
    RandomSplit,
    /// The middle one by rank; the lower of two.
    Median,
    /// The nearest to the mean of the bounds; the lower of two.
    Middle,
    /// Those before the first gap, or else the lower half.
    Interval,
    /// All but the smallest.
    NotMin,
    /// All but the largest.
    NotMax,
    /// All but the median.
    NotMedian,
    /// All but a uniform one.
    NotRandom,
}

pub(crate) struct Selector {
    vars: Vec<IntVar>,
    /// The variables before this position are fixed.
    first_unfixed: Trailed<usize>,
    var_order: VarOrder,
    value_order: ValueOrder,
    random: Random,
}

impl Selector {
    pub(crate) fn new(
        model: &mut Model,
        vars: &[IntVar],
        (var_order, value_order): (VarOrder, ValueOrder),
        seed: u64,
    ) -> Self {
        let first_unfixed = model.trailed(0);
        Self {
            vars: vars.to_vec(),
            first_unfixed,
            var_order,
            value_order,
            random: Random::new(seed),
        }
    }

    fn pick_var(&self, model: &mut Model) -> Option<IntVar> {
        let state = model.state_mut();
        let mut rest = self.first_unfixed.get(state)..self.vars.len();
        let first = rest.find(|&position| !state.is_fixed(self.vars[position]))?;
        self.first_unfixed.set(state, first);

        let state = model.state();
        spend(if self.var_order == VarOrder::Input { 1 } else { self.vars.len() - first });
        let mut unfixed = self.vars[first..].iter().copied().filter(|&var| !state.is_fixed(var));
        match self.var_order {
            VarOrder::Input => unfixed.next(),
            VarOrder::FirstFail => unfixed.min_by_key(|&var| state.size(var)),
            VarOrder::AntiFirstFail => unfixed.min_by_key(|&var| Reverse(state.size(var))),
            VarOrder::Smallest => unfixed.min_by_key(|&var| state.min(var)),
            VarOrder::Largest => unfixed.min_by_key(|&var| Reverse(state.max(var))),
            VarOrder::MaxRegret => unfixed
                .min_by_key(|&var| state.values(var).nth(1).map(|next| state.min(var) - next)),
            VarOrder::DomWdeg => {
                let ratio = |var| state.size(var) as f64 / model.weighted_degree(var) as f64;
                let rated = unfixed.map(|var| (ratio(var), var));
                rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, var)| var)
            }
        }
    }

    fn split(&mut self, state: &State, var: IntVar) -> Option<Decision> {
        let (min, max) = (state.min(var), state.max(var));
        let middle = (min + max).div_euclid(2);
        let size = state.size(var);
        let ranked = |rank: u64| state.values(var).nth(rank as usize);
        Some(match self.value_order {
            ValueOrder::Min => Decision::Fix(var, min),
            ValueOrder::Max => Decision::Fix(var, max),
            ValueOrder::Random => Decision::Fix(var, ranked(self.random.below(size))?),
            ValueOrder::Median => Decision::Fix(var, ranked((size - 1) / 2)?),
            ValueOrder::Middle => {
                let above = first_rank(size, |rank| ranked(rank) > Some(middle));
                let (low, high) = (ranked(above - 1)?, ranked(above)?);
                Decision::Fix(var, if low - min >= max - high { low } else { high })
            }
            ValueOrder::NotMin => Decision::Remove(var, min),
            ValueOrder::NotMax => Decision::Remove(var, max),
            ValueOrder::NotRandom => Decision::Remove(var, ranked(self.random.below(size))?),
            ValueOrder::NotMedian => Decision::Remove(var, ranked((size - 1) / 2)?),
            ValueOrder::Interval => {
                let run = first_rank(size, |rank| ranked(rank) != Some(min + rank as i64));
                Decision::AtMost(var, if run < size { ranked(run - 1)? } else { middle })
            }
            ValueOrder::RandomSplit if self.random.chance(0.5) => Decision::AtMost(var, middle),
            ValueOrder::Split => Decision::AtMost(var, middle),
            ValueOrder::ReverseSplit | ValueOrder::RandomSplit => {
                Decision::AtLeast(var, middle + 1)
            }
        })
    }
}

/// The first rank below `size` from which `is_past` holds, or else `size`.
fn first_rank(size: u64, is_past: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (0, size);
    while low < high {
        let middle = low.midpoint(high);
        if is_past(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

impl Brancher for Selector {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let var = self.pick_var(model)?;
        self.split(model.state(), var)
    }
}
