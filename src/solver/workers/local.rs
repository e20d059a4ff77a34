//! Local search, which finds good solutions early and proves nothing.

use crate::search::Statistics;
use crate::search::portfolio::{Turn, Worker};
use crate::solver::SolveError;
use crate::solver::annealing::Annealer;
use crate::solver::run::Run;

const MOVES_PER_NODE: u64 = 200;
/// With no forest after so many moves for each node, a thinned graph is taken to be too thin.
const PATIENCE: u64 = 10_000;
const MOST_MOVES: u64 = 500_000;

pub(super) struct Local<'a> {
    run: &'a Run<'a>,
    annealer: Annealer<'a>,
    /// How many of the board's solutions the annealer knows of.
    solutions_seen: u64,
    moves: u64,
}

impl<'a> Local<'a> {
    pub(super) fn new(run: &'a Run<'a>, seed: u64) -> Option<Self> {
        let build = || Annealer::new(run.instance, run.limits, run.scores, run.beyond, seed);
        Some(Self {
            run,
            annealer: run.build(Annealer::bytes(run.instance), build)?,
            solutions_seen: 0,
            moves: 0,
        })
    }

    fn hand_in(&mut self) -> Result<(), SolveError> {
        let Some(fathers) = self.annealer.news() else { return Ok(()) };
        let (forest, board) = (self.run.check(fathers)?, &self.run.board);
        let (score, is_up_to_date) =
            (self.run.scores.of_forest(&forest), self.solutions_seen == board.solutions());
        self.solutions_seen += u64::from(is_up_to_date && score < board.score_to_beat());
        board.offer(score, forest);
        Ok(())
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
        self.moves += moves;
        let has_tried_long = self.moves > PATIENCE * self.run.instance.order() as u64;
        if self.run.beyond.is_some() && board.solutions() == 0 && (has_tried_long || !can_move) {
            self.run.give_up();
        }
        Ok(if can_move { Turn::Worked } else { Turn::Passed })
    }

    fn finish(&mut self) -> Statistics {
        Statistics::default()
    }
}
