//! The `tree` constraint: against brute force, against its reference, and against known counts.

mod brute_force;
mod counts;
mod explanations;
mod graphs;
mod lockstep;
mod support;
