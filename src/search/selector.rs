//! The classic variable and value orders.

use super::{Brancher, Decision};
use crate::engine::{IntVar, Model, State, Trailed};
use crate::random::Random;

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
        let mut unfixed = self.vars[first..].iter().copied().filter(|&var| !state.is_fixed(var));
        match self.var_order {
            VarOrder::Input => unfixed.next(),
            VarOrder::FirstFail => unfixed.min_by_key(|&var| state.size(var)),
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
        Some(match self.value_order {
            ValueOrder::Min => Decision::Fix(var, min),
            ValueOrder::Max => Decision::Fix(var, max),
            ValueOrder::Random => {
                let rank = self.random.below(state.size(var)) as usize;
                Decision::Fix(var, state.values(var).nth(rank)?)
            }
            ValueOrder::Split => Decision::AtMost(var, middle),
            ValueOrder::ReverseSplit => Decision::AtLeast(var, middle + 1),
        })
    }
}

impl Brancher for Selector {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let var = self.pick_var(model)?;
        self.split(model.state(), var)
    }
}
