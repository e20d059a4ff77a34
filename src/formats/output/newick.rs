//! A forest in the Newick format.

use std::io::{self, Write};

use super::printable;
use super::shape::Shape;
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance};

/// Writes a line for each tree, with every node named and the costs as branch lengths. A root has a
/// length only if it costs something.
pub fn write_newick(instance: &Instance, forest: &Forest, mut out: impl Write) -> io::Result<()> {
    let shape = Shape::new(instance, forest);
    for tree in shape.trees() {
        for (index, &node) in tree.iter().enumerate() {
            let next_depth = tree.get(index + 1).map_or(0, |&next| shape.depth[next]);
            if next_depth > shape.depth[node] {
                write!(out, "(")?;
                continue;
            }
            // A leaf ends each subtree in which it comes last.
            write_node(&shape, node, &mut out)?;
            let ancestors = std::iter::successors(shape.above(node), |&node| shape.above(node));
            for ancestor in ancestors.take((shape.depth[node] - next_depth) as usize) {
                write!(out, ")")?;
                write_node(&shape, ancestor, &mut out)?;
            }
            write!(out, "{}", if next_depth == 0 { ";\n" } else { "," })?;
        }
    }
    Ok(())
}

/// Without quotes, an underscore is a blank, and a number on an inner node is its support.
fn write_node(shape: &Shape, node: Node, out: &mut impl Write) -> io::Result<()> {
    let name = printable(shape.instance.name(node));
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '.' | '-'))
        && name.parse::<f64>().is_err();
    if is_plain {
        write!(out, "{name}")?
    } else {
        write!(out, "'{}'", name.replace('\'', "''"))?
    }
    if shape.above(node).is_some() || shape.cost(node) != Cost::default() {
        write!(out, ":{}", shape.cost(node))?;
    }
    Ok(())
}
