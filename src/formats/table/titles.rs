//! The usual names of columns.

use super::cells::Row;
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

/// Pairing titles takes quadratic time.
const MOST_PAIRED: usize = 256;
/// `start_date` and `end_date`, or `x1` and `x2`, are no nodes.
const MEASURES: [&str; 24] = [
    "x",
    "y",
    "z",
    "lat",
    "lon",
    "lng",
    "long",
    "latitude",
    "longitude",
    "date",
    "time",
    "datetime",
    "timestamp",
    "year",
    "month",
    "day",
    "at",
    "type",
    "label",
    "port",
    "level",
    "depth",
    "value",
    "count",
];
const ROW_IDS: [&str; 12] = [
    "id", "edge", "arc", "link", "line", "cable", "pipe", "segment", "gid", "fid", "ogcfid", "row",
];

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

/// The words of a title in lower case, without a unit in brackets. `fromBus` has two.
pub(super) fn words(title: &str) -> Vec<String> {
    let (mut text, mut after_lower) = (String::new(), false);
    for character in title.chars().take_while(|c| !matches!(c, '(' | '[')) {
        if std::mem::replace(&mut after_lower, character.is_lowercase()) && character.is_uppercase()
        {
            text.push(' ');
        }
        text.extend(character.to_lowercase());
    }
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// The columns of the child and of the father, if both have a usual name.
pub(super) fn usual_ends(header: &Row) -> Option<(usize, usize)> {
    let find = |wanted: &[Role]| {
        header.cells().position(|cell| role(cell).is_some_and(|role| wanted.contains(&role)))
    };
    let father = find(&[Role::Father, Role::Parent])?;
    Some((find(&[Role::Child]).or_else(|| find(&[Role::Identifier]))?, father))
}

/// The end that the first or the last word of a title names, and what it is an end of.
pub(super) fn worded_end(title: &str) -> Option<(Role, String)> {
    let mut words = words(title);
    let end = |word: &String| {
        role(word).filter(|role| word.len() > 1 && !matches!(role, Role::Identifier | Role::Cost))
    };
    let (index, role) = [0, words.len().checked_sub(1)?]
        .into_iter()
        .find_map(|index| Some((index, end(&words[index])?)))?;
    words.remove(index);
    let noun = words.concat();
    let is_measure =
        words.iter().any(|word| MEASURES.contains(&word.as_str())) || is_cost_title(title);
    (noun.len() > 1 && !noun.starts_with(char::is_numeric) && !is_measure).then_some((role, noun))
}

/// Pairs of a child's column and a father's, such as `from_bus` and `to_bus`, or `task` and
/// `parent_task`.
pub(super) fn worded_pairs(header: &Row) -> Vec<(usize, usize)> {
    let titles = || header.cells().take(MOST_PAIRED).enumerate();
    let ends = || titles().filter_map(|(column, title)| Some((column, worded_end(title)?)));
    let (children, fathers): (Vec<_>, Vec<_>) = ends().partition(|end| end.1.0 == Role::Child);
    let mut pairs = Vec::new();
    for (father, (role, noun)) in &fathers {
        let child = children.iter().find(|child| child.1.1 == *noun).map(|child| child.0);
        let itself =
            || titles().position(|title| *role == Role::Parent && words(title.1).concat() == *noun);
        pairs.extend(child.or_else(itself).map(|child| (child, *father)));
    }
    match (&children[..], &fathers[..]) {
        ([child], [father]) if pairs.is_empty() => vec![(child.0, father.0)],
        _ => pairs,
    }
}

/// Pairs such as `site_a` and `site_b`, or `bus0` and `bus1`, where no third of the kind follows.
pub(super) fn numbered_pairs(header: &Row) -> Vec<(usize, usize)> {
    let titles: Vec<_> =
        header.cells().take(MOST_PAIRED).map(|title| words(title).concat()).collect();
    let mut pairs = Vec::new();
    for (first, title) in titles.iter().enumerate() {
        for [one, two, three] in [["0", "1", "2"], ["1", "2", "3"], ["a", "b", "c"]] {
            let is_noun =
                |noun: &&str| noun.len() > 1 && !MEASURES.contains(noun) && !is_cost_title(noun);
            let Some(noun) = title.strip_suffix(one).filter(is_noun) else { continue };
            let find = |end| titles.iter().position(|other| other.strip_prefix(noun) == Some(end));
            let has_third = find(three).is_some() || one == "1" && find("0").is_some();
            pairs.extend(find(two).filter(|_| !has_third).map(|second| (first, second)));
        }
    }
    pairs
}

/// What pandas and R call their row names once they have read them back.
pub(super) fn is_index_title(title: &str) -> bool {
    ["Unnamed: 0", "index", "X", "...1"].contains(&title)
}

/// How surely a title names the ids of rows; the lower the surer.
pub(super) fn row_id_rank(title: &str) -> Option<usize> {
    let title = words(title).concat();
    let noun = ["id", "no", "name"].iter().find_map(|end| title.strip_suffix(end));
    let rank = ROW_IDS.iter().position(|&usual| usual == title || Some(usual) == noun);
    rank.or((title == "name").then_some(ROW_IDS.len()))
}

pub(in crate::formats) fn is_cost_title(title: &str) -> bool {
    role(title) == Some(Role::Cost)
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
    let mut found: Vec<_> = titles.filter(|title| is_cost_title(title)).collect();
    if found.iter().any(|title| title.eq_ignore_ascii_case("cost")) {
        found.retain(|title| title.eq_ignore_ascii_case("cost"));
    }
    if found.len() > 1 {
        bail!("the costs could be {}: choose with --cost", listed(found));
    }
    Ok(found.pop())
}
