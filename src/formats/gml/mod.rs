//! GML, as NetworkX, igraph, Gephi and yEd write it: keys, each with a value or a list in brackets.

mod tokens;

use self::tokens::{Token, Tokens};
use super::ReadOptions;
use super::attributed::{Edges, NodeAttribute, NodeData, NodeList};
use super::draft::Draft;
use super::error::{Place, Result, Shown, bail};
use super::limits::MAX_NESTING;
use super::source::Source;
use crate::graph::Node;

/// A list that is open.
enum List {
    Graph,
    Node(Option<Node>, NodeData),
    Edge { ends: [Option<Node>; 2], is_directed: Option<bool>, line: u64 },
    Graphics,
    Other,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    options: &'a ReadOptions,
    nodes: NodeList,
    edges: Edges<'a>,
    open: Vec<List>,
    has_graph: bool,
    is_directed: bool,
}

pub(super) fn read(source: &mut Source, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
    let (nodes, open, has_graph, is_directed) = Default::default();
    let edges = Edges::new(options);
    let mut reader = Reader { draft, options, nodes, edges, open, has_graph, is_directed };
    reader.walk(Tokens::new(source))?;
    let Reader { draft, nodes, edges, is_directed, has_graph: true, .. } = reader else {
        bail!(at Place::Whole, "there is no `graph [`");
    };
    edges.finish(is_directed, draft)?;
    nodes.finish(true, options, draft)
}

impl Reader<'_> {
    fn walk(&mut self, mut tokens: Tokens) -> Result<()> {
        let (mut key, mut value) = (String::new(), String::new());
        while let Some(token) = tokens.next(&mut key)? {
            if token == Token::Close {
                self.close()?;
                continue;
            }
            if token != Token::Word || !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                bail!("expected a key, not {}", Shown(&key));
            }
            let line = tokens.line_number();
            match tokens.next(&mut value)? {
                Some(Token::Open) => self.open(&key, line)?,
                Some(kind @ (Token::Word | Token::Quoted)) => {
                    self.value(&key, &value, kind == Token::Word)?
                }
                Some(Token::Close) | None => bail!("the key {} has no value", Shown(&key)),
            }
        }
        if !self.open.is_empty() {
            bail!("a `[` is never closed: is the file cut short?");
        }
        Ok(())
    }

    fn open(&mut self, key: &str, line: u64) -> Result<()> {
        if self.open.len() == MAX_NESTING {
            bail!("the lists are nested too deep: the limit is {MAX_NESTING}");
        }
        let list = match (self.open.last(), key) {
            (None, "graph") if self.has_graph => bail!("a second graph: a file can hold one"),
            (None, "graph") => List::Graph,
            (Some(List::Graph), "node") => List::Node(None, NodeData::default()),
            (Some(List::Graph), "edge") => List::Edge { ends: [None; 2], is_directed: None, line },
            (Some(List::Node(..)), "graphics") => List::Graphics,
            _ => List::Other,
        };
        self.has_graph |= matches!(list, List::Graph);
        self.open.push(list);
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        match self.open.pop() {
            None => bail!("a `]` closes nothing"),
            Some(List::Node(Some(node), data)) => self.nodes.describe(node, data, self.draft),
            Some(List::Node(None, _)) => bail!("the node has no `id`"),
            Some(List::Edge { ends: [Some(from), Some(to)], is_directed, line }) => {
                self.edges.add((from, to), is_directed, line, self.draft)?
            }
            Some(List::Edge { .. }) => bail!("the edge needs a `source` and a `target`"),
            Some(List::Graph | List::Graphics | List::Other) => {}
        }
        Ok(())
    }

    fn value(&mut self, key: &str, value: &str, is_number: bool) -> Result<()> {
        match (&mut self.open[..], key) {
            ([.., List::Graph], "directed") => self.is_directed = flag(value)?,
            ([.., List::Graph], "node" | "edge") => bail!("a `[` must follow `{key}`"),
            ([.., List::Node(node @ None, _)], "id") => {
                *node = Some(self.nodes.declare(value, self.draft)?)
            }
            ([.., List::Node(_, data)], _)
            | ([.., List::Node(_, data), List::Graphics], "x" | "y") => {
                let attribute = NodeAttribute::named(key, self.options);
                // In GML it is the label that names a node, and a `name` only where there is none.
                match attribute.filter(|_| self.options.name_attribute().is_none()) {
                    Some(NodeAttribute::Name) => data.set(NodeAttribute::Label, value),
                    Some(NodeAttribute::Label) => data.set(NodeAttribute::Name, value),
                    _ => attribute.into_iter().for_each(|attribute| data.set(attribute, value)),
                }
            }
            ([.., List::Edge { ends, .. }], "source" | "target") => {
                let earlier = ends[usize::from(key == "target")].replace(self.draft.node(value)?);
                if earlier.is_some() {
                    bail!("the edge has a second `{key}`");
                }
            }
            ([.., List::Edge { is_directed, .. }], "directed") => *is_directed = Some(flag(value)?),
            ([.., List::Edge { .. }], "id") => self.edges.set_id(value),
            // NetworkX tells parallel edges apart by it.
            ([.., List::Edge { .. }], "key") => {}
            ([.., List::Edge { .. }], _) => {
                let attribute = self.edges.attribute(key)?;
                self.edges.describe(attribute, is_number, None);
                if key == "value" {
                    self.edges.fall_back_on(attribute);
                }
                self.edges.set(attribute, value);
            }
            _ => {}
        }
        Ok(())
    }
}

fn flag(value: &str) -> Result<bool> {
    match value {
        "0" => Ok(false),
        "1" => Ok(true),
        _ => bail!("`directed` is {}, not 0 or 1", Shown(value)),
    }
}
