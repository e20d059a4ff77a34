//! Branching, depth-first search, branch and bound, and restarts.

mod brancher;
mod dfs;
mod fewest;
mod goal;
mod guided;
mod neighbourhoods;
mod probing;
mod random_selector;
mod selector;
mod solutions;

pub(crate) use brancher::{Brancher, Decision};
pub use dfs::Statistics;
pub(crate) use dfs::{Dfs, Step, luby};
pub(crate) use fewest::Fewest;
pub(crate) use goal::Goal;
pub(crate) use guided::Guided;
pub(crate) use neighbourhoods::Neighbourhoods;
pub(crate) use probing::Probing;
pub(crate) use random_selector::RandomSelector;
pub(crate) use selector::Selector;
pub use selector::{ValueOrder, VarOrder};
pub use solutions::{Search, Solution};
