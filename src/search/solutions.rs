//! The public face of search: an iterator over solutions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::{
    Brancher, Decision, Dfs, Goal, RandomSelector, Selector, Statistics, Step, ValueOrder, VarOrder,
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
    seed: u64,
    complete: bool,
}

impl Model {
    /// Starts a search. Variables that no branching covers are fixed last, in their order of
    /// creation and smallest value first.
    pub fn search(&mut self) -> Search<'_> {
        let dfs = Dfs::new(self, None);
        Search { model: self, branchers: Vec::new(), dfs, seed: 0, complete: false }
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
        self.dfs.goal = Some(Goal::new(var, false));
        self
    }

    /// Branch and bound toward the largest value of `var`.
    pub fn maximize(mut self, var: IntVar) -> Self {
        self.dfs.goal = Some(Goal::new(var, true));
        self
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
        self.dfs.statistics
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
        let step = self.dfs.run(self.model, &mut self.branchers, u64::MAX);
        self.complete = step == Step::Exhausted;
        (step == Step::Solution).then(|| {
            let state = self.model.state();
            if let Some(goal) = &self.dfs.goal {
                goal.record(state);
            }
            Solution(state.vars().map(|var| state.min(var)).collect())
        })
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        self.dfs.leave(self.model);
        self.model.stop = Stop::default();
    }
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Search").field("statistics", &self.statistics()).finish_non_exhaustive()
    }
}
