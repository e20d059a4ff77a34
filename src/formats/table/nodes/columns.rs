//! Finds the header of a table of nodes, and the use of each column.

use crate::formats::ReadOptions;
use crate::formats::error::{Fault, Place, Result, Shown, bail, listed};
use crate::formats::table::cells::Row;
use crate::formats::table::columns::find_column;
use crate::formats::table::decimals::is_number;
use crate::formats::table::evidence::{filled_cells, has_only_numbers, is_key};
use crate::formats::table::index::{aligned, has_index};
use crate::formats::table::rows::{MOST_TITLES, Sample};
use crate::formats::table::titles::{Role, is_cost_title, role, words};

/// What a column of numbers may hold, by its key in `--column`, with its usual titles.
const USES: [(&str, &[&str]); 6] = [
    ("x", &["x", "xcoord", "xpos", "east", "easting"]),
    ("y", &["y", "ycoord", "ypos", "north", "northing"]),
    ("lon", &["lon", "long", "lng", "longitude"]),
    ("lat", &["lat", "latitude"]),
    ("demand", &["demand", "load"]),
    ("prize", &["prize", "penalty"]),
];

/// The columns whose titles are one of these words, or else hold one, as `stop_lat` does.
fn titled(header: &Row, usual: &[&str]) -> Vec<usize> {
    let titles: Vec<_> = header.cells().map(words).collect();
    let find = |fits: &dyn Fn(&[String]) -> bool| {
        (0..titles.len()).filter(|&column| fits(&titles[column])).collect::<Vec<_>>()
    };
    let is_usual = |word: &String| usual.contains(&word.as_str());
    let exact = find(&|words| matches!(words, [word] if is_usual(word)));
    // `East Gate` and `Long Island` are places.
    let tells =
        |word: &String| is_usual(word) && !["east", "north", "long"].contains(&word.as_str());
    if exact.is_empty() {
        find(&|words| words.len() <= 3 && words.iter().any(tells))
    } else {
        exact
    }
}

fn is_given(key: &str, header: &Row, options: &ReadOptions) -> bool {
    match options.node_column(key) {
        Some(title) => header.cells().any(|cell| cell.eq_ignore_ascii_case(title)),
        None => USES.iter().any(|usual| usual.0 == key && !titled(header, usual.1).is_empty()),
    }
}

pub(in crate::formats::table) fn names_a_position(row: &Row, options: &ReadOptions) -> bool {
    let has = |key| is_given(key, row, options);
    has("x") && has("y") || has("lon") && has("lat")
}

/// The rows of a table of nodes.
pub(super) struct Parts<'a> {
    pub(super) titles: &'a [Row],
    pub(super) header: Option<Row>,
    pub(super) data: &'a [Row],
}

impl<'a> Parts<'a> {
    pub(super) fn of(sample: &'a Sample, options: &ReadOptions) -> Self {
        let rows = &sample.rows[..];
        let is_header = |row: &Row| {
            let has = |key| is_given(key, row, options);
            let has_values = row.filled().count() > 1 && (has("demand") || has("prize"));
            !row.cells().any(is_number) && (has_values || names_a_position(row, options))
        };
        let widest = rows.iter().map(Row::width).max().unwrap_or(0);
        let is_title = |row: &&Row| row.filled().count() < 2 && widest > 1;
        let start = rows.iter().take(MOST_TITLES).take_while(is_title).count();
        // A title may speak of a load too, and so may a row that has no numbers.
        let merit = |&index: &usize| {
            let (row, next) = (&rows[index], rows.get(index + 1).map_or(0, Row::len));
            (row.len().abs_diff(next) <= 1, row.filled().count())
        };
        let top = (0..rows.len().min(MOST_TITLES)).rev();
        let named = top.filter(|&index| is_header(&rows[index])).max_by_key(merit);
        let has_words = rows.get(start).is_some_and(|row| !row.cells().any(is_number));
        let at = named
            .or((has_words || options.header == Some(true) && start < rows.len()).then_some(start));
        match at.filter(|_| options.header != Some(false)) {
            Some(at) => {
                let data = &rows[at + 1..];
                Self {
                    titles: &rows[..at],
                    header: Some(aligned(&rows[at], data, sample.delimiter)),
                    data,
                }
            }
            None => {
                let header = sample
                    .commented_headers()
                    .find(is_header)
                    .filter(|_| options.header != Some(false));
                Self { titles: &rows[..start], header, data: &rows[start..] }
            }
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NodeColumns {
    /// With none, the nodes are numbered.
    pub(super) name: Option<usize>,
    pub(super) position: Option<[usize; 2]>,
    pub(super) is_on_globe: bool,
    pub(super) demand: Option<usize>,
    pub(super) prize: Option<usize>,
    pub(super) width: usize,
}

impl NodeColumns {
    /// `known` counts the cells of a column that name a node of the graph.
    pub(super) fn choose(
        parts: &Parts,
        options: &ReadOptions,
        known: impl Fn(usize) -> usize,
    ) -> Result<Self> {
        let is_known = |key: &str| key == "name" || USES.iter().any(|usual| usual.0 == key);
        let is_sound = |pair: &&String| pair.split_once('=').is_some_and(|pair| is_known(pair.0));
        if let Some(pair) = options.node_columns.iter().find(|pair| !is_sound(pair)) {
            bail!(at Place::Whole, "--column {}: give name, x, y, lon, lat, demand or prize, then `=` and a column", Shown(pair));
        }
        let (header, data) = (parts.header.as_ref(), parts.data);
        let width = header.map_or_else(|| data.first().map_or(0, Row::width), Row::width);
        let chosen = |key| {
            let option = format!("--column {key}=");
            options
                .node_column(key)
                .map(|text| find_column(&option, text, header, width))
                .transpose()
        };
        let find = |index: usize| {
            let (key, usual) = USES[index];
            match (chosen(key)?, header.map(|header| (header, titled(header, usual)))) {
                (None, Some((header, found))) if found.len() > 1 => {
                    let titles = listed(found.iter().map(|&column| header.cell(column)));
                    bail!(
                        "the columns {titles} mean the same: choose one with --column {key}=TITLE"
                    )
                }
                (chosen, found) => Ok(chosen.or(found.and_then(|found| found.1.first().copied()))),
            }
        };
        let pair = |first| Ok::<_, Fault>(find(first)?.zip(find(first + 1)?).map(<[_; 2]>::from));
        let plane = if chosen("lon")?.or(chosen("lat")?).is_some() { None } else { pair(0)? };
        let globe = if plane.is_some() { None } else { pair(2)? };
        let (name, demand, prize) = (chosen("name")?, find(4)?, find(5)?);
        let is_on_globe = globe.is_some();
        let mut columns =
            Self { name, position: plane.or(globe), is_on_globe, demand, prize, width };
        if header.is_none() && columns.position.is_none() && options.node_columns.is_empty() {
            if !(2..=3).contains(&width) || options.format.is_none() && width == 2 {
                bail!("with no header the columns are a name, x and y: add one, or give --column");
            }
            columns.position = Some([width - 2, width - 1]);
        }
        columns.name = columns.name.or_else(|| columns.find_name(parts, known));
        Ok(columns)
    }

    pub(super) fn numeric(&self) -> impl Iterator<Item = usize> + use<> {
        self.position.into_iter().flatten().chain(self.demand).chain(self.prize)
    }

    fn find_name(&self, parts: &Parts, known: impl Fn(usize) -> usize) -> Option<usize> {
        let (header, data) = (parts.header.as_ref(), parts.data);
        let title = |column| header.map_or("", |header| header.cell(column));
        let first_number = self.numeric().min().unwrap_or(usize::MAX);
        let is_index = |column| column == 0 && header.is_some_and(|header| has_index(header, data));
        let is_id = |column| {
            role(title(column)) == Some(Role::Identifier)
                || title(column).eq_ignore_ascii_case("label")
        };
        let may_name = |&column: &usize| {
            !self.numeric().any(|used| used == column)
                && filled_cells(data, column).next().is_some()
                && (is_id(column)
                    || !is_cost_title(title(column))
                        && (column < first_number
                            || !has_only_numbers(data, column) && is_key(data, column)))
        };
        let merit = |&column: &usize| {
            // A repeated id is an error to report, and a repeated `type` is no name.
            let is_named = title(column).eq_ignore_ascii_case("name") && is_key(data, column);
            let is_text = !has_only_numbers(data, column);
            let is_usable = !is_index(column) || is_text;
            (
                known(column),
                is_named,
                is_id(column),
                is_usable,
                column < first_number,
                is_key(data, column),
            )
        };
        (0..self.width).rev().filter(may_name).max_by_key(merit)
    }

    /// Which columns were taken for what, unless their titles say just that.
    pub(super) fn describe(&self, header: &Row) -> Option<String> {
        let [x, y] = if self.is_on_globe { ["lon", "lat"] } else { ["x", "y"] };
        let axis = |axis: usize| self.position.map(|position| position[axis]);
        let uses = [
            ("name", self.name),
            (x, axis(0)),
            (y, axis(1)),
            ("demand", self.demand),
            ("prize", self.prize),
        ];
        let used = || uses.iter().filter_map(|&(key, column)| Some((key, column?)));
        let is_unused = |&column: &usize| {
            !header.cell(column).is_empty() && used().all(|used| used.1 != column)
        };
        let unused = listed((0..self.width).filter(is_unused).map(|column| header.cell(column)));
        let renamed =
            used().filter(|&(key, column)| !header.cell(column).eq_ignore_ascii_case(key));
        let mut facts: Vec<_> = renamed
            .map(|(key, column)| match header.cell(column) {
                "" => format!("{key} is column {}", column + 1),
                title => format!("{key} is {}", Shown(title)),
            })
            .collect();
        facts.extend((!unused.is_empty()).then(|| format!("skipping {unused}")));
        (!facts.is_empty()).then(|| format!("{}; --column chooses otherwise", facts.join(", ")))
    }
}
