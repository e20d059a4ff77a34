//! Digraphs and algorithms on them. Nothing here knows of variables.

mod agenda;
mod components;
mod digraph;
mod disjoint_sets;
mod dominators;
pub(crate) mod dynamic;
mod flow;
pub(crate) mod geometry;
mod predecessors;
mod sweeps;
pub(crate) mod weighted;

pub(crate) use agenda::Agenda;
pub(crate) use components::Components;
pub(crate) use digraph::ArcId;
pub use digraph::{Digraph, Node};
pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use dominators::DominatorTree;
pub(crate) use flow::Flows;
pub(crate) use predecessors::Predecessors;
pub(crate) use sweeps::ways_by_sweeps;
