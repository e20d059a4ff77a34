//! The search that learns from its failures, as a worker of the portfolio.

use super::Learning;
use super::director::annotated;
use super::run::Run;
use crate::flatzinc::SolveError;
use crate::flatzinc::translate::Translation;
use crate::search::portfolio::{Turn, Wanted, Worker};
use crate::search::{Brancher, Learner, Statistics, Step};

const VISITS_PER_TURN: u64 = 512;
/// It keeps a clause for each solution that it lists, so it leaves a longer list to the plain search.
const SHORT_LIST: u64 = 100;

pub(super) struct LearningSearcher<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    branchers: Vec<Box<dyn Brancher>>,
    learner: Learner,
    /// No variable reaches the end of the engine's integers, on which a reason might rest.
    is_bounded: bool,
    /// The solutions on the board when it last looked.
    solutions_seen: Option<u64>,
}

impl<'a> LearningSearcher<'a> {
    pub(super) fn new(run: &'a Run<'a>) -> Self {
        let Run { program, options, board, .. } = run;
        let mut translation = run.translate(true);
        let mut branchers = annotated(program, &mut translation, options.seed);
        branchers.append(&mut translation.guides);
        let goal = translation.goal.as_ref().map(|goal| board.goal(goal.var, goal.maximize));
        let mut learner = Learner::new(&mut translation.model, goal);
        learner.obeys_brancher = options.learning == Learning::Only && run.follows_annotation();
        if board.wanted() == Wanted::Every {
            learner.distinct_on = Some(translation.printed(program));
        }
        Self { run, translation, branchers, learner, is_bounded: false, solutions_seen: None }
    }

    fn follow_board(&mut self) {
        let Self { run, translation, learner, .. } = self;
        if self.solutions_seen.replace(run.board.solutions()) == Some(run.board.solutions()) {
            return;
        }
        if let Some(goal) = &learner.goal
            && !self.is_bounded
        {
            translation.model.restrict(|state| goal.demand_improvement(state));
        }
        self.is_bounded = self.is_bounded || translation.is_bounded();
        let best = run.board.best().filter(|_| learner.goal.is_some());
        best.inspect(|best| learner.follow(&translation.vars, best));
    }
}

impl Worker<SolveError> for LearningSearcher<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        self.follow_board();
        let Self { run, translation, branchers, learner, .. } = self;
        let is_long_list =
            run.board.wanted() == Wanted::Every && run.board.solutions() > SHORT_LIST;
        if !self.is_bounded || is_long_list && run.options.learning != Learning::Only {
            return Ok(Turn::Passed);
        }
        if learner.run_for(&mut translation.model, branchers, VISITS_PER_TURN) == Step::Solution {
            run.offer(translation)?;
        }
        learner.proof().into_iter().for_each(|proof| run.board.raise_bound(proof));
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        self.learner.statistics
    }
}
