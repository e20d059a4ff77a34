//! One run: what it prepares, what its workers share, and the outcome that it leaves.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::limits::Limits;
use super::objective::Scores;
use super::shortcuts::Shortcut;
use super::translation::{Purpose, Translation};
use super::{Options, Outcome, Progress, SolveError, Status, Strategy, Task, workers};
use crate::graph::Node;
use crate::memory::has_room_for;
use crate::problem::{Forest, Instance};
use crate::search::portfolio::{Board, News, Portfolio, Standing, Wanted};
use crate::search::{Frontier, Proof, Statistics};
use crate::stop::{Stop, spend};

/// What every worker knows.
pub(super) struct Run<'a> {
    /// The user's instance, against which solutions are checked.
    stated: &'a Instance,
    /// It may lack options: those of other shards, and those that no optimum needs.
    pub(super) instance: &'a Instance,
    pub(super) limits: &'a Limits,
    pub(super) scores: Scores<'a>,
    pub(super) options: &'a Options,
    /// Also due once the board is closed.
    pub(super) stop: Stop,
    pub(super) board: Board<Forest>,
    pub(super) frontier: Frontier,
    /// The bytes of what is being built, and of the largest thing that found no room.
    building: AtomicU64,
    refused: AtomicU64,
}

pub(super) fn solve(
    stated: &Instance,
    options: &Options,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let wanted = match (options.task, stated.objective) {
        _ if let Some(ranks) = options.best => Wanted::Ranked(ranks.get()),
        (Task::Count, _) | (Task::Enumerate, None) => Wanted::Every,
        (Task::Solve, None) => Wanted::Any,
        (Task::Solve | Task::Enumerate, Some(_)) => Wanted::Best,
    };
    let is_auto = options.strategy == Strategy::Auto && wanted != Wanted::Every;
    // A shortcut keeps one optimum, and may lose all the others.
    let wants_one = is_auto && options.best.is_none();
    let is_direct = wants_one && Shortcut::NoSearch.suits(stated);
    let Ok(stored) = stop.guard(|| stated.stored()) else { return Ok(Outcome::default()) };
    let stored = &*stored?;
    let Ok((limits, restricted)) = stop.guard(|| {
        let (limits, part) = (Limits::of(stated), options.shard.map(|shard| stored.part(shard)));
        let whole = part.as_ref().unwrap_or(stored);
        let rooted = (wants_one && !is_direct).then(|| whole.with_root_chosen(&limits)).flatten();
        (limits, rooted.or(part))
    }) else {
        return Ok(Outcome::default());
    };
    let instance = restricted.as_ref().unwrap_or(stored);
    let board = Board::new(wanted, options.solution_limit.map_or(u64::MAX, NonZero::get));
    let Ok(scores) = stop.guard(|| {
        let searches = wanted.is_scored() && !is_direct;
        let scores = if searches {
            Scores::centred(instance, &limits)
        } else {
            Scores::of(instance, &limits)
        };
        if wanted.is_scored() {
            board.raise_bound(Proof::by_relaxation(scores.trivial_bound()));
        }
        scores
    }) else {
        return Ok(Outcome::default());
    };

    // A list comes in one order, and a limit on a count must not be overshot.
    let is_sequential = options.task != Task::Count || options.solution_limit.is_some();
    let is_alone = is_direct || (wanted == Wanted::Every && is_sequential);
    let threads = if is_alone { 1 } else { options.thread_count() };
    let run = Run {
        stated,
        instance,
        limits: &limits,
        scores,
        options,
        stop: board.stop(stop),
        board,
        frontier: Frontier::new(threads),
        building: AtomicU64::new(0),
        refused: AtomicU64::new(0),
    };
    let team = |thread| match (is_direct, is_auto) {
        (true, _) => workers::direct(&run),
        (_, true) => workers::automatic(&run, thread),
        _ => workers::complete(&run, thread),
    };
    let portfolio = Portfolio { board: &run.board, stop: &run.stop, threads };
    let (mut best, mut bound) = (None, None);
    let statistics = portfolio.run(team, |news| {
        let progress = match news {
            News::Solution(forest) => {
                best = options.gap.map(|_| scores.value(scores.of_forest(forest)));
                Progress::Solution(forest)
            }
            News::Bound(score) => Progress::Bound(*bound.insert(scores.value(score))),
        };
        if best.zip(bound).is_some_and(|(best, bound)| Some(best.gap(bound)) <= options.gap) {
            run.board.close();
        }
        observe(progress)
    })?;
    run.into_outcome(statistics)
}

impl Run<'_> {
    pub(super) fn check(&self, fathers: Vec<Option<Node>>) -> Result<Forest, SolveError> {
        Ok(self.stated.check(fathers)?)
    }

    /// Checks a solution and puts it on the board.
    pub(super) fn offer(&self, fathers: Vec<Option<Node>>) -> Result<(), SolveError> {
        let forest = self.check(fathers)?;
        self.board.offer(self.scores.of_forest(&forest), forest);
        spend(10 * self.instance.order());
        Ok(())
    }

    /// A model, if there is memory for it.
    pub(super) fn translate(&self, purpose: Purpose) -> Option<Translation> {
        let Self { instance, limits, scores, options, stop, .. } = self;
        self.build(Translation::bytes(instance, purpose), || {
            Translation::new(instance, limits, scores, options, purpose, stop)
        })
    }

    /// Builds what takes so many bytes, if there is room beside what other threads are building.
    pub(super) fn build<T>(&self, bytes: u64, build: impl FnOnce() -> T) -> Option<T> {
        let others = self.building.fetch_add(bytes, Ordering::Relaxed);
        let built = has_room_for(others + bytes).then(build);
        self.building.fetch_sub(bytes, Ordering::Relaxed);
        if built.is_none() && self.refused.fetch_max(bytes, Ordering::Relaxed) == 0 {
            log::warn!("{}; the run goes on without it", SolveError::OutOfMemory { bytes });
        }
        built
    }

    fn into_outcome(self, statistics: Statistics) -> Result<Outcome, SolveError> {
        let Standing { best, ranked, solutions, bound, is_proved } = self.board.standing();
        let status = match (&best, is_proved, self.refused.into_inner()) {
            (Some(_), true, _) if self.board.wanted().is_scored() => Status::Optimal,
            (Some(_), ..) => Status::Satisfiable,
            (None, true, _) => Status::Infeasible,
            (None, false, 0) => Status::Unknown,
            (None, false, bytes) => return Err(SolveError::OutOfMemory { bytes }),
        };
        drop(self.board);
        Ok(Outcome {
            status,
            forest: best.map(Arc::unwrap_or_clone),
            bound: bound.map(|score| self.scores.value(score)),
            solutions: if ranked.is_empty() { solutions } else { ranked.len() as u64 },
            ranked: ranked.into_iter().map(Arc::unwrap_or_clone).collect(),
            complete: is_proved,
            statistics,
            ..Outcome::default()
        })
    }
}
