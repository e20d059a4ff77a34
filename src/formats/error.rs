//! What is wrong with an input, and where.

use std::{fmt, io};

/// Why an input cannot be read. It displays as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    origin: String,
    line: Option<u64>,
    cause: String,
}

impl ReadError {
    /// The line at fault, counted from 1, unless the fault lies with the input as a whole.
    pub fn line(&self) -> Option<u64> {
        self.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}:{line}: {}", self.origin, self.cause),
            None => write!(out, "{}: {}", self.origin, self.cause),
        }
    }
}

impl std::error::Error for ReadError {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// The line that was read last.
    Current,
    Line(u64),
    /// The input as a whole.
    Whole,
    /// A statement added by the options.
    Added(usize),
}

/// A [`ReadError`] as a parser raises it, not knowing the name of its file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub(super) struct Fault {
    place: Place,
    cause: Box<str>,
}

pub(super) type Result<T, E = Fault> = std::result::Result<T, E>;

/// Returns a [`Fault`], on the current line unless `at PLACE,` comes first.
macro_rules! bail {
    (at $place:expr, $($message:tt)+) => {
        return Err($crate::formats::error::Fault::from(format!($($message)+)).at($place))
    };
    ($($message:tt)+) => {
        return Err($crate::formats::error::Fault::from(format!($($message)+)))
    };
}
pub(super) use bail;

impl Fault {
    /// Places a fault that has no place of its own yet.
    pub(super) fn at(mut self, place: Place) -> Self {
        if self.place == Place::Current {
            self.place = place;
        }
        self
    }

    /// Adds a hint to the cause.
    #[cold]
    pub(super) fn and(self, hint: &str) -> Self {
        Self { cause: format!("{}; {hint}", self.cause).into(), ..self }
    }

    pub(super) fn locate(self, file: &str, current_line: u64, added: &[String]) -> ReadError {
        let (origin, line) = match self.place {
            Place::Current => (file.to_owned(), Some(current_line).filter(|&line| line > 0)),
            Place::Line(line) => (file.to_owned(), Some(line)),
            Place::Whole => (file.to_owned(), None),
            Place::Added(index) => (format!("--with {}", Shown(&added[index])), None),
        };
        ReadError { origin, line, cause: self.cause.into() }
    }
}

impl From<String> for Fault {
    #[cold]
    fn from(cause: String) -> Self {
        Self { place: Place::Current, cause: cause.into() }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

/// A fault keeps its place on the way through another crate's parser.
impl From<&io::Error> for Fault {
    fn from(error: &io::Error) -> Self {
        let ours = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>());
        ours.cloned()
            .unwrap_or_else(|| Self::from(format!("cannot read: {error}")).at(Place::Whole))
    }
}

/// A piece of the input in a message: quoted, cut short, and safe for a terminal.
pub(super) struct Shown<'a>(pub(super) &'a str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        write!(out, "`")?;
        for character in characters.by_ref().take(60) {
            if character.is_control() {
                write!(out, "{}", character.escape_debug())?;
            } else {
                write!(out, "{character}")?;
            }
        }
        write!(out, "{}`", if characters.next().is_some() { "…" } else { "" })
    }
}

/// The first few of some pieces of the input.
pub(super) fn listed<'a>(pieces: impl IntoIterator<Item = &'a str>) -> String {
    let mut pieces = pieces.into_iter();
    let shown: Vec<_> = pieces.by_ref().take(12).map(|piece| Shown(piece).to_string()).collect();
    shown.join(", ") + if pieces.next().is_some() { ", …" } else { "" }
}
