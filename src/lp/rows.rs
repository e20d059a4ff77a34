//! The rows of a program. Those that stay slack rest in a pool until they are broken again.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Column;
use super::simplex::Place;

/// A weighted sum of the chosen columns lies in a range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    /// By increasing column, and none of them zero.
    pub(crate) entries: Vec<(Column, i32)>,
    pub(crate) least: i64,
    pub(crate) most: i64,
}

/// The caller's name for a row that holds only for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RowKey(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tenure {
    /// It is never dropped from the pool.
    Lasting,
    Cut,
    /// It holds for as long as the caller names it.
    Local(RowKey),
}

#[derive(Debug)]
pub(super) struct Stored {
    /// Its range is no wider than its sum can be.
    pub(super) row: Row,
    /// The least and the most that the sum can be.
    pub(super) span: [i64; 2],
    pub(super) tenure: Tenure,
    /// Whether it holds at present. If not, its span takes the place of its range.
    pub(super) holds: bool,
    pub(super) largest: f64,
    pub(super) fingerprint: u64,
    /// Where its variable stands, or `None` in the pool.
    pub(super) place: Option<Place>,
    /// For the row over its largest entry.
    pub(super) multiplier: f64,
    /// It grows with each solve in which the row does not bind.
    pub(super) age: u32,
}

impl Stored {
    /// Exactly one column of each group is chosen, so a group's commonest coefficient can move to
    /// the range. `group_of` gives the columns of a column's group.
    pub(super) fn new(
        Row { entries, least, most }: &Row,
        tenure: Tenure,
        group_of: impl Fn(Column) -> std::ops::Range<usize>,
    ) -> Self {
        crate::stop::spend(20 + 3 * entries.len());
        let (mut sparser, mut moved, mut span) = (Vec::new(), 0, [0; 2]);
        let mut rest = &entries[..];
        while let Some(&(first, _)) = rest.first() {
            let columns = group_of(first);
            let len = rest.iter().take_while(|entry| entry.0.index() < columns.end).count();
            let (group, start) = (rest.split_off(..len).unwrap_or_default(), sparser.len());
            let common = majority(group).filter(|&(_, count)| count > columns.len() - len);
            if let Some((common, _)) = common {
                moved += i64::from(common);
                let mut given = group.iter().peekable();
                sparser.extend(columns.clone().map(Column::new).filter_map(|column| {
                    let value = given.next_if(|entry| entry.0 == column).map_or(0, |entry| entry.1);
                    (value != common).then_some((column, value - common))
                }));
            } else {
                sparser.extend_from_slice(group);
            }
            let values = || sparser[start..].iter().map(|entry| i64::from(entry.1));
            span = [span[0] + values().fold(0, i64::min), span[1] + values().fold(0, i64::max)];
        }
        let (least, most) = (least.saturating_sub(moved), most.saturating_sub(moved));
        let (least, most) = (least.max(span[0]), most.min(span[1]));
        // No sum lies in an empty range, and none lies just past the span.
        let (least, most) = if least <= most { (least, most) } else { (span[1] + 1, span[1] + 1) };
        let row = Row { entries: sparser, least, most };
        let largest = row.entries.iter().map(|entry| entry.1.unsigned_abs()).fold(1, u32::max);
        Self {
            fingerprint: FxBuildHasher.hash_one(&row),
            row,
            span,
            tenure,
            holds: true,
            largest: largest.into(),
            place: Some(Place::NEWLY_BASIC),
            multiplier: 0.0,
            age: 0,
        }
    }

    pub(super) fn range(&self) -> [i64; 2] {
        if self.holds { [self.row.least, self.row.most] } else { self.span }
    }

    /// By how much these values of columns, in increasing order, leave its range; over its largest entry.
    pub(super) fn violation(&self, support: &[(Column, f64)], values: &[f64]) -> f64 {
        let entries = &self.row.entries;
        let sum: f64 = if entries.len() < 10 * support.len() {
            crate::stop::spend(2 + entries.len() / 3);
            entries.iter().map(|&(column, value)| f64::from(value) * values[column]).sum()
        } else {
            crate::stop::spend(8 * support.len());
            let at = |column| entries.binary_search_by_key(&column, |entry| entry.0).ok();
            support
                .iter()
                .filter_map(|&(c, value)| Some(f64::from(entries[at(c)?].1) * value))
                .sum()
        };
        let [least, most] = self.range();
        (least as f64 - sum).max(sum - most as f64) / self.largest
    }
}

/// A coefficient with its count: that of most entries, if there is one (Boyer and Moore).
fn majority(entries: &[(Column, i32)]) -> Option<(i32, usize)> {
    let (mut leader, mut lead) = (entries.first()?.1, 0);
    for &(_, value) in entries {
        leader = if lead == 0 { value } else { leader };
        lead += if value == leader { 1 } else { -1 };
    }
    Some((leader, entries.iter().filter(|entry| entry.1 == leader).count()))
}
