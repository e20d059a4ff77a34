//! Signs of a misreading that show only once the whole table is in.

use rustc_hash::FxHashMap;

use super::cells::BLANKS;
use super::decimals::is_number;
use super::evidence::hides_an_index;
use super::header::Top;
use super::index::numbers_columns;
use crate::formats::costs::is_missing;
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail, listed};
use crate::formats::words::is_blank;

/// Larger tables come from programs, which make no slips of case.
const MOST_NAMES_COMPARED: usize = 100_000;

/// The first of `rows` rows was read as an arc, but may be a header or a pair of counts.
pub(super) fn about_first_row(
    top: &Top,
    rows: u64,
    delimiter: char,
    draft: &mut Draft,
) -> Result<()> {
    let Some(first) = top.data.first().filter(|_| !top.has_index) else { return Ok(()) };
    let (line, cells) = (first.line, listed(first.filled()));
    let names = draft.builder.names.list();
    let is_alone = |node: usize| {
        !draft.builder.arcs.iter().skip(1).any(|arc| arc.0.index() == node || arc.1.index() == node)
    };
    let is_wordy = !is_number(first.cell(0)) && !is_number(first.cell(2));
    let is_only_word = || names.iter().skip(1).all(|name| name.parse::<u64>().is_ok());
    if let (2, Ok(nodes), Ok(arcs)) =
        (first.width(), first.cell(0).parse::<u64>(), first.cell(1).parse::<u64>())
        && arcs == rows - 1
        && names.iter().skip(2).all(|name| name.parse().is_ok_and(|number: u64| number <= nodes))
    {
        if arcs > nodes && is_alone(1) {
            bail!(at Place::Line(line), "{cells} may be an arc, or the numbers of nodes and arcs: give --no-header or --skip {line}");
        }
        draft.note(format!(
            "read line {line} ({cells}) as an arc; if it counts nodes and arcs, give --skip {line}"
        ));
    } else if rows > 1 && is_wordy && is_alone(0) && (is_only_word() || is_alone(1)) {
        draft.note(format!("read line {line} ({cells}) as an arc; if it is a header or a title, give --header or --skip {line}"));
    } else if rows > 1
        && numbers_columns(first)
        && if delimiter == BLANKS {
            is_alone(0) && is_alone(1)
        } else {
            first.width() > 2 || is_alone(0)
        }
    {
        draft.note(format!(
            "read line {line} ({cells}) as an arc; if pandas wrote it as a header, give --header"
        ));
    }
    if hides_an_index(top.data) {
        draft.note("read the first column as nodes; if it counts the rows, give --from 2 --to 3 and --cost");
    }
    Ok(())
}

/// Names that are most likely slips.
pub(super) fn about_names(draft: &Draft) -> Vec<String> {
    let mut names = draft.builder.names.list().iter().take(MOST_NAMES_COMPARED);
    let gap = names.find(|name| is_missing(name)).map(|name| {
        format!(
            "{} is read as a node; only under a title like `parent` does it mean none",
            Shown(name)
        )
    });
    twin_names(draft).into_iter().chain(gap).collect()
}

/// `Hub` and `hub`, `a` and `a `, `7` and `7.0`, or two spellings of an accent are two nodes, which is seldom meant.
fn twin_names(draft: &Draft) -> Option<String> {
    let names = || draft.builder.names.list().iter().take(MOST_NAMES_COMPARED);
    let is_accent = |character| ('\u{300}'..='\u{36F}').contains(&character);
    let has_loose_accents = names().any(|name| name.contains(is_accent));
    let mut seen = FxHashMap::default();
    let twins = names().find_map(|name| {
        let (bare, mut key) = (name.trim_matches(is_blank), String::new());
        for character in bare.strip_suffix(".0").unwrap_or(bare).trim_start_matches('0').chars() {
            match character {
                _ if is_blank(character) => key.extend((!key.ends_with(' ')).then_some(' ')),
                _ if is_accent(character) => key.pop().into_iter().for_each(|_| key.push('?')),
                'À'..='ſ' if has_loose_accents => key.push('?'),
                _ => key.extend(character.to_lowercase()),
            }
        }
        Some((seen.insert(key, name)?, name))
    });
    twins.map(|(one, other)| {
        format!("{} and {} are read as different nodes", Shown(one), Shown(other))
    })
}
