//! One plain depth-first search, with the branching that the user named.

use super::{Effort, Race, Worker, visits_per_turn};
use crate::problem::limits::Limits;
use crate::problem::translation::{Purpose, Translation};
use crate::problem::{Instance, Strategy};
use crate::search::{Brancher, Dfs, Fewest, RandomSelector, Statistics};

/// The branching of a search that never restarts.
pub(in crate::problem) fn brancher<'a>(
    instance: &'a Instance,
    limits: &Limits,
    translation: &mut Translation,
    strategy: Strategy,
    seed: u64,
) -> Box<dyn Brancher + 'a> {
    let score = |tail, head| instance.pick_score(tail, head);
    match strategy {
        Strategy::Random => {
            Box::new(RandomSelector::new(&mut translation.model, &translation.fathers, seed))
        }
        // Plain `tree` never fails, so the search's own order does, and costs nothing.
        Strategy::Auto if super::direct::applies(instance, limits) => Box::new(Vec::new()),
        Strategy::Auto => {
            Box::new(Fewest::new(&translation.forest(), translation.edges.as_ref(), score, true))
        }
        Strategy::FirstFail | Strategy::DomWdeg => {
            Box::new(Fewest::new(&translation.forest(), None, score, strategy == Strategy::DomWdeg))
        }
    }
}

pub(super) struct Exhaustive<'a> {
    race: &'a Race<'a>,
    translation: Translation,
    brancher: Box<dyn Brancher + 'a>,
    dfs: Dfs,
}

impl<'a> Exhaustive<'a> {
    pub(super) fn new(race: &'a Race<'a>, seed: u64) -> Self {
        let mut translation = race.translate(Purpose::Optimum);
        let strategy = race.options.strategy;
        let brancher = brancher(race.instance, race.limits, &mut translation, strategy, seed);
        let goal = race.instance.objective.map(|_| race.goal(&translation));
        let dfs = Dfs::new(&mut translation.model, goal);
        Self { race, translation, brancher, dfs }
    }
}

impl Worker for Exhaustive<'_> {
    fn work(&mut self) -> Option<Effort> {
        let visits = 64 * visits_per_turn(&self.translation);
        let step = self.dfs.run_for(&mut self.translation.model, &mut *self.brancher, visits);
        self.race.post(step, &self.translation);
        if self.dfs.bound() > i64::MIN {
            self.race.board.raise_bound(self.dfs.bound());
        }
        Some(0)
    }

    fn statistics(&self) -> Statistics {
        self.dfs.statistics
    }
}
