//! A forest as GraphML.

use std::fmt;
use std::io::{self, Write};

use super::attributes::{Attribute, OF_NODES, OF_PICKS, Value};
use super::is_unprintable;
use super::shape::Shape;
use crate::graph::Node;
use crate::problem::{Forest, Instance};

/// Writes every node with its position, depth and load, and an edge from child to father for each
/// pick, with its cost and cable. Under [`keep_rows`](crate::formats::ReadOptions::keep_rows), a
/// pick also has the id and the line of its row in the input.
pub fn write_graphml(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let axes = [("x", "double"), ("y", "double")];
    let of_nodes = axes.into_iter().chain(OF_NODES.map(|(name, kind, _)| (name, kind)));
    let of_picks = OF_PICKS.map(|(name, kind, _)| ("edge", (name, kind)));
    for (owner, (name, kind)) in of_nodes.map(|key| ("node", key)).chain(of_picks) {
        writeln!(
            out,
            r#"  <key id="{owner}_{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )?;
    }
    writeln!(out, r#"  <graph edgedefault="directed">"#)?;
    let id = |node| Escaped(instance.name(node));
    for node in instance.nodes() {
        write!(out, r#"    <node id="{}">"#, id(node))?;
        if let Some((x, y)) = instance.position(node) {
            write!(out, r#"<data key="node_x">{x}</data><data key="node_y">{y}</data>"#)?;
        }
        write_data("node", &OF_NODES, &shape, node, &mut out)?;
    }
    for node in instance.nodes() {
        let Some(father) = shape.above(node) else { continue };
        write!(out, r#"    <edge source="{}" target="{}">"#, id(node), id(father))?;
        write_data("edge", &OF_PICKS, &shape, node, &mut out)?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

/// Ends the element too.
fn write_data(
    owner: &str,
    attributes: &[Attribute],
    shape: &Shape,
    node: Node,
    out: &mut impl Write,
) -> io::Result<()> {
    for (name, _, value) in attributes {
        let Some(value) = value(shape, node) else { continue };
        write!(out, r#"<data key="{owner}_{name}">"#)?;
        match value {
            Value::Text(text) => write!(out, "{}</data>", Escaped(text))?,
            Value::Whole(number) => write!(out, "{number}</data>")?,
            Value::Number(number) => write!(out, "{number}</data>")?,
            Value::Flag(flag) => write!(out, "{flag}</data>")?,
        }
    }
    writeln!(out, "</{owner}>")
}

/// Text that an XML reader gives back as it is, but for the control characters that XML forbids.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' | '\u{7F}'..='\u{9F}' => {
                write!(out, "&#{};", u32::from(character))
            }
            _ if is_unprintable(character) => write!(out, "{}", character.escape_unicode()),
            _ => write!(out, "{character}"),
        })
    }
}
