//! When to give up, and the count of work by which every long loop finds out.
//!
//! A loop calls [`spend`] with the steps that it takes; a step is about one look at an arc. Every so
//! many steps that reads the thread's [`Stop`], and if it is due, unwinds to [`Stop::guard`]. So no
//! algorithm has to pass a half-made result back, and none can pass for a whole one. Outside a
//! guard, and in a build that cannot unwind, `spend` only counts.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A fraction of a millisecond.
pub(crate) const STEPS_BETWEEN_POLLS: u64 = 1 << 15;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    static GUARDING: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

/// The [`Stop`] came due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// A deadline, a budget of work, and flags that other threads or a signal handler may raise.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    deadline: Option<Instant>,
    last_step: Option<u64>,
    flags: Arc<[Arc<AtomicBool>]>,
}

impl Stop {
    /// The time limit from now, and the interrupt, as a user gives them.
    pub(crate) fn within(limit: Option<Duration>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        interrupt.into_iter().fold(limit.into_iter().fold(Self::default(), Self::after), Self::on)
    }

    /// Also stops this long from now.
    pub(crate) fn after(mut self, limit: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        self
    }

    /// Also stops once this thread has taken so many more steps.
    pub(crate) fn after_steps(mut self, steps: u64) -> Self {
        self.last_step = self.last_step.into_iter().chain([spent().saturating_add(steps)]).min();
        self
    }

    /// Also stops once the flag is true.
    pub(crate) fn on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.flags = self.flags.iter().cloned().chain([flag]).collect();
        self
    }

    #[inline]
    pub(crate) fn is_due(&self) -> bool {
        self.flags.iter().any(|flag| flag.load(Ordering::Relaxed))
            || self.last_step.is_some_and(|last| spent() >= last)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Runs `work` to its end, or abandons it in any call of [`spend`]. Whatever it was changing
    /// must then be dropped, or be built afresh before it is read.
    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, Stopped> {
        let outer = GUARDING.replace(Some(self.clone()));
        let ending = catch_unwind(AssertUnwindSafe(work));
        GUARDING.set(outer);
        ending.map_err(|cause| if cause.is::<Stopped>() { Stopped } else { resume_unwind(cause) })
    }
}

/// Counts steps of work, and leaves for the nearest [`Stop::guard`] if its stop is due.
#[inline]
pub(crate) fn spend(steps: usize) {
    let spent = SPENT.get().wrapping_add(steps as u64);
    SPENT.set(spent);
    if spent >= NEXT_POLL.get() {
        poll();
    }
}

/// The steps that this thread has taken: a measure of effort that is the same on every machine.
#[inline]
pub(crate) fn spent() -> u64 {
    SPENT.get()
}

#[cold]
fn poll() {
    NEXT_POLL.set(spent() + STEPS_BETWEEN_POLLS);
    let is_due = GUARDING.with_borrow(|stop| stop.as_ref().is_some_and(Stop::is_due));
    if is_due && cfg!(panic = "unwind") {
        resume_unwind(Box::new(Stopped));
    }
}

/// The positions below `len`, for a loop too tight to count each of its steps.
#[inline]
pub(crate) fn batches(len: usize) -> impl Iterator<Item = Range<usize>> {
    const BATCH: usize = 4096;
    (0..len)
        .step_by(BATCH)
        .map(move |start| start..len.min(start + BATCH))
        .inspect(|batch| spend(batch.len()))
}

/// Iterators that count their work.
pub(crate) trait Metered: Iterator + Sized {
    /// Spends so many steps on each item.
    #[inline]
    fn metered(self, steps: usize) -> impl Iterator<Item = Self::Item> {
        self.inspect(move |_| spend(steps))
    }
}

impl<I: Iterator> Metered for I {}
