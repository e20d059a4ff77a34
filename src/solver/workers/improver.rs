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

/// A model with the objective, and the branching that follows its relaxation.
pub(super) struct Optimizer {
    pub(super) translation: Translation,
    pub(super) brancher: Guided,
    pub(super) goal: Goal,
}

impl Optimizer {
    pub(super) fn new(run: &Run<'_>) -> Option<Self> {
        let translation = run.translate(Purpose::Optimum)?;
        let brancher = Guided::new(translation.guide.clone()?);
        Some(Self { goal: run.board.goal(translation.score?, false), brancher, translation })
    }
}

pub(super) struct Improver<'a> {
    run: &'a Run<'a>,
    optimizer: Optimizer,
    neighbourhoods: Neighbourhoods,
    dfs: Dfs,
}

impl<'a> Improver<'a> {
    pub(super) fn new(run: &'a Run<'a>, seed: u64) -> Option<Self> {
        let mut optimizer = Optimizer::new(run)?;
        let neighbourhoods =
            Neighbourhoods::new(&optimizer.translation.forest(), &run.scores, seed);
        let dfs = Dfs::new(&mut optimizer.translation.model, Some(optimizer.goal.clone()));
        Some(Self { run, optimizer, neighbourhoods, dfs })
    }
}

impl Worker<SolveError> for Improver<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Self { run, optimizer: Optimizer { translation, brancher, goal }, neighbourhoods, dfs } =
            self;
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
