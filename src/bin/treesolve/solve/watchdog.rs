//! Ends a run that cannot end itself: on a stalled pipe or a huge file, while gigabytes are freed,
//! or with no memory left.
//!
//! The work stays on the main thread, so that the search finds the instance in its caches and
//! reuses the reader's memory.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};
use std::{io, thread};

use treesolve::problem::{Instance, Options, Outcome, Progress, Status, Task};

use super::report::Report;
use super::summary::Summary;
use crate::shared::{exit, exit_now, memory};

const POLL: Duration = Duration::from_millis(20);
/// How long a search has to end by itself, with its statistics.
const GRACE: Duration = Duration::from_millis(100);

/// Holds the report and what the run has found. If the run is overdue, it writes that in the report
/// and ends the process.
pub(super) struct Watchdog(Arc<Mutex<Option<Held>>>);

struct Held {
    report: Report,
    /// Once it is read, with the time that this took.
    instance: Option<(Arc<Instance>, Duration)>,
    so_far: Outcome,
}

impl Watchdog {
    pub(super) fn start(report: Report, options: &Options, start: Instant) -> io::Result<Self> {
        let held = Held { report, instance: None, so_far: Outcome::default() };
        let held = Arc::new(Mutex::new(Some(held)));
        let (shared, options) = (Arc::downgrade(&held), options.clone());
        thread::Builder::new().spawn(move || watch(&shared, &options, start))?;
        Ok(Self(held))
    }

    pub(super) fn begin_search(&self, instance: &Arc<Instance>, reading: Duration) {
        self.with(|held| held.instance = Some((Arc::clone(instance), reading)));
    }

    /// Notes the news, and writes a solution that is one of a series.
    pub(super) fn update(
        &self,
        instance: &Instance,
        progress: Progress<'_>,
        task: Task,
    ) -> io::Result<()> {
        self.with(|Held { report, so_far, .. }| {
            match progress {
                Progress::Solution(forest) => {
                    (so_far.status, so_far.solutions) = (Status::Satisfiable, so_far.solutions + 1);
                    if instance.objective().is_some() || so_far.forest.is_none() {
                        so_far.forest = Some(forest.clone());
                    }
                    if task == Task::Enumerate {
                        return report.solution(instance, forest);
                    }
                }
                Progress::Bound(bound) => so_far.bound = Some(bound),
                _ => {}
            }
            Ok(())
        })
    }

    pub(super) fn dismiss(self) -> Report {
        lock(&self.0).take().expect(HOLDS_TO_THE_END).report
    }

    fn with<T>(&self, edit: impl FnOnce(&mut Held) -> T) -> T {
        edit(lock(&self.0).as_mut().expect(HOLDS_TO_THE_END))
    }
}

const HOLDS_TO_THE_END: &str = "the watchdog keeps the lock from taking the report to its exit";

fn lock(held: &Mutex<Option<Held>>) -> MutexGuard<'_, Option<Held>> {
    held.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Its hold is weak, so a panic of the run still drops the report and its unfinished file.
fn watch(shared: &Weak<Mutex<Option<Held>>>, options: &Options, start: Instant) {
    let mut due_since = None;
    loop {
        thread::sleep(POLL);
        let interrupted = options.interrupt.as_ref().is_some_and(|f| f.load(Ordering::Relaxed));
        let deadline = options.time_limit.filter(|&limit| start.elapsed() >= limit);
        due_since = due_since.or(deadline).or(interrupted.then(|| start.elapsed()));
        let Some(held) = shared.upgrade() else { return };
        let Some(overdue) = due_since.map(|since| start.elapsed() - since) else { continue };
        // Only the search knows how far a count or a ranking has got.
        let is_known =
            (options.task != Task::Count && options.best.is_none()) || memory::has_run_out();
        let gives_up = |held: &mut Held| held.instance.is_none() || (overdue >= GRACE && is_known);
        let mut held = lock(&held);
        if let Some(Held { report, instance, mut so_far }) = held.take_if(gives_up) {
            let reading = instance.as_ref().map_or(start.elapsed(), |read| read.1);
            so_far.elapsed = start.elapsed() - reading;
            let run = instance.as_ref().map(|read| (&*read.0, &so_far));
            let ending = super::finish(
                report,
                &Summary { options, reading, run, explanation: None, missing: None },
            );
            exit_now(ending.unwrap_or_else(|error| exit::complain(&*error)));
        }
    }
}
