//! What has been shown of a whole problem.

use super::Goal;
use crate::engine::Model;

/// No solution that beats the score to beat scores lower than a bound.
///
/// A search under assumptions, of a neighbourhood or of one thread's subtree, can run out too, but
/// it gets no `Proof` of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Proof(pub(super) i64);

impl Proof {
    /// From a method that has looked at every solution, such as a relaxation.
    pub(crate) fn by_relaxation(bound: i64) -> Self {
        Self(bound)
    }

    /// From an exact method: there is no solution but those that beat what it found.
    pub(crate) fn by_exact_method() -> Self {
        Self(i64::MAX)
    }

    pub(crate) fn bound(self) -> i64 {
        self.0
    }

    /// From the domains of a model, unless something is assumed.
    pub(crate) fn by_propagation(model: &Model, goal: &Goal) -> Option<Self> {
        let bound = if model.has_failed() { i64::MAX } else { goal.bound(model.state()) };
        (model.depth() == 0).then_some(Self(bound))
    }
}
