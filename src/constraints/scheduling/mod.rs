//! Tasks that share a resource.

mod cumulative;
mod disjunctive;

use crate::engine::IntVar;

/// It runs from its start until just before its start plus its duration, which is not negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    pub(crate) start: IntVar,
    pub(crate) duration: IntVar,
}
