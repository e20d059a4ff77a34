//! From bytes and options to the statements of an instance.

use std::io::Read;

use super::detect::detect;
use super::draft::{Direction, Draft, counted};
use super::error::{Place, ReadError, Result, Shown, bail, listed};
use super::source::Source;
use super::tree::{self, TreeReader};
use super::{Format, ReadOptions, dimacs, graphml, steiner, table, tsplib};
use crate::graph::Components;
use crate::problem::{BuildError, InstanceBuilder, Nodes, Objective, Range, Rule};

/// What an input says, with all that its format implies made explicit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// Ready to be built, extended or written.
    pub statements: InstanceBuilder,
    /// What was skipped, rounded or assumed, for the user to see.
    pub notes: Vec<String>,
}

/// Whether a file states a problem, or only a graph that has no roots yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Problem,
    Graph,
}

/// Reads an input of any [`Format`], gzipped or not. `name` stands in messages, and its extension
/// helps to tell the format.
pub fn read(bytes: impl Read, name: &str, options: &ReadOptions) -> Result<Input, ReadError> {
    let mut source = Source::new(bytes, options.encoding.as_deref())
        .map_err(|fault| fault.locate(name, 0, &[]))?;
    read_source(&mut source, name, options)
        .map_err(|fault| fault.locate(name, source.line(), &options.statements))
}

fn read_source(source: &mut Source, name: &str, options: &ReadOptions) -> Result<Input> {
    let mut draft = Draft::default();
    let mut reader = TreeReader::default();
    reader.objective_is_replaced = options.objective.is_some();
    draft.direction = match (options.undirected, options.reverse) {
        (true, _) => Direction::Both,
        (false, true) => Direction::FatherToChild,
        (false, false) => Direction::ChildToFather,
    };
    let format = choose_format(source, name, options)?;
    let content = match format {
        Format::Tree => reader.file(source, &mut draft).map(|()| Content::Problem),
        Format::Table => table::read(source, options, &mut draft).map(|()| Content::Graph),
        Format::Tsplib => tsplib::read(source, &mut draft),
        Format::Steiner => steiner::read(source, &mut draft).map(|()| Content::Problem),
        Format::Dimacs => dimacs::read(source, &mut draft).map(|()| Content::Graph),
        Format::Graphml => graphml::read(source, options, &mut draft).map(|()| Content::Graph),
    }?;
    source.note().into_iter().for_each(|note| draft.note(note));
    complete(draft, reader, content, options)
}

/// Adds what the options say and what the content implies.
pub(super) fn complete(
    mut draft: Draft,
    reader: TreeReader,
    content: Content,
    options: &ReadOptions,
) -> Result<Input> {
    draft.direction = Direction::ChildToFather;
    apply_options(options, reader, &mut draft)?;
    if draft.builder.order() == 0 {
        bail!(at Place::Whole, "{}", BuildError::NoNodes);
    }
    if content == Content::Graph {
        check_costs(&mut draft)?;
        assume_roots(&mut draft);
    }
    let (statements, notes) = draft.finish();
    Ok(Input { statements, notes })
}

fn choose_format(source: &mut Source, name: &str, options: &ReadOptions) -> Result<Format> {
    for _ in 0..options.skip_lines {
        if source.next_line()?.is_none() {
            break;
        }
    }
    if source.preview()?.is_empty() && options.statements.is_empty() {
        bail!(at Place::Whole, "the input is empty: {}", BuildError::NoNodes);
    }
    let format = options.format.map_or_else(|| detect(source.preview()?, name), Ok)?;
    log::info!("reading {name} as {format:?}");
    let for_tables = [
        ("--from", options.from_column.is_some()),
        ("--to", options.to_column.is_some()),
        ("--cost", options.cost_column.is_some() && format != Format::Graphml),
        ("--header or --no-header", options.header.is_some()),
        ("--delimiter", options.delimiter.is_some()),
        ("--decimal", options.decimal_comma.is_some()),
    ];
    match for_tables.iter().find(|&&(_, given)| given && format != Format::Table) {
        Some((option, _)) => {
            bail!(at Place::Whole, "{option} is for tables; if this is one, add --format csv")
        }
        None => Ok(format),
    }
}

fn apply_options(options: &ReadOptions, mut reader: TreeReader, draft: &mut Draft) -> Result<()> {
    if let Some(text) = &options.trees {
        let ranges =
            tree::ranges(text).or_else(|fault| bail!(at Place::Whole, "--trees: {fault}"))?;
        draft.builder.rules.retain(|rule| !matches!(rule, Rule::Trees(_)));
        draft.builder.rule(Rule::Trees(ranges));
    }
    let order_in_file = draft.builder.order();
    for (index, statement) in options.statements.iter().enumerate() {
        let place = Place::Added(index);
        for line in statement.lines() {
            reader.line(line, place, draft).map_err(|fault| fault.at(place))?;
        }
    }
    reader.finish(draft)?;
    if let new @ [first, ..] = &draft.builder.names.list()[order_in_file..] {
        let nodes = counted(new.len() as u64, "node");
        draft.note(format!("--with adds {nodes} that the input lacks, the first {}", Shown(first)));
    }
    for name in &options.roots {
        let unquoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
        let find = |name| draft.builder.names.find(name);
        match find(name).or_else(|| find(unquoted?)) {
            _ if name == "*" => draft.builder.root(Nodes::All, 0),
            Some(node) => draft.builder.root(node, 0),
            None => bail!(at Place::Whole, "--root {}: the input has no such node", Shown(name)),
        };
    }
    draft.builder.objective = options.objective.or(draft.builder.objective);
    Ok(())
}

/// A cost objective on a graph with no costs is most likely a misreading.
fn check_costs(draft: &mut Draft) -> Result<()> {
    let builder = &draft.builder;
    if !matches!(builder.objective, Some(Objective::MinimizeCost | Objective::MaximizeCost)) {
        return Ok(());
    }
    if !draft.possible_costs.is_empty() {
        let names = listed(draft.possible_costs.iter().map(String::as_str));
        bail!(at Place::Whole, "nothing is named cost or weight: choose from {names} with --cost, or give --cost none");
    }
    if !builder.arcs.has_costs() && builder.file_points.is_none() && builder.distances.is_none() {
        draft.note("no arc has a cost");
    }
    Ok(())
}

/// With no root named, any node may be one, and the trees are as few as the graph allows.
fn assume_roots(draft: &mut Draft) {
    let builder = &mut draft.builder;
    if !builder.root_costs_for_all.is_empty() || builder.arcs.iter().any(|arc| arc.0 == arc.1) {
        return;
    }
    builder.root(Nodes::All, 0);
    let trees_are_settled = builder.rules.iter().any(|rule| matches!(rule, Rule::Trees(_)))
        || matches!(builder.objective, Some(Objective::MinimizeTrees | Objective::MaximizeTrees));
    if trees_are_settled {
        return draft.note("no --root given: any node may be a root");
    }
    let graph = builder.skeleton();
    let mut components = Components::default();
    components.compute(graph.order(), |node| graph.successors(node).iter().copied());
    let fewest = components.sinks().count() as u64;
    // A part of the graph that may stay out needs no tree.
    let range = Range {
        min: if builder.optional.is_empty() && builder.prizes.is_empty() { fewest } else { 1 },
        max: fewest,
    };
    builder.rule(Rule::Trees(vec![range]));
    draft.note(format!(
        "no --root or --trees given: any node may be a root, \
         and the forest has as few trees as the graph allows ({range})"
    ));
}
