//! The rows of a table, without its comments, and a sample of them.

use super::cells::{BLANKS, Row};
use super::decimals::is_number;
use super::delimiter;
use crate::formats::ReadOptions;
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, bail};
use crate::formats::limits::MAX_LINE;
use crate::formats::source::Source;
use crate::formats::words::{Fields, is_blank};

pub(super) const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 1 << 20;
/// No more rows than this are taken for titles, and no more comments are tried as a header.
pub(super) const MOST_TITLES: usize = 20;

pub(in crate::formats) struct Rows<'a, 'b> {
    source: &'a mut Source<'b>,
    pub(super) delimiter: char,
    /// Whether `#1 hub 4` is a row, though blanks part the cells.
    has_numbered_names: bool,
    /// The last comments above the first row, without their marks.
    comments: Vec<(u64, String)>,
    has_started: bool,
    /// The first comment that has the shape of an arc.
    doubtful_comment: Option<u64>,
}

/// The first rows, or all the rows of what may be a matrix.
pub(super) struct Sample {
    pub(super) rows: Vec<Row>,
    pub(super) is_whole: bool,
    pub(super) delimiter: char,
    comments: Vec<(u64, String)>,
}

impl<'a, 'b> Rows<'a, 'b> {
    pub(in crate::formats) fn new(source: &'a mut Source<'b>, delimiter: char) -> Self {
        let (has_numbered_names, comments, has_started, doubtful_comment) = Default::default();
        Self { source, delimiter, has_numbered_names, comments, has_started, doubtful_comment }
    }

    pub(super) fn of_table(source: &'a mut Source<'b>, options: &ReadOptions) -> Result<Self> {
        let delimiter = delimiter::choose(source, options)?;
        let has_numbered_names = delimiter == BLANKS && has_numbered_names(source.preview()?);
        Ok(Self { has_numbered_names, ..Self::new(source, delimiter) })
    }

    /// Reads the next row that holds something; false at the end of the input.
    #[inline]
    pub(in crate::formats) fn read(&mut self, row: &mut Row) -> Result<bool> {
        while let Some((number, line)) = self.source.next_line()? {
            row.line = number;
            if !row.split(line, self.delimiter)? {
                let start = line.to_owned();
                self.read_on(start, row)?;
            } else if row.is_comment() {
                if self.has_numbered_names && starts_with_numbered_name(line) {
                    row.split_marked(line)?;
                } else if is_arc_behind_a_mark(line) {
                    self.doubtful_comment.get_or_insert(number);
                } else if !self.has_started {
                    let text = line.trim_start_matches(|c| is_blank(c) || "#%/".contains(c));
                    self.comments.drain(..self.comments.len().saturating_sub(MOST_TITLES));
                    self.comments.push((number, text.to_owned()));
                }
            }
            if !row.is_empty() {
                self.has_started = true;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Joins lines until a quoted cell ends.
    fn read_on(&mut self, mut text: String, row: &mut Row) -> Result<()> {
        let place = Place::Line(row.line);
        while let Some((_, line)) = self.source.next_line()?.filter(|_| text.len() < MAX_LINE) {
            text.extend(["\n", line]);
            let closes = line.matches('"').count() % 2 == 1;
            if closes && row.split(&text, self.delimiter).map_err(|fault| fault.at(place))? {
                return Ok(());
            }
        }
        bail!(at place, "a quote opens on this line and is never closed")
    }

    /// A table with hardly more rows than columns may be a matrix, and is read to its end.
    pub(super) fn sample(&mut self, takes_all: bool, draft: &mut Draft) -> Result<Sample> {
        let (mut row, mut rows) = (Row::default(), Vec::new());
        let (mut bytes, mut widest, mut is_whole) = (0, 0, false);
        while !is_whole
            && (takes_all
                || rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES
                || widest > MOST_TITLES && rows.len() <= widest + MOST_TITLES)
        {
            is_whole = !self.read(&mut row)?;
            if !is_whole {
                (bytes, widest) = (bytes + row.size(), widest.max(row.len()));
                draft.make_room_for_arcs(bytes as u64 / 32)?;
                rows.push(row.clone());
            }
        }
        let comments = std::mem::take(&mut self.comments);
        Ok(Sample { rows, is_whole, delimiter: self.delimiter, comments })
    }

    /// Hands over the rows of the sample, and then those that follow.
    #[inline]
    pub(super) fn each(
        &mut self,
        sampled: &[Row],
        mut take: impl FnMut(&Row) -> Result<()>,
    ) -> Result<()> {
        for row in sampled {
            take(row).map_err(|fault| fault.at(Place::Line(row.line)))?;
        }
        let mut row = Row::default();
        while self.read(&mut row)? {
            take(&row)?;
        }
        Ok(())
    }

    pub(super) fn note(&self) -> Option<String> {
        let line = self.doubtful_comment?;
        Some(format!("skipped line {line} as a comment; if it is an arc, quote its first name"))
    }
}

impl Sample {
    /// The comments above the table that have a cell for each column, and no number; the last first.
    /// NumPy writes a header as it is given, whatever the delimiter.
    pub(super) fn commented_headers(&self) -> impl Iterator<Item = Row> {
        let width = self.rows.iter().map(Row::width).max().unwrap_or(0);
        self.comments.iter().rev().filter_map(move |(line, text)| {
            [self.delimiter, ',', BLANKS].into_iter().find_map(|delimiter| {
                let mut row = Row::default();
                row.line = *line;
                let is_whole = row.split(text, delimiter).unwrap_or(false);
                (is_whole && row.width() == width && !row.cells().any(is_number)).then_some(row)
            })
        })
    }
}

/// As `#1 hub` or `#1 hub 4`.
fn starts_with_numbered_name(line: &str) -> bool {
    let is_numbered = |word: &str| word.strip_prefix('#').is_some_and(|n| n.parse::<u64>().is_ok());
    match Fields::new(line).take(4).collect::<Vec<_>>()[..] {
        [name, _] => is_numbered(name),
        [name, _, cost] => is_numbered(name) && is_number(cost),
        _ => false,
    }
}

fn is_arc_behind_a_mark(line: &str) -> bool {
    let is_marked_name = |word: &str| word.starts_with('#') && !word.trim_matches('#').is_empty();
    let words: Vec<_> = Fields::new(line).take(4).collect();
    starts_with_numbered_name(line)
        || matches!(words[..], [name, _, cost] if is_marked_name(name) && is_number(cost))
}

/// Where no node is a number, `#1 hub 4` is no arc that was commented out.
fn has_numbered_names(preview: &str) -> bool {
    let ends = |line| Fields::new(line).take(2);
    let plain = || preview.lines().filter(|line| !line.trim_start().starts_with(['#', '%', '/']));
    let joins_the_others = |line| {
        let mut names = plain().flat_map(ends).peekable();
        names.peek().is_none() || names.any(|name| ends(line).any(|end| end == name))
    };
    let mut numbered =
        preview.lines().filter(|line| line.contains('#') && starts_with_numbered_name(line));
    numbered.by_ref().take(MOST_TITLES).any(joins_the_others)
        && !plain().flat_map(ends).any(is_number)
}
