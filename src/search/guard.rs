//! Debug mode, as in SCIP: a search that knows a solution panics at the first step that loses it.

use std::sync::atomic::Ordering;

use super::{Decision, Goal};
use crate::engine::{IntVar, Model, Propagation};

const LOST: &str = "propagation, a bound or a cut excludes the known solution";

#[derive(Clone, Debug)]
pub(crate) struct Guard {
    /// By variable, where the solution determines it.
    values: Vec<Option<i64>>,
    goal: Goal,
    pub(crate) score: i64,
    /// Whether the solution lies in the subtree that is being searched.
    is_inside: bool,
}

impl Guard {
    /// For the solution with these values, in a model with no choice point. `None` if it is stopped.
    pub(crate) fn new(model: &mut Model, goal: Goal, known: &[(IntVar, i64)]) -> Option<Self> {
        (model.fixpoint() != Propagation::Interrupted).then_some(())?;
        assert!(!model.has_failed(), "{LOST}");
        model.push_level();
        model.restrict(|state| known.iter().try_for_each(|&(var, value)| state.fix(var, value)));
        let ending = model.fixpoint();
        assert!(ending != Propagation::Failed, "{LOST}");
        let state = model.state();
        let (values, score) =
            (state.vars().map(|var| state.value(var)).collect(), goal.bound(state));
        model.backtrack_to(0);
        (ending == Propagation::Fixpoint).then_some(Self { values, goal, score, is_inside: true })
    }

    pub(super) fn enter(&mut self, subtree: &[Decision]) {
        self.is_inside = subtree.iter().all(|&decision| self.allows(decision));
    }

    /// Panics if the solution is still wanted, lies under these decisions, and is gone.
    pub(super) fn check(&self, model: &Model, path: &[Decision]) {
        if self.is_inside && path.iter().all(|&decision| self.allows(decision)) {
            self.check_at_the_root(model);
        }
    }

    pub(crate) fn check_at_the_root(&self, model: &Model) {
        if self.score < self.goal.to_beat.load(Ordering::Relaxed) {
            let state = model.state();
            let is_left = |(var, value): (IntVar, &Option<i64>)| {
                value.is_none_or(|value| state.contains(var, value))
            };
            assert!(!model.has_failed() && state.vars().zip(&self.values).all(is_left), "{LOST}");
        }
    }

    fn allows(&self, decision: Decision) -> bool {
        self.values[decision.var()].is_some_and(|known| match decision {
            Decision::Fix(_, value) => known == value,
            Decision::Remove(_, value) => known != value,
            Decision::AtMost(_, value) => known <= value,
            Decision::AtLeast(_, value) => known >= value,
        })
    }
}
