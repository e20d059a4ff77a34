//! The words, strings and brackets of a GML file.

use quick_xml::escape::resolve_predefined_entity;

use crate::formats::error::{Place, Result, bail};
use crate::formats::limits::MAX_LINE;
use crate::formats::source::Source;
use crate::formats::words::{is_blank, length_until, skip_while};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Word,
    Quoted,
}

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

    pub(super) fn line_number(&self) -> u64 {
        self.source.line()
    }

    /// The next token, whose text goes to `text`; `None` at the end of the input.
    pub(super) fn next(&mut self, text: &mut String) -> Result<Option<Token>> {
        text.clear();
        let rest = loop {
            let rest = skip_while(&self.line[self.taken..], is_blank);
            if !rest.is_empty() && !rest.starts_with('#') {
                break rest;
            }
            if !self.next_line()? {
                return Ok(None);
            }
        };
        let (token, length) = match rest.as_bytes()[0] {
            b'[' => (Token::Open, 1),
            b']' => (Token::Close, 1),
            b'"' => (Token::Quoted, 1),
            _ => (Token::Word, length_until(rest, |c| is_blank(c) || matches!(c, '[' | ']' | '"'))),
        };
        self.taken = self.line.len() - rest.len() + length;
        match token {
            Token::Quoted => self.string(text)?,
            _ => text.push_str(&rest[..length]),
        }
        Ok(Some(token))
    }

    fn next_line(&mut self) -> Result<bool> {
        let Some((_, line)) = self.source.next_line()? else { return Ok(false) };
        line.clone_into(&mut self.line);
        self.taken = 0;
        Ok(true)
    }

    fn string(&mut self, text: &mut String) -> Result<()> {
        let place = Place::Line(self.line_number());
        loop {
            let rest = &self.line[self.taken..];
            let end = rest.find('"');
            unescape(&rest[..end.unwrap_or(rest.len())], text);
            if let Some(end) = end {
                self.taken += end + 1;
                return Ok(());
            }
            text.push('\n');
            if text.len() > MAX_LINE || !self.next_line()? {
                bail!(at place, "a quote opens on this line and is never closed");
            }
        }
    }
}

/// An `&` that starts no entity of XML's stands for itself.
fn unescape(raw: &str, text: &mut String) {
    let mut pieces = raw.split('&');
    text.extend(pieces.next());
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((character, rest)) => text.extend([character].into_iter().chain(rest.chars())),
            None => text.extend(["&", piece]),
        }
    }
}

fn entity(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return resolve_predefined_entity(name)?.chars().next();
    };
    let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
