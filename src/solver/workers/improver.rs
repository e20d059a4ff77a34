//! Large-neighbourhood search: keep most of the incumbent, and search the rest for a short while.

use super::neighbourhoods::Neighbourhoods;
use crate::constraints::forest::Guided;
use crate::engine::Propagation;
use crate::search::portfolio::{Turn, Worker};
use crate::search::{Dfs, Goal, Proof, Statistics, Step};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::translation::{Purpose, Translation};
use crate::stop::spend;

const FAILURES_PER_NEIGHBOURHOOD: u64 = 30;

pub(super) struct Improver<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    brancher: Guided,
    goal: Goal,
    neighbourhoods: Neighbourhoods,
    dfs: Dfs,
}

impl<'a> Improver<'a> {
    pub(super) fn new(run: &'a Run<'a>, seed: u64) -> Option<Self> {
        let mut translation = run.translate(Purpose::Optimum)?;
        let brancher = Guided::new(translation.guide.clone()?);
        let goal = run.board.goal(translation.score?, false);
        let neighbourhoods = Neighbourhoods::new(&translation.forest(), &run.scores, seed);
        let dfs = Dfs::new(&mut translation.model, Some(goal.clone()));
        Some(Self { run, translation, brancher, goal, neighbourhoods, dfs })
    }
}

impl Worker<SolveError> for Improver<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Self { run, translation, brancher, goal, neighbourhoods, dfs } = self;
        let Some(incumbent) = run.board.best() else { return Ok(Turn::Passed) };
        translation.model.restrict(|state| goal.demand_improvement(state));
        let propagation = translation.model.fixpoint();
        Proof::by_propagation(&translation.model, goal)
            .inspect(|&proof| run.board.raise_bound(proof));
        if propagation == Propagation::Fixpoint {
            spend(40 * incumbent.fathers().len());
            translation.model.push_level();
            translation
                .model
                .restrict(|state| neighbourhoods.keep_most_of(incumbent.fathers(), state));
            let step = loop {
                match dfs.run(&mut translation.model, brancher, FAILURES_PER_NEIGHBOURHOOD) {
                    Step::Solution => run.offer(translation.picks())?,
                    end => break end,
                }
            };
            neighbourhoods.record(step == Step::Exhausted);
            dfs.leave(&mut translation.model);
            translation.model.backtrack_to(0);
        }
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        self.dfs.statistics
    }
}
