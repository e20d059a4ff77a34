//! The `tree` constraint as a plug-in for any solver. It holds no solver type and no trailed state.

pub(crate) mod pluggable;
mod plugin;

pub use plugin::{Infeasible, Plugin, Pruning, TreeCount};
