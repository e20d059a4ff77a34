//! The columns of a solution that is saved as a table.

use crate::formats::error::{Result, bail};
use crate::formats::output::Shape;
use crate::formats::source::Source;
use crate::formats::table::{Row, stated_delimiter};
use crate::graph::Node;
use crate::problem::Decimal;

/// A number that a row may state of its node, with its true value, if it has one.
pub(super) type Measure = (&'static str, fn(&Shape, Node) -> Option<Decimal>);

pub(super) const MEASURES: [Measure; 4] = [
    ("depth", |shape, node| shape.fathers[node].map(|_| i64::from(shape.depth[node]).into())),
    ("cost", |shape, node| Some(shape.cost(node))),
    ("load", |shape, node| shape.fathers[node].map(|_| shape.load(node))),
    ("cable", |shape, node| Some(shape.cable(node)?.capacity)),
];

pub(super) struct Columns {
    pub(super) node: usize,
    pub(super) father: usize,
    pub(super) solution: Option<usize>,
    pub(super) root: Option<usize>,
    pub(super) measures: Vec<(usize, Measure)>,
}

pub(super) fn delimiter(source: &mut Source) -> Result<char> {
    let stated = stated_delimiter(source)?;
    let first_line = source.preview()?.lines().find(|line| !line.trim().is_empty());
    let first = first_line.and_then(|line| line.chars().find(|&c| ",;\t".contains(c)));
    Ok(stated.or(first).unwrap_or(','))
}

impl Columns {
    pub(super) fn of(header: &Row) -> Result<Self> {
        let find = |name| header.cells().position(|cell| cell.eq_ignore_ascii_case(name));
        let (Some(node), Some(father)) = (find("node"), find("father")) else {
            bail!("a solution is JSON, or CSV with `node` and `father` columns; see --output");
        };
        let measures = MEASURES.iter().filter_map(|&measure| Some((find(measure.0)?, measure)));
        let (solution, root) = (find("solution"), find("root"));
        Ok(Self { node, father, solution, root, measures: measures.collect() })
    }
}
