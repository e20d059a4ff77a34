//! Digraphs and algorithms on them. Nothing here knows of variables.

mod digraph;
pub(crate) mod dynamic;
pub(crate) mod weighted;

pub(crate) use digraph::ArcId;
pub use digraph::{Digraph, Node};
