//! One search tree on several threads, each with its own copy of the model.
//!
//! A busy thread hands its topmost open branch to an idle one, as the decisions that lead there. So
//! the first thread starts as a lone search would, and no subtree is searched twice.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::dfs::Subtree;
use super::{Brancher, Dfs, Proof, Step};
use crate::engine::{Model, Propagation};

/// An idle thread looks at its stop this often.
const PATIENCE: Duration = Duration::from_millis(2);

/// What is left of the tree.
pub(crate) struct Frontier {
    ledger: Mutex<Ledger>,
    has_changed: Condvar,
    /// There are more idle threads than waiting subtrees.
    is_short: AtomicBool,
}

struct Ledger {
    waiting: Vec<Subtree>,
    /// By thread: the bound of the subtree that it holds.
    held: Vec<Option<i64>>,
}

impl Frontier {
    pub(crate) fn new(threads: usize) -> Self {
        let whole = Subtree { decisions: Vec::new(), bound: i64::MIN };
        let ledger = Mutex::new(Ledger { waiting: vec![whole], held: vec![None; threads] });
        Self { ledger, has_changed: Condvar::new(), is_short: AtomicBool::new(false) }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn edit<T>(&self, change: impl FnOnce(&mut Ledger) -> T) -> T {
        let mut ledger = self.ledger();
        let result = change(&mut ledger);
        let idle = ledger.held.iter().filter(|held| held.is_none()).count();
        self.is_short.store(idle > ledger.waiting.len(), Ordering::Relaxed);
        result
    }
}

/// One thread's share of the search.
pub(crate) struct SharedDfs<'a> {
    frontier: &'a Frontier,
    thread: usize,
    pub(crate) dfs: Dfs,
    subtree: Option<Subtree>,
}

impl<'a> SharedDfs<'a> {
    pub(crate) fn new(frontier: &'a Frontier, thread: usize, dfs: Dfs) -> Self {
        Self { frontier, thread, dfs, subtree: None }
    }

    /// As [`Dfs::run_for`]. It is exhausted only once every thread's share is.
    pub(crate) fn run_for(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        visits: u64,
    ) -> Step {
        if self.subtree.is_none()
            && let Err(step) = self.take_subtree(model)
        {
            return step;
        }
        if self.frontier.is_short.load(Ordering::Relaxed) {
            self.hand_over();
        }
        let step = self.dfs.run_for(model, brancher, visits);
        if step != Step::Exhausted {
            return step;
        }
        self.dfs.leave(model);
        model.backtrack_to(0);
        self.subtree = None;
        self.frontier.edit(|ledger| ledger.held[self.thread] = None);
        if self.proof().0 == i64::MAX { Step::Exhausted } else { Step::Paused }
    }

    /// The bound over all the threads.
    pub(crate) fn proof(&self) -> Proof {
        let mut ledger = self.frontier.ledger();
        ledger.held[self.thread] = self.subtree.as_ref().map(|own| own.bound.max(self.dfs.bound()));
        let waiting = ledger.waiting.iter().map(|subtree| subtree.bound);
        Proof(waiting.chain(ledger.held.iter().flatten().copied()).min().unwrap_or(i64::MAX))
    }

    fn take_subtree(&mut self, model: &mut Model) -> Result<(), Step> {
        let taken = self.frontier.edit(|ledger| {
            let subtree = ledger.waiting.pop()?;
            ledger.held[self.thread] = Some(subtree.bound);
            Some(subtree)
        });
        let Some(subtree) = taken else {
            drop(self.frontier.has_changed.wait_timeout(self.frontier.ledger(), PATIENCE));
            return Err(Step::Paused);
        };
        if !subtree.decisions.is_empty() {
            match model.fixpoint() {
                Propagation::Interrupted => {
                    self.frontier.edit(|ledger| ledger.waiting.push(subtree));
                    return Err(Step::Stopped);
                }
                Propagation::Failed => {}
                Propagation::Fixpoint => model.push_level(),
            }
            model.restrict(|state| subtree.decisions.iter().try_for_each(|step| step.apply(state)));
        }
        self.subtree = Some(subtree);
        Ok(())
    }

    fn hand_over(&mut self) {
        if let Some((own, Subtree { decisions, bound })) =
            self.subtree.as_ref().zip(self.dfs.give_away())
        {
            let decisions = [own.decisions.as_slice(), &decisions].concat();
            self.frontier.edit(|ledger| ledger.waiting.push(Subtree { decisions, bound }));
            self.frontier.has_changed.notify_one();
        }
    }
}
