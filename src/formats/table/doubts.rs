//! Signs of a misreading that show only once the whole table is in.

use rustc_hash::FxHashMap;

use super::cells::Row;
use super::decimals::is_number;
use crate::formats::draft::Draft;
use crate::formats::error::{Place, Result, Shown, bail, listed};

/// Larger tables come from programs, which make no slips of case.
const MOST_NAMES_COMPARED: usize = 100_000;

/// The first of `rows` rows was read as an arc, but may be a header or a pair of counts.
pub(super) fn about_first_row(first: &Row, rows: u64, draft: &mut Draft) -> Result<()> {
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
    }
    Ok(())
}

/// `Hub` and `hub`, `7` and `7.0`, or two spellings of an accent are two nodes, which is seldom meant.
pub(super) fn about_twin_names(draft: &mut Draft) {
    let names = || draft.builder.names.list().iter().take(MOST_NAMES_COMPARED);
    let is_accent = |character| ('\u{300}'..='\u{36F}').contains(&character);
    let has_loose_accents = names().any(|name| name.contains(is_accent));
    let mut seen = FxHashMap::default();
    let twins = names().find_map(|name| {
        let mut key = String::new();
        for character in name.strip_suffix(".0").unwrap_or(name).trim_start_matches('0').chars() {
            match character {
                _ if is_accent(character) => key.pop().into_iter().for_each(|_| key.push('?')),
                'À'..='ſ' if has_loose_accents => key.push('?'),
                _ => key.extend(character.to_lowercase()),
            }
        }
        Some((seen.insert(key, name)?, name))
    });
    if let Some((one, other)) = twins {
        draft.note(format!("{} and {} are read as different nodes", Shown(one), Shown(other)));
    }
}
