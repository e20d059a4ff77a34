//! Tells titles, counts, a header and an index column from the data.

use super::cells::{BLANKS, Row};
use super::decimals::{is_number, is_value};
use super::dictionary;
use super::evidence::{counts_rows, filled_cells, has_only_numbers, has_only_words, shared_values};
use super::index::{aligned, has_index, heads_index, is_numbered_header, lacks_index_title};
use super::rows::{MOST_TITLES, SAMPLE_ROWS, Sample};
use super::titles::{Role, is_plainly_a_title, role, usual_ends, worded_pairs};
use crate::formats::ReadOptions;
use crate::formats::error::{Shown, listed};

/// The top of a table of arcs, and the data below it.
pub(super) struct Top<'a> {
    pub(super) header: Option<Row>,
    pub(super) names_both_ends: bool,
    /// Whether the first column holds the row names of pandas or R.
    pub(super) has_index: bool,
    pub(super) data: &'a [Row],
    /// What stands above the data.
    pub(super) notes: Vec<String>,
}

impl<'a> Top<'a> {
    pub(super) fn of(sample: &'a Sample, options: &ReadOptions) -> Self {
        let rows = &sample.rows[..];
        let mut top = 0..rows.len().min(MOST_TITLES);
        let named = top
            .clone()
            .find(|&index| options.header != Some(false) && is_named_header(rows, index, options));
        let is_above_table = |&index: &usize| match options.header {
            Some(_) => rows[index].filled().count() < 2,
            None => is_title(&rows[index], &rows[index + 1..], sample.delimiter),
        };
        let start = named.unwrap_or_else(|| top.by_ref().take_while(is_above_table).count());
        let (titles, data) = rows.split_at(start);
        let notes = titles.iter().map(skipped_title).collect();
        let mut top = Self { header: None, names_both_ends: false, has_index: false, data, notes };
        if options.header != Some(false) {
            top.take_header(named.is_some(), sample, options);
        }
        match &top.header {
            Some(header) => {
                top.names_both_ends = names_both_ends(header, options);
                top.has_index = has_index(header, top.data);
            }
            None if !top.has_index
                && options.from_column.is_none()
                && options.to_column.is_none() =>
            {
                top.find_bare_index()
            }
            None => {}
        }
        top
    }

    /// The first column that is neither an empty margin nor an index.
    pub(super) fn first_column(&self) -> usize {
        let margins = self.data.iter().map(|row| row.cells().take_while(|c| c.is_empty()).count());
        margins.min().unwrap_or(0) + usize::from(self.has_index)
    }

    fn take_header(&mut self, is_named: bool, sample: &Sample, options: &ReadOptions) {
        let Some((first, rest)) = self.data.split_first() else { return };
        let titles = listed(first.filled());
        if options.header.is_none() && is_numbered_header(first, rest) {
            (self.data, self.has_index) = (rest, first.cell(0).is_empty());
            return self.notes.push(format!(
                "skipped line {} ({titles}) as the column numbers of pandas; --no-header makes it an arc",
                first.line
            ));
        }
        let is_found = is_named || differs(first, rest) || heads_index(first, rest);
        let is_told = options.header == Some(true) && !first.cells().any(is_number);
        if !is_found && !is_told && self.take_comment(sample, options) {
            return;
        }
        let keys = || self.data.iter().flat_map(|row| dictionary::entries(row.cell(2)));
        let is_chosen = options.header == Some(true)
            || chosen_titles(options).next().is_some() && keys().next().is_none();
        if !is_chosen && !is_found {
            return;
        }
        let is_beyond_doubt = is_named && first.filled().any(is_plainly_a_title);
        if !is_chosen && !is_beyond_doubt {
            self.notes.push(format!(
                "read line {} ({titles}) as a header; --no-header makes it an arc",
                first.line
            ));
        }
        (self.header, self.data) = (Some(aligned(first, rest, sample.delimiter)), rest);
    }

    /// Takes a comment for the header, unless it says no more than the order of the columns does.
    fn take_comment(&mut self, sample: &Sample, options: &ReadOptions) -> bool {
        let Some(header) = sample.commented_headers().find(|row| names_both_ends(row, options))
        else {
            return false;
        };
        let (line, titles) = (header.line, listed(header.cells()));
        let ends = usual_ends(&header).or(worded_pairs(&header).first().copied());
        if let Some((from, to)) = ends.filter(|_| chosen_titles(options).next().is_none()) {
            let is_parent = role(header.cell(to)) == Some(Role::Parent);
            let has_other_cost = header.width() == 3 && role(header.cell(2)).is_none();
            if (from, to) == (0, 1) && header.width() <= 3 && (!is_parent || has_other_cost) {
                return false;
            }
            // `# edges from to` is prose, and `# km from to` is not.
            let may_be_prose = sample.delimiter == BLANKS
                && from.max(to) == 2
                && header.cells().any(|title| role(title).is_none())
                && header.width() == 3
                && has_only_numbers(self.data, 2);
            if may_be_prose && shared_values(self.data, from, to) <= shared_values(self.data, 0, 1)
            {
                self.notes.push(format!(
                    "skipped line {line} ({titles}) as a comment; if it is the header, give --from and --to"
                ));
                return false;
            }
        }
        self.notes.push(format!(
            "read the comment on line {line} ({titles}) as the header; --no-header skips it"
        ));
        self.header = Some(header);
        true
    }

    /// As in `0,a,b,4`.
    fn find_bare_index(&mut self) {
        let data = self.data;
        self.has_index = data.len() > 1
            && counts_rows(data, 0)
            && has_only_words(data, 1)
            && filled_cells(data, 2)
                .filter(|cell| !is_value(cell) && !dictionary::is_dictionary(cell))
                .count()
                == data.len()
            && (shared_values(data, 1, 2) > 0 || has_only_numbers(data, 3));
        if self.has_index {
            self.notes.push("skipped the first column, which counts the rows; see --from".into());
        }
    }
}

pub(super) fn skipped_title(title: &Row) -> String {
    let what = if title.filled().all(is_number) { "a count" } else { "a title" };
    let text = title.filled().collect::<Vec<_>>().join(" ");
    format!("skipped line {}, {}, as {what}", title.line, Shown(&text))
}

/// The columns that the options give by name.
fn chosen_titles(options: &ReadOptions) -> impl Iterator<Item = &str> {
    let chosen = options.from_column.iter().chain(&options.to_column).chain(&options.id_column);
    let chosen = chosen.map(String::as_str).chain(options.named_cost());
    chosen.filter(|title| title.parse::<usize>().is_err())
}

pub(super) fn names_both_ends(row: &Row, options: &ReadOptions) -> bool {
    let is_there = |title: &str| row.cells().any(|cell| cell.eq_ignore_ascii_case(title));
    usual_ends(row).is_some()
        || !worded_pairs(row).is_empty()
        || chosen_titles(options).next().is_some() && chosen_titles(options).all(is_there)
}

/// `start end` may as well be an arc between two nodes of those names.
fn is_named_header(sample: &[Row], index: usize, options: &ReadOptions) -> bool {
    let (above, row) = (&sample[..index], &sample[index]);
    let has_role = |cell| role(cell).is_some_and(|role| role != Role::Identifier);
    let (size, all_have_roles) = (row.filled().count(), row.filled().all(has_role));
    let names_parent = row.cells().any(|cell| role(cell) == Some(Role::Parent));
    let names_one_end = index == 0 && size > 1 && (names_parent || all_have_roles);
    // `from,to,cost` is no arc, whatever the nodes are called.
    let is_sure = size > 2 && all_have_roles;
    let could_be_title = |title: &Row| title.filled().count() < 2 || !recurs(title, sample);
    // `source_alpha,target_alpha` is an arc if the next row is like it.
    let is_like_the_next = || {
        let next = sample.get(index + 1).filter(|next| !next.cells().eq(row.cells()));
        usual_ends(row).is_none() && next.is_some_and(|next| !worded_pairs(next).is_empty())
    };
    (names_both_ends(row, options) || names_one_end)
        && !row.cells().any(is_number)
        && (is_sure || !recurs(row, sample))
        && above.iter().all(could_be_title)
        && !is_like_the_next()
}

/// Whether one of a row's first two cells is a node in a different row.
fn recurs(row: &Row, others: &[Row]) -> bool {
    row.filled().take(2).any(|name| is_a_node_elsewhere(name, row, others))
}

fn is_a_node_elsewhere(name: &str, row: &Row, others: &[Row]) -> bool {
    let names_it = |other: &Row| other.filled().take(2).any(|cell| cell == name);
    others.iter().any(|other| names_it(other) && !other.cells().eq(row.cells()))
}

fn is_title(row: &Row, below: &[Row], delimiter: char) -> bool {
    let size = row.filled().count();
    let data = &below[below.len() / 2..];
    let all_below = |test: &dyn Fn(usize) -> bool| {
        !data.is_empty() && data.iter().all(|row| test(row.filled().count()))
    };
    if size < 2 {
        return true;
    }
    if heads_index(row, below) || lacks_index_title(row, below, delimiter) && row.opens_with_quote {
        return false;
    }
    if row.filled().all(is_number) {
        // The numbers of nodes and arcs, above arcs with costs.
        let is_whole = row.filled().all(|cell| cell.parse::<u64>().is_ok());
        let counts_rows =
            row.cell(1).parse() == Ok(below.len()) || below.len() >= SAMPLE_ROWS - MOST_TITLES;
        return size == 2 && is_whole && counts_rows && below.iter().all(|row| row.width() == 3);
    }
    let is_prose = size > 2
        && all_below(&|other| other < size)
        && (size > 3 || !is_number(row.cell(2)))
        && !has_unquoted_names(row, below);
    let is_too_short = all_below(&|other| other > size) && (below.len() > 1 || differs(row, data));
    (is_prose || is_too_short || row.is_marked && size > 2 && !row.cells().any(is_number))
        && !recurs(row, below)
}

/// `New York Boston 3` is an arc with a slip, and `Links of May 2024` is a title.
fn has_unquoted_names(row: &Row, below: &[Row]) -> bool {
    let last = row.cell(row.width() - 1);
    let ends_in_cost = is_number(last) && has_only_numbers(below, 2);
    let names = || row.cells().take(row.width() - usize::from(ends_in_cost));
    let are_proper = names().all(|word| word.starts_with(char::is_uppercase));
    let is_year = last.parse().is_ok_and(|year: u32| (1900..2100).contains(&year));
    let names_a_node =
        names().any(|word| !is_number(word) && is_a_node_elsewhere(word, row, below));
    if ends_in_cost { names_a_node || are_proper && !is_year } else { names_a_node && are_proper }
}

/// Whether a row has words where all the rows below have numbers.
fn differs(row: &Row, below: &[Row]) -> bool {
    let is_heading = |column| {
        let mut cells = filled_cells(below, column);
        !row.cell(column).is_empty() && cells.clone().any(is_number) && cells.all(is_value)
    };
    let heads_values = |column| !is_value(row.cell(column)) && is_heading(column);
    // A word in the third column is no cost, so these are no arcs from the numbers of the rows.
    let heads_numbered_rows = || {
        below.len() > 1
            && counts_rows(below, 0)
            && has_only_words(below, 2)
            && has_only_words(below, 1)
            && row.width() == 3
            && !row.cells().any(is_value)
            && !row.cells().any(dictionary::is_dictionary)
    };
    !row.cells().any(is_number)
        && (is_heading(0) && is_heading(1)
            || heads_numbered_rows()
            || (2..row.width()).any(heads_values) && !recurs(row, below))
}
