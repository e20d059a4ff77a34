//! The answer without search, where nothing but the number of trees is constrained.

use crate::search::portfolio::{Turn, Worker};
use crate::search::{Proof, Statistics};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::unconstrained::{any_forest, best_forest, bytes};

pub(super) struct Direct<'a>(pub(super) &'a Run<'a>);

impl Worker<SolveError> for Direct<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let run @ Run { instance, limits, scores, .. } = self.0;
        let solve = if scores.counts_cost() { best_forest } else { any_forest };
        let solve = || solve(&instance.graph, scores, &limits.trees);
        if let Some(found) = run.build(bytes(&instance.graph, scores), solve) {
            found.into_iter().try_for_each(|fathers| run.offer(fathers))?;
            run.board.raise_bound(Proof::by_exact_method());
        }
        Ok(Turn::Passed)
    }

    fn finish(&mut self) -> Statistics {
        Statistics::default()
    }
}
