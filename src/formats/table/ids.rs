//! Whole ids that went through floating point: pandas writes `1.0` in a column with a gap, and
//! NumPy writes `1.000000000000000000e+00` everywhere.

use std::borrow::Cow;

use super::cells::Row;
use super::evidence::filled_cells;
use crate::formats::costs::is_missing;
use crate::problem::Cost;

/// The whole number that a cell spells with a decimal point.
pub(super) fn whole_id(cell: &str) -> Option<Cow<'_, str>> {
    if let Some(whole) = cell.strip_suffix(".0") {
        return is_whole(whole).then_some(whole.into());
    }
    let (number, is_rounded) = Cost::parse_rounding(cell).ok().filter(|_| cell.contains('.'))?;
    let text = number.to_string();
    (!is_rounded && is_whole(&text)).then_some(text.into())
}

fn is_whole(cell: &str) -> bool {
    cell.parse::<i128>().is_ok()
}

/// A column of nodes.
#[derive(Clone, Copy, Debug)]
pub(super) struct IdColumn {
    pub(super) column: usize,
    pub(super) has_floats: bool,
}

impl IdColumn {
    /// `others_are_whole` tells that the same nodes are plain whole numbers elsewhere.
    pub(super) fn new(rows: &[Row], column: usize, others_are_whole: bool) -> Self {
        let mut cells = filled_cells(rows, column).filter(|cell| !is_missing(cell)).peekable();
        let is_float =
            |cell: &str| (others_are_whole || cell.contains("e+")) && whole_id(cell).is_some();
        Self { column, has_floats: cells.peek().is_some() && cells.all(is_float) }
    }

    pub(super) fn has_only_whole_numbers(rows: &[Row], column: usize) -> bool {
        filled_cells(rows, column).all(is_whole)
    }

    #[inline]
    pub(super) fn name(self, row: &Row) -> Cow<'_, str> {
        let cell = row.cell(self.column);
        if self.has_floats { whole_id(cell).unwrap_or(cell.into()) } else { cell.into() }
    }
}
