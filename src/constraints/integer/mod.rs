//! The constraints of a general integer solver. A Boolean is a variable over 0 and 1.

mod all_different;
mod arithmetic;
mod circuit;
mod clause;
mod element;
mod element_var;
mod equals;
mod extremum;
mod implied;
mod interval;
mod inverse;
mod linear;
mod literal;
mod matching;
mod member;
mod parity;
mod table;

pub use linear::Relation;
pub(crate) use linear::{cite_excess, gcd};

use crate::engine::{Atom, Conflict, IntVar, Reason, State};

/// Larger domains are filtered at their bounds only, so that no work follows their width.
const ENUMERABLE: u64 = 4096;

/// Narrows `var` to `min..=max` and then, if few values are left, to those that `keep` accepts.
fn narrow(
    state: &mut State,
    var: IntVar,
    (min, max): (i64, i64),
    keep: impl FnMut(&State, i64) -> bool,
) -> Result<(), Conflict> {
    state.set_min(var, min)?;
    state.set_max(var, max)?;
    if state.size(var) <= ENUMERABLE { state.retain(var, keep) } else { Ok(()) }
}

/// The smallest and the largest of the values, which must not be none.
fn span(values: impl Iterator<Item = i64>) -> Result<(i64, i64), Conflict> {
    values.map(|v| (v, v)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).ok_or(Conflict)
}

/// Cites why two variables have no value in common, if their bounds or a small domain show that.
pub(super) fn cite_disjoint(reason: &mut Reason<'_>, one: IntVar, other: IntVar) -> bool {
    for (low, high) in [(one, other), (other, one)] {
        let (first, last) = (reason.max(low), reason.min(high) - 1);
        if first <= last {
            // Any cut in the gap will do, and the best leaves one side with nothing to cite.
            let free = [reason.given_bounds(low).1, reason.given_bounds(high).0 - 1];
            let cut = free.into_iter().find(|cut| (first..=last).contains(cut)).unwrap_or(last);
            return reason.cite_if_true([Atom::AtMost(low, cut), Atom::AtLeast(high, cut + 1)]);
        }
    }
    let width = |var| reason.max(var).abs_diff(reason.min(var));
    let (few, many) = if width(one) <= width(other) { (one, other) } else { (other, one) };
    if !reason.is_enumerable(few) || reason.values(few).any(|value| reason.contains(many, value)) {
        return false;
    }
    let values: Vec<i64> = reason.values(few).collect();
    values.into_iter().for_each(|value| reason.cite(Atom::Remove(many, value)));
    reason.cite_domain(few);
    true
}
