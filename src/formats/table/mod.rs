//! Edge lists, CSV and TSV, as programs, spreadsheets and people write them.
//!
//! A sample of the first rows settles the delimiter and the header, and then which reading fits
//! best: arcs, points, a matrix or an adjacency list. Each guess leaves a note, and each doubt is an
//! error that names the option to give.

mod adjacency;
mod arcs;
mod cells;
mod columns;
mod decimals;
mod delimiter;
mod dictionary;
mod doubts;
mod evidence;
mod header;
mod ids;
mod index;
mod matrix;
mod nodes;
mod reading;
mod rows;
mod titled;
mod titles;

pub(super) use self::cells::Row;
pub(super) use self::delimiter::stated as stated_delimiter;
pub(super) use self::dictionary::python_number;
use self::evidence::Fit;
use self::header::Top;
use self::reading::{Choice, Reading};
pub(super) use self::rows::Rows;
pub(super) use self::titles::{cost_title, is_cost_title};
use super::draft::Draft;
use super::error::{Place, Result, bail};
use super::source::Source;
use super::{Format, ReadOptions};

pub(super) fn read(
    source: &mut Source,
    format: Format,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<()> {
    let mut rows = Rows::of_table(source, options)?;
    let sample = rows.sample(format == Format::Matrix, draft)?;
    let top = Top::of(&sample, options);
    let choice = match Reading::stated(format, options) {
        Some(reading) => Choice::of(reading),
        None => Choice::weigh([
            (Reading::Arcs, arcs::fit(&top, options)),
            (Reading::Points, nodes::fit(&sample, &top, options)),
            (
                Reading::Matrix,
                if sample.is_whole { matrix::fit(&sample, options) } else { Fit::No },
            ),
            (Reading::Adjacency, adjacency::fit(&sample, &top)),
        ])?,
    };
    let is_for_nodes = choice.reading == Reading::Points || options.nodes_file.is_some();
    if !options.node_columns.is_empty() && !is_for_nodes {
        bail!(at Place::Whole, "--column is for tables of nodes; if this is one, add --format points");
    }
    match choice.reading {
        Reading::Arcs => arcs::read(&top, &mut rows, options, draft),
        Reading::Points => nodes::read_points(&sample, &mut rows, options, draft),
        Reading::Matrix => matrix::read(&sample, options, draft),
        Reading::Adjacency => adjacency::read(&sample, &mut rows, options, draft),
    }
    .map_err(|fault| choice.beside(fault))?;
    choice.note().into_iter().chain(rows.note()).for_each(|note| draft.note(note));
    Ok(())
}

/// Reads the table of `--nodes`, and returns its notes.
pub(super) fn read_nodes(
    source: &mut Source,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<Vec<String>> {
    // The other options for tables are about the table of arcs.
    let options = ReadOptions {
        node_columns: options.node_columns.clone(),
        decimal_comma: options.decimal_comma,
        ..ReadOptions::default()
    };
    let mut rows = Rows::of_table(source, &options)?;
    let sample = rows.sample(false, draft)?;
    let mut notes = nodes::read_beside_arcs(&sample, &mut rows, &options, draft)?;
    notes.extend(rows.note());
    Ok(notes)
}
