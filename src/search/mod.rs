//! Branching, depth-first search, branch and bound, restarts, learning, and the portfolio that runs searches
//! side by side. Nothing here knows of forests or files.

mod brancher;
mod dfs;
mod goal;
mod guard;
mod learning;
pub(crate) mod portfolio;
mod proof;
mod random_selector;
mod selector;
mod solutions;
mod work_sharing;

pub(crate) use brancher::Brancher;
pub use brancher::Decision;
pub use dfs::Statistics;
pub(crate) use dfs::{Dfs, Step, luby};
pub(crate) use goal::Goal;
pub(crate) use guard::Guard;
pub(crate) use learning::Learner;
#[cfg(test)]
pub(crate) use learning::audit;
pub(crate) use proof::Proof;
pub(crate) use random_selector::RandomSelector;
pub(crate) use selector::Selector;
pub use selector::{ValueOrder, VarOrder};
pub use solutions::{Search, Solution};
pub(crate) use work_sharing::{Frontier, SharedDfs};
