//! A row for each node, with its position, its demand or its prize.

mod columns;

use std::borrow::Cow;

pub(super) use self::columns::names_a_position;
use self::columns::{NodeColumns, Parts};
use super::cells::Row;
use super::decimals::{Decimals, is_number};
use super::doubts;
use super::evidence::{
    Fit, filled_cells, has_fractions, has_only_numbers, has_only_words, is_key, shared_values,
};
use super::header::{Top, skipped_title};
use super::ids::{IdColumn, whole_id};
use super::rows::{Rows, Sample};
use super::titles::is_cost_title;
use crate::formats::ReadOptions;
use crate::formats::costs::is_missing;
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail, listed};
use crate::formats::words::{amount, coordinate, counted};
use crate::graph::Node;
use crate::problem::{Decimal, Distances};

pub(super) fn fit(sample: &Sample, top: &Top, options: &ReadOptions) -> Fit {
    if top.names_both_ends {
        return Fit::No;
    }
    let parts = Parts::of(sample, options);
    let data = parts.data;
    if !parts.header.as_ref().is_some_and(|header| names_a_position(header, options)) {
        let is_told = !options.node_columns.is_empty() && options.nodes_file.is_none();
        return if is_told { Fit::Certain } else { fit_of_cells(data) };
    }
    let has_coordinates = |row: &&Row| row.cells().filter(|cell| is_number(cell)).count() > 1;
    if data.iter().filter(has_coordinates).count() * 2 < data.len() {
        return Fit::No;
    }
    let Ok(columns @ NodeColumns { position: Some([x, y]), .. }) =
        NodeColumns::choose(&parts, options, |_| 0)
    else {
        return Fit::Certain;
    };
    // `x,y` may head the two ends of arcs as well.
    let says_more =
        columns.name.or(columns.demand).or(columns.prize).is_some() || columns.is_on_globe;
    match () {
        () if x == y => Fit::No,
        () if says_more => Fit::Certain,
        () if parts.header.iter().flat_map(Row::cells).any(is_cost_title) => Fit::Possible,
        () if has_fractions(data, x) || has_fractions(data, y) => Fit::Certain,
        () => Fit::Possible,
    }
}

/// Coordinates have fractions, and do not name the nodes of the first column.
fn fit_of_cells(data: &[Row]) -> Fit {
    let width = data.first().map_or(0, Row::width);
    let ends_in_two_numbers = (2..=3).contains(&width)
        && data.len() > 1
        && data.iter().all(|row| row.width() == width)
        && (width - 2..width).all(|column| has_only_numbers(data, column));
    if !ends_in_two_numbers || shared_values(data, 0, 1) > 0 {
        return Fit::No;
    }
    let is_named = width == 3 && is_key(data, 0) && !has_fractions(data, 0);
    match (has_fractions(data, 0), has_fractions(data, 1)) {
        (true, true) if width == 2 => Fit::Likely,
        (_, true) if is_named => Fit::Likely,
        (false, false) if !(is_named && has_only_words(data, 0)) => Fit::No,
        _ => Fit::Possible,
    }
}

pub(super) fn read_points(
    sample: &Sample,
    rows: &mut Rows,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<()> {
    let parts = Parts::of(sample, options);
    let mut table = Table::new(&parts, sample.delimiter, options, draft)?;
    if table.columns.position.is_none() {
        let titles = listed(parts.header.iter().flat_map(Row::filled));
        bail!(at table.top, "no columns are named x and y, or lon and lat: choose among {titles} with --column x=TITLE and --column y=TITLE");
    }
    table.needs_positions = true;
    rows.each(parts.data, |row| table.add(row, draft))?;
    let points = counted(table.rows, "point");
    let (distances, unit) = match table.columns.is_on_globe {
        true => (Distances::Geographic, "geographic ones, in metres"),
        false => (Distances::Euclidean, "euclidean ones"),
    };
    draft.implied_distances = Some(distances);
    draft.note(format!(
        "read as {points}, joined by their distances: {unit}, unless --with names others"
    ));
    let notes = table.notes(&parts).into_iter().chain(doubts::about_names(draft));
    notes.for_each(|note| draft.note(note));
    Ok(())
}

/// Adds to the nodes of a graph, and returns the notes.
pub(super) fn read_beside_arcs(
    sample: &Sample,
    rows: &mut Rows,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<Vec<String>> {
    let (parts, order) = (Parts::of(sample, options), draft.builder.order());
    let mut table = Table::new(&parts, sample.delimiter, options, draft)?;
    if table.name.is_none() {
        bail!(at table.top, "no column names the nodes: give --column name=TITLE");
    }
    rows.each(parts.data, |row| table.add(row, draft))?;
    let mut notes = table.notes(&parts);
    let names = draft.builder.names.list();
    if let new @ [first, ..] = &names[order..] {
        let nodes = counted(new.len() as u64, "node");
        notes.push(format!("adds {nodes} that no arc names, the first {}", Shown(first)));
    }
    let mut absent = (0..order).filter(|&node| table.lines.get(node).is_none_or(Option::is_none));
    if let Some(first) = absent.next() {
        let nodes = counted(absent.count() as u64 + 1, "node");
        notes.push(format!("has no row for {nodes}, the first {}", Shown(&names[first])));
    }
    Ok(notes)
}

struct Table<'a> {
    top: Place,
    header: Option<&'a Row>,
    columns: NodeColumns,
    name: Option<IdColumn>,
    decimals: Decimals,
    needs_positions: bool,
    /// The line of each node that has had its row.
    lines: Vec<Option<u64>>,
    rows: u64,
    empty_demands: u64,
}

impl<'a> Table<'a> {
    fn new(
        parts: &'a Parts,
        delimiter: char,
        options: &ReadOptions,
        draft: &Draft,
    ) -> Result<Self> {
        let (header, data) = (parts.header.as_ref(), parts.data);
        let Some(first) = data.first() else { bail!(at Place::Whole, "no row holds a node") };
        let top = Place::Line(header.unwrap_or(first).line);
        let is_node = |name: &str| draft.builder.names.find(name).is_some();
        let is_float_of_node = |cell: &str| whole_id(cell).is_some_and(|name| is_node(&name));
        let known = |column| {
            filled_cells(data, column)
                .filter(|cell| is_node(cell) || is_float_of_node(cell))
                .count()
        };
        let columns = NodeColumns::choose(parts, options, known).map_err(|fault| fault.at(top))?;
        let numbers = columns.numeric().flat_map(|column| filled_cells(data, column));
        let mut decimals = Decimals::new(options.decimal_comma, delimiter, numbers);
        if let Some(position) = columns.position.filter(|_| columns.is_on_globe) {
            decimals
                .learn_from_small(position.into_iter().flat_map(|axis| filled_cells(data, axis)));
        }
        let id_column =
            |column| IdColumn::new(data, column, filled_cells(data, column).any(is_float_of_node));
        let (needs_positions, lines, rows, empty_demands) = Default::default();
        let name = columns.name.map(id_column);
        Ok(Self {
            top,
            header,
            columns,
            name,
            decimals,
            needs_positions,
            lines,
            rows,
            empty_demands,
        })
    }

    fn add(&mut self, row: &Row, draft: &mut Draft) -> Result<()> {
        if self.header.is_some_and(|header| header.cells().eq(row.cells())) {
            return Ok(());
        }
        if row.width() > self.columns.width {
            let (cells, width) = (row.width(), self.columns.width);
            bail!(
                "the row has {cells} cells where {width} are expected: quote a name or number that holds the delimiter"
            );
        }
        self.rows += 1;
        draft.count_statement()?;
        let node = self.declare(row, draft)?;
        self.place(node, row, draft)?;
        match self.columns.demand.map(|column| self.number(row, column)).transpose()? {
            Some(Some(word)) => _ = draft.builder.decimal_demand(node, demand(&word)?),
            Some(None) => self.empty_demands += 1,
            None => {}
        }
        if let Some(Some(word)) =
            self.columns.prize.map(|column| self.number(row, column)).transpose()?
        {
            let prize = draft.costs.number(&word)?;
            draft.builder.prize(node, prize);
        }
        Ok(())
    }

    fn declare(&mut self, row: &Row, draft: &mut Draft) -> Result<Node> {
        let name =
            self.name.map_or_else(|| self.rows.to_string().into(), |column| column.name(row));
        if name.is_empty() {
            bail!("the row has no name; --column name=TITLE says where the names are");
        }
        let node = draft.node(&name)?;
        self.lines.resize(draft.builder.order(), None);
        if let Some(line) = self.lines[node].replace(row.line) {
            bail!(
                "{} has a row on line {line} too; --column name=TITLE says where the names are",
                Shown(&name)
            );
        }
        Ok(node)
    }

    fn place(&mut self, node: Node, row: &Row, draft: &mut Draft) -> Result<()> {
        let Some([x, y]) = self.columns.position else { return Ok(()) };
        let (x, y) = match (self.number(row, x)?, self.number(row, y)?) {
            (Some(x), Some(y)) => (coordinate(&x)?, coordinate(&y)?),
            (None, None) if !self.needs_positions => return Ok(()),
            _ => bail!("{} lacks a coordinate", Shown(&draft.builder.names.list()[node])),
        };
        if self.columns.is_on_globe && !Distances::Geographic.accepts((x, y)) {
            bail!("longitude {x}, latitude {y} is not on the globe: they lie within ±360 and ±90");
        }
        draft.builder.position(node, x, y).provenance.is_on_globe = self.columns.is_on_globe;
        Ok(())
    }

    fn number<'r>(&mut self, row: &'r Row, column: usize) -> Result<Option<Cow<'r, str>>> {
        let cell = Some(row.cell(column)).filter(|cell| !cell.is_empty() && !is_missing(cell));
        cell.map(|cell| self.decimals.plain(cell)).transpose()
    }

    fn notes(&self, parts: &Parts) -> Vec<String> {
        let mut notes: Vec<_> = parts.titles.iter().map(skipped_title).collect();
        notes.extend(self.header.and_then(|header| self.columns.describe(header)));
        notes.extend(
            self.name.is_none().then(|| format!("the nodes are numbered 1 to {}", self.rows)),
        );
        if self.header.is_none() && self.columns.position.is_some() {
            notes.push("with no header, the last two columns are x and y; see --column".to_owned());
        }
        notes.extend(self.decimals.note("numbers"));
        if self.empty_demands > 0 {
            notes.push(format!(
                "assumed the demand 1 for {} with none",
                counted(self.empty_demands, "node")
            ));
        }
        notes
    }
}

/// `0.30000000000000004` is 0.3 after a sum in floating point. No other demand is rounded.
fn demand(word: &str) -> Result<Decimal> {
    let is_exact = |rounded: &Decimal| {
        let error =
            word.parse::<f64>().map_or(f64::MAX, |number| (number - rounded.to_f64()).abs());
        error <= 1e-14 * rounded.to_f64()
    };
    let rounded = word.parse::<Decimal>().ok().filter(is_exact).map(|demand| demand.to_string());
    amount(rounded.as_deref().unwrap_or(word), "a demand")
}
