//! Finds a contradiction such as `x < y` and `y < x` before the search.
//!
//! Propagation would find it by moving the bounds one step at a time, which on wide domains takes
//! for ever. Bellman and Ford's algorithm finds it as a negative cycle.

use super::Program;
use super::program::{Constraint, Linear, VarId};
use crate::constraints::integer::Relation;

/// Propagation crosses a narrower domain soon enough.
const WIDE: u64 = 1 << 20;
/// The most relaxations tried.
const EFFORT: usize = 1 << 26;

/// `x - y <= bound`.
struct Difference {
    x: VarId,
    y: VarId,
    bound: i128,
}

impl Program {
    pub(super) fn has_contradictory_differences(&self) -> bool {
        let differences = self.wide_differences();
        let mut values = vec![0i128; self.variables.len()];
        // No shortest path has more arcs than this, unless a cycle is negative.
        let longest = differences.len().min(values.len());
        for round in 0..EFFORT / differences.len().max(1) {
            let mut lowered = false;
            for &Difference { x, y, bound } in &differences {
                lowered |= values[y] + bound < values[x];
                values[x] = values[x].min(values[y] + bound);
            }
            if !lowered || round == longest {
                return lowered;
            }
        }
        false
    }

    fn wide_differences(&self) -> Vec<Difference> {
        let is_wide = |var: VarId| {
            self.variables[var].domain.iter().any(|r| r.start().abs_diff(*r.end()) > WIDE)
        };
        let mut differences = Vec::new();
        for (_, constraint) in &self.constraints {
            if let Constraint::Linear(Linear { terms, relation, constant, holds: None, .. }) =
                constraint
                && let [(1, x), (-1, y)] | [(-1, y), (1, x)] = terms[..]
                && is_wide(x)
                && is_wide(y)
            {
                let strict = i128::from(matches!(relation, Relation::Lt | Relation::Gt));
                if matches!(relation, Relation::Eq | Relation::Le | Relation::Lt) {
                    differences.push(Difference { x, y, bound: i128::from(*constant) - strict });
                }
                if matches!(relation, Relation::Eq | Relation::Ge | Relation::Gt) {
                    differences.push(Difference {
                        x: y,
                        y: x,
                        bound: -i128::from(*constant) - strict,
                    });
                }
            }
        }
        differences
    }
}
