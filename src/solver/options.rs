//! What to ask of a run, and what it answers.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::constraints::{Interface, ModuleTimes, TreePropagator};
use crate::graph::Node;
use crate::problem::{BuildError, Cost, Forest, Violation};
use crate::search::Statistics;
use crate::stop::Stop;

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Whatever suits the instance.
    #[default]
    Auto,
    /// The paper's: a uniform unfixed father variable, then a uniform value.
    Random,
    /// The node with the fewest fathers left, then its cheapest.
    FirstFail,
    /// The node with the fewest fathers left for each failure that it took part in.
    DomWdeg,
}

/// Which solutions are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// One solution, or with an objective the best.
    #[default]
    Solve,
    /// Every solution, or with an objective every improving one.
    Enumerate,
    /// The number of solutions, whatever the objective.
    Count,
}

/// A part of [`Strategy::Auto`] that can be switched off, to measure what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Shrinking a Steiner or prize-collecting instance before any search.
    Reductions,
    /// The search under Lagrangian bounds.
    Lagrangian,
    /// The search under a linear program with cuts.
    BranchAndCut,
    /// Dynamic programming over sets of terminals, or along a path.
    DynamicProgramming,
    /// The search that learns from its failures, where no cost counts.
    Learning,
    /// Simulated annealing.
    LocalSearch,
    /// Large-neighbourhood search.
    Neighbourhoods,
}

/// One of several disjoint parts that together cover the solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    part: u32,
    parts: u32,
}

impl Shard {
    /// Part `part` of `parts`, counted from 1; `None` if there is no such part.
    pub fn new(part: u32, parts: u32) -> Option<Self> {
        (1..=parts).contains(&part).then_some(Self { part, parts })
    }

    /// Which part this is, counted from 1.
    pub fn part(self) -> u32 {
        self.part
    }

    /// How many parts there are.
    pub fn parts(self) -> u32 {
        self.parts
    }
}

/// The settings of a run. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which solutions are wanted.
    pub task: Task,
    /// How to search.
    pub strategy: Strategy,
    /// With one thread and no time limit, the same seed gives the same run.
    pub seed: u64,
    /// The filtering algorithm for `tree`.
    pub propagator: TreePropagator,
    /// How that algorithm learns of changes.
    pub interface: Interface,
    /// Stop after this many solutions.
    pub solution_limit: Option<NonZero<u64>>,
    /// Find this many of the best distinct forests, as [`Outcome::ranked`]. It needs an objective,
    /// and [`Task::Solve`].
    pub best: Option<NonZero<usize>>,
    /// Stop once the [gap](Cost::gap) between the best forest and the bound is at most this: 0.01 is
    /// one per cent.
    pub gap: Option<f64>,
    /// Stop after this long.
    pub time_limit: Option<Duration>,
    /// How many searches run side by side: one by default, 1024 at most.
    pub threads: Option<NonZero<usize>>,
    /// Search only this part.
    pub shard: Option<Shard>,
    /// Where the `tree` plug-in adds up the time of its modules. Nothing is timed without it.
    pub module_times: Option<Arc<ModuleTimes>>,
    /// Stop once this is true.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The methods that are switched off.
    pub without: Vec<Method>,
    /// Debug mode: a solution of the instance, best an optimal one. The run panics at the first cut,
    /// filtering or bound that excludes it while it beats all that has been found.
    pub known_forest: Option<Forest>,
}

impl Options {
    const MAX_THREADS: usize = 1024;

    pub(super) fn thread_count(&self) -> usize {
        self.threads.map_or(1, NonZero::get).min(Self::MAX_THREADS)
    }

    pub(super) fn uses(&self, method: Method) -> bool {
        !self.without.contains(&method)
    }

    /// The time limit from now, and the interrupt.
    pub(super) fn stop(&self) -> Stop {
        Stop::within(self.time_limit, self.interrupt.clone())
    }
}

/// What a run has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is a solution.
    Satisfiable,
    /// No solution is better than the one found.
    Optimal,
    /// There is no solution.
    Infeasible,
    /// The run stopped before any answer.
    Unknown,
}

/// The answer of a run. Under a [`Shard`] it speaks for that part alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What the run has shown.
    pub status: Status,
    /// The best solution, or without an objective one of those found. It has passed the checker.
    pub forest: Option<Forest>,
    /// Under [`Options::best`], the best forests found, the best first. The status is `Optimal` only
    /// if every rank is proved; then there are fewer only if the instance has no more.
    pub ranked: Vec<Forest>,
    /// The proven bound on the objective: a cost, or a whole number of trees.
    pub bound: Option<Cost>,
    /// How many solutions were found.
    pub solutions: u64,
    /// Whether the search ran out.
    pub complete: bool,
    /// The effort of all threads together.
    pub statistics: Statistics,
    /// All the time from the instance to the answer.
    pub elapsed: Duration,
}

/// That of a run which has shown nothing.
impl Default for Outcome {
    fn default() -> Self {
        let (forest, ranked, bound, solutions, complete, statistics, elapsed) = Default::default();
        Self {
            status: Status::Unknown,
            forest,
            ranked,
            bound,
            solutions,
            complete,
            statistics,
            elapsed,
        }
    }
}

/// News from a run that is under way.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// A new solution, which has passed the checker. Counting reports none.
    Solution(&'a Forest),
    /// A better proven bound on the objective.
    Bound(Cost),
}

/// What is left after propagation alone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Domains {
    /// The fewest and the most trees still possible.
    pub trees: (usize, usize),
    /// Each node's possible fathers in increasing order, then `None` if it may stay out.
    pub fathers: Vec<Vec<Option<Node>>>,
}

/// Why a run gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The instance and the options do not go together; the text says why.
    #[error("{0}")]
    Refused(String),
    /// No search found room in memory.
    #[error("not enough memory for a search that takes about {} MiB", bytes >> 20)]
    #[non_exhaustive]
    OutOfMemory {
        /// About what one takes.
        bytes: u64,
    },
    /// The distances between points are too large to add up exactly.
    #[error(transparent)]
    TooLarge(#[from] BuildError),
    /// The solver produced something that the checker rejects. This is a bug in treesolve, or in
    /// a [`Constraint`](crate::problem::Constraint) whose propagators allow what its check does not.
    #[error("internal error: the checker rejects a solution: {0}")]
    Rejected(#[from] Violation),
}
