//! Edge lists, CSV and TSV, as programs, spreadsheets and people write them.
//!
//! A sample of the first rows settles the delimiter, the header, the columns and the decimal mark.
//! Each guess leaves a note, and each doubt is an error that names the option to give.

mod cells;
mod columns;
mod decimals;
mod delimiter;
mod doubts;
mod header;
mod titles;

pub(super) use self::cells::Row;
use self::columns::Columns;
use self::decimals::Decimals;
pub(super) use self::titles::cost_title;
use super::ReadOptions;
use super::draft::{Draft, counted};
use super::error::{Place, Result, Shown, bail};
use super::source::Source;
use crate::problem::Cost;

const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 1 << 20;

struct Table {
    delimiter: char,
    header: Option<Row>,
    columns: Columns,
    decimals: Decimals,
    rows: u64,
    fatherless: u64,
    repeated_headers: u64,
    first_marked_row: Option<u64>,
}

pub(super) fn read(source: &mut Source, options: &ReadOptions, draft: &mut Draft) -> Result<()> {
    let delimiter = delimiter::choose(source, options)?;
    let mut row = Row::default();
    let (mut sample, mut bytes) = (Vec::new(), 0);
    while sample.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES && row.read(source, delimiter)? {
        bytes += row.size();
        sample.push(row.clone());
    }
    let (header, data) = header::split(&sample, options, draft);
    let Some(first) = data.first() else {
        bail!(at Place::Whole, "no row names two nodes; if there are such rows, give --delimiter or --no-header");
    };
    let top = Place::Line(header.unwrap_or(first).line);
    let columns = Columns::choose(header, data, options, draft).map_err(|fault| fault.at(top))?;
    let costs = data.iter().filter_map(|row| Some(row.cell(columns.cost?)));
    let mut table = Table {
        delimiter,
        header: header.cloned(),
        decimals: Decimals::new(options.decimal_comma, delimiter, costs),
        columns,
        rows: 0,
        fatherless: 0,
        repeated_headers: 0,
        first_marked_row: None,
    };
    for row in data {
        table.add(row, draft).map_err(|fault| fault.at(Place::Line(row.line)))?;
    }
    while row.read(source, delimiter)? {
        table.add(&row, draft)?;
    }
    if header.is_none() && options.header.is_none() && options.skip_lines == 0 {
        doubts::about_first_row(first, table.rows, draft)?;
    }
    doubts::about_twin_names(draft);
    table.report(draft);
    Ok(())
}

impl Table {
    #[inline]
    fn add(&mut self, row: &Row, draft: &mut Draft) -> Result<()> {
        if self.header.as_ref().is_some_and(|header| header.cells().eq(row.cells())) {
            self.repeated_headers += 1;
            return Ok(());
        }
        let (child, father) = self.ends(row)?;
        if row.is_marked {
            self.first_marked_row.get_or_insert(row.line);
        }
        self.rows += 1;
        let child = draft.node(child)?;
        if father.is_empty() {
            self.fatherless += 1;
            return Ok(());
        }
        let father = draft.node(father)?;
        let cost = match self
            .columns
            .cost
            .map(|column| decimals::in_dictionary(row.cell(column)))
            .transpose()?
        {
            None => Cost::default(),
            Some("") => draft.missing_cost(),
            Some(cell) => draft.cost(&self.decimals.plain(cell)?)?,
        };
        draft.link(child, father, cost, false)
    }

    /// The child and the father of a row that has the shape of the table.
    #[inline]
    fn ends<'a>(&self, row: &'a Row) -> Result<(&'a str, &'a str)> {
        let Columns { from, to, width, is_hierarchy, .. } = self.columns;
        if row.width() > width {
            let (cells, delimiter) = (row.width(), self.delimiter.escape_debug());
            bail!(
                "the row has {cells} cells where {width} are expected: quote a name or number \
                 that holds `{delimiter}`, or give --delimiter"
            );
        }
        let (child, father) = (row.cell(from), row.cell(to));
        if child.is_empty() || father.is_empty() && !is_hierarchy {
            let (from, to, text) = (from + 1, to + 1, row.filled().next().unwrap_or_default());
            bail!(
                "the row with {} needs a node in each of the columns {from} and {to}; \
                 --delimiter, --from and --to say where they are",
                Shown(text)
            );
        }
        Ok((child, father))
    }

    fn report(&self, draft: &mut Draft) {
        self.decimals.note().into_iter().for_each(|note| draft.note(note));
        if self.fatherless > 0 {
            draft.note(format!(
                "read {} with no father as a node with no arc",
                counted(self.fatherless, "row")
            ));
        }
        if self.repeated_headers > 0 {
            draft.note(format!(
                "skipped {} of the header",
                counted(self.repeated_headers, "repeat")
            ));
        }
        if let Some(line) = self.first_marked_row {
            draft.note(format!(
                "line {line} is read as an arc: a comment needs a blank after its mark"
            ));
        }
    }
}
