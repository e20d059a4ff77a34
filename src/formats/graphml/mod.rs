//! GraphML, as NetworkX, igraph, Gephi, yEd and Cytoscape write it.

mod keys;
mod xml;

use self::keys::{Key, Keys};
use self::xml::{Tag, Visitor};
use super::ReadOptions;
use super::attributed::{AttributeId, Edges, NodeAttribute, NodeData, NodeList};
use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use crate::graph::Node;

/// An element that is open.
enum Element {
    Key(Box<Key>),
    Graph { is_directed: bool },
    Node(Node, NodeData),
    Edge { ends: (Node, Node), is_directed: bool, line: u64 },
    NodeValue(Option<NodeAttribute>),
    EdgeValue(AttributeId),
    Other,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    options: &'a ReadOptions,
    keys: Keys,
    nodes: NodeList,
    edges: Edges<'a>,
    open: Vec<Element>,
    has_graph: bool,
    /// Whether yEd's drawing of the current node has had its first label.
    is_labelled: bool,
}

pub(super) fn read(source: &mut Source, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
    let (keys, nodes, open, has_graph, is_labelled) = Default::default();
    let edges = Edges::new(options);
    let mut reader = Reader { draft, options, keys, nodes, edges, open, has_graph, is_labelled };
    xml::walk(source, &mut reader)?;
    let Reader { draft, keys, nodes, edges, has_graph: true, .. } = reader else {
        bail!(at Place::Whole, "there is no <graph> element");
    };
    edges.finish(true, draft)?;
    nodes.finish(keys.ids_are_made_up(draft.builder.names.list()), options, draft)
}

impl Visitor for Reader<'_> {
    fn open(&mut self, name: &str, tag: &Tag, line: u64) -> Result<()> {
        let element = match (self.open.last(), name) {
            (None, "graphml") => Element::Other,
            (None, _) => bail!("the outermost element is {}, not `graphml`", Shown(name)),
            (Some(Element::Other), "key" | "graph") if self.open.len() == 1 && self.has_graph => {
                bail!("a <{name}> follows the graph: a file can hold one graph, after its keys")
            }
            (Some(Element::Other), "key") if self.open.len() == 1 => {
                Element::Key(Box::new(Key::new(tag, self.options)?))
            }
            (Some(Element::Other), "graph") if self.open.len() == 1 => {
                self.has_graph = true;
                self.graph(tag)?
            }
            (Some(Element::Node(..)), "graph") => self.graph(tag)?,
            (Some(&Element::Edge { ends, is_directed, line }), "graph") => {
                // Its values come before its graph, whose edges have values of their own.
                self.edges.add(ends, Some(is_directed), line, self.draft)?;
                self.open.last_mut().into_iter().for_each(|edge| *edge = Element::Other);
                self.graph(tag)?
            }
            (Some(Element::Graph { .. }), "node") => {
                self.is_labelled = false;
                let node = self.nodes.declare(&tag.require("id")?, self.draft)?;
                Element::Node(node, self.keys.node_defaults.clone())
            }
            (Some(&Element::Graph { is_directed }), "edge") => self.edge(tag, is_directed, line)?,
            (Some(Element::Graph { .. }), "hyperedge") => bail!("hyperedges are not supported"),
            (Some(Element::Node(..)), "data") => {
                Element::NodeValue(self.keys.of_node(&tag.require("key")?))
            }
            (Some(Element::Edge { .. }), "data") => {
                Element::EdgeValue(self.keys.of_edge(&tag.require("key")?, &mut self.edges)?)
            }
            (_, "Geometry") => self.geometry(tag).map(|()| Element::Other)?,
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Key(key)), _) => self.keys.declare(*key, &mut self.edges)?,
            (Some(Element::Node(node, data)), _) => self.nodes.describe(node, data, self.draft),
            (Some(Element::Edge { ends, is_directed, line }), _) => {
                self.edges.add(ends, Some(is_directed), line, self.draft)?
            }
            _ if text.is_empty() => {}
            (_, Some(Element::Key(key))) if name == "default" => key.default = Some(text.into()),
            (Some(Element::NodeValue(Some(attribute))), Some(Element::Node(_, data))) => {
                data.set(attribute, text)
            }
            (Some(Element::EdgeValue(attribute)), _) => self.edges.set(attribute, text),
            _ => {}
        }
        Ok(())
    }

    /// A label of yEd's has its text before the elements that say where it is drawn.
    fn text(&mut self, parent: &str, text: &str) {
        match (parent, self.open.iter_mut().rfind(|element| !matches!(element, Element::Other))) {
            ("EdgeLabel", Some(&mut Element::EdgeValue(attribute))) => {
                self.edges.set(attribute, text)
            }
            ("NodeLabel", Some(Element::NodeValue(Some(_)))) if !self.is_labelled => {
                self.is_labelled = true;
                self.set_on_node(NodeAttribute::Label, text);
            }
            _ => {}
        }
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

    fn edge(&mut self, tag: &Tag, by_default: bool, line: u64) -> Result<Element> {
        let is_directed = match tag.get("directed")?.as_deref() {
            Some("true" | "1") => true,
            Some("false" | "0") => false,
            Some(other) => bail!("`directed` is {}, not true or false", Shown(other)),
            None => by_default,
        };
        let from = self.draft.node(&tag.require("source")?)?;
        let to = self.draft.node(&tag.require("target")?)?;
        if self.options.keep_rows {
            self.edges.set_id(&tag.get("id")?.unwrap_or_default());
        }
        Ok(Element::Edge { ends: (from, to), is_directed, line })
    }

    /// yEd gives a corner of the box around a node.
    fn geometry(&mut self, tag: &Tag) -> Result<()> {
        let number = |name| tag.get(name).map(|text| text?.parse::<f64>().ok());
        if let (Some(x), Some(y)) = (number("x")?, number("y")?) {
            let (width, height) =
                (number("width")?.unwrap_or(0.0), number("height")?.unwrap_or(0.0));
            self.set_on_node(NodeAttribute::X, &(x + width / 2.0).to_string());
            self.set_on_node(NodeAttribute::Y, &(y + height / 2.0).to_string());
        }
        Ok(())
    }

    fn set_on_node(&mut self, attribute: NodeAttribute, text: &str) {
        let is_owner =
            |element: &&mut Element| matches!(element, Element::Node(..) | Element::Edge { .. });
        if let Some(Element::Node(_, data)) = self.open.iter_mut().rfind(is_owner) {
            data.set(attribute, text);
        }
    }
}
