//! The usual names of columns.

use crate::formats::error::{Result, bail, listed};

const CHILDREN: [&str; 16] = [
    "from", "source", "src", "child", "origin", "start", "tail", "u", "node1", "nodea", "id1",
    "vertex1", "v1", "employee", "von", "son",
];
const FATHERS: [&str; 14] = [
    "to",
    "target",
    "dst",
    "dest",
    "destination",
    "end",
    "head",
    "v",
    "node2",
    "nodeb",
    "id2",
    "vertex2",
    "v2",
    "nach",
];
/// Under these, an empty cell marks the top of a hierarchy.
const PARENTS: [&str; 4] = ["parent", "father", "manager", "reportsto"];
const IDENTIFIERS: [&str; 4] = ["id", "node", "name", "vertex"];
const COSTS: [&str; 8] = ["cost", "weight", "length", "distance", "dist", "price", "w", "kosten"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Child,
    Father,
    Parent,
    /// The child, if no other column is.
    Identifier,
    Cost,
}

/// What a title says of its column. Case, punctuation, units and words like `id` do not count.
pub(super) fn role(title: &str) -> Option<Role> {
    let title = title.split(['(', '[']).next()?.to_lowercase();
    let words: Vec<_> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let joined = words.concat();
    let mut stem = joined.as_str();
    for _ in 0..2 {
        stem = IDENTIFIERS.iter().find_map(|word| stem.strip_suffix(word)).unwrap_or(stem);
    }
    let is_among = |names: &[&str]| {
        names.contains(&joined.as_str()) || stem.len() > 1 && names.contains(&stem)
    };
    let names_cost = |word: &&str| word.len() > 1 && COSTS.contains(&word.trim_end_matches('s'));
    match () {
        () if is_among(&CHILDREN) => Some(Role::Child),
        () if is_among(&FATHERS) => Some(Role::Father),
        () if is_among(&PARENTS) => Some(Role::Parent),
        () if stem.is_empty() && !joined.is_empty() => Some(Role::Identifier),
        () if is_among(&COSTS) || words.iter().any(names_cost) => Some(Role::Cost),
        () => None,
    }
}

/// Nodes may well be called `u`, `start` or `v1`, but hardly so.
pub(super) fn is_plainly_a_title(title: &str) -> bool {
    let is_plain = ["from", "source", "child"].iter().any(|word| title.eq_ignore_ascii_case(word));
    is_plain || title.len() > 1 && matches!(role(title), Some(Role::Parent | Role::Cost))
}

/// Which of these titles names the costs, if one does. `cost` itself wins over its synonyms.
pub(in crate::formats) fn cost_title<'a>(
    titles: impl Iterator<Item = &'a str>,
) -> Result<Option<&'a str>> {
    let mut found: Vec<_> = titles.filter(|title| role(title) == Some(Role::Cost)).collect();
    if found.iter().any(|title| title.eq_ignore_ascii_case("cost")) {
        found.retain(|title| title.eq_ignore_ascii_case("cost"));
    }
    if found.len() > 1 {
        bail!("the costs could be {}: choose with --cost", listed(found));
    }
    Ok(found.pop())
}
