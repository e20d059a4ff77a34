//! Runs the searches, one to a thread, and reports what they find.

mod director;
mod free;
mod learner;
mod report;
mod run;
mod team;
mod worker;

use std::io::Write;
use std::num::{NonZeroU64, NonZeroUsize};
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use self::report::Report;
use self::run::Run;
use super::{Program, SolveError};
use crate::search::portfolio::{Board, News, Portfolio, Wanted};
use crate::stop::Stop;

/// The standard flags of a FlatZinc solver.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Print every solution; with an objective, every improving one.
    pub all: bool,
    /// With an objective, print every improving solution.
    pub intermediate: bool,
    /// Print solutions as `all` does, and stop after this many.
    pub limit: Option<NonZeroU64>,
    /// The search annotations need not be followed.
    pub free: bool,
    /// Seeds the random choices.
    pub seed: u64,
    /// Print statistics at the end.
    pub statistics: bool,
    /// Stop this long after the start.
    pub time_limit: Option<Duration>,
    /// Stop once this is true.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// How many different searches run side by side. One thread lists all solutions.
    pub threads: NonZeroUsize,
    /// Whether a search learns from its failures.
    pub learning: Learning,
}

/// Which of the searches run: the plain one, or the one that learns clauses from its failures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Learning {
    /// Both, except on a lone thread that must follow a search annotation.
    #[default]
    Auto,
    /// The one that learns, on one thread. The plain one stands in while a variable has no bound.
    Only,
    /// The plain one.
    Never,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            all: false,
            intermediate: false,
            limit: None,
            free: false,
            seed: 0,
            statistics: false,
            time_limit: None,
            interrupt: None,
            threads: NonZeroUsize::MIN,
            learning: Learning::Auto,
        }
    }
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a solution, and there may be more or better ones.
    Satisfiable,
    /// All the solutions were printed, or the last one is optimal.
    Complete,
    /// There is no solution.
    Unsatisfiable,
    /// Nothing was found and nothing was proved.
    Unknown,
}

impl Program {
    /// Searches, and writes to `out` by MiniZinc's protocol. Every solution is checked against the
    /// definitions of the constraints before it is written.
    pub fn solve(
        &self,
        options: &Options,
        mut out: impl Write + Send,
    ) -> Result<Status, SolveError> {
        log::info!("{} variables, {} constraints", self.variables.len(), self.constraints.len());
        let mut report = Report::new(self, options, &mut out);
        let unlimited = if options.all || self.objective.is_some() { u64::MAX } else { 1 };
        let limit = options.limit.map_or(unlimited, u64::from);
        let wanted = match (self.objective, limit) {
            (Some(_), _) => Wanted::Best,
            (None, 1) => Wanted::Any,
            (None, _) => Wanted::Every,
        };
        let board = Board::new(wanted, limit);
        let stop = board.stop(&Stop::within(options.time_limit, options.interrupt.clone()));
        let run = Run {
            program: self,
            options,
            board,
            stop,
            search_start: OnceLock::new(),
            listed: Mutex::default(),
        };

        let is_alone = wanted == Wanted::Every || options.learning == Learning::Only;
        let threads = if is_alone { 1 } else { options.threads.get() };
        let mut written = Ok(());
        let statistics = Portfolio { board: &run.board, stop: &run.stop, threads }.run(
            |rank| team::team(&run, rank, threads),
            |news| {
                if let (News::Solution(values), Ok(())) = (news, &written) {
                    written = report.solution(values);
                }
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        )?;
        written?;
        Ok(report.finish(&run.board.standing(), statistics, run.search_start.get())?)
    }
}
