//! Iterative depth-first search that can pause and resume.

use super::{Brancher, Decision, Goal, Guard, Proof};
use crate::engine::{IntVar, Model, Propagation, Trailed};

/// Decisions between two readings of the clock, when propagation is too cheap to read it.
const NODES_BETWEEN_POLLS: u64 = 4;

/// The effort of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Decisions taken. The right branch of a decision is not counted again.
    pub nodes: u64,
    /// Dead ends met.
    pub failures: u64,
    /// Times that the search began again from the top.
    pub restarts: u64,
    /// Runs of a propagator.
    pub propagations: u64,
}

impl Statistics {
    #[inline]
    pub(crate) fn visits(&self) -> u64 {
        self.nodes + self.failures
    }
}

impl std::ops::AddAssign for Statistics {
    fn add_assign(&mut self, other: Self) {
        self.nodes += other.nodes;
        self.failures += other.failures;
        self.restarts += other.restarts;
        self.propagations += other.propagations;
    }
}

/// Why [`Dfs::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Every variable is fixed. The caller notes it in the goal, if there is one.
    Solution,
    /// Its search space holds nothing more. Only a [`Proof`] says that this was the whole problem.
    Exhausted,
    /// The budget is spent.
    Paused,
    /// The model's stop came due.
    Stopped,
}

/// A decision whose right branch is still to be explored.
#[derive(Clone, Copy, Debug)]
struct Choice {
    decision: Decision,
    /// No score under this choice is lower.
    bound: i64,
    /// How many decisions lead to it.
    path_len: usize,
    /// Its right branch is wanted only if its left one holds no solution.
    is_fallback: bool,
}

/// A branch that one search leaves to another.
#[derive(Clone, Debug)]
pub(super) struct Subtree {
    pub(super) decisions: Vec<Decision>,
    /// No score in it is lower.
    pub(super) bound: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// The model's own fixpoint is still to be reached.
    Starting,
    Propagating(Option<Decision>),
    Backtracking,
    Exhausted,
}

/// Searches below the model's state at the first [`run`](Self::run), and can return to it.
#[derive(Debug)]
pub(crate) struct Dfs {
    pub(crate) goal: Option<Goal>,
    pub(crate) statistics: Statistics,
    /// Whether one solution is enough for each way to fix the brancher's own variables.
    pub(crate) completes_once: bool,
    pub(crate) guard: Option<Guard>,
    choices: Vec<Choice>,
    /// The right branches of this many choices at the top are left to other searches.
    given_away: usize,
    /// The left and right branches that lead here.
    path: Vec<Decision>,
    phase: Phase,
    /// The model's depth when the search began.
    base: usize,
    /// The goal's bound at the last fixpoint with no open choice.
    top_bound: i64,
    /// The variables before this one are fixed.
    first_unfixed: Trailed<usize>,
}

impl Dfs {
    pub(crate) fn new(model: &mut Model, goal: Option<Goal>) -> Self {
        Self {
            goal,
            statistics: Statistics::default(),
            completes_once: false,
            guard: None,
            choices: Vec::with_capacity(model.state().vars().len()),
            given_away: 0,
            path: Vec::with_capacity(model.state().vars().len()),
            phase: Phase::Starting,
            base: 0,
            top_bound: i64::MIN,
            first_unfixed: model.trailed(0),
        }
    }

    /// Goes on until the next solution, or for at most `failure_budget` more failures.
    pub(crate) fn run(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        failure_budget: u64,
    ) -> Step {
        let limit = self.statistics.failures.saturating_add(failure_budget);
        self.run_until(model, brancher, |statistics| statistics.failures >= limit)
    }

    /// Goes on until the next solution, or for at most `visits` more decisions and failures.
    pub(crate) fn run_for(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        visits: u64,
    ) -> Step {
        let limit = self.statistics.visits() + visits;
        self.run_until(model, brancher, |statistics| statistics.visits() >= limit)
    }

    fn run_until(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        is_spent: impl Fn(&Statistics) -> bool,
    ) -> Step {
        let propagations = model.propagations();
        let step = self.explore(model, brancher, is_spent);
        self.statistics.propagations += model.propagations() - propagations;
        step
    }

    fn explore(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        is_spent: impl Fn(&Statistics) -> bool,
    ) -> Step {
        loop {
            match self.phase {
                Phase::Exhausted => return Step::Exhausted,
                Phase::Starting => {
                    self.base = model.depth();
                    let propagation = model.fixpoint();
                    self.guard.iter().for_each(|guard| guard.check(model, &[]));
                    match propagation {
                        Propagation::Interrupted => return Step::Stopped,
                        Propagation::Failed => {
                            self.statistics.failures += 1;
                            self.phase = Phase::Exhausted;
                        }
                        Propagation::Fixpoint => {
                            self.top_bound = self.bound_here(model);
                            // Right branches at the top must not outlive the search.
                            model.push_level();
                            self.phase = Phase::Propagating(None);
                        }
                    }
                }
                Phase::Backtracking => match self.choices[self.given_away..].last() {
                    None => self.phase = Phase::Exhausted,
                    Some(&choice) => {
                        self.choices.pop();
                        self.path.truncate(choice.path_len);
                        model.backtrack_to(self.base + 1 + self.choices.len());
                        self.apply(model, choice.decision.negation());
                    }
                },
                Phase::Propagating(last) => {
                    if is_spent(&self.statistics) {
                        return Step::Paused;
                    }
                    let visited = self.statistics.visits();
                    if visited.is_multiple_of(NODES_BETWEEN_POLLS) && model.stop.is_due() {
                        return Step::Stopped;
                    }
                    if let Some(goal) = &self.goal {
                        model.restrict(|state| goal.demand_improvement(state));
                    }
                    let propagation = model.fixpoint();
                    self.guard.iter().for_each(|guard| guard.check(model, &self.path));
                    match propagation {
                        Propagation::Interrupted => return Step::Stopped,
                        Propagation::Fixpoint if brancher.refine(model) => return Step::Paused,
                        Propagation::Failed => {
                            self.statistics.failures += 1;
                            self.phase = Phase::Backtracking;
                            last.into_iter().for_each(|decision| brancher.on_failure(decision));
                        }
                        Propagation::Fixpoint => {
                            if !self.branch(model, brancher) {
                                while self.choices.pop_if(|choice| choice.is_fallback).is_some() {}
                                self.phase = Phase::Backtracking;
                                return Step::Solution;
                            }
                        }
                    }
                }
            }
        }
    }

    /// Takes a left branch, unless every variable is fixed.
    #[inline]
    fn branch(&mut self, model: &mut Model, brancher: &mut (impl Brancher + ?Sized)) -> bool {
        let bound = self.bound_here(model);
        if self.choices.len() == self.given_away {
            self.top_bound = bound;
        }
        let own = brancher.decide(model);
        let Some(decision) = own.or_else(|| self.complete(model)) else { return false };
        let is_fallback = self.completes_once && own.is_none();
        self.statistics.nodes += 1;
        self.choices.push(Choice { decision, bound, path_len: self.path.len(), is_fallback });
        model.push_level();
        self.apply(model, decision);
        true
    }

    #[inline]
    fn apply(&mut self, model: &mut Model, decision: Decision) {
        model.restrict(|state| decision.apply(state));
        self.path.push(decision);
        self.phase = Phase::Propagating(Some(decision));
    }

    /// A decision on a variable that the brancher has left unfixed.
    fn complete(&self, model: &mut Model) -> Option<Decision> {
        let state = model.state_mut();
        if state.is_all_fixed() {
            return None;
        }
        let rest = self.first_unfixed.get(state)..state.vars().len();
        let var = rest.map(IntVar::new).find(|&var| !state.is_fixed(var))?;
        self.first_unfixed.set(state, var.index());
        let maximized = self.goal.as_ref().is_some_and(|goal| goal.var == var && goal.maximize);
        Some(Decision::Fix(var, if maximized { state.max(var) } else { state.min(var) }))
    }

    #[inline]
    fn bound_here(&self, model: &Model) -> i64 {
        self.goal.as_ref().map_or(i64::MIN, |goal| goal.bound(model.state()))
    }

    /// No solution that is still unexplored, and beats the score to beat, scores lower than this.
    pub(super) fn bound(&self) -> i64 {
        match self.phase {
            Phase::Exhausted => i64::MAX,
            _ => self.choices.get(self.given_away).map_or(self.top_bound, |choice| choice.bound),
        }
    }

    /// What it has shown so far, if it searches the whole model.
    pub(crate) fn proof(&self) -> Option<Proof> {
        (self.base == 0 && self.given_away == 0).then(|| Proof(self.bound()))
    }

    /// Leaves the topmost open branch to another search.
    pub(super) fn give_away(&mut self) -> Option<Subtree> {
        let Choice { decision, bound, path_len, .. } =
            *self.choices.get(self.given_away).filter(|choice| !choice.is_fallback)?;
        (self.given_away, self.top_bound) = (self.given_away + 1, bound);
        Some(Subtree {
            decisions: [&self.path[..path_len], &[decision.negation()]].concat(),
            bound,
        })
    }

    /// Leaves all that is open to other searches. It must then [`leave`](Self::leave).
    pub(super) fn give_all_away(&mut self) -> Vec<Subtree> {
        let mut open = Vec::from_iter(std::iter::from_fn(|| self.give_away()));
        if matches!(self.phase, Phase::Starting | Phase::Propagating(_)) {
            open.push(Subtree { decisions: self.path.clone(), bound: self.top_bound });
        }
        open
    }

    /// Begins again from the top, where the right branches already taken still hold.
    pub(crate) fn restart(&mut self, model: &mut Model) {
        if let Some(first) = self.choices.get(self.given_away) {
            self.statistics.restarts += 1;
            self.path.truncate(first.path_len);
            self.choices.truncate(self.given_away);
            model.backtrack_to(self.base + 1 + self.given_away);
            self.phase = Phase::Propagating(None);
        }
    }

    /// After a solution, drops the choices made since a brancher saw the model at this depth, with
    /// their right branches.
    pub(crate) fn abandon_below(&mut self, model: &mut Model, depth: usize) {
        self.choices.truncate(depth - self.base - 1);
        model.backtrack_to(depth);
    }

    /// Returns the model to where the search found it. A later run is a new search.
    pub(crate) fn leave(&mut self, model: &mut Model) {
        if self.phase != Phase::Starting {
            model.backtrack_to(self.base);
        }
        self.choices.clear();
        self.path.clear();
        self.given_away = 0;
        self.phase = Phase::Starting;
        self.top_bound = i64::MIN;
    }
}

/// Luby's restart lengths 1, 1, 2, 1, 1, 2, 4, … by their position from 0.
pub(crate) fn luby(position: u64) -> u64 {
    let mut rank = position + 1;
    while !(rank + 1).is_power_of_two() {
        rank -= (1 << rank.ilog2()) - 1;
    }
    rank.div_ceil(2)
}
