//! The complete search that learns from its failures: for a first forest, or for the number of trees.

use super::pacing::{Need, Paced};
use super::visits_per_turn;
use crate::constraints::forest::FirstFail;
use crate::search::portfolio::{Entrant, Turn, Wanted, Worker};
use crate::search::{Brancher, Learner, Statistics, Step};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::translation::{Purpose, Translation};

/// The other workers settle most instances in fewer steps than this.
const HEAD_START: u64 = 2_000_000;

pub(super) struct LearningSearch<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    brancher: Box<dyn Brancher + 'a>,
    learner: Learner,
    solutions_seen: u64,
}

impl<'a> LearningSearch<'a> {
    /// The cost bounds give no reasons, so it leaves costs to the others.
    pub(super) fn suits(run: &Run<'_>) -> bool {
        !run.scores.counts_cost() && matches!(run.board.wanted(), Wanted::Any | Wanted::Best)
    }

    /// `pass` is the steps of one pass over the arcs.
    pub(super) fn entrant(run: &'a Run<'a>, pass: u64) -> Entrant<'a, SolveError> {
        Entrant::new(Paced::new(|| Need::Now, || Self::new(run)), 3, HEAD_START + 100 * pass)
    }

    fn new(run: &'a Run<'a>) -> Option<Self> {
        let mut translation = run.translate(Purpose::Solutions)?;
        let score = |node, father| run.scores.of_pick(node, father);
        let brancher = Box::new(FirstFail::new(&translation.forest(), true, score, true));
        let goal =
            run.scores.for_each_tree().map(|sign| run.board.goal(translation.trees, sign < 0));
        let learner = Learner::new(&mut translation.model, goal);
        Some(Self { run, translation, brancher, learner, solutions_seen: 0 })
    }
}

impl Worker<SolveError> for LearningSearch<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Self { run, translation, brancher, learner, solutions_seen } = self;
        if std::mem::replace(solutions_seen, run.board.solutions()) < *solutions_seen
            && let Some(best) = run.board.best()
        {
            let out = translation.fathers.len();
            let picks = best.fathers().iter().map(|up| up.map_or(out, |up| up.index()) as i64);
            learner.follow(&translation.fathers, &picks.collect::<Vec<_>>());
        }
        let visits = visits_per_turn(translation);
        if learner.run_for(&mut translation.model, &mut **brancher, visits) == Step::Solution {
            run.offer(translation.picks())?;
        }
        learner.proof().into_iter().for_each(|proof| run.board.raise_bound(proof));
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        self.learner.statistics
    }
}
