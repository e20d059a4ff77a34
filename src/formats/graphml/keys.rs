//! The attributes that a GraphML file declares.

use rustc_hash::FxHashMap;

use super::xml::Tag;
use crate::formats::ReadOptions;
use crate::formats::attributed::{AttributeId, Edges, NodeAttribute, NodeData};
use crate::formats::error::{Result, bail};
use crate::formats::limits::MAX_ATTRIBUTES;

#[derive(Default)]
pub(super) struct Key {
    id: String,
    name: String,
    for_nodes: bool,
    for_edges: bool,
    is_numeric: bool,
    /// Whether it holds yEd's drawing of a node or an edge, with its place and its label.
    is_drawing: bool,
    pub(super) default: Option<String>,
    of_nodes: Option<NodeAttribute>,
    of_edges: Option<AttributeId>,
}

impl Key {
    pub(super) fn new(tag: &Tag, options: &ReadOptions) -> Result<Self> {
        let id = tag.require("id")?.into_owned();
        let scope = tag.get("for")?.unwrap_or("all".into());
        let is_drawing = tag.get("yfiles.type")?.is_some_and(|kind| kind.ends_with("graphics"));
        let name = match tag.get("attr.name")? {
            Some(name) => name.into_owned(),
            None if is_drawing && options.named_cost() != Some(&id) => "label".to_owned(),
            None => id.clone(),
        };
        Ok(Self {
            of_nodes: NodeAttribute::named(&name, options),
            for_nodes: scope == "node" || scope == "all",
            for_edges: scope == "edge" || scope == "all",
            is_numeric: matches!(
                tag.get("attr.type")?.as_deref(),
                Some("int" | "long" | "float" | "double")
            ),
            is_drawing,
            id,
            name,
            ..Self::default()
        })
    }

    /// NetworkX declares one name twice when its values have two types.
    fn on_edges(&mut self, edges: &mut Edges) -> Result<AttributeId> {
        if let Some(attribute) = self.of_edges {
            return Ok(attribute);
        }
        let attribute = edges.attribute(&self.name)?;
        edges.describe(attribute, self.is_numeric, self.default.as_deref());
        if self.is_drawing {
            edges.fall_back_on(attribute);
        }
        Ok(*self.of_edges.insert(attribute))
    }
}

#[derive(Default)]
pub(super) struct Keys {
    by_id: FxHashMap<String, Key>,
    /// What a node has unless it says otherwise.
    pub(super) node_defaults: NodeData,
    /// Whether a node's `name` is declared as igraph or as Cytoscape does it, or yEd has drawn it.
    has_names: bool,
    is_from_cytoscape: bool,
    is_from_yed: bool,
}

impl Keys {
    pub(super) fn declare(&mut self, mut key: Key, edges: &mut Edges) -> Result<()> {
        if self.by_id.len() == MAX_ATTRIBUTES {
            bail!("too many <key> elements: the limit is {MAX_ATTRIBUTES}");
        }
        if key.for_edges {
            key.on_edges(edges)?;
        }
        if let Some(attribute) = key.of_nodes.filter(|_| key.for_nodes) {
            key.default.iter().for_each(|default| self.node_defaults.set(attribute, default));
            self.has_names |= attribute == NodeAttribute::Name;
            self.is_from_cytoscape |= key.id == "name";
            self.is_from_yed |= key.is_drawing;
        }
        // Cytoscape declares one id for the graph, for nodes and for edges.
        if key.for_edges || !self.by_id.contains_key(&key.id) {
            self.by_id.insert(key.id.clone(), key);
        }
        Ok(())
    }

    pub(super) fn of_node(&self, id: &str) -> Option<NodeAttribute> {
        self.by_id.get(id)?.of_nodes
    }

    /// An edge may use a key that is declared for nodes, as in Cytoscape's files, or not at all.
    pub(super) fn of_edge(&mut self, id: &str, edges: &mut Edges) -> Result<AttributeId> {
        match self.by_id.get_mut(id) {
            Some(key) => key.on_edges(edges),
            None => edges.attribute(id),
        }
    }

    /// igraph and yEd number their nodes `n0`, `n1`, …, and Cytoscape gives them serial numbers.
    pub(super) fn ids_are_made_up(&self, ids: &[Box<str>]) -> bool {
        let is_number = |text: &str| text.parse::<u64>().is_ok();
        let is_of_yed =
            |id: &str| id.split("::").all(|id| id.strip_prefix('n').is_some_and(is_number));
        (self.has_names && ids.iter().enumerate().all(|(index, id)| **id == format!("n{index}")))
            || (self.is_from_yed && ids.iter().all(|id| is_of_yed(id)))
            || (self.is_from_cytoscape && ids.iter().all(|id| is_number(id) && **id != *"0"))
    }
}
