//! GraphML, as NetworkX, igraph and Gephi write it.

mod keys;
mod xml;

use rustc_hash::FxHashSet;

use self::keys::{Keys, Meaning};
use self::xml::{Tag, Visitor};
use super::ReadOptions;
use super::draft::{Draft, counted};
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use super::words::coordinate;
use crate::graph::Node;
use crate::problem::Cost;

/// An element that is open.
enum Element {
    Key,
    Graph { is_directed: bool },
    Node { node: Node, x: Option<f64>, y: Option<f64> },
    Edge { from: Node, to: Node, is_directed: bool, cost: Option<Cost> },
    Data(Option<Meaning>),
    Other,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    chosen_cost: Option<&'a str>,
    keys: Keys,
    open: Vec<Element>,
    has_graph: bool,
    declared_nodes: usize,
    /// The nodes' `name` attributes, while they come in the order of the nodes.
    names: Vec<Box<str>>,
}

pub(super) fn read(source: &mut Source, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader {
        draft,
        chosen_cost: options.cost_column.as_deref(),
        keys: Keys::default(),
        open: Vec::new(),
        has_graph: false,
        declared_nodes: 0,
        names: Vec::new(),
    };
    xml::walk(source, &mut reader)?;
    reader.finish()
}

impl Visitor for Reader<'_> {
    fn open(&mut self, name: &str, tag: &Tag) -> Result<()> {
        let element = match (self.open.last(), name) {
            (None, "graphml") => Element::Other,
            (None, _) => bail!("the outermost element is {}, not `graphml`", Shown(name)),
            (Some(Element::Other), "key" | "graph") if self.open.len() == 1 && self.has_graph => {
                bail!("a <{name}> follows the graph: a file can hold one graph, after its keys")
            }
            (Some(Element::Other), "key") if self.open.len() == 1 => {
                self.keys.declare(tag)?;
                Element::Key
            }
            (Some(Element::Other), "graph") if self.open.len() == 1 => {
                self.has_graph = true;
                self.keys.settle(self.chosen_cost, self.draft)?;
                self.graph(tag)?
            }
            (Some(Element::Node { .. } | Element::Edge { .. }), "graph") => self.graph(tag)?,
            (Some(Element::Graph { .. }), "node") => {
                self.declared_nodes += 1;
                Element::Node { node: self.draft.node(&tag.require("id")?)?, x: None, y: None }
            }
            (Some(&Element::Graph { is_directed }), "edge") => self.edge(tag, is_directed)?,
            (Some(Element::Graph { .. }), "hyperedge") => bail!("hyperedges are not supported"),
            (_, "data") => Element::Data(self.keys.meaning(&tag.require("key")?)),
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match (self.open.pop(), self.open.last()) {
            (Some(Element::Data(Some(meaning))), _) if !text.is_empty() => {
                self.data(meaning, text)?
            }
            (_, Some(Element::Key)) if name == "default" && !text.is_empty() => {
                self.keys
                    .declared
                    .last_mut()
                    .into_iter()
                    .for_each(|key| key.default = Some(text.into()));
            }
            (Some(Element::Node { node, x: Some(x), y: Some(y) }), _) => {
                self.draft.builder.position(node, x, y);
            }
            (Some(Element::Edge { from, to, is_directed, cost }), _) => {
                let cost = match (cost, &self.keys.default_cost) {
                    (Some(cost), _) => cost,
                    (None, Some(Some(default))) => self.draft.cost(default)?,
                    (None, Some(None)) => self.draft.missing_cost(),
                    (None, None) => Cost::default(),
                };
                self.draft.link(from, to, cost, !is_directed)?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn graph(&mut self, tag: &Tag) -> Result<Element> {
        let is_directed = match tag.get("edgedefault")?.as_deref() {
            Some("directed") => true,
            Some("undirected") => false,
            Some(other) => bail!("edgedefault is {}, not directed or undirected", Shown(other)),
            None if self.open.len() > 1 => bail!("a nested <graph> has no `edgedefault`"),
            None => {
                self.draft
                    .note("the graph has no edgedefault and is read as directed; see --undirected");
                true
            }
        };
        Ok(Element::Graph { is_directed })
    }

    fn edge(&mut self, tag: &Tag, by_default: bool) -> Result<Element> {
        let is_directed = match tag.get("directed")?.as_deref() {
            Some("true" | "1") => true,
            Some("false" | "0") => false,
            Some(other) => bail!("`directed` is {}, not true or false", Shown(other)),
            None => by_default,
        };
        let from = self.draft.node(&tag.require("source")?)?;
        let to = self.draft.node(&tag.require("target")?)?;
        Ok(Element::Edge { from, to, is_directed, cost: None })
    }

    fn data(&mut self, meaning: Meaning, text: &str) -> Result<()> {
        match (self.open.last_mut(), meaning) {
            (Some(Element::Edge { cost, .. }), Meaning::Cost) => {
                *cost = Some(self.draft.cost(text)?)
            }
            // A position is only for drawing, so an `x` that means something else is no fault.
            (Some(Element::Node { x, .. }), Meaning::X) => *x = coordinate(text).ok(),
            (Some(Element::Node { y, .. }), Meaning::Y) => *y = coordinate(text).ok(),
            (Some(Element::Node { node, .. }), Meaning::Name)
                if node.index() == self.names.len() =>
            {
                self.names.push(text.into());
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        if !self.has_graph {
            bail!(at Place::Whole, "there is no <graph> element");
        }
        let ids = self.draft.builder.names.list();
        let undeclared = ids.len().saturating_sub(self.declared_nodes) as u64;
        // igraph makes up its ids, and keeps the user's names in an attribute.
        let is_made_up = ids.iter().enumerate().all(|(index, id)| **id == format!("n{index}"));
        if is_made_up
            && !ids.is_empty()
            && self.names.iter().collect::<FxHashSet<_>>().len() == ids.len()
        {
            self.draft.builder.names = Default::default();
            self.names.iter().for_each(|name| _ = self.draft.builder.node(name));
            self.draft.note("the nodes go by their `name` attribute, not by the ids n0, n1, …");
        }
        if undeclared > 0 {
            self.draft.note(format!("added {} that only edges name", counted(undeclared, "node")));
        }
        Ok(())
    }
}
