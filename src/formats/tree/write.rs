//! Statements as `.tree` text.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use super::statement::DISTANCES;
use crate::formats::limits::MAX_ARCS;
use crate::formats::words::is_bare;
use crate::graph::Node;
use crate::graph::geometry::Metric;
use crate::problem::{Cost, Instance, InstanceBuilder, Nodes, Objective, Range, Rule};

/// Writes statements as a `.tree` file that reads back as the same instance, with its nodes in
/// the same order and its parallel arcs kept. With a [`Rule::Custom`] it fails, and writes nothing.
pub fn write_tree(statements: &InstanceBuilder, out: impl Write) -> io::Result<()> {
    if let Some(Rule::Custom(own)) = statements.rules.iter().find(|r| matches!(r, Rule::Custom(_)))
    {
        let message = format!("a .tree file cannot state the constraint {own:?}");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let words: Vec<_> = statements.names.list().iter().map(|name| name_as_word(name)).collect();
    let word = |node: Node| Cow::Borrowed(&*words[node]);
    writeln!(out, "format 1")?;
    write_nodes(statements, &words, &mut out)?;
    for &cost in &statements.root_costs_for_all {
        write_line(&["root", " *"], cost, &mut out)?;
    }
    write_distances(statements, &words, &mut out)?;
    write_arcs(statements, &words, &mut out)?;
    for &nodes in &statements.optional {
        writeln!(out, "optional {}", subject(nodes, word))?;
    }
    for &(nodes, demand) in &statements.demands {
        writeln!(out, "demand {} {demand}", subject(nodes, word))?;
    }
    for &(nodes, prize) in &statements.prizes {
        writeln!(out, "prize {} {prize}", subject(nodes, word))?;
    }
    for rule in &statements.rules {
        writeln!(out, "{}", statement(rule, statements.order(), word))?;
    }
    match statements.objective {
        Some(Objective::MinimizeCost) => writeln!(out, "minimize cost")?,
        Some(Objective::MaximizeCost) => writeln!(out, "maximize cost")?,
        Some(Objective::MinimizeTrees) => writeln!(out, "minimize trees")?,
        Some(Objective::MaximizeTrees) => writeln!(out, "maximize trees")?,
        None => {}
    }
    out.flush()
}

/// A name as a `.tree` file writes it: in quotes, unless it is a plain word.
pub fn name_as_word(name: &str) -> Cow<'_, str> {
    if is_bare(name) {
        return name.into();
    }
    let inside = name.replace('"', "\"\"").replace('\n', r#""\n""#).replace('\r', r#""\r""#);
    format!("\"{inside}\"").into()
}

/// A rule of an instance as a `.tree` line, such as `degree hub ..2`; a custom one by its name.
pub fn rule_as_statement(instance: &Instance, rule: &Rule) -> String {
    statement(rule, instance.order(), |node| name_as_word(instance.name(node)))
}

fn write_nodes(
    statements: &InstanceBuilder,
    words: &[Cow<str>],
    out: &mut impl Write,
) -> io::Result<()> {
    let numbered = words.iter().zip(1_u64..).all(|(word, number)| *word == number.to_string());
    if numbered {
        writeln!(out, "nodes {}", words.len())?;
    }
    for (index, word) in words.iter().enumerate() {
        match statements.positions.get(index).copied().flatten() {
            Some((x, y)) => writeln!(out, "node {word} {x} {y}")?,
            None if numbered => {}
            None => writeln!(out, "node {word}")?,
        }
    }
    Ok(())
}

/// A file's own distances are written as edges, unless there are too many to read back and a
/// statement says the same.
fn write_distances(
    statements: &InstanceBuilder,
    words: &[Cow<str>],
    out: &mut impl Write,
) -> io::Result<()> {
    if let Some((_, word)) = DISTANCES.iter().find(|kind| Some(kind.0) == statements.distances) {
        writeln!(out, "distances {word}")?;
    }
    let Some(points) = &statements.file_points else { return Ok(()) };
    let cities = points.sites.len() as u64;
    if cities * (cities - 1) <= MAX_ARCS {
        return points.edges().try_for_each(|(one, other, length)| {
            write_line(
                &["edge ", &words[one], " ", &words[other]],
                Cost::from_millionths(length),
                out,
            )
        });
    }
    let drawn = statements.positions.iter().map(|position| position.map(|(x, y)| [x, y, 0.0]));
    if points.metric != Metric::Rounded || !drawn.eq(points.sites.iter().copied()) {
        let message =
            "there are too many edges to list, and `distances` has no kind for this metric";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    writeln!(out, "distances rounded")
}

fn write_arcs(
    statements: &InstanceBuilder,
    words: &[Cow<str>],
    out: &mut impl Write,
) -> io::Result<()> {
    let mut arcs = statements.arcs.iter().peekable();
    while let Some((child, father, cost)) = arcs.next() {
        if child == father {
            write_line(&["root ", &words[child]], cost, out)?;
        } else {
            let both = arcs.next_if_eq(&(father, child, cost)).is_some();
            let keyword = if both { "edge " } else { "arc " };
            write_line(&[keyword, &words[child], " ", &words[father]], cost, out)?;
        }
    }
    Ok(())
}

#[inline]
fn write_line(pieces: &[&str], cost: Cost, out: &mut impl Write) -> io::Result<()> {
    pieces.iter().try_for_each(|piece| out.write_all(piece.as_bytes()))?;
    if cost == Cost::default() { out.write_all(b"\n") } else { writeln!(out, " {cost}") }
}

fn subject<'a>(nodes: Nodes, word: impl Fn(Node) -> Cow<'a, str>) -> Cow<'a, str> {
    match nodes {
        Nodes::All => "*".into(),
        Nodes::One(node) => word(node),
    }
}

fn statement<'a>(rule: &Rule, order: usize, word: impl Fn(Node) -> Cow<'a, str> + Copy) -> String {
    // A file cannot hold an empty range, so one that nothing reaches stands in for it.
    let writable =
        |range: Range| if range.min <= range.max { range } else { Range::new(u64::MAX..) };
    let ranged =
        |keyword, nodes, range| format!("{keyword} {} {}", subject(nodes, word), writable(range));
    match *rule {
        Rule::Trees(ref ranges) if ranges.is_empty() => format!("trees {}..", order + 1),
        Rule::Trees(ref ranges) => {
            let ranges: Vec<_> = ranges.iter().map(|&range| writable(range).to_string()).collect();
            format!("trees {}", ranges.join(","))
        }
        Rule::Children(nodes, range) => ranged("children", nodes, range),
        Rule::Degree(nodes, range) => ranged("degree", nodes, range),
        Rule::Depth(nodes, range) => ranged("depth", nodes, range),
        Rule::Load(nodes, range) => ranged("load", nodes, range),
        Rule::Capacity(nodes, most) => format!("capacity {} {most}", subject(nodes, word)),
        Rule::Precedes(below, above) => format!("precedes {} {}", word(below), word(above)),
        Rule::Incomparable(one, other) => format!("incomparable {} {}", word(one), word(other)),
        Rule::DecimalLoad(nodes, range) => format!("load {} {range}", subject(nodes, word)),
        Rule::DecimalCapacity(nodes, most) => format!("capacity {} {most}", subject(nodes, word)),
        Rule::Cable { capacity, price } => format!("cable {capacity} {price}"),
        Rule::Noncrossing => "noncrossing".to_owned(),
        Rule::Terminal(nodes) => format!("terminal {}", subject(nodes, word)),
        Rule::Require(one, other) => format!("require {} {}", word(one), word(other)),
        Rule::Cost(range) => format!("cost {range}"),
        Rule::Reach(nodes, most) => format!("reach {} {most}", subject(nodes, word)),
        Rule::Custom(ref custom) => custom.name(),
    }
}
