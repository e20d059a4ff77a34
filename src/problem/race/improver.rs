//! Large-neighbourhood search: keep most of the incumbent, and search the rest for a short while.

use super::prover::optimizing_brancher;
use super::{Effort, Race, Worker, effort};
use crate::engine::Propagation;
use crate::problem::translation::{Purpose, Translation};
use crate::search::{Brancher, Dfs, Goal, Neighbourhoods, Statistics, Step};

const FAILURES_PER_NEIGHBOURHOOD: u64 = 30;

pub(super) struct Improver<'a> {
    race: &'a Race<'a>,
    seed: u64,
    /// Built once there is an incumbent.
    search: Option<Search<'a>>,
}

struct Search<'a> {
    translation: Translation,
    brancher: Box<dyn Brancher + 'a>,
    neighbourhoods: Neighbourhoods,
    goal: Goal,
    dfs: Dfs,
}

impl<'a> Improver<'a> {
    pub(super) fn new(race: &'a Race<'a>, seed: u64) -> Self {
        Self { race, seed, search: None }
    }
}

impl<'a> Search<'a> {
    fn new(race: &'a Race<'a>, seed: u64) -> Self {
        let mut translation = race.translate(Purpose::Optimum);
        let score = |tail, head| race.instance.pick_score(tail, head);
        let neighbourhoods =
            Neighbourhoods::new(&translation.forest(), translation.edges.as_ref(), score, seed);
        let (brancher, goal) =
            (optimizing_brancher(race, &mut translation), race.goal(&translation));
        let dfs = Dfs::new(&mut translation.model, Some(goal.clone()));
        Self { translation, brancher, neighbourhoods, goal, dfs }
    }
}

impl Worker for Improver<'_> {
    fn work(&mut self) -> Option<Effort> {
        let (race, incumbent) = (self.race, self.race.board.best()?);
        let Search { translation, brancher, neighbourhoods, goal, dfs } =
            self.search.get_or_insert_with(|| Search::new(race, self.seed));
        let before = effort(translation);
        translation.model.restrict(|state| goal.demand_improvement(state));
        match translation.model.fixpoint() {
            Propagation::Failed => race.post(Step::Exhausted, translation),
            Propagation::Interrupted => {}
            Propagation::Fixpoint => {
                race.board.raise_bound(goal.bound(translation.model.state()));
                translation.model.push_level();
                translation
                    .model
                    .restrict(|state| neighbourhoods.keep_most_of(incumbent.fathers(), state));
                let step = loop {
                    match dfs.run(
                        &mut translation.model,
                        &mut **brancher,
                        FAILURES_PER_NEIGHBOURHOOD,
                    ) {
                        Step::Solution => race.board.offer(translation.picks()),
                        end => break end,
                    }
                };
                neighbourhoods.record(step == Step::Exhausted);
                dfs.leave(&mut translation.model);
                translation.model.backtrack_to(0);
            }
        }
        Some(effort(translation) - before + 200 * incumbent.fathers().len() as u64)
    }

    fn statistics(&self) -> Statistics {
        self.search.as_ref().map(|search| search.dfs.statistics).unwrap_or_default()
    }
}
