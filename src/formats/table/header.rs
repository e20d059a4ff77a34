//! Tells titles, counts and a header from the data below them.

use super::cells::Row;
use super::decimals::is_number;
use super::titles::{Role, is_plainly_a_title, role};
use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Shown, listed};

/// No more rows than this are taken for titles.
const MOST_TITLES: usize = 20;

/// The header, if there is one, and the data. What stands above them is noted.
pub(super) fn split<'a>(
    sample: &'a [Row],
    options: &ReadOptions,
    draft: &mut Draft,
) -> (Option<&'a Row>, &'a [Row]) {
    let top = 0..sample.len().min(MOST_TITLES);
    let named = top
        .clone()
        .find(|&index| options.header != Some(false) && is_named_header(sample, index, options));
    let is_above_table = |&index: &usize| match options.header {
        Some(_) => sample[index].filled().count() < 2,
        None => is_title(&sample[index], &sample[index + 1..]),
    };
    let start = named.unwrap_or_else(|| top.take_while(is_above_table).count());
    let (titles, table) = sample.split_at(start);
    for title in titles {
        let what = if title.filled().all(is_number) { "a count" } else { "a title" };
        let text = title.filled().collect::<Vec<_>>().join(" ");
        draft.note(format!("skipped line {}, {}, as {what}", title.line, Shown(&text)));
    }
    let Some((first, rest)) = table.split_first() else { return (None, table) };
    let is_chosen = options.header == Some(true) || chosen_titles(options).next().is_some();
    if options.header == Some(false) || !(is_chosen || named.is_some() || differs(first, rest)) {
        return (None, table);
    }
    let is_beyond_doubt = named.is_some() && first.filled().any(is_plainly_a_title);
    if !is_chosen && !is_beyond_doubt {
        let titles = listed(first.filled());
        draft.note(format!(
            "read line {} ({titles}) as a header; --no-header makes it an arc",
            first.line
        ));
    }
    (Some(first), rest)
}

/// The columns that the options give by name.
fn chosen_titles(options: &ReadOptions) -> impl Iterator<Item = &str> {
    let cost = options.cost_column.as_ref().filter(|&title| title != "none");
    let chosen = options.from_column.iter().chain(&options.to_column).chain(cost);
    chosen.map(String::as_str).filter(|title| title.parse::<usize>().is_err())
}

pub(super) fn names_both_ends(row: &Row, options: &ReadOptions) -> bool {
    let has = |wanted: &[Role]| {
        row.cells().any(|cell| role(cell).is_some_and(|role| wanted.contains(&role)))
    };
    let is_there = |title: &str| row.cells().any(|cell| cell.eq_ignore_ascii_case(title));
    let usual = has(&[Role::Child, Role::Identifier]) && has(&[Role::Father, Role::Parent]);
    usual || chosen_titles(options).next().is_some() && chosen_titles(options).all(is_there)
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
    (names_both_ends(row, options) || names_one_end)
        && !row.cells().any(is_number)
        && (is_sure || !recurs(row, sample))
        && above.iter().all(could_be_title)
}

/// Whether one of a row's first two cells is a node in a different row.
fn recurs(row: &Row, others: &[Row]) -> bool {
    let is_shared = |name| row.filled().take(2).any(|own| own == name);
    others
        .iter()
        .any(|other| !other.cells().eq(row.cells()) && other.filled().take(2).any(is_shared))
}

fn is_title(row: &Row, below: &[Row]) -> bool {
    let size = row.filled().count();
    let data = &below[below.len() / 2..];
    let all_below = |test: &dyn Fn(usize) -> bool| {
        !data.is_empty() && data.iter().all(|row| test(row.filled().count()))
    };
    if size < 2 {
        return true;
    }
    if row.filled().all(is_number) {
        // The numbers of nodes and arcs, above arcs with costs.
        let is_whole = row.filled().all(|cell| cell.parse::<u64>().is_ok());
        let counts_rows = row.cell(1).parse() == Ok(below.len())
            || below.len() >= super::SAMPLE_ROWS - MOST_TITLES;
        return size == 2 && is_whole && counts_rows && below.iter().all(|row| row.width() == 3);
    }
    let is_prose =
        size > 2 && all_below(&|other| other < size) && (size > 3 || !is_number(row.cell(2)));
    let is_too_short = all_below(&|other| other > size) && (below.len() > 1 || differs(row, data));
    (is_prose || is_too_short || row.is_marked && size > 2 && !row.cells().any(is_number))
        && !recurs(row, below)
}

/// Whether a row has words where all the rows below have numbers.
fn differs(row: &Row, below: &[Row]) -> bool {
    let is_heading = |column| {
        let mut cells = below.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        !row.cell(column).is_empty() && cells.clone().next().is_some() && cells.all(is_number)
    };
    let heads_nodes = is_heading(0) && is_heading(1);
    let heads_values = (2..row.width()).any(is_heading);
    !row.cells().any(is_number) && (heads_nodes || heads_values && !recurs(row, below))
}
