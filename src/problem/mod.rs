//! A forest problem as plain data: build it, solve it, check a solution.

mod annealing;
mod builder;
mod check;
mod cost;
mod diagnosis;
mod enumeration;
mod forest;
mod generator;
mod instance;
mod limits;
mod options;
mod race;
mod restriction;
mod rule;
mod score;
mod solve;
mod translation;
mod unconstrained;

pub use builder::*;
pub use check::Violation;
pub use cost::*;
pub use diagnosis::*;
pub use forest::Forest;
pub use generator::*;
pub use instance::{Instance, Objective};
pub use options::{Domains, Options, Outcome, Progress, Shard, SolveError, Status, Strategy, Task};
pub use rule::{Nodes, Range, Rule};
