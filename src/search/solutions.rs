//! The public face of search: an iterator over solutions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::{
    Brancher, Decision, Dfs, Goal, Learner, RandomSelector, Selector, Statistics, Step, ValueOrder,
    VarOrder,
};
use crate::engine::{IntVar, Model, State};
use crate::stop::Stop;

/// A value for every variable of a model; index it with an [`IntVar`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution(Vec<i64>);

impl Solution {
    /// The values of these variables.
    pub fn values(&self, vars: &[IntVar]) -> Vec<i64> {
        vars.iter().map(|&var| self[var]).collect()
    }
}

impl std::ops::Index<IntVar> for Solution {
    type Output = i64;

    fn index(&self, var: IntVar) -> &i64 {
        &self.0[var]
    }
}

/// A depth-first search, as an iterator over its solutions.
///
/// `next` gives the first solution, `take(n)` the first few, and `count` counts them. With an
/// objective each solution beats the one before, so `last` gives the best. Go through
/// [`by_ref`](Iterator::by_ref) to ask afterwards whether the search [is complete](Self::is_complete).
/// Dropping the search returns the model to its state after the first propagation.
#[must_use = "a search does nothing until it is iterated"]
pub struct Search<'m> {
    model: &'m mut Model,
    branchers: Vec<Box<dyn Brancher + 'm>>,
    dfs: Dfs,
    /// It searches in place of `dfs`.
    learner: Option<Box<Learner>>,
    seed: u64,
    complete: bool,
}

impl Model {
    /// Starts a search. Variables that no branching covers are fixed last, in their order of
    /// creation and smallest value first.
    pub fn search(&mut self) -> Search<'_> {
        let dfs = Dfs::new(self, None);
        Search { model: self, branchers: Vec::new(), dfs, learner: None, seed: 0, complete: false }
    }
}

impl<'m> Search<'m> {
    /// Seeds the branchings added after this call. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Branches on these variables, after those of earlier calls.
    pub fn branch(mut self, vars: &[IntVar], var_order: VarOrder, value_order: ValueOrder) -> Self {
        let selector = Selector::new(self.model, vars, (var_order, value_order), self.seed);
        self.branchers.push(Box::new(selector));
        self
    }

    /// Branches on a uniform unfixed variable among these and a uniform value.
    pub fn branch_randomly(mut self, vars: &[IntVar]) -> Self {
        self.branchers.push(Box::new(RandomSelector::new(self.model, vars, self.seed)));
        self
    }

    /// Branches as `decide` says, after earlier branchings, wherever it gives a decision. It is
    /// called at each fixpoint. The search tries the decision first, and then its negation.
    ///
    /// ```
    /// use treesolve::{Decision, Model};
    ///
    /// let mut model = Model::new();
    /// let x = model.int_var(1..=3);
    /// let largest_first = model
    ///     .search()
    ///     .branch_with(|state| (!state.is_fixed(x)).then(|| Decision::Fix(x, state.max(x))));
    /// assert_eq!(largest_first.map(|solution| solution[x]).collect::<Vec<_>>(), [3, 2, 1]);
    /// ```
    ///
    /// # Panics
    /// The search panics at a decision that already holds or cannot hold: it would never end.
    pub fn branch_with(mut self, decide: impl FnMut(&State) -> Option<Decision> + 'm) -> Self {
        self.branchers.push(Box::new(Closure(decide)));
        self
    }

    /// Branch and bound toward the smallest value of `var`.
    pub fn minimize(mut self, var: IntVar) -> Self {
        *self.goal() = Some(Goal::new(var, false));
        self
    }

    /// Branch and bound toward the largest value of `var`.
    pub fn maximize(mut self, var: IntVar) -> Self {
        *self.goal() = Some(Goal::new(var, true));
        self
    }

    /// Learns a clause from each failure, jumps back to its cause, and restarts. The branchings lead
    /// at first and after some restarts, and else the recent conflicts do: solutions come in no set order. With no
    /// objective, a clause is kept for each solution found: count many without learning.
    ///
    /// ```
    /// use treesolve::{Model, Relation};
    ///
    /// let mut model = Model::new();
    /// let bystanders: Vec<_> = (0..60).map(|_| model.bool_var()).collect();
    /// let [x, y, z] = [(); 3].map(|()| model.bool_var());
    /// for (one, other) in [(x, y), (y, z), (z, x)] {
    ///     model.compare(one, Relation::Ne, other);
    /// }
    /// // A plain search would fail again under each of the 2^60 values of the bystanders.
    /// assert_eq!(model.search().learn().next(), None);
    /// ```
    ///
    /// # Panics
    /// If the search has begun.
    pub fn learn(mut self) -> Self {
        assert!(self.model.depth() == 0, "a search learns from its start");
        let goal = self.goal().take();
        self.learner = Some(Box::new(Learner::new(self.model, goal)));
        self
    }

    fn goal(&mut self) -> &mut Option<Goal> {
        self.learner.as_mut().map_or(&mut self.dfs.goal, |learner| &mut learner.goal)
    }

    /// Stops this long from now.
    pub fn time_limit(self, limit: Duration) -> Self {
        self.model.stop = self.model.stop.clone().after(limit);
        self
    }

    /// Stops once `flag` is true. A signal handler or another thread may raise it.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        self.model.stop = self.model.stop.clone().on(flag);
        self
    }

    /// Whether the search has run out, rather than been stopped or left unfinished.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The effort so far.
    pub fn statistics(&self) -> Statistics {
        self.learner.as_ref().map_or(self.dfs.statistics, |learner| learner.statistics)
    }
}

struct Closure<Decide>(Decide);

impl<Decide: FnMut(&State) -> Option<Decision>> Brancher for Closure<Decide> {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let decision = (self.0)(model.state())?;
        assert!(decision.splits(model.state()), "{decision:?} leaves a branch with nothing to do");
        Some(decision)
    }
}

impl Iterator for Search<'_> {
    type Item = Solution;

    fn next(&mut self) -> Option<Solution> {
        let step = match &mut self.learner {
            Some(learner) => learner.run_for(self.model, &mut self.branchers, u64::MAX),
            None => self.dfs.run(self.model, &mut self.branchers, u64::MAX),
        };
        self.complete = step == Step::Exhausted;
        (step == Step::Solution).then(|| {
            let goal = self.goal().clone();
            let state = self.model.state();
            goal.inspect(|goal| _ = goal.record(state));
            Solution(state.vars().map(|var| state.min(var)).collect())
        })
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        self.dfs.leave(self.model);
        self.learner.take().into_iter().for_each(|learner| learner.leave(self.model));
        self.model.stop = Stop::default();
    }
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Search").field("statistics", &self.statistics()).finish_non_exhaustive()
    }
}
