//! The words of a line, quoted or bare, and the numbers that they spell.

use std::borrow::Cow;

use super::error::{Result, Shown, bail};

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
    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<Word<'a>>> {
        let rest = self.0.trim_start_matches(is_blank);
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

/// White space, and the marks that joining files or ending them under DOS leaves behind.
#[inline]
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\x1A')
}

#[inline]
fn bare_length(text: &str) -> usize {
    let plain = text.bytes().take_while(|&byte| byte > b'#' && byte.is_ascii()).count();
    plain + text[plain..].find(|c| c == '#' || is_blank(c)).unwrap_or(text.len() - plain)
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

pub(super) fn coordinate(word: &str) -> Result<f64> {
    match word.parse::<f64>() {
        Ok(number) if number.abs() <= 1e100 => Ok(number),
        _ => bail!("a coordinate must be a number within ±1e100, not {}", Shown(word)),
    }
}
