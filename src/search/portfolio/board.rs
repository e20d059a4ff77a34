//! What the workers share: the incumbent, the bound, and whether the run is over.

use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::ranking::Ranking;
use crate::engine::IntVar;
use crate::search::{Goal, Proof};
use crate::stop::Stop;

/// Which solutions a run is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// One, whatever its score.
    Any,
    /// Ever lower scores.
    Best,
    /// So many distinct ones, of the lowest scores.
    Ranked(usize),
    /// All that are offered. The workers see to it that none comes twice.
    Every,
}

impl Wanted {
    pub(crate) fn is_scored(self) -> bool {
        matches!(self, Self::Best | Self::Ranked(_))
    }
}

/// What the caller of a run is told while it lasts.
pub(crate) enum News<'a, Solution> {
    Solution(&'a Solution),
    /// No solution scores lower.
    Bound(i64),
}

/// Where a run stands.
pub(crate) struct Standing<Solution> {
    /// The best solution, or the last where none is better.
    pub(crate) best: Option<Arc<Solution>>,
    /// Where several are ranked, all of them, the best first.
    pub(crate) ranked: Vec<Arc<Solution>>,
    pub(crate) solutions: u64,
    /// No solution scores lower; only where the best is wanted.
    pub(crate) bound: Option<i64>,
    /// No wanted solution is left to find.
    pub(crate) is_proved: bool,
    /// None is left in what the workers search.
    pub(crate) is_part_exhausted: bool,
}

pub(crate) struct Board<Solution> {
    wanted: Wanted,
    solution_limit: u64,
    /// The workers search only a part of the problem, so their proofs do not bound it.
    is_of_part: bool,
    // These change only under the lock of `posts`.
    solutions: AtomicU64,
    to_beat: Arc<AtomicI64>,
    closed: Arc<AtomicBool>,
    posts: Mutex<Posts<Solution>>,
}

struct Posts<Solution> {
    best: Option<Arc<Solution>>,
    best_score: i64,
    ranking: Ranking<Solution>,
    /// No solution that has not been offered scores lower than both this and the score to beat.
    bound: i64,
    /// The same for the whole problem.
    outer_bound: i64,
    /// A search goes on past a solution that came after the last one wanted, so no bound may pass it.
    least_refused: i64,
    /// What the caller has not been told yet.
    new_solutions: Vec<Arc<Solution>>,
    bound_is_new: bool,
}

/// Closes the board when dropped.
pub(super) struct Closer<'a>(&'a AtomicBool);

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl<Solution: Eq + Hash> Board<Solution> {
    pub(crate) fn new(wanted: Wanted, solution_limit: u64) -> Self {
        Self {
            wanted,
            solution_limit: if wanted == Wanted::Any { 1 } else { solution_limit },
            is_of_part: false,
            solutions: AtomicU64::new(0),
            to_beat: Arc::new(AtomicI64::new(i64::MAX)),
            closed: Arc::default(),
            posts: Mutex::new(Posts {
                best: None,
                best_score: i64::MAX,
                ranking: Ranking::default(),
                bound: i64::MIN,
                outer_bound: i64::MIN,
                least_refused: i64::MAX,
                new_solutions: Vec::new(),
                bound_is_new: false,
            }),
        }
    }

    /// For workers that search only a part of the problem. Their proofs can end the run, but only
    /// [`raise_outer_bound`](Self::raise_outer_bound) bounds the problem.
    pub(crate) fn of_part(self) -> Self {
        Self { is_of_part: true, ..self }
    }

    /// The caller has a solution of this score elsewhere. Proofs then speak only of lower ones, though
    /// the best solution here is kept even if it is no better.
    pub(crate) fn seek_below(&self, score: i64) {
        self.to_beat.fetch_min(score, Ordering::Relaxed);
    }

    pub(crate) fn wanted(&self) -> Wanted {
        self.wanted
    }

    /// A stop that is also due once the run is over.
    pub(crate) fn stop(&self, stop: &Stop) -> Stop {
        stop.clone().on(Arc::clone(&self.closed))
    }

    /// An objective that follows the incumbent.
    pub(crate) fn goal(&self, var: IntVar, maximize: bool) -> Goal {
        Goal { var, maximize, to_beat: Arc::clone(&self.to_beat) }
    }

    pub(crate) fn close(&self) {
        self.closed.store(true, Ordering::Relaxed);
    }

    pub(super) fn closer(&self) -> Closer<'_> {
        Closer(&self.closed)
    }

    pub(crate) fn best(&self) -> Option<Arc<Solution>> {
        self.posts().best.clone()
    }

    /// Only lower scores are wanted.
    pub(crate) fn score_to_beat(&self) -> i64 {
        self.to_beat.load(Ordering::Relaxed)
    }

    pub(crate) fn solutions(&self) -> u64 {
        self.solutions.load(Ordering::Relaxed)
    }

    pub(crate) fn solutions_still_wanted(&self) -> u64 {
        self.solution_limit.saturating_sub(self.solutions())
    }

    /// Takes a checked solution, if it is wanted.
    pub(crate) fn offer(&self, score: i64, solution: Solution) {
        let mut posts = self.posts();
        let to_beat =
            if self.wanted == Wanted::Best { posts.best_score } else { self.score_to_beat() };
        if score < to_beat && self.solutions_still_wanted() > 0 {
            let solution = Arc::new(solution);
            let to_beat = match self.wanted {
                Wanted::Best => score,
                Wanted::Ranked(ranks) => posts.ranking.insert(score, &solution, ranks),
                Wanted::Any | Wanted::Every => i64::MAX,
            };
            self.to_beat.fetch_min(to_beat, Ordering::Relaxed);
            if score < posts.best_score || !self.wanted.is_scored() {
                self.solutions.store(self.solutions() + 1, Ordering::Relaxed);
                posts.new_solutions.push(Arc::clone(&solution));
                (posts.best, posts.best_score) = (Some(solution), score);
            }
        } else {
            posts.least_refused = posts.least_refused.min(score);
        }
        self.close_if_over(&posts);
    }

    /// Starts from the best of so many solutions, of which the caller has been told.
    pub(crate) fn resume(&self, solutions: u64, score: i64, best: Solution) {
        self.offer(score, best);
        self.posts().new_solutions.clear();
        self.solutions.store(solutions, Ordering::Relaxed);
    }

    /// Counts solutions of which nobody is told, perhaps with one of them to keep.
    pub(crate) fn count(&self, solutions: u64, sample: Option<Solution>) {
        let mut posts = self.posts();
        self.solutions.store(self.solutions() + solutions, Ordering::Relaxed);
        posts.best = posts.best.take().or(sample.map(Arc::new));
        self.close_if_over(&posts);
    }

    pub(crate) fn raise_bound(&self, proof: Proof) {
        let mut posts = self.posts();
        posts.bound = posts.bound.max(proof.0.min(posts.least_refused));
        if !self.is_of_part && posts.outer_bound < posts.bound {
            (posts.outer_bound, posts.bound_is_new) = (posts.bound, true);
        }
        self.close_if_over(&posts);
    }

    /// No solution of the whole problem scores lower, whatever part of it the workers search.
    pub(crate) fn raise_outer_bound(&self, bound: i64) {
        let mut posts = self.posts();
        if posts.outer_bound < bound {
            (posts.bound, posts.outer_bound, posts.bound_is_new) =
                (posts.bound.max(bound), bound, true);
            self.close_if_over(&posts);
        }
    }

    /// Whether there is a solution, and the bound is more than a fortieth short of it.
    pub(crate) fn is_far_from_proof(&self) -> bool {
        let best = self.score_to_beat();
        let is_far = |bound: i64| best.abs_diff(bound) > best.unsigned_abs() / 40;
        self.solutions() > 0 && self.bound(&self.posts()).is_none_or(is_far)
    }

    pub(crate) fn standing(&self) -> Standing<Solution> {
        let posts = self.posts();
        Standing {
            best: posts.best.clone(),
            ranked: posts.ranking.iter().cloned().collect(),
            solutions: self.solutions(),
            bound: self.bound(&posts),
            is_proved: self.settles(&posts, posts.outer_bound),
            is_part_exhausted: self.settles(&posts, posts.bound),
        }
    }

    /// Passes on the news, without holding up the other threads.
    pub(super) fn report(&self, observe: impl FnMut(News<'_, Solution>) -> ControlFlow<()>) {
        let (solutions, bound) = {
            let mut posts = self.posts();
            let bound = std::mem::take(&mut posts.bound_is_new).then(|| self.bound(&posts));
            (std::mem::take(&mut posts.new_solutions), bound.flatten())
        };
        let solutions = solutions.iter().map(|solution| News::Solution(&**solution));
        if solutions.chain(bound.map(News::Bound)).try_for_each(observe).is_break() {
            self.close();
        }
    }

    fn posts(&self) -> MutexGuard<'_, Posts<Solution>> {
        self.posts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn bound(&self, posts: &Posts<Solution>) -> Option<i64> {
        let bound = posts.outer_bound.min(posts.best_score);
        (self.wanted.is_scored() && bound != i64::MIN && bound != i64::MAX).then_some(bound)
    }

    fn settles(&self, posts: &Posts<Solution>, bound: i64) -> bool {
        (self.wanted != Wanted::Any || posts.best.is_none()) && bound >= self.score_to_beat()
    }

    fn close_if_over(&self, posts: &Posts<Solution>) {
        if self.solutions_still_wanted() == 0 || self.settles(posts, posts.bound) {
            self.close();
        }
    }
}
