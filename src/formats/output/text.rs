//! A forest as indented text, or a summary of a large one.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::printable;
use super::shape::Shape;
use crate::formats::name_as_word;
use crate::formats::words::counted;
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance};

const MOST_DRAWN: usize = 100;
const MOST_LISTED: usize = 10;

/// Draws each tree in text, with each pick's cost, and its load and cable where they matter.
/// Past 100 nodes it lists the largest trees.
pub fn write_text(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    if shape.preorder.len() <= MOST_DRAWN {
        draw(&shape, &mut out)?;
    } else {
        summarise(&shape, &mut out)?;
    }
    let listed: Vec<_> = shape.left_out().take(MOST_LISTED).map(|n| label(&shape, n)).collect();
    match shape.left_out().count() - listed.len() {
        0 if listed.is_empty() => return Ok(()),
        0 => write!(out, "left out: {}", listed.join(", "))?,
        more => write!(out, "left out: {} and {more} more", listed.join(", "))?,
    }
    match shape.left_out().map(|node| shape.cost(node).millionths()).sum() {
        0 => writeln!(out),
        prizes => writeln!(out, " (prizes {})", Cost::from_millionths(prizes)),
    }
}

fn label(shape: &Shape, node: Node) -> String {
    printable(&name_as_word(shape.instance.name(node))).into_owned()
}

fn draw(shape: &Shape, out: &mut impl Write) -> io::Result<()> {
    let (has_costs, has_loads) = (shape.has_costs(), shape.has_loads());
    let mut margin = Vec::new();
    for &node in &shape.preorder {
        let is_root = shape.depth[node] == 0;
        if !is_root {
            let is_last = shape.next_sibling[node].is_none();
            margin.truncate(shape.depth[node] as usize - 1);
            write!(out, "{}{}", margin.concat(), if is_last { "└─ " } else { "├─ " })?;
            margin.push(if is_last { "   " } else { "│  " });
        }
        write!(out, "{}", label(shape, node))?;
        if has_costs && (!is_root || shape.cost(node) != Cost::default()) {
            write!(out, " ({})", shape.cost(node))?;
        }
        if has_loads {
            write!(out, " load {}", shape.load(node))?;
        }
        if let Some(cable) = shape.cable(node) {
            write!(out, ", cable {}", cable.capacity)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn summarise(shape: &Shape, out: &mut impl Write) -> io::Result<()> {
    let has_costs = shape.has_costs();
    let mut trees: Vec<_> = shape.trees().collect();
    trees.sort_by_key(|tree| Reverse(tree.len()));
    let (listed, others) = trees.split_at(trees.len().min(MOST_LISTED));
    for tree in listed {
        let depth = tree.iter().map(|&node| shape.depth[node]).max().unwrap_or(0);
        let nodes = counted(tree.len() as u64, "node");
        write!(out, "root {}: {nodes}, depth {depth}", label(shape, tree[0]))?;
        if has_costs {
            let total = tree.iter().map(|&node| shape.cost(node).millionths()).sum();
            write!(out, ", cost {}", Cost::from_millionths(total))?;
        }
        writeln!(out)?;
    }
    if !others.is_empty() {
        let nodes = counted(others.iter().map(|tree| tree.len() as u64).sum(), "node");
        writeln!(out, "and {} with {nodes}", counted(others.len() as u64, "more tree"))?;
    }
    for (kind, cable) in shape.cables.iter().enumerate() {
        let picks = shape.preorder.iter().filter(|&&node| shape.kind(node) == Some(kind));
        let cost =
            Cost::from_millionths(picks.clone().map(|&node| shape.cost(node).millionths()).sum());
        writeln!(
            out,
            "cable {}: {}, cost {cost}",
            cable.capacity,
            counted(picks.count() as u64, "pick")
        )?;
    }
    writeln!(out, "(a summary: --output csv, json, dot or svg gives every node)")
}
