//! The bounds that need no model.

use crate::search::Statistics;
use crate::search::portfolio::{Turn, Worker};
use crate::solver::SolveError;
use crate::solver::relaxation::raise_bound;
use crate::solver::run::Run;

pub(super) struct Bounder<'a>(pub(super) Option<&'a Run<'a>>);

impl Worker<SolveError> for Bounder<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let Some(Run { instance, limits, scores, beyond, board, .. }) = self.0.take() else {
            return Ok(Turn::Passed);
        };
        raise_bound(instance, limits, scores, *beyond, |bound| board.raise_outer_bound(bound));
        Ok(Turn::Worked)
    }

    fn finish(&mut self) -> Statistics {
        Statistics::default()
    }
}
