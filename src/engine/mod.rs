//! The kernel: domains, the trail, events and the propagation queue. It knows no constraint.

mod domain;
mod event;
mod model;
mod propagator;
mod scheduler;
mod state;
mod trail;
mod values;

pub use domain::IntVar;
pub use event::{Change, Events};
pub use model::Model;
pub(crate) use model::Propagation;
pub use propagator::{Conflict, Context, Priority, Propagator, Subscriptions};
pub use state::State;
pub use trail::{Trailed, TrailedBitSet, TrailedValue};
