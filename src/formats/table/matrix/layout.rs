//! Finds where a table has the names and the entries of a matrix.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::formats::costs::is_infinite;
use crate::formats::table::cells::{BLANKS, Row};
use crate::formats::table::decimals::{is_number, is_value, is_zero};
use crate::formats::table::rows::{MOST_TITLES, Sample};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Square,
    Lower { has_diagonal: bool },
    Upper { has_diagonal: bool },
}

impl Shape {
    const ALL: [Self; 5] = [
        Self::Square,
        Self::Lower { has_diagonal: true },
        Self::Lower { has_diagonal: false },
        Self::Upper { has_diagonal: true },
        Self::Upper { has_diagonal: false },
    ];

    fn columns(self, row: usize, order: usize) -> Range<usize> {
        match self {
            Self::Square => 0..order,
            Self::Lower { has_diagonal } => 0..row + usize::from(has_diagonal),
            Self::Upper { has_diagonal } => row + usize::from(!has_diagonal)..order,
        }
    }
}

/// A row of the matrix, which PHYLIP may wrap over several lines.
pub(super) struct Record<'a> {
    pub(super) lines: &'a [Row],
    /// How many cells its name takes.
    name_cells: usize,
}

impl<'a> Record<'a> {
    pub(super) fn name(&self) -> Cow<'a, str> {
        match self.name_cells {
            1 => self.lines[0].cell(0).into(),
            cells => self.lines[0].cells().take(cells).collect::<Vec<_>>().join(" ").into(),
        }
    }

    /// Empty cells at the end may be entries or not.
    fn can_hold(&self, entries: usize) -> bool {
        let count = |cells: fn(&Row) -> usize| self.lines.iter().map(cells).sum::<usize>();
        (count(Row::width)..=count(Row::len)).contains(&(entries + self.name_cells))
    }

    fn entries(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.lines.iter().flat_map(Row::cells).skip(self.name_cells).chain(std::iter::repeat(""))
    }
}

pub(super) struct Layout<'a> {
    pub(super) titles: &'a [Row],
    /// Whether PHYLIP's line with the number of rows comes first.
    pub(super) has_count: bool,
    /// The names of the columns, if there is a header.
    pub(super) labels: Option<Vec<&'a str>>,
    pub(super) records: Vec<Record<'a>>,
    pub(super) shape: Shape,
    /// Whether its first row and column could as well be entries.
    pub(super) is_in_doubt: bool,
}

impl<'a> Layout<'a> {
    /// `has_header` is what the options say.
    pub(super) fn find(sample: &'a Sample, has_header: Option<bool>) -> Option<Self> {
        let rows = &sample.rows[..];
        let is_title = |row: &&Row| {
            let size = row.filled().count();
            size == 1
                || sample.delimiter == BLANKS && size + 2 < rows.len() && !row.cells().all(is_value)
        };
        let most_titles = rows.iter().take(MOST_TITLES).take_while(is_title).count();
        (0..=most_titles).find_map(|start| {
            let (titles, table) = rows.split_at(start);
            let layout =
                Self::counted(table, sample.delimiter).or_else(|| Self::plain(table, has_header));
            layout.map(|layout| Self { titles, ..layout })
        })
    }

    fn counted(table: &'a [Row], delimiter: char) -> Option<Self> {
        let (count, rows) = table.split_first().filter(|(count, _)| count.width() == 1)?;
        let order = count.cell(0).parse::<usize>().ok()?;
        let has_words = !is_number(rows.first()?.cell(0));
        let continues = |_: &Row, next: &Row| {
            let cell = next.cell(0);
            rows.len() > order && is_number(cell) && (has_words || cell.contains('.'))
        };
        let named = |lines: &'a [Row]| {
            let words = lines[0].cells().take_while(|cell| !is_value(cell)).count();
            Record { lines, name_cells: if delimiter == BLANKS { words.max(1) } else { 1 } }
        };
        let bare = (!has_words).then(|| Self::shaped(None, records(rows, 0))).flatten();
        let layout =
            bare.or_else(|| Self::shaped(None, rows.chunk_by(continues).map(named).collect()));
        layout
            .filter(|layout| layout.order() == order)
            .map(|layout| Self { has_count: true, ..layout })
    }

    fn plain(table: &'a [Row], has_header: Option<bool>) -> Option<Self> {
        let (first, rest) = table.split_first()?;
        let labels = |name_cells: usize| {
            let corner =
                first.width().checked_sub(rest.len()).filter(|&cells| cells <= name_cells)?;
            let labels: Vec<_> = first.cells().skip(corner).collect();
            (has_header != Some(false) && !labels.contains(&"")).then_some(labels)
        };
        let with_header =
            |name_cells| Self::shaped(Some(labels(name_cells)?), records(rest, name_cells));
        let without = |name_cells| {
            Self::shaped(None, records(table, name_cells)).filter(|_| has_header != Some(true))
        };
        // R heads the columns `V1`, `V2`, … whatever the rows are called.
        let numbered = || {
            let labels = labels(1)?.into_iter().map(|label| label.trim_start_matches(['V', 'X']));
            counts(labels).then(|| Self::shaped(None, records(rest, 1))).flatten()
        };
        with_header(1)
            .and_then(|layout| {
                if has_header.is_some() { Some(layout) } else { layout.unless_entries(first) }
            })
            .or_else(|| without(0))
            .or_else(|| with_header(0))
            .or_else(|| without(1))
            .or_else(|| numbered().filter(|_| !is_number(first.cell(0))))
    }

    /// The first row of any symmetric matrix repeats its first column, as a header would.
    fn unless_entries(mut self, header: &Row) -> Option<Self> {
        let (corner, labels) = (header.cell(0), || header.cells().skip(1));
        if header.width() == self.order() || !labels().all(is_value) {
            return Some(self);
        }
        let is_whole = |cell: &str| cell.parse::<u64>().is_ok();
        let is_diagonal = self.diagonal().all(|cell| cell == corner);
        if is_value(corner) || is_diagonal && !labels().all(is_whole) {
            return None;
        }
        let are_alike = self.entries().all(|entry| is_whole(entry.2) || !is_number(entry.2));
        self.is_in_doubt = is_diagonal && are_alike && !counts(labels());
        Some(self)
    }

    fn shaped(labels: Option<Vec<&'a str>>, records: Vec<Record<'a>>) -> Option<Self> {
        let order = records.len();
        let mut layout = Self {
            titles: &[],
            has_count: false,
            labels,
            records,
            shape: Shape::Square,
            is_in_doubt: false,
        };
        for shape in Shape::ALL.into_iter().filter(|_| order > 0) {
            layout.shape = shape;
            let mut records = layout.records.iter().enumerate();
            // Dropping a diagonal of costs from a triangle would hide that it has none.
            if records.all(|(row, record)| record.can_hold(shape.columns(row, order).len()))
                && (shape == Shape::Square || layout.has_void_diagonal())
            {
                return layout.names_agree().then_some(layout);
            }
        }
        None
    }

    fn names_agree(&self) -> bool {
        let labels: FxHashSet<_> =
            self.labels.iter().flatten().map(|&label| Cow::from(label)).collect();
        if !self.has_names() {
            let mut first_column = self.entries().filter(|entry| entry.1 == 0 && entry.0 > 0);
            return (self.labels.is_none() || labels.len() == self.order())
                && first_column.all(|entry| entry.2.is_empty() || is_value(entry.2));
        }
        let names: FxHashSet<_> = self.records.iter().map(Record::name).collect();
        names.len() == self.order()
            && !names.contains("")
            && (self.labels.is_none() || labels == names)
    }

    pub(super) fn order(&self) -> usize {
        self.records.len()
    }

    pub(super) fn has_names(&self) -> bool {
        self.records[0].name_cells > 0
    }

    /// The column and the text of each entry in a row.
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.shape.columns(row, self.order()).zip(self.records[row].entries())
    }

    /// The row, the column and the text of each entry.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, usize, &'a str)> {
        (0..self.order())
            .flat_map(|row| self.row(row).map(move |(column, cell)| (row, column, cell)))
    }

    fn diagonal(&self) -> impl Iterator<Item = &'a str> {
        self.entries().filter(|entry| entry.0 == entry.1).map(|entry| entry.2)
    }

    /// Whether no entry on the diagonal is a cost.
    pub(super) fn has_void_diagonal(&self) -> bool {
        self.diagonal().all(|cell| !is_number(cell) || is_zero(cell) || is_infinite(cell))
    }
}

/// From 0 or from 1.
fn counts<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1]
        .into_iter()
        .any(|first| labels.clone().zip(first..).all(|(label, n)| label.parse() == Ok(n)))
}

fn records(rows: &[Row], name_cells: usize) -> Vec<Record<'_>> {
    rows.chunks(1).map(|lines| Record { lines, name_cells }).collect()
}
