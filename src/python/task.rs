//! Work on a thread of its own, while Python runs its other threads and its signal handlers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How long Ctrl-C may go unnoticed.
pub(super) const POLL: Duration = Duration::from_millis(20);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Dropping it raises the work's interrupt, and does not wait.
pub(super) struct Task<T> {
    answer: Mutex<Receiver<PyResult<T>>>,
    interrupt: Arc<AtomicBool>,
}

impl<T: Send + 'static> Task<T> {
    pub(super) fn start(
        work: impl FnOnce(Arc<AtomicBool>) -> PyResult<T> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, answer) = mpsc::channel();
        let interrupt = Arc::default();
        let flag = Arc::clone(&interrupt);
        let report = move || _ = sender.send(without_panic(|| work(flag)));
        thread::Builder::new().stack_size(STACK_BYTES).spawn(report)?;
        Ok(Self { answer: Mutex::new(answer), interrupt })
    }

    pub(super) fn interrupt(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    /// The answer, or what a signal handler raises first.
    pub(super) fn wait(&self, py: Python<'_>) -> PyResult<T> {
        loop {
            match py.detach(|| lock(&self.answer).recv_timeout(POLL)) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the answer has been taken already"));
                }
            }
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }
}

/// Runs work that may be long and reads no interrupt. On Ctrl-C it is left to end by itself.
pub(super) fn aside<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    Task::start(|_| work())?.wait(py)
}

/// PyO3 would raise a `BaseException`, which passes every ordinary handler.
pub(super) fn without_panic<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str);
        let text = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
        Err(PyRuntimeError::new_err(format!("internal error in treesolve: {text}")))
    })
}

pub(super) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
