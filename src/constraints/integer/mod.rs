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
mod linear;
mod literal;
mod matching;
mod member;
mod parity;
mod table;

pub use linear::Relation;
pub(crate) use linear::gcd;

use crate::engine::{Conflict, IntVar, State};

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
