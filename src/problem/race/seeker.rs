//! The search for a first solution: complete, blind to the objective, and with restarts.

use super::{Effort, Race, Worker, effort, visits_per_turn};
use crate::graph::Node;
use crate::problem::translation::{Purpose, Translation};
use crate::random::Random;
use crate::search::{Dfs, Fewest, Statistics, luby};

const FAILURES_PER_LUBY_UNIT: u64 = 50;

pub(super) struct Seeker<'a> {
    race: &'a Race<'a>,
    /// Built at the first turn, since another worker may have a solution by then.
    search: Option<Search<'a>>,
    statistics: Statistics,
    next_restart: u64,
    runs: u64,
    random: Random,
}

struct Search<'a> {
    translation: Translation,
    brancher: Fewest<Box<dyn Fn(Node, Node) -> i64 + 'a>>,
    dfs: Dfs,
}

impl<'a> Seeker<'a> {
    pub(super) fn new(race: &'a Race<'a>, seed: u64) -> Self {
        let (statistics, random) = (Statistics::default(), Random::new(seed));
        Self { race, search: None, statistics, next_restart: 0, runs: 0, random }
    }
}

impl<'a> Search<'a> {
    fn new(race: &'a Race<'a>) -> Self {
        let mut translation = race.translate(Purpose::Solutions);
        let score = Box::new(|tail, head| race.instance.pick_score(tail, head)) as Box<_>;
        let brancher = Fewest::new(&translation.forest(), translation.edges.as_ref(), score, true);
        let dfs = Dfs::new(&mut translation.model, None);
        Self { translation, brancher, dfs }
    }
}

impl Worker for Seeker<'_> {
    fn work(&mut self) -> Option<Effort> {
        if self.race.board.solutions() > 0 {
            self.search = None;
            return None;
        }
        let Search { translation, brancher, dfs } =
            self.search.get_or_insert_with(|| Search::new(self.race));
        if dfs.statistics.failures >= self.next_restart {
            dfs.restart(&mut translation.model);
            brancher.shuffle_ties(&mut self.random);
            self.next_restart = dfs.statistics.failures + FAILURES_PER_LUBY_UNIT * luby(self.runs);
            self.runs += 1;
        }
        let (before, visits) = (effort(translation), visits_per_turn(translation));
        let step = dfs.run_for(&mut translation.model, brancher, visits);
        self.race.post(step, translation);
        self.statistics = dfs.statistics;
        let scanned = visits * self.race.instance.graph.arc_count() as Effort;
        Some(effort(translation) - before + scanned)
    }

    fn statistics(&self) -> Statistics {
        self.statistics
    }
}
