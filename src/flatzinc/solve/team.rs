//! Which searches go on each thread.

use super::Learning;
use super::learner::LearningSearcher;
use super::run::Run;
use super::worker::Searcher;
use crate::flatzinc::SolveError;
use crate::flatzinc::program::Constraint;
use crate::search::Statistics;
use crate::search::portfolio::{Entrant, Turn, Worker};

/// The plain search has some milliseconds to itself, in which it settles most small models.
const HEAD_START: u64 = 1 << 20;

/// Of several threads, the second learns. A lone one does unless it must follow an annotation.
pub(super) fn team<'a>(
    run: &'a Run<'a>,
    rank: usize,
    threads: usize,
) -> Vec<Entrant<'a, SolveError>> {
    let plain = |share, handicap| {
        Entrant::new(Lazy::new(move || Searcher::new(run, rank)), share, handicap)
    };
    let learner =
        |share, handicap| Entrant::new(Lazy::new(|| LearningSearcher::new(run)), share, handicap);
    let may_have_cost_bound = run.program.objective.is_some()
        && run.program.constraints.iter().any(|(_, constraint)| {
            matches!(
                constraint,
                Constraint::Partition(_) | Constraint::Subtree(_) | Constraint::Reachable(_)
            )
        });
    let learns_here = if threads == 1 { !run.follows_annotation() } else { rank == 1 };
    // The bounds give no reasons, and settle most of the models that have them.
    let (plain_share, learner_share) = if may_have_cost_bound { (4, 1) } else { (1, 3) };
    match run.options.learning {
        // The plain search stands in for as long as the other passes.
        Learning::Only => vec![learner(1 << 40, 0), plain(1, 1 << 62)],
        Learning::Auto if learns_here && threads == 1 => {
            vec![plain(plain_share, 0), learner(learner_share, HEAD_START)]
        }
        Learning::Auto if learns_here => vec![learner(4 * learner_share, 0), plain(plain_share, 0)],
        Learning::Auto | Learning::Never => vec![plain(1, 0)],
    }
}

/// A worker that is built at its first turn.
struct Lazy<W, Build> {
    build: Build,
    worker: Option<W>,
}

impl<W, Build: Fn() -> W> Lazy<W, Build> {
    fn new(build: Build) -> Self {
        Self { build, worker: None }
    }
}

impl<W: Worker<SolveError>, Build: Fn() -> W> Worker<SolveError> for Lazy<W, Build> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        self.worker.get_or_insert_with(&self.build).work()
    }

    fn finish(&mut self) -> Statistics {
        self.worker.as_mut().map(W::finish).unwrap_or_default()
    }
}
