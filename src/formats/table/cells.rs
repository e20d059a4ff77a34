//! Splits the rows of a table into cells.
//!
//! Unlike a lenient CSV reader, this one refuses a quote that is never closed or is followed by
//! more text: either would swallow rows in silence.

use std::borrow::Cow;

use crate::formats::error::{Result, Shown, bail};
use crate::formats::words::{is_blank, length_until, skip_while, unquote};

/// The delimiter that stands for any run of blanks.
pub(super) const BLANKS: char = ' ';
const MAX_COLUMNS: usize = 1 << 16;

/// The cells of one row, trimmed and unquoted, in buffers that serve row after row.
#[derive(Clone, Debug, Default)]
pub(in crate::formats) struct Row {
    pub(in crate::formats) line: u64,
    /// Whether it starts like a comment, but was not taken for one.
    pub(super) is_marked: bool,
    pub(super) opens_with_quote: bool,
    text: String,
    ends: Vec<usize>,
}

impl Row {
    /// The bytes that it takes.
    pub(super) fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..])
    }

    /// The number of cells, empty ones at the end included.
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    #[inline]
    pub(super) fn is_comment(&self) -> bool {
        self.ends.is_empty()
    }

    /// The same row behind an empty cell.
    pub(super) fn shifted(&self) -> Self {
        Self { ends: [&[0], &self.ends[..]].concat(), ..self.clone() }
    }

    /// The cells that hold something.
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// The number of cells up to the last that holds something.
    #[inline]
    pub(in crate::formats) fn width(&self) -> usize {
        let before_last = self.ends.iter().take_while(|&&end| end < self.text.len()).count();
        if self.text.is_empty() { 0 } else { before_last + 1 }
    }

    /// Empty past the end of the row.
    #[inline]
    pub(in crate::formats) fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.text[column.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub(in crate::formats) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// Splits at blanks a line whose first name starts like a comment.
    pub(super) fn split_marked(&mut self, line: &str) -> Result<()> {
        let line = skip_while(line, is_blank);
        let (name, rest) = line.split_at(length_until(line, is_blank));
        if !self.split(&format!("\"{name}\"{rest}"), BLANKS)? {
            bail!("a quote opens on this line and is never closed");
        }
        self.is_marked = true;
        Ok(())
    }

    /// False if the text ends inside quotes.
    #[inline]
    pub(super) fn split(&mut self, line: &str, delimiter: char) -> Result<bool> {
        self.text.clear();
        self.ends.clear();
        let is_padding = |c| is_blank(c) && (delimiter == BLANKS || c != delimiter);
        let mut rest = skip_while(line, is_padding);
        self.is_marked = rest.starts_with(['#', '%']);
        self.opens_with_quote = rest.starts_with('"');
        while !is_comment(rest, self.ends.is_empty(), delimiter) {
            let Some((cell, after)) = first_cell(rest, delimiter) else { return Ok(false) };
            self.text.push_str(&cell);
            self.ends.push(self.text.len());
            if self.ends.len() > MAX_COLUMNS {
                bail!("the row has too many cells: the limit is {MAX_COLUMNS}");
            }
            let next = skip_while(after, is_padding);
            rest = match next.strip_prefix([delimiter]) {
                Some(more) => skip_while(more, is_padding),
                None if next.is_empty() => break,
                None if delimiter == BLANKS && next.len() < after.len() => next,
                None => bail!(
                    "{} follows a closing quote; write a quote inside a cell twice",
                    Shown(next)
                ),
            };
        }
        Ok(true)
    }
}

/// Between delimiters a name may start with `#` or `%`, so there a comment needs a blank after its
/// mark, or no delimiter in its line.
#[inline(always)]
fn is_comment(rest: &str, opens_line: bool, delimiter: char) -> bool {
    let Some(after) = rest.strip_prefix(['#', '%']).or_else(|| rest.strip_prefix("//")) else {
        return false;
    };
    let stands_alone = after.trim_start_matches(['#', '%']).chars().next().is_none_or(is_blank);
    match (opens_line, delimiter) {
        (true, BLANKS) => true,
        (true, _) => stands_alone || !after.contains(delimiter),
        (false, BLANKS) => stands_alone && rest.starts_with('#'),
        (false, _) => false,
    }
}

#[inline(always)]
fn first_cell(text: &str, delimiter: char) -> Option<(Cow<'_, str>, &str)> {
    if text.starts_with('"') {
        return unquote(text, '"');
    }
    // NetworkX ends a row with a dictionary, blanks and all.
    let is_dictionary = text.starts_with("{'") && (delimiter == BLANKS || text.ends_with('}'));
    let ends_cell = |c| c == delimiter || (delimiter == BLANKS && is_blank(c));
    let (cell, after) =
        text.split_at(if is_dictionary { text.len() } else { length_until(text, ends_cell) });
    Some((cell.trim_end_matches(is_blank).into(), after))
}
