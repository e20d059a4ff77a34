//! Numbers as spreadsheets write them: `1.5`, `1,5`, `1.234,5` or `1 234.5`.

use std::borrow::Cow;

use crate::formats::costs::{is_infinite, is_missing};
use crate::formats::error::{Result, Shown, bail};
use crate::problem::Cost;

/// These part thousands under either decimal mark.
const SPACERS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// The decimal mark of a column. One column never has two.
pub(super) struct Decimals {
    mark: Option<char>,
    is_given: bool,
    delimiter: char,
    has_groups: bool,
}

impl Decimals {
    pub(super) fn new<'a>(
        comma: Option<bool>,
        delimiter: char,
        mut sample: impl Iterator<Item = &'a str>,
    ) -> Self {
        let given = comma.map(|comma| if comma { ',' } else { '.' });
        let mark = given.or_else(|| sample.find_map(telling_mark));
        Self { mark, is_given: given.is_some(), delimiter, has_groups: false }
    }

    /// Numbers below 1000, such as degrees, have no mark but the decimal one.
    pub(super) fn learn_from_small<'a>(&mut self, sample: impl Iterator<Item = &'a str>) {
        self.mark =
            self.mark.or_else(|| sample.flat_map(str::chars).find(|c| matches!(c, '.' | ',')));
    }

    /// The number with a decimal point and no groups. What is no number comes back as it is.
    #[inline]
    pub(super) fn plain<'a>(&mut self, cell: &'a str) -> Result<Cow<'a, str>> {
        let is_plain = |byte: u8| {
            byte.is_ascii_digit() || byte == b'-' || byte == b'.' && self.mark == Some('.')
        };
        if cell.bytes().all(is_plain) || !is_number(cell) {
            return Ok(cell.into());
        }
        if self.mark.is_none() && cell.contains([',', '.']) {
            self.mark = Some(telling_mark(cell).map_or_else(|| self.customary_mark(cell), Ok)?);
        }
        let mark = self.mark.unwrap_or('.');
        let Some(plain) = respelled(cell, mark) else {
            bail!(
                "the number {} does not fit the decimal mark `{mark}` of this table; --decimal sets it",
                Shown(cell)
            );
        };
        self.has_groups |= cell.contains(other_mark(mark));
        Ok(plain.into())
    }

    /// For a number like `1,234`, when no other number tells.
    fn customary_mark(&self, cell: &str) -> Result<char> {
        match (cell.contains(','), self.delimiter == ';') {
            (true, true) => Ok(','),
            (false, false) => Ok('.'),
            _ => bail!(
                "the number {} may have decimals or thousands: give --decimal point or --decimal comma",
                Shown(cell)
            ),
        }
    }

    /// `what` is what the numbers are.
    pub(super) fn note(&self, what: &str) -> Option<String> {
        let how = match (self.mark.filter(|_| !self.is_given)?, self.has_groups) {
            (',', false) => "a decimal comma",
            (',', true) => "a decimal comma, and points between thousands",
            (_, true) => "commas between thousands",
            (_, false) => return None,
        };
        Some(format!("read the {what} with {how}; --decimal sets the mark"))
    }
}

fn other_mark(mark: char) -> char {
    if mark == ',' { '.' } else { ',' }
}

/// Under either mark.
pub(super) fn is_number(cell: &str) -> bool {
    respelled(cell, '.').is_some() || respelled(cell, ',').is_some()
}

/// A number, or a word that stands in the place of one.
pub(super) fn is_value(cell: &str) -> bool {
    is_number(cell) || is_missing(cell) || is_infinite(cell)
}

pub(super) fn is_zero(cell: &str) -> bool {
    cell.replace(',', ".").parse() == Ok(Cost::default())
}

/// The mark, if the number makes sense under only one.
fn telling_mark(cell: &str) -> Option<char> {
    match (respelled(cell, '.'), respelled(cell, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}

fn respelled(cell: &str, mark: char) -> Option<String> {
    let cell = cell.replace('−', "-");
    let unsigned = cell.trim_start_matches(['-', '+']);
    let (whole, fraction) =
        unsigned.split_once(mark).map_or((unsigned, None), |(w, f)| (w, Some(f)));
    let groups: Vec<_> = whole.split(|c| c == other_mark(mark) || SPACERS.contains(&c)).collect();
    if let [first, others @ ..] = &groups[..]
        && !others.is_empty()
    {
        let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
        if !(1..=3).contains(&first.len()) || first.starts_with('0') || !others.iter().all(is_group)
        {
            return None;
        }
    }
    let mut plain = cell[..cell.len() - unsigned.len()].to_owned() + &groups.concat();
    plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    plain.parse::<Cost>().is_ok().then_some(plain)
}
