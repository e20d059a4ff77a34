//! A constraint solver that partitions a digraph into trees.
//!
//! Every node picks one father among its arcs, a node that picks itself is a root, and the picks
//! hold no circuit.
//!
//! ```
//! let mut model = treesolve::Model::new();
//! let fathers = [[0, 1], [0, 2], [1, 2]].map(|nodes| model.enumerated_var(nodes));
//! let trees = model.constant(1);
//! model.tree(trees, &fathers);
//! let forests: Vec<_> = model.search().map(|solution| solution.values(&fathers)).collect();
//! assert_eq!(forests, [[0, 0, 1], [1, 2, 2]]);
//! ```
//!
//! | to | start at |
//! |---|---|
//! | find the best forest under costs and side constraints | [`problem`] |
//! | write a model with variables and constraints | [`Model`] |
//! | add a constraint of your own | [`Propagator`] |
//! | read instances and write solutions | [`formats`] |
//! | take the `tree` constraint to another solver | [`tree`] |
//! | solve FlatZinc | [`flatzinc`] |

mod bit_words;
mod constraints;
mod engine;
mod ffi;
pub mod flatzinc;
pub mod formats;
mod graph;
mod index;
mod lp;
mod memory;
mod prefetch;
pub mod problem;
#[cfg(feature = "python")]
mod python;
mod random;
mod search;
mod solver;
mod stop;
pub mod tree;

pub use constraints::integer::Relation;
pub use constraints::{ForestVars, Interface, ModuleTimes, TreePropagator};
pub use engine::{
    Atom, Change, Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State,
    Subscriptions, Trailed, TrailedBitSet, TrailedValue,
};
pub use graph::{Digraph, Node};
pub use search::{Decision, Search, Solution, Statistics, ValueOrder, VarOrder};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/learning.md")]
struct Manual;
