//! The search that the solve item asks for.

use super::expression::Expression;
use super::operands::{Operands, Read, values};
use super::program::VarId;
use crate::search::{ValueOrder, VarOrder, luby};

#[derive(Debug, Default)]
pub(super) struct Strategy {
    pub(super) phases: Vec<Phase>,
    pub(super) restarts: Option<Restarts>,
}

#[derive(Debug)]
pub(super) enum Phase {
    Branch {
        vars: Vec<VarId>,
        orders: (VarOrder, ValueOrder),
        /// Ties go to the variable in the most constraints.
        by_occurrence: bool,
    },
    /// Values to try first.
    WarmStart(Vec<(VarId, i64)>),
}

/// The failures allowed between restarts.
#[derive(Clone, Copy, Debug)]
pub(super) enum Restarts {
    Constant(u64),
    Linear(u64),
    Geometric(f64, u64),
    Luby(u64),
}

impl Restarts {
    pub(super) const NEVER: Self = Self::Constant(u64::MAX);

    /// Every sequence grows by at least one a restart, so that the search ends.
    pub(super) fn budget(self, restart: u64) -> u64 {
        match self {
            Self::Constant(scale) => scale.saturating_add(restart),
            Self::Linear(scale) => scale.saturating_mul(restart + 1),
            Self::Geometric(base, scale) => {
                let factor = base.powi(restart.min(i32::MAX as u64) as i32);
                ((scale as f64 * factor) as u64).max(restart + 1)
            }
            Self::Luby(scale) => scale.saturating_mul(luby(restart)),
        }
    }
}

impl Strategy {
    /// An error comes with the name of its annotation.
    pub(super) fn read<'a>(
        annotations: &[Expression<'a>],
        operands: &mut Operands,
    ) -> Result<Self, (&'a str, String)> {
        let mut strategy = Self::default();
        let mut pending: Vec<_> = annotations.iter().rev().collect();
        while let Some(annotation) = pending.pop() {
            match annotation {
                Expression::Array(list) => pending.extend(list.iter().rev()),
                Expression::Call("seq_search" | "warm_start_array", lists) => pending.extend(lists),
                Expression::Call(name, arguments) => {
                    strategy.add(name, arguments, operands).map_err(|cause| (*name, cause))?;
                }
                _ => {}
            }
        }
        Ok(strategy)
    }

    fn add(
        &mut self,
        name: &str,
        arguments: &[Expression<'_>],
        operands: &mut Operands,
    ) -> Read<()> {
        use Expression::{Call, Float, Int};
        let scale = |scale: &i64| (*scale).max(1) as u64;
        match (name, arguments) {
            ("int_search" | "bool_search", [vars, Call(var, _), Call(value, _), ..]) => {
                self.phases.push(Phase::Branch {
                    vars: operands.vars(vars)?,
                    orders: (var_order(var), value_order(value)),
                    by_occurrence: matches!(*var, "occurrence" | "most_constrained"),
                });
            }
            ("int_search" | "bool_search", _) => {
                return Err("expected variables, a variable choice and a value choice".into());
            }
            ("warm_start", [vars, hints]) => {
                let hints = operands.vars(vars)?.into_iter().zip(values(hints)?);
                self.phases.push(Phase::WarmStart(hints.collect()));
            }
            ("restart_none", []) => self.restarts = Some(Restarts::NEVER),
            ("restart_constant", [Int(n)]) => self.restarts = Some(Restarts::Constant(scale(n))),
            ("restart_linear", [Int(n)]) => self.restarts = Some(Restarts::Linear(scale(n))),
            ("restart_luby", [Int(n)]) => self.restarts = Some(Restarts::Luby(scale(n))),
            ("restart_geometric", [Float(base), Int(n)]) => {
                self.restarts = Some(Restarts::Geometric(*base, scale(n)));
            }
            _ => log::warn!("the annotation `{name}` is ignored"),
        }
        Ok(())
    }
}

fn var_order(name: &str) -> VarOrder {
    match name {
        "input_order" | "occurrence" => VarOrder::Input,
        "first_fail" | "most_constrained" => VarOrder::FirstFail,
        "anti_first_fail" => VarOrder::AntiFirstFail,
        "smallest" => VarOrder::Smallest,
        "largest" => VarOrder::Largest,
        "max_regret" => VarOrder::MaxRegret,
        "dom_w_deg" => VarOrder::DomWdeg,
        _ => {
            log::warn!("`dom_w_deg` stands in for the variable choice `{name}`");
            VarOrder::DomWdeg
        }
    }
}

fn value_order(name: &str) -> ValueOrder {
    match name {
        "indomain" | "indomain_min" => ValueOrder::Min,
        "indomain_max" => ValueOrder::Max,
        "indomain_middle" => ValueOrder::Middle,
        "indomain_median" => ValueOrder::Median,
        "indomain_random" => ValueOrder::Random,
        "indomain_split" => ValueOrder::Split,
        "indomain_reverse_split" => ValueOrder::ReverseSplit,
        "indomain_split_random" => ValueOrder::RandomSplit,
        "indomain_interval" => ValueOrder::Interval,
        "outdomain_min" => ValueOrder::NotMin,
        "outdomain_max" => ValueOrder::NotMax,
        "outdomain_median" => ValueOrder::NotMedian,
        "outdomain_random" => ValueOrder::NotRandom,
        _ => {
            log::warn!("`indomain_min` stands in for the value choice `{name}`");
            ValueOrder::Min
        }
    }
}
