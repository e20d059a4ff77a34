//! A row for each node, which lists it and then its possible fathers.

use rustc_hash::FxHashSet;

use super::cells::Row;
use super::decimals::is_number;
use super::dictionary::is_dictionary;
use super::evidence::{Fit, filled_cells, is_key};
use super::header::Top;
use super::rows::{Rows, Sample};
use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Result, bail};
use crate::problem::Cost;

/// Its rows differ in length, and all their cells are nodes that have a row of their own.
pub(super) fn fit(sample: &Sample, top: &Top) -> Fit {
    let (all, data) = (&sample.rows[..], top.data);
    let cells = || data.iter().flat_map(Row::filled);
    let repeats_a_node = |row: &Row| row.filled().collect::<FxHashSet<_>>().len() < row.width();
    if top.names_both_ends
        || data.iter().all(|row| row.width() < 3)
        || data.len() < 2
        || !is_key(data, 0)
        || data.iter().any(repeats_a_node)
    {
        return Fit::No;
    }
    let heads: FxHashSet<_> = filled_cells(all, 0).collect();
    let is_closed = all.iter().flat_map(Row::filled).all(|cell| heads.contains(cell));
    let is_ragged = all.iter().any(|row| row.width() != data[0].width());
    let is_of_one_kind = cells().all(|cell| cell.parse::<u64>().is_ok())
        || !cells().any(|cell| is_number(cell) || is_dictionary(cell));
    let has_a_count =
        all[0].width() < 3 && data.iter().all(|row| row.width() == 3) && top.header.is_none();
    match (is_closed, is_ragged && !(has_a_count && data.len() < all.len())) {
        (true, true) => Fit::Likely,
        (true, false) if !is_ragged => Fit::Possible,
        (false, true) if is_of_one_kind && top.header.is_none() => Fit::Possible,
        _ => Fit::No,
    }
}

pub(super) fn read(
    sample: &Sample,
    rows: &mut Rows,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<()> {
    let header = usize::from(options.header == Some(true)).min(sample.rows.len());
    rows.each(&sample.rows[header..], |row| {
        if row.cell(0).is_empty() || row.cells().any(is_dictionary) {
            bail!("a row of an adjacency list holds a node and then its neighbours, and no more");
        }
        let child = draft.node(row.cell(0))?;
        for name in row.filled().skip(1) {
            let father = draft.node(name)?;
            draft.link(child, father, Cost::default(), false)?;
        }
        draft.end_row(row.line, "")
    })?;
    let hint = if options.undirected { "" } else { "; see --undirected" };
    draft.note(format!("read as an adjacency list: a node, then its possible fathers{hint}"));
    Ok(())
}
