//! Finds what parts the cells of a table.

use super::cells::{BLANKS, Row};
use super::decimals::is_number;
use super::header::names_both_ends;
use super::nodes::names_a_position;
use super::rows::MOST_TITLES;
use crate::formats::ReadOptions;
use crate::formats::error::Result;
use crate::formats::source::Source;

/// On a tie the first wins: a comma beside a semicolon is a decimal mark.
const MARKS: [char; 4] = ['\t', ';', ',', '|'];
const SAMPLE_LINES: usize = 200;

/// Takes Excel's line `sep=;`, if it comes first.
pub(in crate::formats) fn stated(source: &mut Source) -> Result<Option<char>> {
    let first_line = source.preview()?.lines().next().unwrap_or_default();
    let stated =
        first_line.trim_matches('"').strip_prefix("sep=").and_then(|mark| mark.parse().ok());
    if stated.is_some() {
        source.next_line()?;
    }
    Ok(stated)
}

pub(super) fn choose(source: &mut Source, options: &ReadOptions) -> Result<char> {
    match options.delimiter.or(stated(source)?) {
        Some(delimiter) => Ok(delimiter),
        None => Ok(guess(source.preview()?, options)),
    }
}

fn guess(preview: &str, options: &ReadOptions) -> char {
    // Comments have no say, unless every line looks like one.
    let lines = preview.lines().map(str::trim).filter(|line| !line.is_empty());
    let has_rows = lines.clone().any(|line| !line.starts_with(['#', '%']));
    let lines = lines.filter(|line| !has_rows || !line.starts_with(['#', '%']));
    let lines: Vec<_> = lines.take(SAMPLE_LINES).collect();
    let rows = |mark| lines.iter().filter_map(move |line| split(line, mark));
    let has_header = |&mark: &char| {
        rows(mark).any(|row| names_both_ends(&row, options))
            || rows(mark)
                .take(MOST_TITLES)
                .any(|row| names_a_position(&row, options) && !row.cells().any(is_number))
    };
    if let Some(mark) = MARKS.into_iter().find(has_header) {
        return mark;
    }
    let best = MARKS.into_iter().rev().max_by_key(|&mark| rows(mark).count());
    match best.filter(|&mark| rows(mark).count() * 2 >= lines.len().max(1)) {
        Some(',') if lines.iter().all(|line| !line.contains(',') || ends_in_cost(line)) => BLANKS,
        Some('\t') if mixes_tabs_and_spaces(&lines) => BLANKS,
        Some(mark) => mark,
        None => BLANKS,
    }
}

/// A row of two cells or more.
fn split(line: &str, delimiter: char) -> Option<Row> {
    let mut row = Row::default();
    (row.split(line, delimiter).is_ok() && row.len() > 1).then_some(row)
}

/// Either spaces part two numbers, or a row below the first tab has spaces alone.
fn mixes_tabs_and_spaces(lines: &[&str]) -> bool {
    let only_numbers =
        |line: &&str| line.chars().all(|c| c.is_ascii_digit() || " \t.-".contains(c));
    let has_gap = |line: &&str| line.split('\t').take(2).any(|cell| cell.trim().contains(' '));
    let is_short = |line: &&str| {
        !line.contains("\t\t") && split(line, BLANKS).is_none_or(|row| row.width() <= 3)
    };
    let mut table = lines.iter().skip_while(|line| !line.contains('\t'));
    let lacks_tabs = table.any(|line| !line.contains('\t') && line.contains(' '));
    lines.iter().all(is_short)
        && (lacks_tabs || lines.iter().all(only_numbers) && lines.iter().any(has_gap))
}

/// As in `a b 1,5`, or in NetworkX's `a b {'weight': 1, 'colour': 'red'}`.
fn ends_in_cost(line: &str) -> bool {
    split(line, BLANKS).is_some_and(|row| {
        row.width() == 3
            && row.cells().take(2).all(|cell| !cell.contains(','))
            && (is_number(row.cell(2)) || row.cell(2).starts_with("{'"))
    })
}
