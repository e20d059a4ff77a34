//! Propagators for the engine, and the [`Model`](crate::Model) methods that post them.

pub(crate) mod forest;
mod hall;
pub(crate) mod integer;
pub(crate) mod scheduling;
pub(crate) mod subgraph;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

pub use forest::ForestVars;
pub(crate) use tree::TreeSetup;
pub use tree::{Interface, ModuleTimes, TreePropagator};
