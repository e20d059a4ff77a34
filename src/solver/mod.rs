//! From an instance to an outcome: shortcuts, the translation to a model, heuristics, the workers
//! of the portfolio, and diagnosis.

mod annealing;
mod debug;
mod diagnosis;
mod limits;
mod objective;
mod options;
mod outsized;
mod points;
mod relaxation;
mod restriction;
mod run;
mod sequences;
mod shortcuts;
mod steiner;
#[cfg(test)]
mod tests;
mod translation;
mod unconstrained;
mod workers;

use std::ops::ControlFlow;
use std::time::Instant;

pub use self::diagnosis::{Cause, ConflictingRules, Reason};
use self::limits::Limits;
use self::objective::Scores;
pub use self::options::{
    Domains, Method, Options, Outcome, Progress, Shard, SolveError, Status, Strategy, Task,
};
use self::translation::{Purpose, Translation};
use crate::memory::has_room_for;
use crate::problem::{Cost, Forest, Instance, Objective};
use crate::stop::Stop;

impl Instance {
    /// Solves the instance.
    pub fn solve(&self, options: &Options) -> Result<Outcome, SolveError> {
        self.solve_with(options, |_| ControlFlow::Continue(()))
    }

    /// Solves the instance and reports progress on the calling thread. `observe` may stop the run.
    pub fn solve_with(
        &self,
        options: &Options,
        mut observe: impl FnMut(Progress<'_>) -> ControlFlow<()>,
    ) -> Result<Outcome, SolveError> {
        let start = Instant::now();
        self.accept(options)?;
        if options.best.is_some() && (self.objective.is_none() || options.task != Task::Solve) {
            return Err(SolveError::Refused(
                "ranking the best forests takes an objective, and no listing or counting".into(),
            ));
        }
        if !self.outsized.is_empty() {
            return outsized::solve(self, options, &mut observe);
        }
        let (mut best, mut bound) = (None, None);
        let outcome = run::solve(self, options, &options.stop(), &mut |progress| {
            debug::check_progress(self, options, progress);
            match progress {
                Progress::Solution(forest) => best = Some(self.value_of(forest)),
                Progress::Bound(value) => bound = Some(value),
            }
            observe(progress)?;
            let is_near =
                best.zip(bound).is_some_and(|(best, bound)| Some(best.gap(bound)) <= options.gap);
            if is_near { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        debug::check_outcome(self, options, &outcome);
        Ok(Outcome { elapsed: start.elapsed(), ..outcome })
    }

    /// The domains after propagation, with no search; `None` if that shows there is no solution.
    /// Of the options, only the propagator and its interface count.
    pub fn propagate(&self, options: &Options) -> Result<Option<Domains>, SolveError> {
        self.accept(options)?;
        let bytes = Translation::bytes(self, Purpose::Solutions);
        if !has_room_for(bytes) {
            return Err(SolveError::OutOfMemory { bytes });
        }
        let (stored, limits) = (self.stored()?, Limits::of(self));
        let (scores, never) = (Scores::of(&stored, &limits), Stop::default());
        let mut translation =
            Translation::new(&stored, &limits, &scores, options, Purpose::Solutions, &never);
        Ok(translation.model.propagate().ok().map(|()| {
            let Translation { model, fathers, trees, .. } = &translation;
            let state = model.state();
            let picks = |&var| state.values(var).map(|value| translation.father(value)).collect();
            let trees = (state.min(*trees) as usize, state.max(*trees) as usize);
            Domains { trees, fathers: fathers.iter().map(picks).collect() }
        }))
    }

    fn value_of(&self, forest: &Forest) -> Cost {
        let counts_trees =
            matches!(self.objective, Some(Objective::MinimizeTrees | Objective::MaximizeTrees));
        if counts_trees { Cost::from(forest.trees as i64) } else { forest.cost }
    }

    fn accept(&self, options: &Options) -> Result<(), SolveError> {
        // Optional nodes take one node more.
        match options.propagator.largest_order() {
            Some(largest)
                if self.order() + usize::from(self.optional.contains(&true)) > largest =>
            {
                Err(SolveError::Refused(format!(
                    "this propagator takes quadratic time or memory, and at most {largest} nodes; \
                     the instance has {}: use the witness or dominator propagator",
                    self.order()
                )))
            }
            _ => Ok(()),
        }
    }
}
