//! Tells the format of an input from its first lines and its extension.

use super::Format;
use super::error::{Place, Result, bail};
use super::tree::{is_keyword, opens_a_file};
use super::words::{Fields, is_blank};

const FOR_MINIZINC: &str = "this is for MiniZinc: run a model with `minizinc --solver treesolve`, \
    and unpacked FlatZinc with `treesolve flatzinc`";

pub(super) fn detect(preview: &str, name: &str) -> Result<Format> {
    let name = name.to_ascii_lowercase();
    let extension = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.').map(|parts| parts.1);
    let by_extension = match extension.unwrap_or_default() {
        "tree" => return Ok(Format::Tree),
        "csv" | "tsv" | "tab" | "edges" | "edgelist" => Some(Format::Table),
        "tsp" | "atsp" | "hcp" | "sop" | "vrp" => Some(Format::Tsplib),
        "stp" => Some(Format::Steiner),
        "dimacs" | "col" | "clq" => Some(Format::Dimacs),
        "graphml" => Some(Format::Graphml),
        "gml" => Some(Format::Gml),
        "mtx" => Some(Format::MatrixMarket),
        "phy" | "phylip" => Some(Format::Matrix),
        "adjlist" => Some(Format::Adjacency),
        "mzn" | "dzn" | "fzn" => bail!(at Place::Whole, "{FOR_MINIZINC}"),
        _ => None,
    };
    let lines = preview.lines().map(|line| line.trim_matches(is_blank));
    let lines: Vec<_> = lines.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    if let Some(format) = by_signature(&lines).or(by_extension) {
        return Ok(format);
    }
    if looks_like_minizinc(&lines) {
        bail!(at Place::Whole, "{FOR_MINIZINC}");
    }
    if looks_like_statements(&lines) {
        return Ok(Format::Tree);
    }
    if let Some(what) = lines.first().and_then(|first| foreign_format(first)) {
        bail!(at Place::Whole, "this looks like {what}, which treesolve does not read: \
            export an edge list or GraphML, or name the format with --format");
    }
    Ok(Format::Table)
}

fn starts_with(line: &str, start: &str) -> bool {
    line.get(..start.len()).is_some_and(|prefix| prefix.eq_ignore_ascii_case(start))
}

fn by_signature(lines: &[&str]) -> Option<Format> {
    let first = lines.first()?;
    let has = |start| lines.iter().any(|line| starts_with(line, start));
    let is_tsplib =
        |line| ["NAME", "TYPE", "COMMENT", "DIMENSION"].iter().any(|key| starts_with(line, key));
    let is_problem_line = |line: &&str| {
        let words: Vec<_> = Fields::new(line).take(5).collect();
        let is_count = |word: &str| word.parse::<u64>().is_ok();
        matches!(words[..], ["p" | "P", kind, n, m] if !is_count(kind) && is_count(n) && is_count(m))
    };
    if first.starts_with('<') && lines.iter().any(|line| line.contains("graphml")) {
        Some(Format::Graphml)
    } else if first.starts_with('%')
        && starts_with(first.trim_start_matches(['%', ' ']), "MatrixMarket ")
    {
        Some(Format::MatrixMarket)
    } else if opens_gml(lines) {
        Some(Format::Gml)
    } else if starts_with(first, "33D32945")
        || starts_with(first, "SECTION") && has("SECTION Graph")
    {
        Some(Format::Steiner)
    } else if is_tsplib(first) && has("DIMENSION") && (has("EDGE_") || has("NODE_")) {
        Some(Format::Tsplib)
    } else {
        let after_comments = lines.iter().find(|line| !line.starts_with(['c', 'C']));
        after_comments.is_some_and(is_problem_line).then_some(Format::Dimacs)
    }
}

/// `graph [`, after any lines like `Creator "igraph"`.
fn opens_gml(lines: &[&str]) -> bool {
    let is_preamble =
        |line: &&&str| ["Creator", "Version"].iter().any(|key| starts_with(line, key));
    let text = lines.iter().skip_while(is_preamble).flat_map(|line| line.chars());
    text.filter(|&character| !is_blank(character)).take(6).eq("graph[".chars())
}

fn looks_like_minizinc(lines: &[&str]) -> bool {
    const ITEMS: [&str; 7] =
        ["var ", "array ", "array[", "include \"", "predicate ", "constraint ", "int: "];
    let is_item = |line: &&str| {
        let has_syntax = line.contains([':', '(', '"', '=']) && line.ends_with(';');
        has_syntax && ITEMS.iter().any(|start| line.starts_with(start))
    };
    lines.iter().any(is_item)
}

/// The first word decides. Failing that, a slip in the first line of a file full of arcs should be
/// reported as one, and not turn `arc` into a node.
fn looks_like_statements(lines: &[&str]) -> bool {
    let is_arc = |line: &&&str| {
        matches!(Fields::new(line).next(), Some("arc" | "edge")) && Fields::new(line).count() > 2
    };
    let arcs = lines.iter().filter(is_arc).count();
    let first_word = lines.first().and_then(|line| Fields::new(line).next());
    // Tables too start with `cost` or `terminal`, so such a first word is not enough.
    let starts_with_keyword = |line: &&str| Fields::new(line).next().is_some_and(is_keyword);
    let has_nodes = lines.iter().filter_map(|line| Fields::new(line).next()).any(opens_a_file);
    let all_keywords = lines.iter().rev().skip(1).all(starts_with_keyword);
    // `node x y` heads a table.
    let is_header = first_word.is_some_and(|word| word.eq_ignore_ascii_case("node"))
        && lines.len() > 2
        && !lines[1..].iter().any(starts_with_keyword);
    (first_word.is_none_or(opens_a_file) && !is_header)
        || (has_nodes && all_keywords && lines.first().is_some_and(starts_with_keyword))
        || arcs * 2 >= lines.len()
}

fn foreign_format(first_line: &str) -> Option<&'static str> {
    let opens_graph =
        ["graph", "digraph", "strict"].iter().any(|word| starts_with(first_line, word));
    match first_line {
        "{" | "[" => Some("JSON"),
        _ if ["{\"", "[{", "[["].iter().any(|start| first_line.starts_with(start)) => Some("JSON"),
        _ if starts_with(first_line, "<?xml") => Some("XML other than GraphML"),
        _ if starts_with(first_line, "*Vertices") => Some("Pajek"),
        _ if opens_graph && first_line.contains('{') => Some("DOT"),
        _ => None,
    }
}
