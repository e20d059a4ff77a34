//! How a search node is split in two.

/// The left branch of a choice; the right branch is its negation. Both must remove a value.
pub use crate::engine::Atom as Decision;
use crate::engine::Model;

/// A branching heuristic.
pub(crate) trait Brancher {
    /// The next decision at a fixpoint, or `None` when its variables are all fixed. It may write
    /// its own trailed values, but no domain.
    fn decide(&mut self, model: &mut Model) -> Option<Decision>;

    /// Narrows the domains by means of its own, at a fixpoint. Says whether the search should
    /// propagate and ask again before it decides.
    #[inline]
    fn refine(&mut self, _model: &mut Model) -> bool {
        false
    }

    /// Propagation failed right after this decision or negation.
    fn on_failure(&mut self, _decision: Decision) {}
}

/// Each brancher in turn, once those before it have nothing left.
impl Brancher for Vec<Box<dyn Brancher + '_>> {
    #[inline]
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        self.iter_mut().find_map(|brancher| brancher.decide(model))
    }

    fn on_failure(&mut self, decision: Decision) {
        self.iter_mut().for_each(|brancher| brancher.on_failure(decision));
    }
}
