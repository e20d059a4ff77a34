//! A rule that the user defines.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::rc::Rc;
use std::sync::Arc;

use super::Instance;
use crate::constraints::ForestVars;
use crate::engine::Model;
use crate::graph::Node;

/// A rule of your own, for [`InstanceBuilder::constraint`](super::InstanceBuilder::constraint): how
/// to filter by it, and how to check it.
///
/// The complete searches use [`post`](Self::post). The local search and the checker use
/// [`check`](Self::check), and a solution of the first that the second rejects ends the run with an
/// error. `cargo run --example own_rule` runs a whole one.
pub trait Constraint: Send + Sync {
    /// What messages and conflicts call it.
    fn name(&self) -> String;

    /// Posts propagators, once on each search's model. They may add variables of their own: each
    /// forest still counts once.
    fn post(&self, instance: &Instance, model: &mut Model, forest: &Rc<ForestVars>);

    /// Says what is wrong with a forest, if anything is. `fathers` is as in
    /// [`Forest::fathers`](super::Forest::fathers): a forest of the instance's arcs, which may break
    /// its other rules.
    fn check(&self, instance: &Instance, fathers: &[Option<Node>]) -> Result<(), String>;
}

/// A [`Constraint`] among the rules of an instance. It equals only its own clones.
pub struct Custom(pub(crate) AssertUnwindSafe<Arc<dyn Constraint>>);

impl Custom {
    /// The [name](Constraint::name) of the constraint.
    pub fn name(&self) -> String {
        self.0.name()
    }
}

impl Clone for Custom {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for Custom {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Custom {}

impl fmt::Debug for Custom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(out)
    }
}
