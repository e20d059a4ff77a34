//! One plain depth-first search, which lists, counts, or branches as the user has asked.

use super::visits_per_turn;
use crate::constraints::forest::FirstFail;
use crate::search::portfolio::{Turn, Worker};
use crate::search::{Brancher, Dfs, RandomSelector, SharedDfs, Statistics, Step};
use crate::solver::run::Run;
use crate::solver::shortcuts::Shortcut;
use crate::solver::translation::{Purpose, Translation};
use crate::solver::{SolveError, Strategy, Task};

/// Solutions counted in one turn.
const BATCH: u64 = 256;

pub(super) struct Complete<'a> {
    run: &'a Run<'a>,
    translation: Translation,
    brancher: Box<dyn Brancher + 'a>,
    search: SharedDfs<'a>,
}

impl<'a> Complete<'a> {
    pub(super) fn new(run: &'a Run<'a>, thread: usize) -> Option<Self> {
        let optimizes = run.board.wanted().is_scored();
        let mut translation =
            run.translate(if optimizes { Purpose::Optimum } else { Purpose::Solutions })?;
        let brancher = brancher(run, &mut translation, thread);
        let goal = translation.score.map(|score| run.board.goal(score, false));
        let mut dfs = Dfs::new(&mut translation.model, goal);
        // The fathers need not determine the variables of a user's constraint.
        dfs.completes_once = !run.limits.custom.is_empty();
        Some(Self {
            run,
            translation,
            brancher,
            search: SharedDfs::new(&run.frontier, thread, dfs),
        })
    }

    fn advance(&mut self) -> Step {
        let visits = 64 * visits_per_turn(&self.translation);
        self.search.run_for(&mut self.translation.model, &mut *self.brancher, visits)
    }

    fn count(&mut self) -> Result<Step, SolveError> {
        let board = &self.run.board;
        let (mut solutions, mut sample, mut step) = (0, None, Step::Paused);
        while solutions < BATCH.min(board.solutions_still_wanted()) {
            step = self.advance();
            if step != Step::Solution {
                break;
            }
            solutions += 1;
            if board.solutions() == 0 {
                sample = Some(self.run.check(self.translation.picks())?);
                break;
            }
        }
        board.count(solutions, sample);
        Ok(step)
    }
}

fn brancher<'a>(
    run: &'a Run<'a>,
    translation: &mut Translation,
    thread: usize,
) -> Box<dyn Brancher + 'a> {
    let score = |node, father| run.scores.of_pick(node, father);
    let mut first_fail = |on_edges, learns| -> Box<dyn Brancher> {
        Box::new(FirstFail::new(&translation.forest(), on_edges, score, learns))
    };
    match run.options.strategy {
        // Plain `tree` never fails, so the search's own order does, and costs nothing.
        Strategy::Auto if Shortcut::NoSearch.suits(run.instance) => Box::new(Vec::new()),
        Strategy::Auto => first_fail(true, true),
        Strategy::FirstFail => first_fail(false, false),
        Strategy::DomWdeg => first_fail(false, true),
        Strategy::Random => {
            let seed = run.options.seed.wrapping_add(thread as u64);
            Box::new(RandomSelector::new(&mut translation.model, &translation.fathers, seed))
        }
    }
}

impl Worker<SolveError> for Complete<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let counts = self.run.options.task == Task::Count;
        let step = if counts { self.count()? } else { self.advance() };
        if step == Step::Solution && !counts {
            self.run.offer(self.translation.picks())?;
        }
        if step == Step::Exhausted || self.translation.score.is_some() {
            self.run.board.raise_bound(self.search.proof());
        }
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        self.search.dfs.statistics
    }
}
