//! One plain search of a FlatZinc model, as a worker of the portfolio.

use super::director::Director;
use super::run::Run;
use crate::flatzinc::SolveError;
use crate::flatzinc::translate::Translation;
use crate::search::portfolio::{Turn, Wanted, Worker};
use crate::search::{Dfs, Proof, Statistics, Step};

const FAILURES_PER_TURN: u64 = 256;

pub(super) struct Searcher<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    director: Director,
    dfs: Dfs,
    is_exhausted: bool,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(run: &'a Run<'a>, rank: usize) -> Self {
        let mut translation = run.translate(false);
        let goal = translation.goal.as_ref().map(|goal| run.board.goal(goal.var, goal.maximize));
        let listing = run.board.wanted() == Wanted::Every;
        let director = Director::new(run.program, &mut translation, run.options, rank, listing);
        let dfs = Dfs::new(&mut translation.model, goal);
        Self { run, translation, director, dfs, is_exhausted: false }
    }

    fn follow_best(&mut self) {
        self.run.board.best().inspect(|best| self.director.follow(&self.translation.vars, best));
    }
}

impl Worker<SolveError> for Searcher<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let budget = self.director.budget(&self.dfs).min(FAILURES_PER_TURN);
        match self.dfs.run(&mut self.translation.model, &mut self.director, budget) {
            Step::Stopped => {}
            Step::Exhausted => {
                self.is_exhausted = true;
                self.run.board.close();
            }
            Step::Paused if self.director.budget(&self.dfs) > 0 => {}
            Step::Paused => {
                self.director.restart(&mut self.translation.model, &mut self.dfs);
                self.follow_best();
            }
            Step::Solution => {
                self.run.offer(&self.translation)?;
                self.follow_best();
                self.director.on_solution(&mut self.translation.model, &mut self.dfs);
            }
        }
        Ok(Turn::Worked)
    }

    /// Only now is it known whether the search has met the end of the engine's integers.
    fn finish(&mut self) -> Statistics {
        let Run { program, board, .. } = self.run;
        let to_beat = board.score_to_beat();
        if !self.translation.met_limit.get() {
            self.dfs.proof().into_iter().for_each(|proof| board.raise_bound(proof));
        } else if to_beat < i64::MAX && program.is_linearly_infeasible(Some(to_beat)) {
            board.raise_bound(Proof::by_relaxation(to_beat));
        } else if self.is_exhausted {
            log::warn!("nothing is proved: the search met the limit of ±2^62 on a variable");
        }
        self.dfs.statistics
    }
}
