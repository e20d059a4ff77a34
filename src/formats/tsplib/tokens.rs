//! The numbers of a TSPLIB section, which may break across lines anywhere.

use crate::formats::costs::{is_infinite, is_missing};
use crate::formats::error::{Result, bail};
use crate::formats::source::Source;
use crate::formats::words::{Fields, is_blank};

pub(super) struct Tokens<'a, 'b> {
    source: &'a mut Source<'b>,
    line: String,
    /// How much of the line has been taken.
    taken: usize,
}

impl<'a, 'b> Tokens<'a, 'b> {
    pub(super) fn new(source: &'a mut Source<'b>) -> Self {
        Self { source, line: String::new(), taken: 0 }
    }

    /// The rest of the first line that has something left; empty at the end of the input.
    pub(super) fn peek(&mut self) -> Result<&str> {
        while self.line[self.taken..].trim_start_matches(is_blank).is_empty() {
            let Some((_, line)) = self.source.next_line()? else { break };
            line.clone_into(&mut self.line);
            self.taken = 0;
        }
        Ok(self.line[self.taken..].trim_start_matches(is_blank))
    }

    pub(super) fn line(&mut self) -> Result<&str> {
        let start = self.peek()?.len();
        self.taken = self.line.len();
        Ok(&self.line[self.taken - start..])
    }

    /// Whether a number comes next, and not a keyword or the end.
    pub(super) fn has_number(&mut self) -> Result<bool> {
        let rest = self.peek()?;
        let is_marker = |word| is_infinite(word) || is_missing(word);
        Ok(rest.starts_with(|c: char| !c.is_ascii_alphabetic())
            || Fields::new(rest).next().is_some_and(is_marker))
    }

    pub(super) fn number(&mut self, section: &str) -> Result<&str> {
        if !self.has_number()? {
            bail!("{section} ends too soon: is DIMENSION right, or the file cut short?");
        }
        let mut fields = Fields::new(&self.line[self.taken..]);
        let word = fields.next().unwrap_or_default();
        self.taken = self.line.len() - fields.rest().len();
        Ok(word)
    }
}
