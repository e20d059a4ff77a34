//! What the relaxations have seen, for the search to branch on. It is advice, and may be stale.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use crate::constraints::forest::Assignment;

/// An arc or edge of the last relaxed solution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hint {
    pub(crate) assignment: Assignment,
    /// The share of recent relaxed solutions that had it: about its value in a linear relaxation.
    pub(crate) usage: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Advice {
    pub(crate) hints: Vec<Hint>,
    /// The statement that the most useful undecided optional node stays out, and whether it should.
    pub(crate) optional_node: Option<(Assignment, bool)>,
}

/// A handle that the cost propagators and the search share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guide(Rc<RefCell<Advice>>);

impl Guide {
    pub(crate) fn advice(&self) -> RefMut<'_, Advice> {
        self.0.borrow_mut()
    }
}
