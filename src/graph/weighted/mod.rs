//! Cheapest structures in weighted graphs.
