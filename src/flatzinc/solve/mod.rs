//! Runs the searches, one to a thread, and reports what they find.

mod director;
mod free;
mod report;

use std::io::Write;
use std::num::{NonZeroU64, NonZeroUsize};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use self::director::Director;
use self::report::Report;
use super::translate::Translation;
use super::{Program, SolveError};
use crate::engine::Stop;
use crate::search::{Dfs, Goal, Step};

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
        let done = Arc::new(AtomicBool::new(false));
        let stop = Stop::default().on(Arc::clone(&done));
        let stop = options.time_limit.into_iter().fold(stop, Stop::after);
        let stop = options.interrupt.iter().cloned().fold(stop, Stop::on);
        let report = Report::new(self, options, &mut out);
        let threads = if report.is_listing() { 1 } else { options.threads.get() };
        let team = Team { program: self, options, stop, done, report: Mutex::new(report) };

        thread::scope(|scope| {
            let team = &team;
            let spawn = |rank| thread::Builder::new().spawn_scoped(scope, move || team.work(rank));
            let others: Result<Vec<_>, _> = (1..threads).map(spawn).collect();
            let others = others.inspect_err(|_| team.done.store(true, Ordering::Relaxed))?;
            team.work(0)?;
            others.into_iter().try_for_each(|other| {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })?;
        Ok(team.report().finish()?)
    }
}

/// What the threads share.
struct Team<'a> {
    program: &'a Program,
    options: &'a Options,
    stop: Stop,
    /// Raised by the first search to end.
    done: Arc<AtomicBool>,
    report: Mutex<Report<'a>>,
}

impl<'a> Team<'a> {
    fn report(&self) -> MutexGuard<'_, Report<'a>> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, rank: usize) -> Result<(), SolveError> {
        let mut translation = Translation::new(self.program, self.stop.clone());
        let (to_beat, listing) = {
            let mut report = self.report();
            report.note_start();
            (report.to_beat(), report.is_listing())
        };
        let goal = translation.goal.clone().map(|goal| Goal { to_beat, ..goal });
        let mut director =
            Director::new(self.program, &mut translation, self.options, rank, listing);
        let mut dfs = Dfs::new(&mut translation.model, goal);
        let exhausted = self.search(&mut translation, &mut director, &mut dfs);
        self.done.store(true, Ordering::Relaxed);

        let mut report = self.report();
        report.statistics += dfs.statistics;
        let (exhausted, to_beat) = (exhausted?, report.to_beat().load(Ordering::Relaxed));
        if !translation.met_limit.get() {
            report.note_proof(exhausted, dfs.bound());
        } else if to_beat < i64::MAX && self.program.is_linearly_infeasible(Some(to_beat)) {
            report.note_proof(true, to_beat);
        } else if exhausted {
            log::warn!("nothing is proved: the search met the limit of ±2^62 on a variable");
        }
        Ok(())
    }

    /// Says whether the search ran out.
    fn search(
        &self,
        translation: &mut Translation,
        director: &mut Director,
        dfs: &mut Dfs,
    ) -> Result<bool, SolveError> {
        let Translation { model, vars, .. } = translation;
        loop {
            match dfs.run(model, director, director.budget(dfs)) {
                Step::Exhausted => return Ok(true),
                Step::Stopped => return Ok(false),
                Step::Paused => {
                    director.restart(model, dfs);
                    director.follow(vars, self.report().best());
                }
                Step::Solution => {
                    let values: Vec<i64> = vars.iter().map(|&var| model.state().min(var)).collect();
                    if let Some(line) = self.program.broken_line(&values) {
                        return Err(SolveError::Unverified { line });
                    }
                    let mut report = self.report();
                    if !report.offer(values)? {
                        return Ok(false);
                    }
                    director.follow(vars, report.best());
                    director.on_solution(model, dfs);
                }
            }
        }
    }
}
