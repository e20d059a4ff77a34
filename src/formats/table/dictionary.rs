//! The attributes that end a row of NetworkX's, such as `{'weight': 2.5, 'colour': 'red'}`.

use super::titles::cost_title;
use crate::formats::error::Result;

pub(super) fn is_dictionary(cell: &str) -> bool {
    cell.starts_with('{') && cell.ends_with('}')
}

/// Keys and values; nothing if the cell is no dictionary.
pub(super) fn entries(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    let inside = cell.strip_prefix('{').and_then(|cell| cell.strip_suffix('}'));
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    let ends_entry = move |character| {
        match (character, quote) {
            _ if std::mem::take(&mut is_escaped) => {}
            ('\\', _) => is_escaped = true,
            (_, Some(open)) => quote = Some(open).filter(|&open| open != character),
            ('\'' | '"', None) => quote = Some(character),
            ('(' | '[' | '{', None) => depth += 1,
            (')' | ']' | '}', None) => depth = depth.saturating_sub(1),
            _ => return character == ',' && depth == 0,
        }
        false
    };
    let pairs =
        inside.unwrap_or_default().split(ends_entry).filter_map(|entry| entry.split_once(':'));
    pairs.map(|(key, value)| (key.trim().trim_matches(['\'', '"']), python_number(value.trim())))
}

/// The value under this key, or else under the usual name of a cost; empty if there is none.
pub(super) fn cost<'a>(cell: &'a str, key: Option<&str>) -> Result<&'a str> {
    let key = if key.is_some() { key } else { cost_title(entries(cell).map(|entry| entry.0))? };
    Ok(entries(cell).find(|entry| Some(entry.0) == key).map_or("", |entry| entry.1))
}

/// The number in what Python prints for one: `np.float64(4.5)`, `Decimal('4.5')` or `'4.5'`.
pub(in crate::formats) fn python_number(value: &str) -> &str {
    let Some((kind, inside)) = value.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return value.trim_matches('\'');
    };
    let is_number = ["np.", "numpy.", "Decimal"].iter().any(|start| kind.starts_with(start));
    if is_number { inside.trim_matches('\'') } else { value }
}
