//! From bytes and options to the statements of an instance.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::detect::detect;
use super::draft::{Content, Direction, Draft};
use super::error::{Fault, Place, ReadError, Result, Shown, bail, listed};
use super::source::Source;
use super::tree::{self, TreeReader};
use super::words::counted;
use super::{
    Format, ReadOptions, dimacs, gml, graphml, matrix_market, roots, steiner, table, tsplib,
};
use crate::problem::{BuildError, Instance, InstanceBuilder, Objective, Rule};

/// What an input says, with all that its format implies made explicit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// Ready to be built, extended or written.
    pub statements: InstanceBuilder,
    /// What was skipped, rounded or assumed, for the user to see.
    pub notes: Vec<String>,
    name: String,
    largest_cost: Option<String>,
}

impl Input {
    pub(super) fn of(mut draft: Draft, name: &str) -> Self {
        let largest_cost = draft.costs.largest.take().map(|largest| largest.1);
        let (statements, notes) = draft.finish();
        Self { statements, notes, name: name.to_owned(), largest_cost }
    }

    /// Builds the [`statements`](Self::statements), with an error in the terms of the input.
    pub fn build(self) -> Result<Instance, ReadError> {
        self.statements.build().map_err(|error| {
            let cause = match (error, self.largest_cost) {
                (BuildError::CostsTooLarge, Some(cost)) => format!(
                    "the cost {cost} is too large to add up exactly with the others: \
                     --scale 0.001 makes all of them smaller, and rounds them"
                ),
                (error, _) => error.to_string(),
            };
            Fault::from(cause).locate(&self.name, 0, &[])
        })
    }
}

/// Reads an input of any [`Format`], gzipped or not. `name` stands in messages, and its extension
/// helps to tell the format.
pub fn read(bytes: impl Read, name: &str, options: &ReadOptions) -> Result<Input, ReadError> {
    read_opening(bytes, name, options, |path| File::open(path))
}

/// The same, where `open` gives the table of nodes.
pub(crate) fn read_opening<Table: Read>(
    bytes: impl Read,
    name: &str,
    options: &ReadOptions,
    open: impl FnOnce(&Path) -> io::Result<Table>,
) -> Result<Input, ReadError> {
    let located = |line| move |fault: Fault| fault.locate(name, line, &options.statements);
    let mut draft = Draft::new(options).map_err(located(0))?;
    let mut source = Source::new(bytes, options.encoding.as_deref()).map_err(located(0))?;
    let mut reader = TreeReader::default();
    reader.objective_is_replaced = options.objective.is_some();
    let content = read_source(&mut source, name, options, &mut reader, &mut draft);
    let content = content.map_err(located(source.line()))?;
    if let Some(path) = &options.nodes_file {
        read_nodes_file(open(path), path, options, &mut draft)?;
    }
    complete(content, options, reader, &mut draft).map_err(located(source.line()))?;
    Ok(Input::of(draft, name))
}

fn read_source(
    source: &mut Source,
    name: &str,
    options: &ReadOptions,
    reader: &mut TreeReader,
    draft: &mut Draft,
) -> Result<Content> {
    let format = choose_format(source, name, options)?;
    let graph = |()| Content::Graph;
    let content = match format {
        Format::Tree => reader.file(source, draft).map(|()| Content::Problem),
        Format::Table | Format::Edges | Format::Points | Format::Matrix | Format::Adjacency => {
            table::read(source, format, options, draft).map(graph)
        }
        Format::Tsplib => tsplib::read(source, draft),
        Format::Steiner => steiner::read(source, options, draft).map(|()| Content::RootedProblem),
        Format::Dimacs => dimacs::read(source, draft).map(graph),
        Format::Graphml => graphml::read(source, options, draft).map(graph),
        Format::Gml => gml::read(source, options, draft).map(graph),
        Format::MatrixMarket => matrix_market::read(source, draft).map(graph),
    }?;
    source.note().into_iter().for_each(|note| draft.note(note));
    Ok(content)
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
    let has_attributes = matches!(format, Format::Graphml | Format::Gml);
    let has_node_table = options.nodes_file.is_some();
    let for_tables = [
        ("--from", options.from_column.is_some()),
        ("--to", options.to_column.is_some()),
        ("--cost", options.named_cost().is_some() && !has_attributes),
        ("--id", options.id_column.is_some()),
        ("--column", !options.node_columns.is_empty() && !has_attributes && !has_node_table),
        ("--header or --no-header", options.header.is_some()),
        ("--delimiter", options.delimiter.is_some()),
        ("--decimal", options.decimal_comma.is_some() && !has_node_table),
    ];
    match for_tables.iter().find(|&&(_, given)| given && !format.is_table()) {
        Some((option, _)) => {
            bail!(at Place::Whole, "{option} is for tables; if this is one, add --format csv")
        }
        None => Ok(format),
    }
}

fn read_nodes_file(
    file: io::Result<impl Read>,
    path: &Path,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Result<(), ReadError> {
    let name = path.display().to_string();
    let file = file.or_else(|error| bail!("cannot open: {error}"));
    let source = file.and_then(|file| Source::new(file, options.encoding.as_deref()));
    let mut source = source.map_err(|fault| fault.locate(&name, 0, &[]))?;
    let notes = table::read_nodes(&mut source, options, draft);
    let notes = notes.map_err(|fault| fault.locate(&name, source.line(), &[]))?;
    for note in notes.iter().map(String::as_str).chain(source.note()) {
        draft.note(format!("{name}: {note}"));
    }
    Ok(())
}

/// Adds what the options state, and then what the input leaves to be assumed.
pub(super) fn complete(
    content: Content,
    options: &ReadOptions,
    mut reader: TreeReader,
    draft: &mut Draft,
) -> Result<()> {
    draft.direction = Direction::ChildToFather;
    reader.settle_known(draft)?;
    let has_points = draft.builder.file_points.is_some()
        || draft.builder.distances.or(draft.implied_distances).is_some();
    let changes_distances = has_points && draft.costs.are_changed();
    if let Some(text) = &options.trees {
        let ranges =
            tree::ranges(text).or_else(|fault| bail!(at Place::Whole, "--trees: {fault}"))?;
        draft.builder.rules.retain(|rule| !matches!(rule, Rule::Trees(_)));
        draft.builder.rule(Rule::Trees(ranges));
    }
    draft.costs.end_of_input();
    add_statements(options, reader, draft)?;
    draft.builder.distances = draft.builder.distances.or(draft.implied_distances);
    if changes_distances || draft.costs.fixed.is_some() {
        draft.spell_out_distances(options).map_err(|fault| fault.at(Place::Whole))?;
    }
    if content != Content::RootedProblem {
        for root in roots::named(options, &draft.builder)? {
            draft.builder.root(root, 0);
        }
    }
    draft.builder.objective = options.objective.or(draft.builder.objective);
    if draft.builder.order() == 0 {
        bail!(at Place::Whole, "{}", BuildError::NoNodes);
    }
    if content == Content::Graph {
        check_costs(draft)?;
        roots::assume(draft);
    }
    Ok(())
}

fn add_statements(options: &ReadOptions, mut reader: TreeReader, draft: &mut Draft) -> Result<()> {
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
    let has_distances = builder.file_points.is_some() || builder.distances.is_some();
    if !builder.arcs.has_costs() && !has_distances && !draft.costs.were_rounded() {
        draft.note("no arc has a cost; --cost unit makes each cost 1");
    }
    Ok(())
}
