//! The complete search that raises the bound and proves the optimum.

use super::visits_per_turn;
use crate::constraints::forest::Guided;
use crate::search::portfolio::{Turn, Worker};
use crate::search::{Deepening, Goal, Statistics, Step};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::translation::{Purpose, Translation};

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

pub(super) struct Prover<'a> {
    run: &'a Run<'a>,
    optimizer: Optimizer,
    search: Deepening,
}

impl<'a> Prover<'a> {
    pub(super) fn new(run: &'a Run<'a>) -> Option<Self> {
        let mut optimizer = Optimizer::new(run)?;
        let search = Deepening::new(&mut optimizer.translation.model, optimizer.goal.clone());
        Some(Self { run, optimizer, search })
    }
}

impl Worker<SolveError> for Prover<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Optimizer { translation, brancher, .. } = &mut self.optimizer;
        let visits = visits_per_turn(translation);
        if self.search.run_for(&mut translation.model, brancher, visits) == Step::Solution {
            self.run.offer(translation.picks())?;
        }
        self.run.board.raise_bound(self.search.proof());
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        self.search.statistics()
    }
}
