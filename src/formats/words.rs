//! The words of a line, quoted or bare, and the numbers that they spell.

use std::borrow::Cow;

use super::error::{Result, Shown, bail};
use crate::graph::Node;
use crate::problem::{Decimal, ParseCostError};

/// A word of a `.tree` statement.
#[derive(Clone, Debug)]
pub(super) struct Word<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) quoted: bool,
}

/// What is left of a `.tree` line.
pub(super) struct Words<'a>(pub(super) &'a str);

impl<'a> Words<'a> {
    /// The next word, unless the line ends or a comment starts.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Option<Word<'a>>> {
        let rest = skip_while(self.0, is_blank);
        match rest.as_bytes().first() {
            None | Some(b'#') => Ok(None),
            Some(b'"') => self.quoted(rest).map(Some),
            Some(_) => {
                let text;
                (text, self.0) = rest.split_at(bare_length(rest));
                Ok(Some(Word { text: text.into(), quoted: false }))
            }
        }
    }

    /// Between two quoted pieces, `\n` and `\r` stand for line ends.
    fn quoted(&mut self, mut rest: &'a str) -> Result<Word<'a>> {
        let mut text = Cow::Borrowed("");
        loop {
            let Some((piece, after)) = unquote(rest, '"') else {
                bail!("the quote that opens {} is never closed", Shown(rest));
            };
            text += piece;
            match after.as_bytes() {
                [b'\\', b'n', b'"', ..] => text += "\n",
                [b'\\', b'r', b'"', ..] => text += "\r",
                _ if bare_length(after) == 0 => {
                    self.0 = after;
                    return Ok(Word { text, quoted: true });
                }
                _ => bail!(
                    "{} follows a closing quote; write a quote inside a name twice",
                    Shown(&after[..bare_length(after)])
                ),
            }
            rest = &after[2..];
        }
    }
}

/// What is left of a line in a format with no quotes.
pub(super) struct Fields<'a>(&'a str);

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let rest = skip_while(self.0, is_blank);
        let field;
        (field, self.0) = rest.split_at(length_until(rest, is_blank));
        Some(field).filter(|field| !field.is_empty())
    }
}

impl<'a> Fields<'a> {
    pub(super) fn new(line: &'a str) -> Self {
        Self(line)
    }

    pub(super) fn rest(&self) -> &'a str {
        self.0
    }

    pub(super) fn word(&mut self, what: &str) -> Result<&'a str> {
        self.next().ok_or_else(|| format!("{what} is missing").into())
    }

    pub(super) fn node(&mut self, order: u64) -> Result<Node> {
        numbered_node(self.word("a node")?, order)
    }

    pub(super) fn close(mut self) -> Result<()> {
        self.next().map_or(Ok(()), |extra| bail!("{} is a word too many", Shown(extra)))
    }
}

/// White space, and the marks that joining files or ending them under DOS leaves behind.
#[inline]
pub(super) fn is_blank(character: char) -> bool {
    !character.is_ascii_graphic()
        && (character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\x1A'))
}

/// How many bytes come before the first character that `stops`. ASCII needs no decoding, which
/// matters on ten million lines.
#[inline(always)]
pub(super) fn length_until(text: &str, stops: impl Fn(char) -> bool) -> usize {
    match text.bytes().position(|byte| !byte.is_ascii() || stops(byte.into())) {
        Some(length) if text.as_bytes()[length].is_ascii() => length,
        Some(_) => text.find(stops).unwrap_or(text.len()),
        None => text.len(),
    }
}

#[inline(always)]
pub(super) fn skip_while(text: &str, skips: impl Fn(char) -> bool) -> &str {
    &text[length_until(text, |character| !skips(character))..]
}

#[inline(always)]
fn bare_length(text: &str) -> usize {
    length_until(text, |character| character == '#' || is_blank(character))
}

/// Whether a name reads back as itself without quotes.
pub(super) fn is_bare(name: &str) -> bool {
    !matches!(name, "" | "*") && bare_length(name) == name.len() && !name.contains('"')
}

/// The text inside the quotes that open `text`, where a doubled quote stands for one, and what
/// follows them. `None` if they are never closed.
pub(super) fn unquote(text: &str, quote: char) -> Option<(Cow<'_, str>, &str)> {
    let mut rest = text.strip_prefix(quote)?;
    let mut inside = Cow::Borrowed("");
    loop {
        let (piece, after) = rest.split_once(quote)?;
        inside += piece;
        let Some(more) = after.strip_prefix(quote) else {
            return Some((inside, after));
        };
        inside.to_mut().push(quote);
        rest = more;
    }
}

/// A whole number, 0 or more. `what` names it in the message.
pub(super) fn whole_number(word: &str, what: &str) -> Result<u64> {
    match word.parse() {
        Ok(number) => Ok(number),
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => {
            bail!("{what} is too large: {} is past the limit of 64 bits", Shown(word))
        }
        Err(_) => bail!("{what} must be a whole number, 0 or more, not {}", Shown(word)),
    }
}

/// A demand, a capacity or a price. Rounding one could change what is allowed, so none is rounded.
pub(super) fn amount(word: &str, what: &str) -> Result<Decimal> {
    let largest = Decimal::from_whole(u64::MAX);
    match Decimal::parse_rounding(word) {
        Ok((amount, false)) if (Decimal::default()..=largest).contains(&amount) => Ok(amount),
        parsed if parsed.map_or_else(|e| e == ParseCostError::TooLarge, |p| p.0 > largest) => {
            bail!("{what} is too large: {} is past the limit of 64 bits", Shown(word))
        }
        _ => {
            bail!("{what} must be a number, 0 or more, with up to 6 decimals, not {}", Shown(word))
        }
    }
}

/// A node of a file whose nodes are `1` to `order`, and the first to be declared.
pub(super) fn numbered_node(word: &str, order: u64) -> Result<Node> {
    match word.parse::<u64>() {
        Ok(number) if (1..=order).contains(&number) => Ok(Node::new(number as usize - 1)),
        _ => bail!("expected a node from 1 to {order}, not {}", Shown(word)),
    }
}

pub(super) fn coordinate(word: &str) -> Result<f64> {
    match word.parse::<f64>() {
        Ok(number) if number.abs() <= 1e100 => Ok(number),
        _ => bail!("a coordinate must be a number within ±1e100, not {}", Shown(word)),
    }
}

/// `1 tree`, `2 trees`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
