//! Gaussian elimination in three stages: lines with one entry, which cause no fill; the sparse rest,
//! by the shortest column and then the shortest stable row (after Markowitz); and a dense end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Factors, NEGLIGIBLE, Singular};
use crate::lp::sparse::{Entry, Lines};
use crate::stop::spend;

const LEAST_PIVOT: f64 = 1e-9;
/// A pivot is at least this share of the largest entry in its column.
const STABILITY: f64 = 0.1;

/// The part of the matrix that has no pivot yet.
struct Rest {
    has_row: Vec<bool>,
    has_position: Vec<bool>,
}

impl Rest {
    fn remove(&mut self, row: usize, position: usize) {
        (self.has_row[row], self.has_position[position]) = (false, false);
    }

    fn lists(&self) -> [Vec<usize>; 2] {
        [&self.has_row, &self.has_position].map(|has| (0..has.len()).filter(|&i| has[i]).collect())
    }
}

impl Factors {
    pub(super) fn eliminate(&mut self, columns: &Lines) -> Result<(), Singular> {
        let order = columns.len();
        let rows = columns.transposed(order, |position| position);
        let mut rest = Rest { has_row: vec![true; order], has_position: vec![true; order] };
        self.take_singletons(&rows, columns, &mut rest);
        let left = |row| {
            let entries = if rest.has_row[row] { rows.line(row) } else { &[] };
            entries.iter().copied().filter(|entry| rest.has_position[entry.index]).collect()
        };
        let mut rows: Vec<Vec<Entry>> = (0..order).map(left).collect();
        self.take_sparse(&mut rows, &mut rest);
        self.take_dense(&rows, &mut rest);
        let [rows, positions] = rest.lists();
        if rows.is_empty() {
            Ok(())
        } else {
            Err(Singular(positions.into_iter().zip(rows).collect()))
        }
    }

    fn take_singletons(&mut self, rows: &Lines, columns: &Lines, rest: &mut Rest) {
        spend(8 * rows.len() + 2 * rows.entry_count());
        let mut counts: Vec<usize> = (0..rows.len()).map(|p| columns.line(p).len()).collect();
        let mut ready: Vec<usize> = (0..rows.len()).filter(|&p| counts[p] == 1).collect();
        while let Some(position) = ready.pop() {
            let Some(Entry { index: row, value }) = only(columns.line(position), &rest.has_row)
            else {
                continue;
            };
            rest.remove(row, position);
            let others = rows.line(row).iter().copied().filter(|e| rest.has_position[e.index]);
            let others = others.inspect(|entry| count_down(&mut counts, entry.index, &mut ready));
            self.push_pivot((row, position, value), others, &[]);
        }

        let left = |row| rows.line(row).iter().filter(|e| rest.has_position[e.index]).count();
        counts = (0..rows.len()).map(|row| if rest.has_row[row] { left(row) } else { 0 }).collect();
        ready.extend((0..rows.len()).filter(|&row| counts[row] == 1));
        let mut multiples = Vec::new();
        while let Some(row) = ready.pop() {
            let Some(Entry { index: position, value }) = only(rows.line(row), &rest.has_position)
            else {
                continue;
            };
            rest.remove(row, position);
            multiples.clear();
            for other in columns.line(position).iter().filter(|entry| rest.has_row[entry.index]) {
                multiples.push(Entry { index: other.index, value: other.value / value });
                count_down(&mut counts, other.index, &mut ready);
            }
            self.push_pivot((row, position, value), std::iter::empty(), &multiples);
        }
    }

    /// Ends once the shortest column is a third full.
    fn take_sparse(&mut self, rows: &mut [Vec<Entry>], rest: &mut Rest) {
        // A row stays listed after it has been a pivot.
        let mut listed = vec![Vec::new(); rows.len()];
        for (row, entries) in rows.iter().enumerate() {
            entries.iter().for_each(|entry| listed[entry.index].push(row));
        }
        let mut counts: Vec<usize> = listed.iter().map(Vec::len).collect();
        let positions = (0..rows.len()).filter(|&position| rest.has_position[position]);
        let mut queue: BinaryHeap<_> = positions.map(|p| Reverse((counts[p], p))).collect();
        let (mut column, mut pivot_row) = (Vec::new(), vec![None; rows.len()]);
        while let Some(Reverse((count, position))) = queue.pop() {
            if !rest.has_position[position] || count != counts[position] {
                continue;
            } else if 3 * count >= rows.len() - self.pivots.len() {
                break;
            }
            column.clear();
            for &row in listed[position].iter().filter(|&&row| rest.has_row[row]) {
                let at = rows[row].iter().position(|entry| entry.index == position);
                column.extend(at.map(|at| Entry { index: row, ..rows[row].swap_remove(at) }));
            }
            let largest = column.iter().fold(0.0, |most, entry| entry.value.abs().max(most));
            let least = (STABILITY * largest).max(LEAST_PIVOT);
            let stable = (0..column.len()).filter(|&at| column[at].value.abs() >= least);
            let Some(at) = stable.min_by_key(|&at| rows[column[at].index].len()) else { continue };
            let Entry { index: row, value } = column.swap_remove(at);
            rest.remove(row, position);
            let taken = std::mem::take(&mut rows[row]);
            for other in &mut column {
                other.value /= value;
                let changed = &mut rows[other.index];
                spend(4 + changed.len() + taken.len());
                taken.iter().for_each(|e| pivot_row[e.index] = Some(-other.value * e.value));
                changed
                    .iter_mut()
                    .for_each(|e| e.value += pivot_row[e.index].take().unwrap_or(0.0));
                for &Entry { index, .. } in &taken {
                    if let Some(value) = pivot_row[index].take() {
                        changed.push(Entry { index, value });
                        listed[index].push(other.index);
                        counts[index] += 1;
                    }
                }
            }
            spend(30 + 8 * taken.len());
            for &Entry { index, .. } in &taken {
                counts[index] -= 1;
                queue.push(Reverse((counts[index], index)));
            }
            column.retain(|entry| entry.value.abs() > NEGLIGIBLE);
            let rest_of_row = taken.into_iter().filter(|entry| entry.value.abs() > NEGLIGIBLE);
            self.push_pivot((row, position, value), rest_of_row, &column);
        }
    }

    fn take_dense(&mut self, sparse: &[Vec<Entry>], rest: &mut Rest) {
        let [rows, positions] = rest.lists();
        let mut places = vec![0; sparse.len()];
        positions.iter().enumerate().for_each(|(place, &position)| places[position] = place);
        let spread = |row: usize| {
            let mut values = vec![0.0; positions.len()];
            sparse[row].iter().for_each(|entry| values[places[entry.index]] = entry.value);
            (row, values)
        };
        let mut rows: Vec<(usize, Vec<f64>)> = rows.into_iter().map(spread).collect();
        let mut multiples = Vec::new();
        for (place, &position) in positions.iter().enumerate() {
            spend(rows.len() * (2 + rows.len() / 8));
            let size = |at: usize| rows[at].1[place].abs();
            let largest = (0..rows.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
            let Some(at) = largest.filter(|&at| size(at) >= LEAST_PIVOT) else { continue };
            let (row, taken) = rows.swap_remove(at);
            rest.remove(row, position);
            multiples.clear();
            for (index, values) in rows.iter_mut().filter(|row| row.1[place].abs() > NEGLIGIBLE) {
                let value = values[place] / taken[place];
                multiples.push(Entry { index: *index, value });
                values[place..].iter_mut().zip(&taken[place..]).for_each(|(v, t)| *v -= value * t);
            }
            let later = positions.iter().zip(&taken).skip(place + 1);
            let later = later.map(|(&index, &value)| Entry { index, value });
            let rest_of_row = later.filter(|entry| entry.value.abs() > NEGLIGIBLE);
            self.push_pivot((row, position, taken[place]), rest_of_row, &multiples);
        }
    }
}

/// The one entry that is left of a line, if it can be a pivot.
fn only(line: &[Entry], is_left: &[bool]) -> Option<Entry> {
    line.iter().copied().find(|entry| is_left[entry.index] && entry.value.abs() >= LEAST_PIVOT)
}

fn count_down(counts: &mut [usize], line: usize, ready: &mut Vec<usize>) {
    counts[line] -= 1;
    if counts[line] == 1 {
        ready.push(line);
    }
}
