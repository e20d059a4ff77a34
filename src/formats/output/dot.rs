//! A forest for Graphviz.

use std::io::{self, Write};

use super::shape::Shape;
use super::{label, tree_colour};
use crate::graph::Node;
use crate::problem::{Forest, Instance};

/// Graphviz refuses a quoted string of 16 KiB.
const MOST_CHARACTERS: usize = 2000;
/// Graphviz cannot lay out very wide nodes.
const LONGEST_LABEL: usize = 200;

/// In inches: the side of the square that a node gets, and the most that a picture takes.
const ROOM: f64 = 1.5;
const PAGE: f64 = 10.0;

/// Writes a forest in Graphviz's DOT language: arcs from child to father, a colour for each tree,
/// roots with a double outline, and positions for `neato`, scaled to fit a page.
pub fn write_dot(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    let colours: Vec<_> = (0..shape.roots.len()).map(tree_colour).collect();
    let id = |node| quoted(instance.name(node));
    writeln!(out, "digraph forest {{\n  rankdir=BT;\n  node [fontname=Helvetica];")?;
    if !instance.positions.is_empty() {
        writeln!(out, "  size=\"{PAGE},{PAGE}\";")?;
    }
    let place = in_inches(&shape);
    for node in instance.nodes() {
        write!(out, "  {} [", id(node))?;
        match shape.fathers[node] {
            Some(_) => write!(out, "color=\"{}\"", colours[shape.tree[node]])?,
            None => write!(out, "color=gray, fontcolor=gray, style=dashed")?,
        }
        if shape.fathers[node] == Some(node) {
            write!(out, ", peripheries=2")?;
        }
        // Graphviz reads entities in a label, and takes an id that starts with `%` for its own.
        let name = instance.name(node);
        if name.len() > LONGEST_LABEL || name.contains(|c: char| "&%".contains(c) || c.is_control())
        {
            write!(out, ", label={}", quoted(&label(name, LONGEST_LABEL).replace('&', "&amp;")))?;
        }
        if let Some((x, y)) = place(node) {
            write!(out, ", pos=\"{x:.4},{y:.4}!\"")?;
        }
        writeln!(out, "];")?;
    }
    let has_costs = shape.has_costs();
    for node in instance.nodes() {
        let Some(father) = shape.above(node) else { continue };
        write!(out, "  {} -> {} [color=\"{}\"", id(node), id(father), colours[shape.tree[node]])?;
        if has_costs {
            write!(out, ", label=\"{}\"", shape.cost(node))?;
        }
        writeln!(out, "];")?;
    }
    writeln!(out, "}}")
}

/// Graphviz takes positions for inches, whatever their unit.
fn in_inches(shape: &Shape) -> impl Fn(Node) -> Option<(f64, f64)> {
    let place = shape.places();
    let places = || shape.instance.nodes().filter_map(place);
    let (left, bottom) = places().fold((f64::MAX, f64::MAX), |(a, b), (x, y)| (a.min(x), b.min(y)));
    let span = places().map(|(x, y)| (x - left).max(y - bottom)).fold(1e-100, f64::max);
    let scale = ROOM * (places().count() as f64).sqrt().max(2.0) / span;
    move |node| place(node).map(|(x, y)| ((x - left) * scale, (y - bottom) * scale))
}

fn quoted(name: &str) -> String {
    let mut text = String::from('"');
    for (index, character) in name.chars().enumerate() {
        if index > 0 && index % MOST_CHARACTERS == 0 {
            text.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            _ if character.is_control() => text.extend(character.escape_debug()),
            _ => text.push(character),
        }
    }
    text + "\""
}
