//! Local search, which finds good solutions early and proves nothing.

use super::{Effort, Race, Worker};
use crate::problem::annealing::Annealer;
use crate::search::Statistics;

const MOVES_PER_NODE: u64 = 200;
const MOST_MOVES: u64 = 500_000;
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
        let moves = (MOVES_PER_NODE * self.race.instance.order() as u64).min(MOST_MOVES);
        if let Some(fathers) = self.annealer.run(moves, &self.race.stop) {
            board.offer(fathers);
        }
        Some(EFFORT_PER_MOVE * moves)
    }

    fn statistics(&self) -> Statistics {
        Statistics::default()
    }
}
