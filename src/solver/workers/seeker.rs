//! The search for a first solution: complete, blind to the objective, and with restarts.

use super::visits_per_turn;
use crate::constraints::forest::FirstFail;
use crate::graph::Node;
use crate::random::Random;
use crate::search::portfolio::{Turn, Worker};
use crate::search::{Dfs, Statistics, Step, luby};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::translation::{Purpose, Translation};

const FAILURES_PER_LUBY_UNIT: u64 = 50;

type Score<'a> = Box<dyn Fn(Node, Option<Node>) -> i64 + 'a>;

pub(super) struct Seeker<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    brancher: FirstFail<Score<'a>>,
    dfs: Dfs,
    next_restart: u64,
    restarts: u64,
    random: Random,
}

impl<'a> Seeker<'a> {
    pub(super) fn new(run: &'a Run<'a>, seed: u64) -> Option<Self> {
        let mut translation = run.translate(Purpose::Solutions)?;
        let score: Score = Box::new(|node, father| run.scores.of_pick(node, father));
        let brancher = FirstFail::new(&translation.forest(), true, score, true);
        let (dfs, random) = (Dfs::new(&mut translation.model, None), Random::new(seed));
        Some(Self { run, translation, brancher, dfs, next_restart: 0, restarts: 0, random })
    }
}

impl Worker<SolveError> for Seeker<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Self { run, translation, brancher, dfs, .. } = self;
        if dfs.statistics.failures >= self.next_restart {
            dfs.restart(&mut translation.model);
            brancher.shuffle_ties(&mut self.random);
            self.next_restart =
                dfs.statistics.failures + FAILURES_PER_LUBY_UNIT * luby(self.restarts);
            self.restarts += 1;
        }
        let visits = visits_per_turn(translation);
        match dfs.run_for(&mut translation.model, brancher, visits) {
            Step::Solution => run.offer(translation.picks())?,
            Step::Exhausted => {
                dfs.proof().into_iter().for_each(|proof| run.board.raise_bound(proof))
            }
            Step::Paused | Step::Stopped => {}
        }
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        self.dfs.statistics
    }
}
