//! One search tree on several threads, each with its own copy of the model.
//!
//! A busy thread hands its topmost open branch to an idle one, as the decisions that lead there. So
//! the first thread starts as a lone search would, and no subtree is searched twice. A thread
//! may also give back all that it holds, and go on with the subtree of the lowest bound: the hybrid
//! best-first search of Allouche, de Givry, Katsirelos, Schiex and Zytnicki.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::dfs::Subtree;
use super::{Brancher, Decision, Dfs, Goal, Proof, Step};
use crate::engine::{Model, Propagation};
use crate::stop::spend;

/// An idle thread looks at its stop this often.
const PATIENCE: Duration = Duration::from_millis(2);
/// The wait counts as work, so that the thread's other workers get their turns.
const STEPS_OF_PATIENCE: usize = 2_000_000;

/// What is left of the tree.
pub(crate) struct Frontier {
    ledger: Mutex<Ledger>,
    has_changed: Condvar,
    /// There are more idle threads than waiting subtrees.
    is_short: AtomicBool,
}

struct Ledger {
    /// By bound, and then the latest first.
    waiting: BTreeMap<(i64, Reverse<u64>), Vec<Decision>>,
    arrivals: u64,
    /// By thread: the bound of the subtree that it holds.
    held: Vec<Option<i64>>,
}

impl Ledger {
    fn add(&mut self, Subtree { decisions, bound }: Subtree) {
        self.arrivals += 1;
        self.waiting.insert((bound, Reverse(self.arrivals)), decisions);
    }

    fn least_waiting(&self) -> i64 {
        self.waiting.first_key_value().map_or(i64::MAX, |(key, _)| key.0)
    }
}

impl Frontier {
    pub(crate) fn new(threads: usize) -> Self {
        let mut ledger =
            Ledger { waiting: BTreeMap::new(), arrivals: 0, held: vec![None; threads] };
        ledger.add(Subtree { decisions: Vec::new(), bound: i64::MIN });
        Self {
            ledger: Mutex::new(ledger),
            has_changed: Condvar::new(),
            is_short: AtomicBool::new(false),
        }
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
        self.let_go(model, Vec::new());
        if self.proof().0 == i64::MAX { Step::Exhausted } else { Step::Paused }
    }

    /// Whether it holds no subtree, so that its model has no choice point.
    pub(crate) fn is_at_top(&self) -> bool {
        self.subtree.is_none()
    }

    /// Before any thread has begun, cuts the scores into windows that double in width, as iterative
    /// deepening would. Filtering by reduced costs is only as strong as the limit on the score is tight.
    pub(crate) fn divide_by_score(&self, model: &Model, goal: &Goal) {
        let (mut floor, worst) = (goal.bound(model.state()), goal.worst(model.state()));
        self.frontier.edit(|ledger| {
            if ledger.arrivals > 1 || ledger.waiting.pop_first().is_none() {
                return;
            }
            // A two-hundredth of the gap, which is taken to be at most a twentieth of the score.
            let mut width = 1 + worst.saturating_sub(floor).clamp(0, floor.abs() / 20) / 200;
            while width < worst.saturating_sub(floor) / 2 {
                ledger.add(Subtree {
                    decisions: vec![goal.at_most(floor + width - 1)],
                    bound: floor,
                });
                (floor, width) = (floor + width, 2 * width);
            }
            ledger.add(Subtree { decisions: Vec::new(), bound: floor });
        });
    }

    /// Gives back all that it holds.
    pub(crate) fn give_back(&mut self, model: &mut Model) {
        if self.subtree.is_some() {
            let open = self.dfs.give_all_away();
            self.let_go(model, open);
        }
    }

    fn let_go(&mut self, model: &mut Model, open: Vec<Subtree>) {
        self.dfs.leave(model);
        model.backtrack_to(0);
        let open: Vec<Subtree> = open.into_iter().map(|part| self.within_own(part)).collect();
        self.subtree = None;
        self.frontier.edit(|ledger| {
            open.into_iter().for_each(|subtree| ledger.add(subtree));
            ledger.held[self.thread] = None;
        });
    }

    /// A part of this thread's subtree, as a part of the whole tree.
    fn within_own(&self, part: Subtree) -> Subtree {
        let Some(own) = &self.subtree else { return part };
        let decisions = [own.decisions.as_slice(), &part.decisions].concat();
        Subtree { decisions, bound: own.bound.max(part.bound) }
    }

    /// The bound over all the threads.
    pub(crate) fn proof(&self) -> Proof {
        let mut ledger = self.frontier.ledger();
        ledger.held[self.thread] = self.subtree.as_ref().map(|own| own.bound.max(self.dfs.bound()));
        Proof(ledger.held.iter().flatten().copied().fold(ledger.least_waiting(), i64::min))
    }

    fn take_subtree(&mut self, model: &mut Model) -> Result<(), Step> {
        let taken = self.frontier.edit(|ledger| {
            if self.dfs.goal.as_ref().is_some_and(|goal| goal.is_beaten_at(ledger.least_waiting()))
            {
                ledger.waiting.clear();
            }
            let ((bound, _), decisions) = ledger.waiting.pop_first()?;
            ledger.held[self.thread] = Some(bound);
            Some(Subtree { decisions, bound })
        });
        let Some(subtree) = taken else {
            drop(self.frontier.has_changed.wait_timeout(self.frontier.ledger(), PATIENCE));
            spend(STEPS_OF_PATIENCE);
            return Err(Step::Paused);
        };
        if !subtree.decisions.is_empty() {
            match model.fixpoint() {
                Propagation::Interrupted => {
                    self.frontier.edit(|ledger| ledger.add(subtree));
                    return Err(Step::Stopped);
                }
                Propagation::Failed => {}
                Propagation::Fixpoint => model.push_level(),
            }
            model.restrict(|state| subtree.decisions.iter().try_for_each(|step| step.apply(state)));
        }
        self.dfs.guard.iter_mut().for_each(|guard| guard.enter(&subtree.decisions));
        self.subtree = Some(subtree);
        Ok(())
    }

    fn hand_over(&mut self) {
        if let Some(part) = self.dfs.give_away() {
            self.frontier.edit(|ledger| ledger.add(self.within_own(part)));
            self.frontier.has_changed.notify_one();
        }
    }
}
