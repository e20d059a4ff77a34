//! The names that pandas and R give to rows and columns that have none.

use super::cells::Row;
use super::decimals::is_number;
use super::evidence::{counts_rows, has_only_numbers, has_only_words, is_key};
use super::titles::{Role, is_index_title, role, usual_ends};

/// The header with each title above its column: R writes none above its row names.
pub(super) fn aligned(header: &Row, data: &[Row], delimiter: char) -> Row {
    if lacks_index_title(header, data, delimiter) { header.shifted() } else { header.clone() }
}

/// A cell too many in each row may also be a cost with no title, or one split at its decimal comma.
pub(super) fn lacks_index_title(header: &Row, data: &[Row], delimiter: char) -> bool {
    let is_quoted = header.opens_with_quote && data.iter().all(|row| row.opens_with_quote);
    let has_row_names = if usual_ends(header).is_none() && is_quoted {
        is_key(data, 0) && !header.cells().any(|title| role(title) == Some(Role::Identifier))
            || counts_rows(data, 0)
    } else if is_quoted {
        is_key(data, 0) && has_only_numbers(data, 0)
    } else {
        counts_rows(data, 0)
            && (has_only_words(data, 1) && has_only_words(data, 2)
                || delimiter != ',' && header.len() > 2)
    };
    !data.is_empty()
        && !header.cells().any(is_number)
        && data.iter().all(|row| row.len() == header.len() + 1)
        && data.iter().any(|row| row.width() > header.len())
        && has_row_names
}

pub(super) fn has_index(header: &Row, data: &[Row]) -> bool {
    let title = header.cell(0);
    let is_filled = data.iter().all(|row| !row.cell(0).is_empty());
    is_filled
        && (title.is_empty() || is_index_title(title) && header.width() > 2 && counts_rows(data, 0))
}

/// No arc has an empty first cell where the others have a node.
pub(super) fn heads_index(row: &Row, below: &[Row]) -> bool {
    row.cell(0).is_empty()
        && row.filled().count() + 1 == row.width()
        && !below.is_empty()
        && below.iter().all(|other| !other.cell(0).is_empty() && other.len() == row.len())
}

/// `0,1,2`, which pandas writes above columns that have no names.
pub(super) fn numbers_columns(row: &Row) -> bool {
    row.filled().count() > 1
        && row.filled().zip(0..).all(|(cell, number)| cell.parse() == Ok(number))
}

pub(super) fn is_numbered_header(row: &Row, below: &[Row]) -> bool {
    let is_above_names = has_only_words(below, 0) && has_only_words(below, 1);
    numbers_columns(row) && (is_above_names || heads_index(row, below))
}
