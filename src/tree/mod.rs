//! The `tree` constraint as a plug-in for any solver. It holds no solver type and no trailed state.

mod dominator;
mod explanation;
mod pluggable;
mod plugin;
mod witness;

pub use dominator::Dominator;
pub use explanation::{Claim, Explainer, Reason};
pub use pluggable::Pluggable;
pub use plugin::{Infeasible, Plugin, Pruning, TreeCount};
pub use witness::Witness;
