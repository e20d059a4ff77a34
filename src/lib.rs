//! A constraint solver that partitions a digraph into trees.

mod constraints;
mod engine;
mod ffi;
pub mod flatzinc;
pub mod formats;
mod graph;
mod index;
pub mod problem;
mod random;
mod search;
pub mod tree;

pub use constraints::integer::*;
pub use constraints::{Interface, ModuleTimes, TreePropagator};
pub use engine::{
    Change, Conflict, Context, Events, IntVar, Model, Priority, Propagator, State, Subscriptions,
    Trailed, TrailedBitSet, TrailedValue,
};
pub use graph::{Digraph, Node};
pub use search::{Search, Solution, Statistics, ValueOrder, VarOrder};
