//! A graph whose nodes and edges carry named attributes, as in GraphML and GML.
//!
//! Which attribute holds the costs, and which the names, shows only once the whole graph is in.

mod edges;
mod nodes;

pub(super) use self::edges::{AttributeId, Edges};
pub(super) use self::nodes::{NodeAttribute, NodeData, NodeList};
