//! A forest problem as plain data: build it, solve it, check a solution.
//!
//! ```
//! use treesolve::problem::{InstanceBuilder, Nodes, Objective, Options, Range, Rule, Status};
//!
//! let mut builder = InstanceBuilder::new();
//! let [hub, a, b] = ["hub", "a", "b"].map(|name| builder.node(name));
//! builder.root(hub, 0).edge(hub, a, 4).edge(hub, b, 1).edge(a, b, 5);
//! builder.rule(Rule::Children(Nodes::All, Range::new(..=1)));
//! builder.objective(Objective::MinimizeCost);
//!
//! let outcome = builder.build()?.solve(&Options::default())?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.forest.map(|forest| forest.cost()), Some(6.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
mod check;
mod cost;
mod custom;
mod forest;
mod generator;
mod instance;
mod points;
mod provenance;
mod rule;

pub(crate) use builder::Outsized;
pub use builder::{BuildError, InstanceBuilder};
pub use check::Violation;
pub(crate) use cost::greatest_common_divisor;
pub use cost::{Cost, Decimal, ParseCostError};
pub use custom::{Constraint, Custom};
pub use forest::Forest;
pub use generator::{GenerateError, Generator, RandomCosts};
pub use instance::{Instance, Objective};
pub(crate) use instance::{MAX_TOTAL, MAX_WEIGHT};
pub use points::Distances;
pub(crate) use points::Points;
pub(crate) use provenance::Provenance;
pub use rule::{DecimalRange, Nodes, Range, Rule};

// The public path of the solver's items. Nothing in this folder uses them.
pub use crate::solver::{
    Cause, ConflictingRules, Domains, Method, Options, Outcome, Progress, Reason, Shard,
    SolveError, Status, Strategy, Task,
};
