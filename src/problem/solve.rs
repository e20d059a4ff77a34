//! From an instance to an answer.

use std::ops::ControlFlow;
use std::time::Instant;

use super::enumeration::enumerate;
use super::limits::Limits;
use super::race::race;
use super::translation::{Purpose, Translation};
use super::{Domains, Instance, Options, Outcome, Progress, SolveError, Task};
use crate::engine::Stop;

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
        let stop = options.stop();
        let part = options.shard.map(|shard| self.part(shard));
        let instance = part.as_ref().unwrap_or(self);
        let wants_every_solution = match options.task {
            Task::Solve => false,
            Task::Enumerate => self.objective.is_none(),
            Task::Count => true,
        };
        let run = if wants_every_solution { enumerate } else { race };
        let outcome = run(instance, options, &stop, &mut observe)?;
        Ok(Outcome { elapsed: start.elapsed(), ..outcome })
    }

    /// The domains after propagation, with no search; `None` if that shows there is no solution.
    /// Of the options, only the propagator and its interface count.
    pub fn propagate(&self, options: &Options) -> Result<Option<Domains>, SolveError> {
        self.accept(options)?;
        let mut translation = Translation::new(
            self,
            &Limits::of(self),
            options,
            Purpose::Solutions,
            &Stop::default(),
        );
        Ok(translation.model.propagate().ok().map(|()| {
            let Translation { model, fathers, trees, .. } = &translation;
            let state = model.state();
            let picks = |&var| state.values(var).map(|value| translation.father(value)).collect();
            let trees = (state.min(*trees) as usize, state.max(*trees) as usize);
            Domains { trees, fathers: fathers.iter().map(picks).collect() }
        }))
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
