//! The options of `treesolve bench`, and the plan that they make.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueHint;
use treesolve::problem::Shard;

use super::plan::{Plan, Subjects};
use crate::shared::{InterfaceName, PropagatorName, seconds, shard};

const GRID: &str = "Generated digraphs";
const RUNS: &str = "Runs";
const RESULTS: &str = "Results";
const PAPER_ORDERS: [usize; 6] = [25, 50, 75, 100, 150, 200];
const PAPER_TIMEOUT: Duration = Duration::from_secs(300);

const EXAMPLES: &str = "\
Examples:
  treesolve bench
  treesolve bench --table 1
  treesolve bench --orders 100,400 --densities 0.1,0.9 --propagators pluggable,witness
  treesolve bench a.tree b.tree --seeds 1,2,3 --timeout 5 --csv runs.csv
  parallel treesolve bench --table 2 --shard {}/4 ::: 1 2 3 4
  treesolve bench --table 2 --merge table2-*-of-4.csv";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Instances to run in place of generated digraphs
    #[arg(value_hint = ValueHint::FilePath, conflicts_with_all = ["orders", "densities", "instances"])]
    files: Vec<PathBuf>,
    /// Repeat a table of the paper, into tableN.csv; other options override its settings
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    pub(super) table: Option<u8>,

    /// Numbers of nodes [default: 25,50,100,200]
    #[arg(long, alias = "order", value_name = "N,…", value_delimiter = ',', help_heading = GRID)]
    orders: Vec<usize>,
    /// Probabilities of an arc [default: 0.05,0.25,0.5,0.75]
    #[arg(long, alias = "density", value_name = "D,…", value_delimiter = ',', help_heading = GRID)]
    densities: Vec<f64>,
    /// Digraphs of each order and density, those of `generate --seed 0` to N-1 [default: 10]
    #[arg(long, value_name = "N", help_heading = GRID)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=100_000))]
    instances: Option<u64>,

    /// Seeds of the random search; each instance is run with each [default: 0]
    #[arg(long, alias = "seed", value_name = "S,…", value_delimiter = ',', help_heading = RUNS)]
    seeds: Vec<u64>,
    /// The propagators to compare [default: all]
    #[arg(long, alias = "propagator", value_name = "NAME,…", value_delimiter = ',', help_heading = RUNS)]
    propagators: Vec<PropagatorName>,
    /// The interfaces to put each plug-in behind [default: events]
    #[arg(long, alias = "interface", value_name = "NAME,…", value_delimiter = ',', help_heading = RUNS)]
    interfaces: Vec<InterfaceName>,
    /// Split a plug-in's time into its interface, constraint and graph modules
    #[arg(long, help_heading = RUNS)]
    modules: bool,
    /// Give up a run after this long [default: 10, or 300 with --table]
    #[arg(long, aliases = ["time-limit", "time-out"], value_name = "SECONDS", help_heading = RUNS)]
    #[arg(value_parser = seconds)]
    timeout: Option<Duration>,
    /// Do only part K of N, counted from 1, into a CSV file of its own
    #[arg(long, value_name = "K/N", value_parser = shard, help_heading = RUNS)]
    shard: Option<Shard>,

    /// Add each run to this file as it ends, and skip the runs that it already holds
    #[arg(long, value_name = "FILE", help_heading = RESULTS)]
    csv: Option<PathBuf>,
    /// Draw figure3.svg and figure4.svg in this folder [default with --table 1: the current one]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = RESULTS)]
    figures: Option<PathBuf>,
    /// Run nothing: report on all the runs in these files, and add them to --csv
    #[arg(long, value_name = "CSV", num_args = 1.., help_heading = RESULTS)]
    #[arg(conflicts_with_all = ["files", "shard"])]
    pub(super) merge: Vec<PathBuf>,
}

impl Args {
    pub(super) fn plan(&self) -> Plan {
        use PropagatorName::{Adhoc, Dominator, Pluggable, Witness};
        let (orders, densities, instances) = match self.table {
            None => (vec![25, 50, 100, 200], vec![0.05, 0.25, 0.5, 0.75], 10),
            Some(1) => (PAPER_ORDERS.into(), (1..=20).map(|d| f64::from(d) / 20.0).collect(), 30),
            Some(_) => (PAPER_ORDERS.into(), vec![0.05, 0.2, 0.4, 0.5, 0.6, 0.8, 0.95], 50),
        };
        let (propagators, interfaces) = match self.table {
            Some(2) => (vec![Pluggable], vec![InterfaceName::Events, InterfaceName::Snapshot]),
            _ => (vec![Adhoc, Pluggable, Dominator, Witness], vec![InterfaceName::Events]),
        };
        let subjects = if self.files.is_empty() {
            Subjects::Grid {
                orders: given_or(&self.orders, orders),
                densities: given_or(&self.densities, densities),
                instances: self.instances.unwrap_or(instances),
            }
        } else {
            Subjects::Files(given_or(&self.files, Vec::new()))
        };
        let timeout = if self.table.is_some() { PAPER_TIMEOUT } else { Duration::from_secs(10) };
        Plan {
            subjects,
            seeds: given_or(&self.seeds, vec![0]),
            propagators: given_or(&self.propagators, propagators),
            interfaces: given_or(&self.interfaces, interfaces),
            times_modules: self.modules || self.table == Some(2),
            timeout: self.timeout.unwrap_or(timeout),
            shard: self.shard,
        }
    }

    /// A table or a shard always has a file.
    pub(super) fn csv(&self) -> Option<PathBuf> {
        let stem = self.table.map_or("bench".to_owned(), |table| format!("table{table}"));
        let default = match self.shard {
            Some(shard) => Some(format!("{stem}-{}-of-{}.csv", shard.part(), shard.parts())),
            None => self.table.map(|_| format!("{stem}.csv")),
        };
        self.csv.clone().or(default.map(PathBuf::from))
    }

    pub(super) fn figures(&self) -> Option<PathBuf> {
        let by_default = self.table == Some(1) && self.shard.is_none() && self.files.is_empty();
        self.figures.clone().or(by_default.then(|| ".".into()))
    }
}

/// The given values, each once, or the default if there are none.
fn given_or<T: Clone + PartialEq>(given: &[T], default: Vec<T>) -> Vec<T> {
    let firsts = given.iter().enumerate().filter(|&(index, value)| !given[..index].contains(value));
    if given.is_empty() { default } else { firsts.map(|(_, value)| value.clone()).collect() }
}
