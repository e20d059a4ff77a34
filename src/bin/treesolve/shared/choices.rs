//! Option values that several subcommands take.

use std::time::Duration;

use clap::ValueEnum;
use treesolve::problem::{Options, Shard};
use treesolve::{Interface, TreePropagator};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ValueEnum)]
pub(crate) enum PropagatorName {
    Witness,
    Dominator,
    Pluggable,
    Adhoc,
}

impl From<PropagatorName> for TreePropagator {
    fn from(name: PropagatorName) -> Self {
        match name {
            PropagatorName::Witness => Self::Witness,
            PropagatorName::Dominator => Self::Dominator,
            PropagatorName::Pluggable => Self::Pluggable,
            PropagatorName::Adhoc => Self::Adhoc,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ValueEnum)]
pub(crate) enum InterfaceName {
    Events,
    Snapshot,
}

impl From<InterfaceName> for Interface {
    fn from(name: InterfaceName) -> Self {
        match name {
            InterfaceName::Events => Self::Events,
            InterfaceName::Snapshot => Self::Snapshot,
        }
    }
}

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Propagation")]
pub(crate) struct Filtering {
    /// The algorithm for the tree constraint; all filter alike
    #[arg(long, value_name = "NAME", default_value = "witness")]
    propagator: PropagatorName,
    /// How that algorithm learns of changes
    #[arg(long, value_name = "NAME", default_value = "events")]
    interface: InterfaceName,
}

impl Filtering {
    pub(crate) fn options(self) -> Options {
        let mut options = Options::default();
        options.propagator = self.propagator.into();
        options.interface = self.interface.into();
        options
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum TextOrJson {
    Text,
    Json,
}

/// A value parser for a time in seconds.
pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, 0 or more, such as 30 or 0.5"),
    }
}

/// A value parser for `K/N`.
pub(crate) fn shard(text: &str) -> Result<Shard, &'static str> {
    let parsed =
        text.split_once('/').and_then(|(k, n)| Shard::new(k.parse().ok()?, n.parse().ok()?));
    parsed.ok_or("expected K/N with K from 1 to N, such as 2/8")
}
