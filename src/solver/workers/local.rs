//! Local search, which finds good solutions early and proves nothing.

use crate::search::Statistics;
use crate::search::portfolio::{Turn, Worker};
use crate::solver::SolveError;
use crate::solver::annealing::Annealer;
use crate::solver::run::Run;

const MOVES_PER_NODE: u64 = 200;
const MOST_MOVES: u64 = 500_000;

pub(super) struct Local<'a> {
    run: &'a Run<'a>,
    annealer: Annealer<'a>,
    /// How many of the board's solutions the annealer knows of.
    solutions_seen: u64,
}

impl<'a> Local<'a> {
    pub(super) fn new(run: &'a Run<'a>, seed: u64) -> Option<Self> {
        let build = || Annealer::new(run.instance, run.limits, run.scores, seed);
        Some(Self {
            run,
            annealer: run.build(Annealer::bytes(run.instance), build)?,
            solutions_seen: 0,
        })
    }

    fn hand_in(&mut self) -> Result<(), SolveError> {
        self.annealer.news().into_iter().try_for_each(|fathers| self.run.offer(fathers))
    }
}

impl Worker<SolveError> for Local<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let board = &self.run.board;
        if board.solutions() > self.solutions_seen {
            self.solutions_seen = board.solutions();
            board.best().inspect(|best| self.annealer.adopt(best));
        }
        let moves = (MOVES_PER_NODE * self.run.instance.order() as u64).min(MOST_MOVES);
        // What it has found counts even if the stop cuts the turn off.
        let can_move = self.run.stop.guard(|| self.annealer.run(moves)).unwrap_or(true);
        self.hand_in()?;
        Ok(if can_move { Turn::Worked } else { Turn::Passed })
    }

    fn finish(&mut self) -> Statistics {
        Statistics::default()
    }
}
