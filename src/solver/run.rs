//! One run: what it prepares, what its workers share, and the outcome that it leaves.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::limits::Limits;
use super::objective::Scores;
use super::points::{self, Geometry};
use super::shortcuts::Shortcut;
use super::translation::{Purpose, Translation};
use super::{Options, Outcome, Progress, SolveError, Status, Strategy, Task, steiner, workers};
use crate::graph::Node;
use crate::memory::has_room_for;
use crate::problem::{Cost, DecimalRange, Forest, Instance};
use crate::search::portfolio::{Board, News, Portfolio, Standing, Wanted};
use crate::search::{Frontier, Proof, Statistics};
use crate::stop::{Stop, spend};

/// What every worker knows.
pub(super) struct Run<'a> {
    /// The user's instance, against which solutions are checked.
    stated: &'a Instance,
    /// It may lack options: those of other shards, and those that no optimum needs.
    pub(super) instance: &'a Instance,
    /// The complete graph, if the instance lacks edges of it that may matter.
    pub(super) beyond: Option<&'a Geometry<'a>>,
    pub(super) limits: &'a Limits,
    pub(super) scores: Scores<'a>,
    pub(super) options: &'a Options,
    /// Also due once the board is closed.
    pub(super) stop: Stop,
    pub(super) board: Board<Forest>,
    pub(super) frontier: Frontier,
    pub(super) race: workers::Race,
    has_given_up: AtomicBool,
    /// The bytes of what is being built, and of the largest thing that found no room.
    building: AtomicU64,
    refused: AtomicU64,
}

pub(super) type Observer<'a> = &'a mut dyn FnMut(Progress<'_>) -> ControlFlow<()>;

/// What to run on.
pub(super) struct Job<'a> {
    pub(super) stated: &'a Instance,
    /// The same with its arcs stored: all that can matter, unless some lie `beyond`.
    pub(super) stored: &'a Instance,
    pub(super) beyond: Option<&'a Geometry<'a>>,
    /// Of a run on fewer arcs, to go on from.
    pub(super) earlier: Option<&'a Outcome>,
    /// A cost that a forest found elsewhere has. The proof is then only that none is below both.
    pub(super) to_beat: Option<Cost>,
}

#[derive(Default)]
pub(super) struct Ending {
    pub(super) outcome: Outcome,
    /// The run has done what it can on its arcs, and the instance has others.
    pub(super) wants_more_arcs: bool,
}

pub(super) fn solve(
    instance: &Instance,
    options: &Options,
    stop: &Stop,
    observe: Observer<'_>,
) -> Result<Outcome, SolveError> {
    if let Some(points) = instance.points.as_ref().filter(|_| points::can_thin(instance, options)) {
        return points::solve(instance, points, options, stop, observe);
    }
    let Ok(stored) = stop.guard(|| instance.stored()) else { return Ok(Outcome::default()) };
    let stored = &*stored?;
    if let Some(ending) = steiner::solve(stored, options, stop, observe) {
        return ending;
    }
    Ok(Job { stated: instance, ..Job::new(stored) }.run(options, stop, observe)?.outcome)
}

impl<'a> Job<'a> {
    pub(super) fn new(stored: &'a Instance) -> Self {
        Self { stated: stored, stored, beyond: None, earlier: None, to_beat: None }
    }

    pub(super) fn run(
        &self,
        options: &Options,
        stop: &Stop,
        observe: Observer<'_>,
    ) -> Result<Ending, SolveError> {
        let Self { stated, stored, beyond, earlier, .. } = *self;
        let stopped =
            || Ok(Ending { outcome: earlier.cloned().unwrap_or_default(), wants_more_arcs: false });
        let wanted = wanted(stated, options);
        let is_auto = options.strategy == Strategy::Auto && wanted != Wanted::Every;
        // A shortcut keeps one optimum, and may lose all the others.
        let wants_one = is_auto && options.best.is_none();
        let is_direct = wants_one && Shortcut::NoSearch.suits(stated);
        let Ok((limits, restricted)) = stop.guard(|| {
            let (limits, part) =
                (Limits::of(stated), options.shard.map(|shard| stored.part(shard)));
            let whole = part.as_ref().unwrap_or(stored);
            let rooted =
                (wants_one && !is_direct).then(|| whole.with_root_chosen(&limits)).flatten();
            (limits, rooted.or(part))
        }) else {
            return stopped();
        };
        let instance = restricted.as_ref().unwrap_or(stored);
        let Ok((scores, board)) = stop.guard(|| {
            // Centred scores have a step that suits only the arcs that they have seen.
            let centres = wanted.is_scored() && !is_direct && earlier.is_none();
            let scores = if centres {
                Scores::centred(instance, &limits)
            } else {
                Scores::of(instance, &limits)
            };
            (scores, self.board(options, &scores))
        }) else {
            return stopped();
        };

        // A list comes in one order, and a limit on a count must not be overshot.
        let is_sequential = options.task != Task::Count || options.solution_limit.is_some();
        let is_alone = is_direct || (wanted == Wanted::Every && is_sequential);
        let threads = if is_alone { 1 } else { options.thread_count() };
        let run = Run {
            stated,
            instance,
            beyond,
            limits: &limits,
            scores,
            options,
            stop: board.stop(stop),
            board,
            frontier: Frontier::new(threads),
            race: workers::Race::new(threads),
            has_given_up: AtomicBool::new(false),
            building: AtomicU64::new(0),
            refused: AtomicU64::new(0),
        };
        let team = |thread| match (is_direct, is_auto) {
            (true, _) => workers::direct(&run),
            (_, true) => workers::automatic(&run, thread),
            _ => workers::complete(&run, thread),
        };
        let mut is_called_off = false;
        let portfolio = Portfolio { board: &run.board, stop: &run.stop, threads };
        let mut statistics = portfolio.run(team, |news| {
            let answer = observe(match news {
                News::Solution(forest) => Progress::Solution(forest),
                News::Bound(score) => Progress::Bound(scores.value(score)),
            });
            is_called_off |= answer.is_break();
            answer
        })?;
        earlier.inspect(|earlier| statistics += earlier.statistics);
        let mut ending = run.into_ending(statistics)?;
        ending.wants_more_arcs &= !is_called_off;
        Ok(ending)
    }

    fn board(&self, options: &Options, scores: &Scores<'_>) -> Board<Forest> {
        let limit = options.solution_limit.map_or(u64::MAX, NonZero::get);
        let board = Board::new(wanted(self.stated, options), limit);
        let board = if self.beyond.is_some() { board.of_part() } else { board };
        if let Some(cost) = self.to_beat {
            board.seek_below(scores.within(DecimalRange { min: Some(cost), max: None }).0);
        }
        if let Some(Outcome { forest, bound, solutions, .. }) = self.earlier {
            forest.iter().for_each(|forest| {
                board.resume(*solutions, scores.of_forest(forest), forest.clone())
            });
            bound.inspect(|&bound| board.raise_outer_bound(scores.of_value(bound)));
        }
        if board.wanted().is_scored() {
            board.raise_bound(Proof::by_relaxation(scores.trivial_bound()));
        }
        board
    }
}

fn wanted(instance: &Instance, options: &Options) -> Wanted {
    match (options.task, instance.objective) {
        _ if let Some(ranks) = options.best => Wanted::Ranked(ranks.get()),
        (Task::Count, _) | (Task::Enumerate, None) => Wanted::Every,
        (Task::Solve, None) => Wanted::Any,
        (Task::Solve | Task::Enumerate, Some(_)) => Wanted::Best,
    }
}

impl Run<'_> {
    pub(super) fn check(&self, fathers: Vec<Option<Node>>) -> Result<Forest, SolveError> {
        Ok(self.stated.check(fathers)?)
    }

    /// Checks a solution and puts it on the board.
    pub(super) fn offer(&self, fathers: Vec<Option<Node>>) -> Result<(), SolveError> {
        let forest = self.check(fathers)?;
        self.board.offer(self.scores.of_forest(&forest), forest);
        // If that has ended the run, returning is much quicker than being unwound.
        if !self.stop.is_due() {
            spend(10 * self.instance.order());
        }
        Ok(())
    }

    /// Puts picks on the board if they are a solution.
    pub(super) fn try_out(&self, fathers: Vec<Option<Node>>) {
        spend(10 * self.instance.order());
        if let Ok(forest) = self.stated.check(fathers) {
            self.board.offer(self.scores.of_forest(&forest), forest);
        }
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

    /// Ends a run on too few arcs, for one on more.
    pub(super) fn give_up(&self) {
        self.has_given_up.store(true, Ordering::Relaxed);
        self.board.close();
    }

    fn into_ending(self, statistics: Statistics) -> Result<Ending, SolveError> {
        let Standing { best, ranked, solutions, bound, is_proved, is_part_exhausted } =
            self.board.standing();
        let status = match (&best, is_proved, self.refused.into_inner()) {
            (Some(_), true, _) if self.board.wanted().is_scored() => Status::Optimal,
            (Some(_), ..) => Status::Satisfiable,
            (None, true, _) => Status::Infeasible,
            (None, false, 0) => Status::Unknown,
            (None, false, bytes) => return Err(SolveError::OutOfMemory { bytes }),
        };
        let is_done_here = is_part_exhausted || self.has_given_up.into_inner();
        let wants_more_arcs = is_done_here && !is_proved && self.board.solutions_still_wanted() > 0;
        drop(self.board);
        let outcome = Outcome {
            status,
            forest: best.map(Arc::unwrap_or_clone),
            bound: bound.map(|score| self.scores.value(score)),
            solutions: if ranked.is_empty() { solutions } else { ranked.len() as u64 },
            ranked: ranked.into_iter().map(Arc::unwrap_or_clone).collect(),
            complete: is_proved,
            statistics,
            ..Outcome::default()
        };
        Ok(Ending { outcome, wants_more_arcs })
    }
}
