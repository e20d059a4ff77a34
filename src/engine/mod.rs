//! The kernel: domains, the trail, events, reasons and the propagation queue. It knows no constraint.

mod atom;
mod domain;
mod event;
mod history;
mod model;
mod propagator;
mod reason;
mod scheduler;
mod state;
mod trail;
mod values;

pub use atom::Atom;
pub use domain::IntVar;
pub use event::{Change, Events};
pub(crate) use history::{Cause, ClauseId, History, Moment, Premise};
pub use model::Model;
#[cfg(test)]
pub(crate) use model::VAGUE_REASONS;
pub(crate) use model::{KeptClauses, Propagation};
pub use propagator::{Conflict, Context, Priority, Propagator, Subscriptions};
pub use reason::Reason;
pub(crate) use scheduler::PropagatorId;
pub use state::State;
pub use trail::{Trailed, TrailedBitSet, TrailedValue};
