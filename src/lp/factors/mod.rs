//! A basis as triangular factors, with the later changes of columns in product form.
//!
//! A basis has a column at each *position*. A solve costs a pass over the pivots, and the entries
//! of the lines that it meets with a value other than zero.

mod elimination;

use super::sparse::{Entry, Lines, add_multiple, dot};
use crate::stop::spend;

/// Anything smaller is rounding noise.
pub(super) const NEGLIGIBLE: f64 = 1e-13;

#[derive(Clone, Copy, Debug)]
struct Pivot {
    row: usize,
    position: usize,
    inverse: f64,
}

#[derive(Debug, Default)]
pub(super) struct Factors {
    pivots: Vec<Pivot>,
    /// The pivot rows that were taken off others, each with its multiples by row.
    lower_rows: Vec<usize>,
    lower: Lines,
    /// By pivot, its entries in later positions; and the same by position.
    upper: Lines,
    upper_columns: Lines,
    /// The positions that have changed, each with the inverse of its pivot and its new column.
    changes: Vec<(usize, f64)>,
    changed_columns: Lines,
    /// The steps that factoring took, and that the changes have since added to the solves.
    price: usize,
    wear: usize,
}

/// The positions and the rows that found no pivot, equally many.
pub(super) struct Singular(pub(super) Vec<(usize, usize)>);

impl Factors {
    pub(super) fn new(columns: &Lines) -> Result<Self, Singular> {
        let before = crate::stop::spent();
        let mut factors = Self::default();
        factors.eliminate(columns)?;
        factors.upper_columns = factors.upper.transposed(columns.len(), |k| factors.pivots[k].row);
        factors.price = (crate::stop::spent() - before) as usize;
        Ok(factors)
    }

    /// Writes by position the combination of the columns that gives a vector, which is left zero.
    pub(super) fn solve(&self, by_row: &mut [f64], by_position: &mut [f64]) {
        let mut work = self.pivots.len();
        for (line, &row) in self.lower_rows.iter().enumerate() {
            if by_row[row].abs() > NEGLIGIBLE {
                work += add_multiple(by_row, -by_row[row], self.lower.line(line));
            }
        }
        by_position.fill(0.0);
        for &Pivot { row, position, inverse } in self.pivots.iter().rev() {
            let value = std::mem::take(&mut by_row[row]);
            if value.abs() > NEGLIGIBLE {
                by_position[position] = value * inverse;
                work += add_multiple(by_row, -value * inverse, self.upper_columns.line(position));
            }
        }
        for (line, &(position, inverse)) in self.changes.iter().enumerate() {
            let value = by_position[position] * inverse;
            if value.abs() > NEGLIGIBLE {
                work += add_multiple(by_position, -value, self.changed_columns.line(line));
            }
            by_position[position] = value;
        }
        spend(work / 3);
    }

    /// Writes by row the combination of the rows that gives a vector, which is left zero.
    pub(super) fn solve_transposed(&self, by_position: &mut [f64], by_row: &mut [f64]) {
        let mut work = self.pivots.len() + self.changed_columns.entry_count();
        for (line, &(position, inverse)) in self.changes.iter().enumerate().rev() {
            let others = dot(by_position, self.changed_columns.line(line));
            by_position[position] = (by_position[position] - others) * inverse;
        }
        by_row.fill(0.0);
        for (line, &Pivot { row, position, inverse }) in self.pivots.iter().enumerate() {
            let value = std::mem::take(&mut by_position[position]);
            if value.abs() > NEGLIGIBLE {
                by_row[row] = value * inverse;
                work += add_multiple(by_position, -value * inverse, self.upper.line(line));
            }
        }
        for (line, &row) in self.lower_rows.iter().enumerate().rev() {
            by_row[row] -= dot(by_row, self.lower.line(line));
        }
        spend((work + self.lower.entry_count()) / 3);
    }

    /// Puts at a position the column for which [`solve`](Self::solve) gave these entries.
    pub(super) fn replace(&mut self, position: usize, pivot: f64, others: &[Entry]) {
        self.changes.push((position, 1.0 / pivot));
        self.changed_columns.push_line(others.iter().copied());
        self.wear += self.changed_columns.entry_count();
    }

    pub(super) fn change_count(&self) -> usize {
        self.changes.len()
    }

    /// Returns to the basis as it was factored.
    pub(super) fn undo_changes(&mut self) {
        self.changes.clear();
        self.changed_columns.truncate(0);
        self.wear = 0;
    }

    /// Whether the changes have cost more than new factors would.
    pub(super) fn is_worn(&self) -> bool {
        self.changes.len() >= 200 || (self.changes.len() >= 20 && self.wear > 3 * self.price)
    }

    fn push_pivot(
        &mut self,
        (row, position, value): (usize, usize, f64),
        rest_of_row: impl Iterator<Item = Entry>,
        multiples: &[Entry],
    ) {
        self.pivots.push(Pivot { row, position, inverse: 1.0 / value });
        self.upper.push_line(rest_of_row);
        if !multiples.is_empty() {
            self.lower_rows.push(row);
            self.lower.push_line(multiples.iter().copied());
        }
    }
}
