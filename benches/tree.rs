//! Criterion benchmarks of the `tree` propagators.

fn main() {}
