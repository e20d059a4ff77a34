//! Forests as CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use super::shape::Shape;
use crate::formats::words::is_blank;
use crate::problem::{Decimal, Forest, Instance};

/// Writes a row for each node: `node,father,root,depth,cost`, and `load,cable` if the instance has
/// cables or decimal demands. `cable` is the capacity of the kind.
///
/// A name that a spreadsheet would run as a formula gets an apostrophe before it, which
/// [`check_saved`](crate::formats::check_saved) takes off again.
#[derive(Clone, Debug)]
pub struct CsvWriter {
    numbered: bool,
    written: u64,
}

impl CsvWriter {
    /// For one forest.
    pub fn single() -> Self {
        Self { numbered: false, written: 0 }
    }

    /// For a series of forests, which a last column, `solution`, numbers from 1.
    pub fn numbered() -> Self {
        Self { numbered: true, written: 0 }
    }

    /// Writes the rows of a forest, under the header if they are the first.
    pub fn write(
        &mut self,
        instance: &Instance,
        forest: &Forest,
        mut out: impl Write,
    ) -> io::Result<()> {
        let shape = Shape::new(instance, forest);
        let has_loads = !shape.cables.is_empty() || instance.demand_unit != Decimal::from(1);
        if self.written == 0 {
            let loads = if has_loads { ",load,cable" } else { "" };
            let extra = if self.numbered { ",solution" } else { "" };
            writeln!(out, "node,father,root,depth,cost{loads}{extra}")?;
        }
        self.written += 1;
        let extra = if self.numbered { format!(",{}", self.written) } else { String::new() };
        let name = |node| cell(instance.name(node));
        for node in instance.nodes() {
            let Some(father) = shape.fathers[node] else {
                let prize =
                    or_empty(Some(shape.cost(node)).filter(|&prize| prize != Decimal::default()));
                writeln!(
                    out,
                    "{},,,,{prize}{}{extra}",
                    name(node),
                    if has_loads { ",," } else { "" }
                )?;
                continue;
            };
            let (father, root) = (name(father), name(shape.roots[shape.tree[node]]));
            let (depth, cost) = (shape.depth[node], shape.cost(node));
            write!(out, "{},{father},{root},{depth},{cost}", name(node))?;
            if has_loads {
                write!(
                    out,
                    ",{},{}",
                    shape.load(node),
                    or_empty(shape.cable(node).map(|cable| cable.capacity))
                )?;
            }
            writeln!(out, "{extra}")?;
        }
        Ok(())
    }
}

fn or_empty(number: Option<Decimal>) -> String {
    number.map_or(String::new(), |number| number.to_string())
}

/// The empty name is guarded too, since an empty cell means no father.
fn needs_guard(name: &str) -> bool {
    let bare = name.trim_start_matches('\'');
    bare.is_empty()
        || bare.starts_with(['\t', '\r', '\n'])
        || bare.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// The name in a cell that may have been guarded.
pub(in crate::formats) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| needs_guard(name)).unwrap_or(cell)
}

/// Quotes also what a spreadsheet in another locale would split, and what a reader would trim or
/// take for a comment.
fn cell(name: &str) -> Cow<'_, str> {
    let text: Cow<str> = if needs_guard(name) { format!("'{name}").into() } else { name.into() };
    let needs_quotes = text.contains([',', ';', '"', '\t', '\r', '\n'])
        || text.starts_with(['#', '%', '/'])
        || text.trim_matches(is_blank).len() < text.len();
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text }
}
