//! JSON written as it goes, since an answer may hold millions of names.

use std::fmt::Display;
use std::io::{self, Write};

use treesolve::Node;
use treesolve::problem::Instance;

pub(crate) fn string(text: &str, out: &mut impl Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

/// A number in its own exact digits, or `null`.
pub(crate) fn number(value: Option<impl Display>) -> String {
    value.map_or_else(|| "null".to_owned(), |value| value.to_string())
}

/// A node's name, or `null`.
pub(crate) fn pick(
    instance: &Instance,
    node: Option<Node>,
    out: &mut impl Write,
) -> io::Result<()> {
    match node {
        Some(node) => string(instance.name(node), out),
        None => out.write_all(b"null"),
    }
}

/// An object with a member for each node.
pub(crate) fn by_node<W: Write>(
    instance: &Instance,
    out: &mut W,
    mut value: impl FnMut(Node, &mut W) -> io::Result<()>,
) -> io::Result<()> {
    for node in instance.nodes() {
        out.write_all(if node.index() == 0 { b"{" } else { b"," })?;
        string(instance.name(node), out)?;
        out.write_all(b":")?;
        value(node, out)?;
    }
    out.write_all(b"}")
}
