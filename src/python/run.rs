//! A search that is under way. Python fetches its news, so callbacks run on the caller's thread.

use std::iter::once;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};

use pyo3::prelude::*;

use super::arrays::{PackedForest, packed};
use super::failed_run;
use super::options::STATUSES;
use super::task::{POLL, Task, lock};
use crate::problem::{Cost, Instance, Options, Outcome, Progress};

/// How many solutions the search may be ahead of a caller who wants each.
const BACKLOG: usize = 16;

#[pyclass(frozen, module = "treesolve._native")]
pub(super) struct Run {
    task: Task<Outcome>,
    solutions: Mutex<Option<Receiver<PackedForest>>>,
    figures: Arc<Mutex<Figures>>,
    /// Kept, since Ctrl-C can come between its return and Python's first look at it.
    outcome: OnceLock<Outcome>,
}

#[derive(Clone, Copy, Default)]
struct Figures {
    solutions: u64,
    /// The number of trees and the cost of the last solution.
    last: Option<(usize, Cost)>,
    bound: Option<Cost>,
}

/// An [`Outcome`] as a dictionary.
#[derive(IntoPyObject)]
pub(super) struct PackedOutcome {
    status: Option<&'static str>,
    forest: Option<PackedForest>,
    ranked: Vec<PackedForest>,
    bound: Option<String>,
    solutions: u64,
    complete: bool,
    /// Nodes, failures, restarts and propagations.
    effort: (u64, u64, u64, u64),
    seconds: f64,
}

impl From<&Outcome> for PackedOutcome {
    fn from(outcome: &Outcome) -> Self {
        let effort = outcome.statistics;
        Self {
            status: STATUSES.name(outcome.status),
            forest: outcome.forest.as_ref().map(packed),
            ranked: outcome.ranked.iter().map(packed).collect(),
            bound: outcome.bound.map(|bound| bound.to_string()),
            solutions: outcome.solutions,
            complete: outcome.complete,
            effort: (effort.nodes, effort.failures, effort.restarts, effort.propagations),
            seconds: outcome.elapsed.as_secs_f64(),
        }
    }
}

impl Run {
    pub(super) fn start(instance: Arc<Instance>, options: Options, lists: bool) -> PyResult<Self> {
        let (sender, solutions) = mpsc::sync_channel(BACKLOG);
        let figures: Arc<Mutex<Figures>> = Arc::default();
        let shared = Arc::clone(&figures);
        let observe = move |progress: Progress<'_>| {
            lock(&shared).update(progress);
            match progress {
                Progress::Solution(forest) if lists && sender.send(packed(forest)).is_err() => {
                    ControlFlow::Break(())
                }
                _ => ControlFlow::Continue(()),
            }
        };
        let task = Task::start(move |interrupt| {
            let options = Options { interrupt: Some(interrupt), ..options };
            instance.solve_with(&options, observe).map_err(failed_run)
        })?;
        Ok(Self { task, solutions: Mutex::new(Some(solutions)), figures, outcome: OnceLock::new() })
    }
}

impl Figures {
    fn update(&mut self, progress: Progress<'_>) {
        match progress {
            Progress::Solution(forest) => {
                self.solutions += 1;
                self.last = Some((forest.trees(), forest.cost()));
            }
            Progress::Bound(bound) => self.bound = Some(bound),
        }
    }
}

#[pymethods]
impl Run {
    /// Waits a moment for new solutions. `None` once the search is over and has no more.
    fn poll(&self, py: Python<'_>) -> Option<Vec<PackedForest>> {
        py.detach(|| {
            let solutions = lock(&self.solutions);
            let solutions = solutions.as_ref()?;
            match solutions.recv_timeout(POLL) {
                Ok(first) => Some(once(first).chain(solutions.try_iter().take(BACKLOG)).collect()),
                Err(RecvTimeoutError::Timeout) => Some(Vec::new()),
                Err(RecvTimeoutError::Disconnected) => None,
            }
        })
    }

    /// The number of solutions, the trees and the cost of the last, and the bound.
    fn figures(&self) -> (u64, Option<(usize, String)>, Option<String>) {
        let Figures { solutions, last, bound } = *lock(&self.figures);
        let last = last.map(|(trees, cost)| (trees, cost.to_string()));
        (solutions, last, bound.map(|bound| bound.to_string()))
    }

    /// Asks the search to end, and gives up the solutions that were not fetched.
    fn stop(&self, py: Python<'_>) {
        self.task.interrupt();
        py.detach(|| *lock(&self.solutions) = None);
    }

    fn wait(&self, py: Python<'_>) -> PyResult<PackedOutcome> {
        if let Some(outcome) = self.outcome.get() {
            return Ok(outcome.into());
        }
        let outcome = self.task.wait(py)?;
        Ok(self.outcome.get_or_init(|| outcome).into())
    }
}
