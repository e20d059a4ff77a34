//! Finds that linear constraints on wide variables contradict each other, as `x < y` and `y < x` do.
//!
//! Propagation would move their bounds step by step, or push them to the end of the engine's
//! range, which proves nothing. Fourier and Motzkin's elimination does prove it. It can take
//! exponential time, so it gives up after a fixed effort.

use std::collections::BTreeMap;

use super::Program;
use super::program::{Constraint, Linear, VarId};
use crate::constraints::integer::{Relation, gcd};

/// Propagation crosses a narrower domain soon enough.
const WIDE: u64 = 1 << 20;
/// The most terms handled.
const EFFORT: usize = 1 << 20;

type Sum = BTreeMap<VarId, i128>;

/// Sums, each with its upper bound. Numbers stay within 64 bits, so two rows combine in 128.
#[derive(Default)]
struct System(BTreeMap<Sum, i128>);

impl Program {
    /// Whether the linear constraints surely allow no solution, or none that scores below `to_beat`.
    pub(super) fn is_linearly_infeasible(&self, to_beat: Option<i64>) -> bool {
        let is_wide = |term: &(i64, VarId)| {
            self.variables[term.1].domain.iter().any(|r| r.start().abs_diff(*r.end()) > WIDE)
        };
        let mut system = System::default();
        for (_, constraint) in &self.constraints {
            if let Constraint::Linear(linear @ Linear { holds: None, .. }) = constraint
                && linear.terms.iter().any(is_wide)
            {
                system.add_constraint(linear);
            }
        }
        if let Some((objective, score)) = self.objective.zip(to_beat) {
            system.add(
                [(objective.var, if objective.maximize { -1 } else { 1 })],
                i128::from(score) - 1,
            );
        }
        for var in system.signs().into_keys() {
            let domain = &self.variables[var].domain;
            let Some((first, last)) = domain.first().zip(domain.last()) else { return true };
            for (sign, end) in [(-1, *first.start()), (1, *last.end())] {
                if end.unsigned_abs() < i64::MAX as u64 {
                    system.add([(var, sign)], sign * i128::from(end));
                }
            }
        }
        system.reaches_contradiction()
    }
}

impl System {
    fn add_constraint(&mut self, linear: &Linear) {
        let sides: &[(i128, i128)] = match linear.relation {
            Relation::Eq => &[(1, 0), (-1, 0)],
            Relation::Ne => &[],
            Relation::Lt => &[(1, 1)],
            Relation::Le => &[(1, 0)],
            Relation::Gt => &[(-1, 1)],
            Relation::Ge => &[(-1, 0)],
        };
        for &(sign, margin) in sides {
            let terms = linear.terms.iter().map(|&(a, var)| (var, sign * i128::from(a)));
            self.add(terms, sign * i128::from(linear.constant) - margin);
        }
    }

    /// Leaves out a row whose numbers are too large, which can only hide a contradiction.
    fn add(&mut self, terms: impl IntoIterator<Item = (VarId, i128)>, bound: i128) {
        let mut sum = Sum::new();
        terms.into_iter().for_each(|(var, a)| *sum.entry(var).or_default() += a);
        sum.retain(|_, a| *a != 0);
        let factor = sum.values().fold(0, |factor, a| gcd(factor, a.abs())).max(1);
        sum.values_mut().for_each(|a| *a /= factor);
        let bound = bound.div_euclid(factor);
        if sum.values().chain([&bound]).all(|number| number.abs() <= i64::MAX.into()) {
            self.0.entry(sum).and_modify(|old| *old = bound.min(*old)).or_insert(bound);
        }
    }

    /// For each variable, in how many rows it is negative and positive.
    fn signs(&self) -> BTreeMap<VarId, [usize; 2]> {
        let mut signs = BTreeMap::<_, [usize; 2]>::new();
        for (&var, &a) in self.0.keys().flatten() {
            signs.entry(var).or_default()[usize::from(a > 0)] += 1;
        }
        signs
    }

    fn reaches_contradiction(mut self) -> bool {
        let mut effort = 0;
        while self.0.get(&Sum::new()).is_none_or(|&bound| bound >= 0) {
            let pairs = self.signs().into_iter().map(|(var, [below, above])| (below * above, var));
            let Some((pairs, var)) = pairs.min() else { return false };
            let lens = self.0.keys().map(Sum::len);
            effort += lens.clone().sum::<usize>() + 2 * pairs * lens.max().unwrap_or(0);
            if effort > EFFORT {
                return false;
            }
            self.eliminate(var);
        }
        true
    }

    fn eliminate(&mut self, var: VarId) {
        let rows = self.0.extract_if(.., |sum, _| sum.contains_key(&var));
        let (above, below): (Vec<_>, Vec<_>) = rows.partition(|(sum, _)| sum[&var] > 0);
        for (upper, upper_bound) in &above {
            for (lower, lower_bound) in &below {
                let (p, q) = (-lower[&var], upper[&var]);
                let terms = upper.iter().map(|(&var, a)| (var, p * a));
                let terms = terms.chain(lower.iter().map(|(&var, a)| (var, q * a)));
                self.add(terms, p * upper_bound + q * lower_bound);
            }
        }
    }
}
