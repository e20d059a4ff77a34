//! Side constraints on the father variables of a forest: depths, loads and ancestry.
//!
//! The value `fathers.len()` means that a node stays out. The forest itself is posted separately,
//! so these propagators may meet circuits. None adds a variable.

mod ancestry;
mod depth;
mod load;
mod picks;
mod relations;
#[cfg(test)]
mod tests;
