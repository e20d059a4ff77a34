//! What the cells of a column say about its use.

use rustc_hash::FxHashSet;

use super::cells::Row;
use super::decimals::is_number;
use super::ids::whole_id;

/// How well a reading fits a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    /// It never wins, but is worth a note.
    Possible,
    Likely,
    /// The table says so itself, by its header or by a shape that nothing else has.
    Certain,
}

pub(super) fn filled_cells(rows: &[Row], column: usize) -> impl Iterator<Item = &str> + Clone {
    rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
}

pub(super) fn has_only_numbers(rows: &[Row], column: usize) -> bool {
    filled_cells(rows, column).next().is_some() && filled_cells(rows, column).all(is_number)
}

pub(super) fn has_only_words(rows: &[Row], column: usize) -> bool {
    filled_cells(rows, column).next().is_some() && !filled_cells(rows, column).any(is_number)
}

/// Nodes are seldom called `52.37`.
pub(super) fn has_fractions(rows: &[Row], column: usize) -> bool {
    let is_fraction = |cell: &str| cell.contains(['.', ',']) && whole_id(cell).is_none();
    has_only_numbers(rows, column) && filled_cells(rows, column).any(is_fraction)
}

/// Whether each row has a cell of its own there.
pub(super) fn is_key(rows: &[Row], column: usize) -> bool {
    filled_cells(rows, column).collect::<FxHashSet<_>>().len() == rows.len()
}

/// Whether it counts the rows, from 0 as in pandas or from 1 as in R.
pub(super) fn counts_rows(rows: &[Row], column: usize) -> bool {
    let counts_from = |first: usize| {
        rows.iter().zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number))
    };
    counts_from(0) || counts_from(1)
}

/// How many values two columns have in common, as the two ends of arcs mostly do.
pub(super) fn shared_values(rows: &[Row], one: usize, other: usize) -> usize {
    let values = |column| filled_cells(rows, column).collect::<FxHashSet<_>>();
    values(one).intersection(&values(other)).count()
}

/// Whether the first column counts the rows, and the next two are more like the ends of arcs.
pub(super) fn hides_an_index(rows: &[Row]) -> bool {
    rows.len() > 1
        && counts_rows(rows, 0)
        && shared_values(rows, 0, 1) == 0
        && shared_values(rows, 1, 2) > 0
}
