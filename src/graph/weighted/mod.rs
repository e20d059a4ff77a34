//! Cheapest structures in weighted graphs.
//!
//! A graph here is a slice of [`Link`]s on the nodes `0..order` and one extra node, numbered
//! `order`: the *exit*. A link to the exit stands for a loop, so a forest is one tree at the exit.

mod arborescence;
mod assignment;
mod distances;
mod dual_ascent;
mod hierarchy;
mod link;
mod skew_heaps;
mod spanning_tree;
#[cfg(test)]
mod tests;

pub(crate) use arborescence::Arborescence;
pub(crate) use assignment::assignment_prices;
pub(crate) use distances::distances;
pub(crate) use dual_ascent::DualAscent;
pub(crate) use link::{Link, LinkId, Rows, Weight, turned};
pub(crate) use spanning_tree::SpanningTree;
