//! Keeps a huge file or a stalled pipe from outlasting the time limit or Ctrl-C.
//!
//! The reading stays on the main thread, so that the search finds the instance in its caches and
//! reuses the reader's memory.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use treesolve::problem::Options;

use super::report::Report;
use super::summary::Summary;
use crate::shared::exit;

const POLL: Duration = Duration::from_millis(20);

/// Holds the report until the input is read. If the run must stop first, it says so in the report
/// and ends the process.
pub(super) struct Watchdog(Arc<Mutex<Option<Report>>>);

impl Watchdog {
    pub(super) fn start(report: Report, options: &Options, start: Instant) -> io::Result<Self> {
        let held = Arc::new(Mutex::new(Some(report)));
        let (shared, options) = (Arc::downgrade(&held), options.clone());
        thread::Builder::new().spawn(move || watch(&shared, &options, start))?;
        Ok(Self(held))
    }

    pub(super) fn dismiss(self) -> Report {
        let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        held.take().expect("the watchdog keeps the lock from taking the report to its exit")
    }
}

/// Its hold is weak, so a panic of the reader still drops the report and its unfinished file.
fn watch(shared: &Weak<Mutex<Option<Report>>>, options: &Options, start: Instant) {
    loop {
        thread::sleep(POLL);
        let interrupted = options.interrupt.as_ref().is_some_and(|f| f.load(Ordering::Relaxed));
        let is_due = interrupted || options.time_limit.is_some_and(|most| start.elapsed() >= most);
        let Some(held) = shared.upgrade() else { return };
        let mut held = held.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(report) = held.take_if(|_| is_due) {
            let summary =
                Summary { options, reading: start.elapsed(), run: None, explanation: None };
            let ending = exit::after(report.finish(&summary), exit::NO_ANSWER);
            process::exit(ending.map_or_else(|e| exit::complain(&*e), |_| exit::NO_ANSWER).into());
        }
    }
}
