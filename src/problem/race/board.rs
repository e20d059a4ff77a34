//! What the workers share: the incumbent, the bound, and whether the run is over.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::graph::Node;
use crate::problem::{Forest, Instance, Options, Outcome, Progress, SolveError, Status};
use crate::search::Statistics;

pub(super) struct Board<'a> {
    instance: &'a Instance,
    solution_limit: u64,
    to_beat: Arc<AtomicI64>,
    closed: Arc<AtomicBool>,
    standing: Mutex<Standing>,
}

#[derive(Default)]
struct Standing {
    best: Option<Arc<Forest>>,
    solutions: u64,
    /// No solution scores lower than both this and the best.
    bound: Option<i64>,
    /// A search goes on past a solution that came after the last one wanted, so no bound may pass it.
    least_refused: Option<i64>,
    error: Option<SolveError>,
    /// What the caller has not been told yet.
    new_solutions: Vec<Arc<Forest>>,
    bound_is_new: bool,
}

/// Closes the board when dropped.
pub(super) struct Closer<'a>(&'a AtomicBool);

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl<'a> Board<'a> {
    pub(super) fn new(instance: &'a Instance, options: &Options) -> Self {
        let wanted = options.solution_limit.map_or(u64::MAX, NonZero::get);
        Self {
            instance,
            solution_limit: if instance.objective.is_some() { wanted } else { 1 },
            to_beat: Arc::new(AtomicI64::new(i64::MAX)),
            closed: Arc::default(),
            standing: Mutex::default(),
        }
    }

    pub(super) fn score_to_beat(&self) -> Arc<AtomicI64> {
        Arc::clone(&self.to_beat)
    }

    pub(super) fn closing_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.closed)
    }

    pub(super) fn closer(&self) -> Closer<'_> {
        Closer(&self.closed)
    }

    pub(super) fn best(&self) -> Option<Arc<Forest>> {
        self.standing().best.clone()
    }

    pub(super) fn solutions(&self) -> u64 {
        self.standing().solutions
    }

    /// Checks a solution, and keeps it if it is the best so far.
    pub(super) fn offer(&self, fathers: Vec<Option<Node>>) {
        let checked = self.instance.check(fathers);
        let mut standing = self.standing();
        match checked {
            Err(violation) => standing.error = Some(violation.into()),
            Ok(forest) => {
                let score = self.instance.score(&forest);
                if score < self.best_score() && standing.solutions < self.solution_limit {
                    self.to_beat.store(score, Ordering::Relaxed);
                    let forest = Arc::new(forest);
                    standing.solutions += 1;
                    standing.new_solutions.push(Arc::clone(&forest));
                    standing.best = Some(forest);
                } else {
                    standing.least_refused =
                        Some(standing.least_refused.map_or(score, |s| s.min(score)));
                }
            }
        }
        self.close_if_over(&standing);
    }

    /// No solution that beats the best scores lower than this; `i64::MAX` says that there is none.
    pub(super) fn raise_bound(&self, bound: i64) {
        let mut standing = self.standing();
        let bound = standing.least_refused.map_or(bound, |refused| bound.min(refused));
        if standing.bound < Some(bound) {
            standing.bound = Some(bound);
            standing.bound_is_new = true;
            self.close_if_over(&standing);
        }
    }

    /// Passes on the news, without holding up the other threads.
    pub(super) fn report(&self, observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>) {
        let (solutions, bound) = {
            let mut standing = self.standing();
            let bound = std::mem::take(&mut standing.bound_is_new).then(|| self.bound(&standing));
            (std::mem::take(&mut standing.new_solutions), bound.flatten())
        };
        let bound = bound.map(|bound| Progress::Bound(self.instance.objective_value(bound)));
        let mut news = solutions.iter().map(|forest| Progress::Solution(forest)).chain(bound);
        if news.try_for_each(observe).is_break() {
            self.closed.store(true, Ordering::Relaxed);
        }
    }

    pub(super) fn into_outcome(self, statistics: Statistics) -> Result<Outcome, SolveError> {
        let mut standing = std::mem::take(&mut *self.standing());
        standing.error.take().map_or(Ok(()), Err)?;
        if self.instance.objective.is_some() && standing.bound.is_none() {
            standing.bound = Some(self.instance.trivial_bound());
        }
        let complete = self.is_proved(&standing);
        let status = match (&standing.best, complete) {
            (Some(_), true) => Status::Optimal,
            (Some(_), false) => Status::Satisfiable,
            (None, true) => Status::Infeasible,
            (None, false) => Status::Unknown,
        };
        let bound = self.bound(&standing).map(|bound| self.instance.objective_value(bound));
        let (forest, solutions) = (standing.best.map(Arc::unwrap_or_clone), standing.solutions);
        Ok(Outcome {
            status,
            forest,
            bound,
            solutions,
            complete,
            statistics,
            elapsed: Default::default(),
        })
    }

    fn standing(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn best_score(&self) -> i64 {
        self.to_beat.load(Ordering::Relaxed)
    }

    fn bound(&self, standing: &Standing) -> Option<i64> {
        self.instance.objective?;
        Some(standing.bound?.min(self.best_score())).filter(|&bound| bound < i64::MAX)
    }

    fn is_proved(&self, standing: &Standing) -> bool {
        let can_prove = self.instance.objective.is_some() || standing.best.is_none();
        can_prove && standing.bound >= Some(self.best_score())
    }

    fn close_if_over(&self, standing: &Standing) {
        let has_enough = standing.solutions >= self.solution_limit;
        if has_enough || standing.error.is_some() || self.is_proved(standing) {
            self.closed.store(true, Ordering::Relaxed);
        }
    }
}
