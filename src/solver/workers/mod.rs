//! The workers of a run on an instance, and which of them go on each thread.

mod bounder;
mod complete;
mod direct;
mod improver;
mod learner;
mod local;
mod neighbourhoods;
mod prover;
mod seeker;

use self::bounder::Bounder;
use self::complete::Complete;
use self::direct::Direct;
use self::improver::Improver;
use self::learner::LearningSearch;
use self::local::Local;
use self::prover::Prover;
use self::seeker::Seeker;
use super::SolveError;
use super::run::Run;
use super::translation::Translation;
use crate::search::Statistics;
use crate::search::portfolio::{Entrant, Turn, Worker};
use crate::stop::spent;

/// The proof has its thread to itself for some tenths of a second.
const STEPS_BEFORE_HELPING: u64 = 100_000_000;

type Team<'a> = Vec<Entrant<'a, SolveError>>;

pub(super) fn direct<'a>(run: &'a Run<'a>) -> Team<'a> {
    vec![Entrant::new(Direct(run), 1, 0)]
}

/// The threads share out one search tree.
pub(super) fn complete<'a>(run: &'a Run<'a>, thread: usize) -> Team<'a> {
    Vec::from_iter(Complete::new(run, thread).map(|worker| Entrant::new(worker, 1, 0)))
}

pub(super) fn automatic<'a>(run: &'a Run<'a>, thread: usize) -> Team<'a> {
    let seed = run.options.seed.wrapping_add(thread as u64);
    let optimizes = run.scores.has_measure();
    let improves = thread > 0 || run.options.thread_count() == 1;
    // A first bound takes many passes over the arcs, which a first solution must not wait for.
    let pass = 20 * run.instance.graph.arc_count() as u64;
    let is_solved = || run.board.solutions() > 0;
    let mut team = Vec::new();
    if improves {
        let local = OnDemand::new(|| true, move || Local::new(run, seed));
        team.push(Entrant::new(local, if optimizes { 4 } else { 1 }, 0));
    }
    if improves || !optimizes {
        let seeker = OnDemand::new(move || !is_solved(), move || Seeker::new(run, seed));
        team.push(Entrant::new(seeker, 6, pass));
    }
    if thread == 0 && LearningSearch::suits(run) {
        team.push(LearningSearch::entrant(run, pass));
    }
    let has_loads = run.limits.load.is_some() || run.limits.capacity.is_some();
    if thread == 0 && run.board.wanted().is_scored() && (has_loads || run.beyond.is_some()) {
        team.push(Entrant::new(Bounder(Some(run)), 6, pass));
    }
    if optimizes && thread == 0 {
        team.push(Entrant::new(OnDemand::new(|| true, || Prover::new(run)), 6, 6 * pass));
    }
    if optimizes && !improves {
        let is_far = || run.board.is_far_from_proof();
        let local = OnDemand::new(is_far, move || Local::new(run, seed));
        team.push(Entrant::new(WhileImproving::new(run, local), 24, 0));
    }
    if optimizes && improves {
        let improver = OnDemand::new(is_solved, move || Improver::new(run, seed));
        team.push(Entrant::new(improver, 1, 100 * pass));
    }
    team
}

/// A worker that is built at the first turn when it is needed, so that no other waits for that, and
/// dropped once it is not. One that cannot be built is not tried again.
struct OnDemand<W, IsNeeded, Build> {
    is_needed: IsNeeded,
    build: Option<Build>,
    worker: Option<W>,
    statistics: Statistics,
}

impl<W, IsNeeded: Fn() -> bool, Build: FnOnce() -> Option<W>> OnDemand<W, IsNeeded, Build> {
    fn new(is_needed: IsNeeded, build: Build) -> Self {
        Self { is_needed, build: Some(build), worker: None, statistics: Statistics::default() }
    }
}

impl<W, IsNeeded, Build> Worker<SolveError> for OnDemand<W, IsNeeded, Build>
where
    W: Worker<SolveError>,
    IsNeeded: Fn() -> bool,
    Build: FnOnce() -> Option<W>,
{
    fn work(&mut self) -> Result<Turn, SolveError> {
        if !(self.is_needed)() {
            self.finish();
        } else if let Some(build) = self.build.take() {
            self.worker = build();
        }
        self.worker.as_mut().map_or(Ok(Turn::Passed), W::work)
    }

    fn finish(&mut self) -> Statistics {
        if let Some(mut worker) = self.worker.take() {
            self.statistics = worker.finish();
        }
        self.statistics
    }
}

/// A worker that takes turns only while the board got a solution in the later half of the run.
struct WhileImproving<'a, W> {
    run: &'a Run<'a>,
    worker: W,
    /// The thread's counts of steps at the start, and at the last new solution.
    start: u64,
    last_news: u64,
    solutions_seen: u64,
}

impl<'a, W> WhileImproving<'a, W> {
    fn new(run: &'a Run<'a>, worker: W) -> Self {
        Self { run, worker, start: spent(), last_news: spent(), solutions_seen: 0 }
    }
}

impl<W: Worker<SolveError>> Worker<SolveError> for WhileImproving<'_, W> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let (now, solutions) = (spent(), self.run.board.solutions());
        if std::mem::replace(&mut self.solutions_seen, solutions) < solutions {
            self.last_news = now;
        }
        let span = STEPS_BEFORE_HELPING..=2 * (self.last_news - self.start);
        if span.contains(&(now - self.start)) { self.worker.work() } else { Ok(Turn::Passed) }
    }

    fn finish(&mut self) -> Statistics {
        self.worker.finish()
    }
}

/// Decisions and failures in one turn: fewer where each is slow.
fn visits_per_turn(translation: &Translation) -> u64 {
    (4096 / translation.fathers.len() as u64).max(4)
}
