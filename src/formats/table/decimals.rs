//! Numbers as spreadsheets write them: `1.5`, `1,5`, `1.234,5` or `1 234.5`.

use std::borrow::Cow;

use super::titles::cost_title;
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
                "the cost {} does not fit the decimal mark `{mark}` of this table; --decimal sets it",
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
                "the cost {} may have decimals or thousands: give --decimal point or --decimal comma",
                Shown(cell)
            ),
        }
    }

    pub(super) fn note(&self) -> Option<&'static str> {
        match (self.mark.filter(|_| !self.is_given)?, self.has_groups) {
            (',', false) => Some("read the costs with a decimal comma; --decimal sets the mark"),
            (',', true) => Some(
                "read the costs with a decimal comma, and points between thousands; --decimal sets the mark",
            ),
            (_, true) => {
                Some("read the costs with commas between thousands; --decimal sets the mark")
            }
            (_, false) => None,
        }
    }
}

fn other_mark(mark: char) -> char {
    if mark == ',' { '.' } else { ',' }
}

/// Under either mark.
pub(super) fn is_number(cell: &str) -> bool {
    respelled(cell, '.').is_some() || respelled(cell, ',').is_some()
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

/// The weight in a NetworkX dictionary such as `{'weight': 2.5}`. Any other cell is its own value.
#[inline]
pub(super) fn in_dictionary(cell: &str) -> Result<&str> {
    let Some(inside) = cell.strip_prefix('{').and_then(|cell| cell.strip_suffix('}')) else {
        return Ok(cell);
    };
    let entries = || {
        inside
            .split(',')
            .filter_map(|entry| entry.split_once(':'))
            .map(|(key, value)| (key.trim().trim_matches('\''), value.trim()))
    };
    let key = cost_title(entries().map(|entry| entry.0))?;
    Ok(entries().find(|entry| Some(entry.0) == key).map_or("", |entry| entry.1))
}
