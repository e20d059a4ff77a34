//! Linear programs that choose one column from each group. Nothing here knows of graphs or variables.
//!
//! Floats only propose multipliers for the rows. The [`Bound`] is computed from them in exact
//! integers and holds for any multipliers, so the simplex method need not be trusted.

mod bound;
mod factors;
mod program;
mod ratio_test;
mod rows;
mod sifting;
mod simplex;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use bound::Bound;
pub(crate) use program::{Column, Program, retain};
pub(crate) use rows::{Row, RowKey};
