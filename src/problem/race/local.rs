//! Local search, which finds good solutions early and proves nothing.

use super::{Effort, Race, Worker};
use crate::problem::annealing::Annealer;
use crate::search::Statistics;

const EFFORT_PER_MOVE: Effort = 100;

pub(super) struct Local<'a> {
    race: &'a Race<'a>,
    annealer: Annealer<'a>,
    /// How many of the board's solutions the annealer knows of.
    solutions_seen: u64,
}

impl<'a> Local<'a> {
    pub(super) fn new(race: &'a Race<'a>, seed: u64) -> Self {
        Self { race, annealer: Annealer::new(race.instance, race.limits, seed), solutions_seen: 0 }
    }
}

impl Worker for Local<'_> {
    fn work(&mut self) -> Option<Effort> {
        let board = &self.race.board;
        if board.solutions() > self.solutions_seen {
            self.solutions_seen = board.solutions();
            self.annealer.adopt(board.best()?.fathers());
        }
        let moves = 200 * self.race.instance.order() as u64;
        if let Some(fathers) = self.annealer.run(moves.min(500_000), &self.race.stop) {
            board.offer(fathers);
            self.solutions_seen += u64::from(board.solutions() > self.solutions_seen);
        }
        Some(EFFORT_PER_MOVE * moves.min(500_000))
    }

    fn statistics(&self) -> Statistics {
        Statistics::default()
    }
}
