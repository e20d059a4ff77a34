//! One search of a FlatZinc model, as a worker of the portfolio.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::OnceLock;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::Options;
use super::director::Director;
use crate::flatzinc::translate::Translation;
use crate::flatzinc::{Program, SolveError};
use crate::search::portfolio::{Board, Turn, Wanted, Worker};
use crate::search::{Dfs, Proof, Statistics, Step};
use crate::stop::Stop;

/// What the threads share. A solution is a value for each variable of the program.
pub(super) struct Run<'a> {
    pub(super) program: &'a Program,
    pub(super) options: &'a Options,
    pub(super) board: Board<Vec<i64>>,
    pub(super) stop: Stop,
    /// When the first model was ready.
    pub(super) search_start: OnceLock<Instant>,
}

pub(super) struct Searcher<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    director: Director,
    dfs: Dfs,
    /// The fingerprints of what was listed. Solutions may differ only in what is not printed.
    listed: FxHashSet<u128>,
    is_exhausted: bool,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(run: &'a Run<'a>, rank: usize) -> Self {
        let mut translation = Translation::new(run.program, run.stop.clone());
        run.search_start.get_or_init(Instant::now);
        let goal = translation.goal.as_ref().map(|goal| run.board.goal(goal.var, goal.maximize));
        let listing = run.board.wanted() == Wanted::Every;
        let director = Director::new(run.program, &mut translation, run.options, rank, listing);
        let dfs = Dfs::new(&mut translation.model, goal);
        Self { run, translation, director, dfs, listed: FxHashSet::default(), is_exhausted: false }
    }

    fn offer(&mut self) -> Result<(), SolveError> {
        let (Run { program, board, .. }, state) = (self.run, self.translation.model.state());
        let values: Vec<i64> = self.translation.vars.iter().map(|&var| state.min(var)).collect();
        if let Some(line) = program.broken_line(&values) {
            return Err(SolveError::Unverified { line });
        }
        if board.wanted() != Wanted::Every || self.listed.insert(fingerprint(program, &values)) {
            board.offer(self.dfs.goal.as_ref().map_or(0, |goal| goal.bound(state)), values);
        }
        Ok(())
    }

    fn follow_best(&mut self) {
        self.run.board.best().inspect(|best| self.director.follow(&self.translation.vars, best));
    }
}

impl Worker<SolveError> for Searcher<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let budget = self.director.budget(&self.dfs);
        match self.dfs.run(&mut self.translation.model, &mut self.director, budget) {
            Step::Stopped => {}
            Step::Exhausted => {
                self.is_exhausted = true;
                self.run.board.close();
            }
            Step::Paused => {
                self.director.restart(&mut self.translation.model, &mut self.dfs);
                self.follow_best();
            }
            Step::Solution => {
                self.offer()?;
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

fn fingerprint(program: &Program, values: &[i64]) -> u128 {
    let vars = program.outputs.iter().flat_map(|output| &output.vars);
    let printed: Vec<i64> = vars.map(|&var| values[var]).collect();
    let [high, low] = [true, false].map(|salt| {
        let mut hasher = DefaultHasher::new();
        (salt, &printed).hash(&mut hasher);
        u128::from(hasher.finish())
    });
    high << 64 | low
}
