//! A row for each arc, or for each node with its parent.

use std::borrow::Cow;

use super::cells::{BLANKS, Row};
use super::columns::Columns;
use super::decimals::{Decimals, is_number};
use super::dictionary::{self, is_dictionary};
use super::doubts;
use super::evidence::{Fit, filled_cells};
use super::header::Top;
use super::ids::IdColumn;
use super::rows::Rows;
use super::titled::direction;
use crate::formats::ReadOptions;
use crate::formats::costs::{is_infinite, is_missing};
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail};
use crate::formats::words::counted;
use crate::graph::Node;
use crate::problem::Cost;

pub(super) fn fit(top: &Top, options: &ReadOptions) -> Fit {
    let first = top.first_column();
    let is_an_arc = |row: &Row| {
        let cost = row.cell(first + 2);
        let has_cost = cost.is_empty() || is_number(cost) || is_dictionary(cost);
        let is_short =
            row.width() <= first + 3 && (has_cost || is_missing(cost) || is_infinite(cost));
        row.filled().count() > 1 && (is_short || options.cost_column.is_some())
    };
    match &top.header {
        _ if top.names_both_ends => Fit::Certain,
        Some(header) if header.width() <= first + 3 => Fit::Likely,
        None if top.data.iter().all(is_an_arc) => Fit::Likely,
        _ => Fit::No,
    }
}

struct Table<'a> {
    delimiter: char,
    header: Option<&'a Row>,
    columns: Columns,
    child: IdColumn,
    father: IdColumn,
    /// The nodes that the options or the sample name, though they look like the mark of no father.
    odd_nodes: Vec<String>,
    /// Such marks that were read as no father.
    marks: Vec<String>,
    decimals: Decimals,
    rows: u64,
    fatherless: u64,
    repeated_headers: u64,
    closed_directions: u64,
    first_marked_row: Option<u64>,
}

pub(super) fn read(
    top: &Top,
    rows: &mut Rows,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<()> {
    top.notes.iter().for_each(|note| draft.note(note));
    let Some(first) = top.data.first() else {
        bail!(at Place::Whole, "no row names two nodes; if there are such rows, give --delimiter or --no-header");
    };
    let place = Place::Line(top.header.as_ref().unwrap_or(first).line);
    let columns = Columns::choose(top, options, draft).map_err(|fault| fault.at(place))?;
    let mut table = Table::new(top, columns, rows.delimiter, options);
    rows.each(top.data, |row| table.add(row, draft))?;
    if top.header.is_none() && options.header.is_none() && options.skip_lines == 0 {
        doubts::about_first_row(top, table.rows, rows.delimiter, draft)?;
    }
    doubts::about_names(draft).into_iter().for_each(|note| draft.note(note));
    table.report(draft);
    Ok(())
}

/// How databases, R and SWC files say that a node has no parent.
fn marks_no_father(name: &str) -> bool {
    name == "-1" || name == "-" || is_missing(name)
}

impl<'a> Table<'a> {
    fn new(top: &'a Top, columns: Columns, delimiter: char, options: &ReadOptions) -> Self {
        let data = top.data;
        let id_column = |column, other| {
            let is_whole = top.header.is_some() && IdColumn::has_only_whole_numbers(data, other);
            IdColumn::new(data, column, is_whole)
        };
        let mut odd_nodes = options.mentioned_names();
        odd_nodes.extend(filled_cells(data, columns.from).map(String::from));
        odd_nodes.retain(|name| marks_no_father(name));
        let costs = columns.cost.iter().chain(&columns.reverse_cost);
        let costs = costs.flat_map(|&column| filled_cells(data, column));
        Self {
            delimiter,
            header: top.header.as_ref(),
            child: id_column(columns.from, columns.to),
            father: id_column(columns.to, columns.from),
            odd_nodes,
            marks: Vec::new(),
            decimals: Decimals::new(options.decimal_comma, delimiter, costs),
            columns,
            rows: 0,
            fatherless: 0,
            repeated_headers: 0,
            closed_directions: 0,
            first_marked_row: None,
        }
    }

    #[inline]
    fn add(&mut self, row: &Row, draft: &mut Draft) -> Result<()> {
        if self.header.is_some_and(|header| header.cells().eq(row.cells())) {
            self.repeated_headers += 1;
            return Ok(());
        }
        let (child, father) = self.ends(row)?;
        if row.is_marked {
            self.first_marked_row.get_or_insert(row.line);
        }
        self.rows += 1;
        let is_top = self.columns.is_hierarchy && self.is_top(&child, &father)?;
        let child = draft.node(&child)?;
        if is_top {
            self.fatherless += 1;
        } else {
            let father = draft.node(&father)?;
            self.link(row, child, father, draft)?;
        }
        draft.end_row(row.line, self.columns.id.map_or("", |column| row.cell(column)))
    }

    /// The child and the father of a row that has the shape of the table.
    #[inline]
    fn ends<'r>(&self, row: &'r Row) -> Result<(Cow<'r, str>, Cow<'r, str>)> {
        let Columns { from, to, width, is_hierarchy, .. } = self.columns;
        if row.width() > width {
            let (cells, delimiter) = (row.width(), self.delimiter.escape_debug());
            bail!(
                "the row has {cells} cells where {width} are expected: quote a name or number \
                 that holds `{delimiter}`, or give --delimiter"
            );
        }
        let (child, father) = (self.child.name(row), self.father.name(row));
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

    /// Whether a row of a parent list gives no father.
    fn is_top(&mut self, child: &str, father: &str) -> Result<bool> {
        if marks_no_father(child) && !self.odd_nodes.iter().any(|name| name == child) {
            if self.marks.iter().any(|mark| mark == child) {
                bail!(
                    "{} is a node here, but meant no father above: move this row up",
                    Shown(child)
                );
            }
            self.odd_nodes.push(child.to_owned());
        }
        let is_mark = marks_no_father(father) && !self.odd_nodes.iter().any(|name| name == father);
        if is_mark && !self.marks.iter().any(|mark| mark == father) {
            self.marks.push(father.to_owned());
        }
        Ok(is_mark || father.is_empty())
    }

    #[inline]
    fn link(&mut self, row: &Row, child: Node, father: Node, draft: &mut Draft) -> Result<()> {
        let both =
            self.columns.direction.map_or(Ok(false), |column| is_undirected(row.cell(column)))?;
        let Some(column) = self.columns.cost else {
            return draft.link(child, father, Cost::default(), both);
        };
        let Some(reverse) = self.columns.reverse_cost else {
            let cost = self.cost(row.cell(column))?;
            return draft.link_at(child, father, &cost, both).map_err(|fault| {
                let is_a_word = cost.starts_with(char::is_alphabetic) && !is_missing(&cost);
                if self.delimiter == BLANKS && is_a_word {
                    return fault.and("quote a name that holds a blank");
                }
                fault
            });
        };
        for (from, to, column) in [(child, father, column), (father, child, reverse)] {
            let cost = self.cost(row.cell(column))?;
            if cost.parse().is_ok_and(|number: f64| number < 0.0) {
                self.closed_directions += 1;
            } else {
                draft.link_at(from, to, &cost, both)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn cost<'r>(&mut self, cell: &'r str) -> Result<Cow<'r, str>> {
        if is_dictionary(cell) {
            return dictionary::cost(cell, self.columns.cost_key.as_deref()).map(Cow::from);
        }
        self.decimals.plain(cell)
    }

    fn report(&self, draft: &mut Draft) {
        self.decimals.note("costs").into_iter().for_each(|note| draft.note(note));
        if self.child.has_floats || self.father.has_floats {
            draft.note("read ids like `1.0` as whole numbers");
        }
        if self.fatherless > 0 {
            let rows = counted(self.fatherless, "row");
            let marks = self.marks.first().map_or(String::new(), |mark| {
                format!("; {} means none, unless --root names it", Shown(mark))
            });
            draft.note(format!("read {rows} with no father as a node with no arc{marks}"));
        }
        if self.columns.reverse_cost.is_some() {
            let closed = counted(self.closed_directions, "negative cost");
            draft.note(format!("read an arc each way, as pgRouting does, and none for {closed}"));
        }
        if self.repeated_headers > 0 {
            let repeats = counted(self.repeated_headers, "repeat");
            draft.note(format!("skipped {repeats} of the header"));
        }
        if let Some(line) = self.first_marked_row {
            draft.note(format!(
                "line {line} is read as an arc: a comment needs a blank after its mark"
            ));
        }
    }
}

fn is_undirected(cell: &str) -> Result<bool> {
    direction(cell)
        .ok_or_else(|| format!("the type {} is not Directed or Undirected", Shown(cell)).into())
}
