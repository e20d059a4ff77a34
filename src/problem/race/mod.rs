//! The search for one solution or for the best: several workers around a shared incumbent.
//!
//! Workers on one thread take turns by their effort, which is counted in work and not in time, so
//! that a run on one thread repeats exactly.

mod board;
mod direct;
mod exhaustive;
mod improver;
mod local;
mod prover;
mod seeker;

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use board::Board;
use exhaustive::Exhaustive;
pub(super) use exhaustive::brancher;
use improver::Improver;
use local::Local;
use prover::Prover;
use seeker::Seeker;

use super::limits::Limits;
use super::translation::{Purpose, Translation};
use super::{Instance, Options, Outcome, Progress, SolveError, Strategy};
use crate::engine::Stop;
use crate::search::{Goal, Statistics, Step};

const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(20);

/// What every worker knows.
struct Race<'a> {
    instance: &'a Instance,
    limits: &'a Limits,
    options: &'a Options,
    /// Also due once the board is closed.
    stop: Stop,
    board: Board<'a>,
}

/// About a nanosecond of work.
type Effort = u64;

trait Worker {
    /// Works for a short while. A worker that has nothing to do yet, or any more, returns `None`.
    fn work(&mut self) -> Option<Effort>;

    fn statistics(&self) -> Statistics;
}

/// The member that has spent the least for its share takes the next turn on its thread.
struct Member<'a> {
    worker: Box<dyn Worker + 'a>,
    share: u64,
    spent: Effort,
}

impl<'a> Member<'a> {
    fn new(worker: impl Worker + 'a, share: u64, handicap: Effort) -> Self {
        Self { worker: Box::new(worker), share, spent: handicap }
    }
}

pub(super) fn race(
    instance: &Instance,
    options: &Options,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let limits = Limits::of(instance);
    let is_auto = options.strategy == Strategy::Auto;
    let is_direct = is_auto && direct::applies(instance, &limits);
    let rooted = (is_auto && !is_direct).then(|| instance.with_root_chosen(&limits)).flatten();
    let board = Board::new(instance, options);
    let stop = stop.clone().on(board.closing_flag());
    let race = Race {
        instance: rooted.as_ref().unwrap_or(instance),
        limits: &limits,
        options,
        stop,
        board,
    };

    let mut report = || race.board.report(observe);
    let statistics = if is_direct { direct::solve(&race) } else { race.run_threads(&mut report) };
    report();
    race.board.into_outcome(statistics)
}

impl Race<'_> {
    /// With several threads the calling one only reports, so that no long turn holds up the news.
    fn run_threads(&self, report: &mut dyn FnMut()) -> Statistics {
        if self.instance.objective.is_some() {
            self.board.raise_bound(self.instance.trivial_bound());
        }
        if self.options.thread_count() == 1 {
            return self.run_thread(0, report);
        }
        let (sender, finished) = mpsc::channel();
        std::thread::scope(|scope| {
            let _close_even_on_panic = self.board.closer();
            for thread in 0..self.options.thread_count() {
                let sender = sender.clone();
                scope.spawn(move || sender.send(self.run_thread(thread, &mut || {})));
            }
            drop(sender);
            let mut statistics = Statistics::default();
            loop {
                match finished.recv_timeout(TIME_BETWEEN_REPORTS) {
                    Ok(of_thread) => statistics += of_thread,
                    Err(RecvTimeoutError::Timeout) => report(),
                    Err(RecvTimeoutError::Disconnected) => return statistics,
                }
            }
        })
    }

    fn run_thread(&self, thread: usize, report: &mut dyn FnMut()) -> Statistics {
        let _close_even_on_panic = self.board.closer();
        let mut team = self.team(thread);
        while !self.stop.is_due() {
            team.sort_by_key(|member| member.spent);
            let solutions = self.board.solutions();
            let mut turns = team.iter_mut().map(|member| member.worker.work()).enumerate();
            let Some((index, Some(effort))) = turns.find(|turn| turn.1.is_some()) else { break };
            let Member { spent, share, .. } = team[index];
            // A worker that was idle does not save up turns, and one that improves keeps its turn.
            team[..index].iter_mut().for_each(|idle| idle.spent = spent);
            let discount = if self.board.solutions() > solutions { 4 } else { 1 };
            team[index].spent += 1 + effort / (share * discount);
            report();
        }
        let mut statistics = Statistics::default();
        team.iter().for_each(|member| statistics += member.worker.statistics());
        statistics
    }

    fn team(&self, thread: usize) -> Vec<Member<'_>> {
        let seed = self.options.seed.wrapping_add(thread as u64);
        if self.options.strategy != Strategy::Auto {
            return vec![Member::new(Exhaustive::new(self, seed), 1, 0)];
        }
        let optimizes = self.instance.objective.is_some();
        let improves = thread > 0 || self.options.thread_count() == 1;
        // A first bound takes many passes over the arcs, which a first solution must not wait for.
        let pass = 100 * self.instance.graph.arc_count() as Effort;
        let mut team = Vec::new();
        if improves {
            team.push(Member::new(Local::new(self, seed), if optimizes { 4 } else { 1 }, 0));
        }
        if improves || !optimizes {
            team.push(Member::new(Seeker::new(self, seed), 6, pass));
        }
        if optimizes && thread == 0 {
            team.push(Member::new(Prover::new(self), 6, 6 * pass));
        }
        if optimizes && improves {
            team.push(Member::new(Improver::new(self, seed), 1, 100 * pass));
        }
        team
    }

    fn translate(&self, purpose: Purpose) -> Translation {
        Translation::new(self.instance, self.limits, self.options, purpose, &self.stop)
    }

    /// The objective in a model made for the optimum, tied to the incumbent.
    fn goal(&self, translation: &Translation) -> Goal {
        let var = translation.cost.unwrap_or(translation.trees);
        let maximize = translation.cost.is_none() && self.instance.maximizes();
        Goal { var, maximize, to_beat: self.board.score_to_beat() }
    }

    /// Tells the board how a stretch of a complete search ended.
    fn post(&self, step: Step, translation: &Translation) {
        match step {
            Step::Solution => self.board.offer(translation.picks()),
            Step::Exhausted => self.board.raise_bound(i64::MAX),
            Step::Paused | Step::Stopped => {}
        }
    }
}

/// The effort that has gone into a model so far.
fn effort(translation: &Translation) -> Effort {
    let on_bounds = translation.guide.as_ref().map_or(0, |guide| guide.advice().work);
    let each_run = 100 + 10 * translation.fathers.len() as u64;
    15 * on_bounds + each_run * translation.model.propagations()
}

/// Decisions and failures in one turn: fewer where each is slow.
fn visits_per_turn(translation: &Translation) -> u64 {
    (4096 / translation.fathers.len() as u64).max(4)
}
