//! Constraints on integers and Booleans.
