//! A square or triangular table of costs. Entry *i*, *j* is the arc from *i* to *j*.

mod layout;

use rustc_hash::FxHashSet;

use self::layout::{Layout, Shape};
use super::cells::Row;
use super::decimals::{Decimals, is_number, is_value};
use super::evidence::{Fit, filled_cells, has_fractions, has_only_numbers};
use super::header::skipped_title;
use super::rows::{SAMPLE_ROWS, Sample};
use crate::formats::ReadOptions;
use crate::formats::draft::{Direction, Draft};
use crate::formats::error::{Fault, Place, Result, bail};
use crate::formats::words::counted;
use crate::graph::Node;
use crate::problem::Cost;

pub(super) fn fit(sample: &Sample, options: &ReadOptions) -> Fit {
    let Some(layout) = Layout::find(sample, options.header) else {
        return if is_spoilt(sample) { Fit::Likely } else { Fit::No };
    };
    let costs = layout.entries().filter(|entry| entry.0 != entry.1 && !entry.2.is_empty());
    let has_costs = costs.take(SAMPLE_ROWS).all(|entry| is_value(entry.2));
    let (order, is_void) = (layout.order(), layout.has_void_diagonal());
    let has_words = match &layout.labels {
        Some(labels) => !labels.iter().all(|label| is_number(label)),
        None => layout.has_names() && !is_number(&layout.records[0].name()),
    };
    let is_square = layout.shape == Shape::Square;
    let is_symmetric = || {
        let entries: Vec<_> = layout.entries().collect();
        entries.iter().all(|&(row, column, cell)| entries.contains(&(column, row, cell)))
    };
    let has_corner = sample.rows[layout.titles.len()].cell(0).is_empty();
    match (layout.labels.is_some() && layout.has_names(), is_void) {
        _ if order < 2 => Fit::No,
        (true, _) if has_words && (has_costs || has_corner) => Fit::Certain,
        _ if !has_costs => Fit::No,
        (true, true) => Fit::Certain,
        (true, false) if has_corner => Fit::Likely,
        (false, true) if layout.has_count && has_words && (order > 2 || is_square) => Fit::Certain,
        (false, true) if order > 3 => Fit::Likely,
        (false, true) if order == 3 && (has_words || !is_square || is_symmetric()) => Fit::Likely,
        (false, true) if is_square => Fit::Possible,
        (_, false) if order > 3 || has_fractions(&sample.rows, 0) => Fit::Possible,
        _ => Fit::No,
    }
}

/// Whether most titles are names of rows of numbers, in what is no matrix as it stands.
fn is_spoilt(sample: &Sample) -> bool {
    let Some((header, rows)) = sample.rows.split_first() else { return false };
    let names: FxHashSet<_> = filled_cells(rows, 0).map(str::to_lowercase).collect();
    let repeats = header
        .filled()
        .filter(|title| !is_number(title) && names.contains(&title.to_lowercase()))
        .count();
    repeats > 1.max(header.width() / 2) && has_only_numbers(rows, 1)
}

pub(super) fn read(sample: &Sample, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
    let layout = Layout::find(sample, options.header).ok_or_else(|| misshapen(sample))?;
    if layout.is_in_doubt {
        let line = sample.rows[layout.titles.len()].line;
        bail!(at Place::Line(line), "the first row and column may be names or costs: give --header or --no-header");
    }
    let order = layout.order();
    let miscounts = |title: &&Row| title.cell(0).parse().is_ok_and(|count: usize| count != order);
    if let Some(count) = layout.titles.last().filter(|title| title.width() == 1).filter(miscounts) {
        bail!(at Place::Line(count.line), "{} rows are announced, and {order} follow: is the file cut short?", count.cell(0));
    }
    layout.titles.iter().for_each(|title| draft.note(skipped_title(title)));
    let (tails, heads) = declare_nodes(&layout, draft)?;
    let cells = layout.entries().map(|entry| entry.2).take(SAMPLE_ROWS);
    let mut decimals = Decimals::new(options.decimal_comma, sample.delimiter, cells);
    let both = layout.shape != Shape::Square;
    let (mut zeros, mut triangles) = (0, [false; 2]);
    for (row, record) in layout.records.iter().enumerate() {
        let line = record.lines[0].line;
        let mut read_row = || {
            for (column, cell) in layout.row(row).filter(|entry| !entry.1.is_empty()) {
                if tails[row] != heads[column]
                    && let Some(cost) = draft.costs.of_arc(&decimals.plain(cell)?)?
                {
                    zeros += u64::from(cost == Cost::default());
                    triangles[usize::from(row < column)] = true;
                    draft.link(tails[row], heads[column], cost, both)?;
                }
            }
            draft.end_row(line, &record.name())
        };
        read_row().map_err(|fault| fault.at(Place::Line(line)))?;
    }
    let is_named = layout.has_names() || layout.labels.is_some();
    let names = if is_named { String::new() } else { format!(", on the nodes 1 to {order}") };
    draft.note(match both {
        true => format!("read as one triangle of a symmetric {order} × {order} matrix{names}"),
        false => format!(
            "read as a {order} × {order} matrix{names}: a row is a child, a column its father"
        ),
    });
    if !both && triangles[0] != triangles[1] && draft.direction != Direction::Both {
        draft.note("only one triangle holds costs; if it stands for both, give --undirected");
    }
    if zeros > 0 {
        let zeros = counted(zeros, "zero");
        draft.note(format!("read {zeros} off the diagonal as arcs; --no-arc 0 drops them"));
    }
    decimals.note("costs").into_iter().for_each(|note| draft.note(note));
    Ok(())
}

/// The node of each row, and of each column.
fn declare_nodes(layout: &Layout, draft: &mut Draft) -> Result<(Vec<Node>, Vec<Node>)> {
    let mut tails = Vec::new();
    if layout.has_names() {
        tails = layout
            .records
            .iter()
            .map(|record| draft.node(&record.name()))
            .collect::<Result<_>>()?;
    } else if layout.labels.is_none() {
        draft.numbered_nodes(layout.order() as u64, |node| tails.push(node))?;
    }
    let Some(labels) = &layout.labels else { return Ok((tails.clone(), tails)) };
    let heads: Vec<_> = labels.iter().map(|label| draft.node(label)).collect::<Result<_>>()?;
    Ok((if tails.is_empty() { heads.clone() } else { tails }, heads))
}

fn misshapen(sample: &Sample) -> Fault {
    let rows = &sample.rows[..];
    let mut widths: Vec<_> = rows.iter().map(Row::len).collect();
    widths.sort_unstable();
    let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let (place, what) = match rows.iter().skip(1).find(|row| row.len() != width) {
        Some(odd) => {
            (Place::Line(odd.line), format!("this row has {} cells, and others {width}", odd.len()))
        }
        None => (Place::Whole, format!("there are {} rows of {width} cells", rows.len())),
    };
    let cause = format!(
        "{what}: a matrix is square or triangular, its names are distinct and the same on both \
         sides, and a count above it is that of its rows"
    );
    Fault::from(cause).at(place)
}
