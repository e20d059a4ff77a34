//! Why an instance has no solution.
