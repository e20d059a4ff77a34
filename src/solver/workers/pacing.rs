//! Workers that are built late, or take turns only at times.

use crate::search::Statistics;
use crate::search::portfolio::{Turn, Worker};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::stop::spent;

/// A worker that is built at its first turn, so that no other waits for that, and that passes or is
/// dropped as its schedule says. One that cannot be built is not tried again.
pub(super) struct Paced<W, Schedule, Build> {
    schedule: Schedule,
    build: Option<Build>,
    worker: Option<W>,
    statistics: Statistics,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Now,
    NotNow,
    /// If it has been built, never again.
    NoMore,
}

impl Need {
    pub(super) fn now_if(is_needed: bool, otherwise: Self) -> Self {
        if is_needed { Self::Now } else { otherwise }
    }
}

impl<W, Schedule: FnMut() -> Need, Build: FnOnce() -> Option<W>> Paced<W, Schedule, Build> {
    pub(super) fn new(schedule: Schedule, build: Build) -> Self {
        Self { schedule, build: Some(build), worker: None, statistics: Statistics::default() }
    }
}

impl<W, Schedule, Build> Worker<SolveError> for Paced<W, Schedule, Build>
where
    W: Worker<SolveError>,
    Schedule: FnMut() -> Need,
    Build: FnOnce() -> Option<W>,
{
    fn work(&mut self) -> Result<Turn, SolveError> {
        match (self.schedule)() {
            Need::Now => {
                if let Some(build) = self.build.take() {
                    self.worker = build();
                }
                return self.worker.as_mut().map_or(Ok(Turn::Passed), W::work);
            }
            Need::NotNow => self.worker.iter_mut().for_each(W::rest),
            Need::NoMore => _ = self.finish(),
        }
        Ok(Turn::Passed)
    }

    fn urgency(&self) -> u64 {
        self.worker.as_ref().map_or(1, W::urgency)
    }

    fn finish(&mut self) -> Statistics {
        if let Some(mut worker) = self.worker.take() {
            self.statistics = worker.finish();
        }
        self.statistics
    }
}

/// When the board last got a solution, by one thread's count of steps.
pub(super) struct Recency {
    start: u64,
    last_news: u64,
    solutions_seen: u64,
}

impl Recency {
    pub(super) fn new() -> Self {
        Self { start: spent(), last_news: spent(), solutions_seen: 0 }
    }

    /// Whether it got one in the later half of the run; `None` during the first so many steps.
    pub(super) fn is_improving(&mut self, run: &Run<'_>, first_steps: u64) -> Option<bool> {
        let (now, solutions) = (spent(), run.board.solutions());
        if std::mem::replace(&mut self.solutions_seen, solutions) < solutions {
            self.last_news = now;
        }
        (now - self.start >= first_steps)
            .then_some(now - self.start <= 2 * (self.last_news - self.start))
    }
}
