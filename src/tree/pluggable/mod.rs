//! The paper's pluggable propagator.
