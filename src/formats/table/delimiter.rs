//! Finds what parts the cells of a table.

use super::cells::{BLANKS, Row};
use super::decimals::is_number;
use super::header::names_both_ends;
use crate::formats::ReadOptions;
use crate::formats::error::Result;
use crate::formats::source::Source;

/// On a tie the first wins: a comma beside a semicolon is a decimal mark.
const MARKS: [char; 4] = ['\t', ';', ',', '|'];
const SAMPLE_LINES: usize = 200;

pub(super) fn choose(source: &mut Source, options: &ReadOptions) -> Result<char> {
    // Excel's own way to say it.
    let first_line = source.preview()?.lines().next().unwrap_or_default();
    let stated =
        first_line.trim_matches('"').strip_prefix("sep=").and_then(|mark| mark.parse().ok());
    if stated.is_some() {
        source.next_line()?;
    }
    match options.delimiter.or(stated) {
        Some(delimiter) => Ok(delimiter),
        None => Ok(guess(source.preview()?, options)),
    }
}

fn guess(preview: &str, options: &ReadOptions) -> char {
    // Comments and empty lines have no say.
    let is_row =
        |line: &&str| !line.trim_start().starts_with(['#', '%']) && !line.trim().is_empty();
    let lines: Vec<_> = preview.lines().filter(is_row).take(SAMPLE_LINES).collect();
    let rows = |delimiter| {
        lines.iter().filter_map(move |line| {
            let mut row = Row::default();
            (row.split(line, delimiter).is_ok() && row.len() > 1).then_some(row)
        })
    };
    if let Some(&mark) =
        MARKS.iter().find(|&&mark| rows(mark).any(|row| names_both_ends(&row, options)))
    {
        return mark;
    }
    let best = MARKS.iter().rev().map(|&mark| (mark, rows(mark).count())).max_by_key(|pair| pair.1);
    let Some((mark, _)) = best.filter(|&(_, count)| count * 2 >= lines.len()) else {
        return BLANKS;
    };
    let is_illusion = match mark {
        ',' => {
            rows(BLANKS).count() > 0
                && lines.iter().filter(|line| line.contains(',')).all(|line| ends_in_cost(line))
        }
        // Numbers hold no blanks, so there tabs and spaces are mixed.
        '\t' => {
            let only_digits =
                |line: &&str| line.chars().all(|c| c.is_ascii_digit() || " \t.-".contains(c));
            let has_gap =
                |line: &&str| line.split('\t').take(2).any(|cell| cell.trim().contains(' '));
            lines.iter().all(only_digits) && lines.iter().any(has_gap)
        }
        _ => false,
    };
    if is_illusion { BLANKS } else { mark }
}

/// As in `a b 1,5`, or in NetworkX's `a b {'weight': 1, 'colour': 'red'}`.
fn ends_in_cost(line: &str) -> bool {
    let mut row = Row::default();
    row.split(line, BLANKS).is_ok()
        && row.width() == 3
        && row.cells().take(2).all(|cell| !cell.contains(','))
        && (is_number(row.cell(2)) || row.cell(2).starts_with("{'"))
}
