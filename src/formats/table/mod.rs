//! Edge lists, CSV and TSV.

mod cells;

pub(super) use cells::Row;
