//! The options of `treesolve solve`.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use treesolve::problem::{Method, Options, Shard, Strategy, Task};

use super::Form;
use crate::shared::{Filtering, InputArgs, seconds, shard};

const SEARCH: &str = "Search";
const RESULT: &str = "Result";
const MOST_THREADS: i64 = 1024;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    pub(super) input: InputArgs,

    /// Print every solution, or with an objective every improving one
    #[arg(long, help_heading = RESULT)]
    all: bool,
    /// Print the first N solutions, or stop counting at N
    #[arg(long, value_name = "N", help_heading = RESULT)]
    limit: Option<NonZero<u64>>,
    /// Count the solutions, ignoring any objective
    #[arg(long, conflicts_with = "all", help_heading = RESULT)]
    count: bool,
    /// Print the K best distinct forests, the best first
    #[arg(long, value_name = "K", conflicts_with_all = ["all", "limit", "count"], help_heading = RESULT)]
    best: Option<NonZero<usize>>,
    /// If there is no solution, find a minimal set of statements that conflict
    #[arg(long, conflicts_with = "shard", help_heading = RESULT)]
    pub(super) explain: bool,
    /// The form of the result [default: by the extension of -o, or text]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = RESULT)]
    pub(super) output: Option<Form>,
    /// Write to this file, whole or not at all
    #[arg(short = 'o', long, value_name = "FILE", help_heading = RESULT)]
    pub(super) output_file: Option<PathBuf>,

    /// How to search; `random` picks a uniform node, then a uniform father
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = SEARCH)]
    search: SearchName,
    /// With one thread and no time limit, the same seed gives the same run
    #[arg(long, value_name = "S", default_value_t = 0, help_heading = SEARCH)]
    seed: u64,
    /// Stop after this long, reading included, with the best solution so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = SEARCH)]
    time_limit: Option<Duration>,
    /// Stop once the best forest is within this many per cent of the bound
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = SEARCH)]
    #[arg(conflicts_with_all = ["best", "count"], allow_negative_numbers = true)]
    gap: Option<f64>,
    /// Search on this many threads
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = SEARCH)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: u16,
    /// Search only part K of N disjoint parts, counted from 1
    #[arg(long, value_name = "K/N", value_parser = shard, help_heading = SEARCH)]
    shard: Option<Shard>,
    /// Switch off these methods of `auto`, to measure what they are worth
    #[arg(long, value_name = "METHODS", value_delimiter = ',', help_heading = SEARCH)]
    without: Vec<MethodName>,
    /// Debug mode: panic at the first cut or bound that excludes this saved solution
    #[arg(long, value_name = "FILE", help_heading = SEARCH)]
    pub(super) known_forest: Option<PathBuf>,

    #[command(flatten)]
    filtering: Filtering,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum SearchName {
    Auto,
    Random,
    FirstFail,
    DomWdeg,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MethodName {
    Reductions,
    Lagrangian,
    BranchAndCut,
    DynamicProgramming,
    Learning,
    LocalSearch,
    Neighbourhoods,
}

impl Args {
    pub(super) fn options(&self) -> Options {
        let mut options = self.filtering.options();
        options.task = match (self.count, self.all || self.limit.is_some()) {
            (true, _) => Task::Count,
            (false, true) => Task::Enumerate,
            (false, false) => Task::Solve,
        };
        options.strategy = match self.search {
            SearchName::Auto => Strategy::Auto,
            SearchName::Random => Strategy::Random,
            SearchName::FirstFail => Strategy::FirstFail,
            SearchName::DomWdeg => Strategy::DomWdeg,
        };
        options.seed = self.seed;
        options.solution_limit = self.limit;
        options.best = self.best;
        options.gap = self.gap.map(|percent| percent / 100.0);
        options.time_limit = self.time_limit;
        options.threads = NonZero::new(self.threads.into());
        options.shard = self.shard;
        options.without.extend(self.without.iter().map(|name| match name {
            MethodName::Reductions => Method::Reductions,
            MethodName::Lagrangian => Method::Lagrangian,
            MethodName::BranchAndCut => Method::BranchAndCut,
            MethodName::DynamicProgramming => Method::DynamicProgramming,
            MethodName::Learning => Method::Learning,
            MethodName::LocalSearch => Method::LocalSearch,
            MethodName::Neighbourhoods => Method::Neighbourhoods,
        }));
        options
    }
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse::<f64>().ok();
    number
        .filter(|number| number.is_finite() && *number >= 0.0)
        .ok_or("give a percentage, 0 or more, such as 0.5")
}
