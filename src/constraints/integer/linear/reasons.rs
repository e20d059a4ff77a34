//! Why a weighted sum cannot be as stated. Linear in the terms.

use super::Term;
use crate::engine::{Atom, IntVar, Reason};

/// Cites why the sum is above `constant`, if its bounds show that. What it is above by is spent first
/// on leaving terms out, and then on weaker bounds.
pub(crate) fn cite_excess(
    reason: &mut Reason<'_>,
    terms: impl Iterator<Item = (i128, IntVar)>,
    constant: i128,
) -> bool {
    let (mut spare, mut risen) = (-constant - 1, Vec::new());
    for (coefficient, var) in terms {
        let end = |(min, max): (i64, i64)| if coefficient > 0 { min } else { max };
        let (bound, given) = (end(reason.bounds(var)), end(reason.given_bounds(var)));
        spare += coefficient * i128::from(bound);
        if bound != given {
            risen.push((coefficient, var, bound, coefficient * i128::from(bound - given)));
        }
    }
    if spare < 0 {
        return false;
    }
    risen.retain(|&(.., rise)| {
        let is_needed = rise > spare;
        spare -= if is_needed { 0 } else { rise };
        is_needed
    });
    for (coefficient, var, bound, _) in risen {
        let steps = if spare < coefficient.abs() { 0 } else { spare / coefficient };
        spare -= steps * coefficient;
        let bound = bound - steps as i64;
        reason.cite(if coefficient > 0 {
            Atom::AtLeast(var, bound)
        } else {
            Atom::AtMost(var, bound)
        });
    }
    true
}

/// The terms of `sign * sum`.
pub(super) fn signed<Weight: Copy + Into<i128>>(
    terms: &[(Weight, IntVar)],
    sign: i128,
) -> impl Iterator<Item = (i128, IntVar)> {
    terms.iter().map(move |&(coefficient, var)| (sign * coefficient.into(), var))
}

/// Cites why the sum is not `constant`, if its bounds or its last unfixed variable show that.
pub(super) fn cite_inequality(reason: &mut Reason<'_>, terms: &[Term], constant: i64) -> bool {
    let exceeds = |reason: &mut Reason<'_>, sign| {
        cite_excess(reason, signed(terms, sign), sign * i128::from(constant))
    };
    if exceeds(reason, 1) || exceeds(reason, -1) {
        return true;
    }
    match super::Remainder::of(|var| reason.value(var), terms, constant) {
        Some(super::Remainder::Needs(var, value)) if !reason.contains(var, value) => {
            reason.cite(Atom::Remove(var, value));
        }
        Some(super::Remainder::Settled { holds: false }) => {}
        _ => return false,
    }
    cite_values(reason, terms);
    true
}

/// Cites the value of each fixed variable.
pub(super) fn cite_values(reason: &mut Reason<'_>, terms: &[Term]) {
    for &(_, var) in terms {
        reason.value(var).inspect(|&value| reason.cite(Atom::Fix(var, value)));
    }
}
