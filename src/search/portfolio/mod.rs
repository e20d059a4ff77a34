//! Workers on threads, around one [`Board`].
//!
//! Workers on one thread take turns by the steps that they have [spent](crate::stop::spent), and not
//! by the clock, so that a run on one thread repeats exactly.

mod board;
mod ranking;

use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

pub(crate) use self::board::{Board, News, Standing, Wanted};
use super::Statistics;
use crate::stop::{Stop, spent};

const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(20);

/// What a worker did with its turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    Worked,
    /// It has nothing to do yet, or any more.
    Passed,
}

/// One way to find solutions or proofs, which it posts on the board. An error ends the whole run.
pub(crate) trait Worker<Error> {
    /// Works for a short while. The stop may cut a turn off anywhere; no other turn follows then.
    fn work(&mut self) -> Result<Turn, Error>;

    /// It will get no turn for a while, and should hold nothing that others wait for.
    fn rest(&mut self) {}

    /// By how much its share is multiplied at present.
    fn urgency(&self) -> u64 {
        1
    }

    /// Posts what it still has to say, and gives its effort.
    fn finish(&mut self) -> Statistics;
}

/// A worker and its claim on a thread: the one that has spent the least for its share goes next.
pub(crate) struct Entrant<'a, Error> {
    worker: Box<dyn Worker<Error> + 'a>,
    share: u64,
    spent: u64,
}

impl<'a, Error> Entrant<'a, Error> {
    /// It starts as if it had spent `handicap` steps for each share.
    pub(crate) fn new(worker: impl Worker<Error> + 'a, share: u64, handicap: u64) -> Self {
        Self { worker: Box::new(worker), share, spent: handicap }
    }
}

/// A run of workers.
pub(crate) struct Portfolio<'a, Solution> {
    pub(crate) board: &'a Board<Solution>,
    /// From [`Board::stop`].
    pub(crate) stop: &'a Stop,
    pub(crate) threads: usize,
}

impl<Solution: Eq + Hash + Send + Sync> Portfolio<'_, Solution> {
    /// Runs `team(k)` on thread `k` until the board closes or the stop is due. `observe` gets the
    /// news on the calling thread, and may end the run.
    pub(crate) fn run<'w, Error: Send>(
        &self,
        team: impl Fn(usize) -> Vec<Entrant<'w, Error>> + Sync,
        mut observe: impl FnMut(News<'_, Solution>) -> ControlFlow<()>,
    ) -> Result<Statistics, Error> {
        let mut report = || self.board.report(&mut observe);
        if self.threads == 1 {
            return self.take_turns(|| team(0), &mut report);
        }
        let (sender, finished) = mpsc::channel();
        let ending = thread::scope(|scope| {
            let _close_even_on_panic = self.board.closer();
            // The calling thread only reports, so that no turn holds up the news, unless the system
            // refuses a thread.
            let stays_here = |&thread: &usize| {
                let (sender, team) = (sender.clone(), &team);
                let work = move || _ = sender.send(self.take_turns(|| team(thread), &mut || {}));
                thread::Builder::new().spawn_scoped(scope, work).is_err()
            };
            let here: Vec<usize> = (0..self.threads).filter(stays_here).collect();
            drop(sender);
            let mut statistics = Statistics::default();
            if !here.is_empty() {
                let teams = || here.iter().flat_map(|&thread| team(thread)).collect();
                statistics = self.take_turns(teams, &mut report)?;
            }
            loop {
                match finished.recv_timeout(TIME_BETWEEN_REPORTS) {
                    Ok(of_thread) => statistics += of_thread?,
                    Err(RecvTimeoutError::Timeout) => report(),
                    Err(RecvTimeoutError::Disconnected) => return Ok(statistics),
                }
            }
        });
        report();
        ending
    }

    fn take_turns<'w, Error>(
        &self,
        team: impl FnOnce() -> Vec<Entrant<'w, Error>>,
        report: &mut dyn FnMut(),
    ) -> Result<Statistics, Error> {
        let close_even_on_panic = self.board.closer();
        let mut team = self.stop.guard(team).unwrap_or_default();
        while !self.stop.is_due() {
            match self.stop.guard(|| self.next_turn(&mut team)) {
                Ok(Ok(Turn::Worked)) => report(),
                Ok(Ok(Turn::Passed)) | Err(_) => break,
                Ok(Err(error)) => return Err(error),
            }
        }
        // A thread with nothing left to do does not end the others.
        std::mem::forget(close_even_on_panic);
        // Freeing a large model takes a while.
        report();
        let mut statistics = Statistics::default();
        team.iter_mut().for_each(|entrant| statistics += entrant.worker.finish());
        report();
        Ok(statistics)
    }

    fn next_turn<Error>(&self, team: &mut [Entrant<'_, Error>]) -> Result<Turn, Error> {
        team.sort_by_key(|entrant| entrant.spent);
        for index in 0..team.len() {
            let (steps, solutions) = (spent(), self.board.solutions());
            if team[index].worker.work()? == Turn::Worked {
                let Entrant { spent: before, share, .. } = team[index];
                // A worker that passed does not save up turns, and one that improves keeps its turn.
                team[..index].iter_mut().for_each(|idle| idle.spent = before);
                let discount = if self.board.solutions() > solutions { 4 } else { 1 };
                let share = share * discount * team[index].worker.urgency();
                team[index].spent += 1 + (spent() - steps) / share;
                return Ok(Turn::Worked);
            }
        }
        Ok(Turn::Passed)
    }
}
