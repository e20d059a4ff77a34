//! From text to tokens, one token ahead.

use std::fmt;

use super::ParseError;

const SYMBOLS: [&str; 12] = [",", "::", ":", "..", ";", "=", "(", ")", "[", "]", "{", "}"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name, a keyword or a symbol.
    Word(&'a str),
    Int(i64),
    Float(f64),
    Text,
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => write!(out, "`{word}`"),
            Self::Int(value) => write!(out, "`{value}`"),
            Self::Float(value) => write!(out, "`{value:?}`"),
            Self::Text => write!(out, "a string"),
            Self::End => write!(out, "the end of the file"),
        }
    }
}

pub(super) struct Lexer<'a> {
    pub(super) next: Token<'a>,
    /// The line of `next`; at the end of the file, that of the last token.
    pub(super) line: usize,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, ParseError> {
        let mut lexer =
            Self { next: Token::End, line: 1, rest: text.trim_start_matches('\u{feff}') };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> ParseError {
        ParseError { line: self.line, cause: cause.into() }
    }

    pub(super) fn expected(&self, wanted: &str) -> ParseError {
        self.error(format!("expected {wanted}, found {}", self.next))
    }

    /// Takes this keyword or symbol if it comes next.
    pub(super) fn accept(&mut self, word: &str) -> Result<bool, ParseError> {
        let found = self.next == Token::Word(word);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<(), ParseError> {
        if self.accept(word)? { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// `wanted` says, for a message, what the name stands for.
    pub(super) fn name(&mut self, wanted: &str) -> Result<&'a str, ParseError> {
        match self.next {
            Token::Word(word) if word.starts_with(starts_name) => self.advance().map(|()| word),
            _ => Err(self.expected(wanted)),
        }
    }

    pub(super) fn int(&mut self) -> Result<i64, ParseError> {
        let Token::Int(value) = self.next else { return Err(self.expected("an integer")) };
        self.advance().map(|()| value)
    }

    pub(super) fn advance(&mut self) -> Result<(), ParseError> {
        let lines = self.skip_blanks();
        let Some(first) = self.rest.chars().next() else {
            self.next = Token::End;
            return Ok(());
        };
        self.line += lines;
        self.next = match first {
            '0'..='9' | '-' | '+' => self.number()?,
            '"' => self.text()?,
            _ if starts_name(first) => match self.take(word_len(self.rest)) {
                "infinity" => Token::Int(i64::MAX),
                word => Token::Word(word),
            },
            _ => match SYMBOLS.iter().find(|&symbol| self.rest.starts_with(symbol)) {
                Some(symbol) => Token::Word(self.take(symbol.len())),
                None => return Err(self.error(format!("unexpected character {first:?}"))),
            },
        };
        Ok(())
    }

    /// Returns the number of lines passed.
    fn skip_blanks(&mut self) -> usize {
        let (mut lines, mut in_comment) = (0, false);
        let blanks = self.rest.bytes().take_while(|&byte| {
            lines += usize::from(byte == b'\n');
            in_comment = byte == b'%' || in_comment && byte != b'\n';
            in_comment || byte.is_ascii_whitespace()
        });
        self.take(blanks.count());
        lines
    }

    fn take(&mut self, len: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(len);
        taken
    }

    fn text(&mut self) -> Result<Token<'a>, ParseError> {
        let mut escaped = false;
        for (position, byte) in self.rest.bytes().enumerate().skip(1) {
            if byte == b'\n' {
                break;
            }
            if byte == b'"' && !escaped {
                self.take(position + 1);
                return Ok(Token::Text);
            }
            escaped = byte == b'\\' && !escaped;
        }
        Err(self.error("a string is not closed"))
    }

    fn number(&mut self) -> Result<Token<'a>, ParseError> {
        let text = self.take(number_len(self.rest));
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let (digits, radix) = match text.strip_prefix(['-', '+']).unwrap_or(text) {
            "infinity" => return Ok(Token::Int(sign * i64::MAX)),
            unsigned if unsigned.starts_with("0x") => (&unsigned[2..], 16),
            unsigned if unsigned.starts_with("0o") => (&unsigned[2..], 8),
            unsigned => (unsigned, 10),
        };
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            let float = text.parse().map(Token::Float);
            return float.map_err(|_| self.error(format!("`{text}` is not a number")));
        }
        let magnitude = i128::from_str_radix(digits, radix).ok();
        let value = magnitude.and_then(|magnitude| (i128::from(sign) * magnitude).try_into().ok());
        value.map(Token::Int).ok_or_else(|| self.error(format!("`{text}` does not fit in 64 bits")))
    }
}

fn starts_name(first: char) -> bool {
    first.is_ascii_alphabetic() || first == '_'
}

fn word_len(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

/// A sign or digit and a word, then any fraction or signed exponent. `..` is no part of it.
fn number_len(text: &str) -> usize {
    let mut len = 1 + word_len(&text[1..]);
    loop {
        match text.as_bytes()[len - 1..] {
            [_, b'.', b'0'..=b'9', ..] | [b'e' | b'E', b'-' | b'+', ..] => {
                len += 1 + word_len(&text[len + 1..]);
            }
            _ => return len,
        }
    }
}
