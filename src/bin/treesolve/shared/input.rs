//! The options that say what the instance is, and its loading.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};
use treesolve::formats::{self, Format, Input, ReadOptions};
use treesolve::problem::{Instance, InstanceBuilder, Objective};

use super::note;

const PROBLEM: &str = "Problem";
const READING: &str = "Reading";

#[derive(Debug, clap::Args)]
pub(crate) struct InputArgs {
    /// A .tree file, a table of arcs or points, a matrix, or a TSPLIB, SteinLib, DIMACS, GraphML,
    /// GML or Matrix Market file, gzipped or not; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    /// Add a .tree line, such as 'degree * ..3' (repeatable)
    #[arg(long, value_name = "STATEMENT", help_heading = PROBLEM)]
    with: Vec<String>,
    /// A table of nodes: a name, and any of x and y (or lon and lat), demand and prize
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = PROBLEM)]
    nodes: Option<PathBuf>,
    /// Let this node be a root (repeatable)
    #[arg(long, value_name = "NODE", allow_negative_numbers = true, help_heading = PROBLEM)]
    root: Vec<String>,
    /// The number of trees, such as 3, 1..3, ..3, 2.. or 1,4..6
    #[arg(long, value_name = "RANGE", help_heading = PROBLEM)]
    trees: Option<String>,
    /// Find the forest with the least of this
    #[arg(long, value_name = "WHAT", alias = "minimise", ignore_case = true, help_heading = PROBLEM)]
    minimize: Option<Measure>,
    /// Find the forest with the most of this
    #[arg(long, value_name = "WHAT", alias = "maximise", ignore_case = true, help_heading = PROBLEM)]
    #[arg(conflicts_with = "minimize")]
    maximize: Option<Measure>,

    /// The file's format, if its content and extension do not tell
    #[arg(long, value_name = "NAME", ignore_case = true, help_heading = READING)]
    format: Option<FormatName>,
    /// Read each arc as leading from father to child
    #[arg(long, help_heading = READING)]
    reverse: bool,
    /// Read each arc as an edge, usable both ways
    #[arg(long, help_heading = READING)]
    undirected: bool,
    /// The column of children, by name or by number from 1
    #[arg(long, value_name = "COLUMN", alias = "from-column", help_heading = READING)]
    from: Option<String>,
    /// The column of fathers
    #[arg(long, value_name = "COLUMN", alias = "to-column", help_heading = READING)]
    to: Option<String>,
    /// The column or attribute of costs; `unit` makes each cost 1, and `none` 0
    #[arg(long, value_name = "COLUMN", alias = "cost-column", help_heading = READING)]
    cost: Option<String>,
    /// What an empty, NA or NaN cost means [default: 0 if it is empty]
    #[arg(long, value_name = "skip|NUMBER", allow_hyphen_values = true, help_heading = READING)]
    missing_cost: Option<String>,
    /// A cost that stands for no arc, as `inf` always does
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true, help_heading = READING)]
    no_arc: Option<String>,
    /// Multiply the costs as they are read, before they are rounded to 6 decimals
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, help_heading = READING)]
    scale: Option<String>,
    /// The column of ids for the rows, which GraphML and GeoJSON give with each pick
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    id: Option<String>,
    /// Where a table of nodes has its name, x, y, lon, lat, demand or prize, as in demand=kW (repeatable)
    #[arg(long, value_name = "USE=COLUMN", help_heading = READING)]
    column: Vec<String>,
    /// The first row names the columns
    #[arg(long, help_heading = READING)]
    header: bool,
    /// The first row is data
    #[arg(long, conflicts_with = "header", help_heading = READING)]
    no_header: bool,
    /// What parts the cells: a character, `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = READING)]
    delimiter: Option<char>,
    /// The decimal mark of a table's numbers
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// Pass over this many lines above a table
    #[arg(long, value_name = "LINES", help_heading = READING)]
    skip: Option<u64>,
    /// The encoding of a file with no byte-order mark, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Measure {
    Cost,
    Trees,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum DecimalMark {
    #[value(alias = ".", alias = "dot")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Tree,
    #[value(alias = "edgelist")]
    Edges,
    Csv,
    Tsv,
    Points,
    #[value(alias = "phylip")]
    Matrix,
    Adjlist,
    Tsplib,
    #[value(alias = "stp", alias = "pace")]
    Steinlib,
    Dimacs,
    Graphml,
    Gml,
    Mtx,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Tree => Self::Tree,
            FormatName::Csv | FormatName::Tsv => Self::Table,
            FormatName::Edges => Self::Edges,
            FormatName::Points => Self::Points,
            FormatName::Matrix => Self::Matrix,
            FormatName::Adjlist => Self::Adjacency,
            FormatName::Tsplib => Self::Tsplib,
            FormatName::Steinlib => Self::Steiner,
            FormatName::Dimacs => Self::Dimacs,
            FormatName::Graphml => Self::Graphml,
            FormatName::Gml => Self::Gml,
            FormatName::Mtx => Self::MatrixMarket,
        }
    }
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match (text, text.parse()) {
        ("tab" | "\\t", _) => Ok('\t'),
        ("space", _) => Ok(' '),
        (_, Ok(character)) if !matches!(character, '"' | '\n' | '\r') => Ok(character),
        _ => Err("expected one character other than a quote, or `tab` or `space`"),
    }
}

impl InputArgs {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format.map(Format::from);
        options.encoding = self.encoding.clone();
        options.reverse = self.reverse;
        options.undirected = self.undirected;
        options.from_column = self.from.clone();
        options.to_column = self.to.clone();
        options.cost_column = self.cost.clone();
        options.missing_cost = self.missing_cost.clone();
        options.no_arc = self.no_arc.clone();
        options.scale = self.scale.clone();
        options.id_column = self.id.clone();
        options.nodes_file = self.nodes.clone();
        options.node_columns = self.column.clone();
        options.header = (self.header || self.no_header).then_some(self.header);
        options.delimiter =
            self.delimiter.or((self.format == Some(FormatName::Tsv)).then_some('\t'));
        options.decimal_comma = self.decimal.map(|mark| mark == DecimalMark::Comma);
        options.skip_lines = self.skip.unwrap_or(0);
        options.statements = self.with.clone();
        options.roots = self.root.clone();
        options.trees = self.trees.clone();
        options.objective = match (self.minimize, self.maximize) {
            (Some(Measure::Cost), _) => Some(Objective::MinimizeCost),
            (Some(Measure::Trees), _) => Some(Objective::MinimizeTrees),
            (_, Some(Measure::Cost)) => Some(Objective::MaximizeCost),
            (_, Some(Measure::Trees)) => Some(Objective::MaximizeTrees),
            (None, None) => None,
        };
        options
    }

    pub(crate) fn statements(&self) -> Result<InstanceBuilder, String> {
        Ok(read(&self.file, &self.options())?.statements)
    }

    pub(crate) fn load(&self) -> Result<Instance, String> {
        load(&self.file, &self.options())
    }

    pub(crate) fn protect_from(&self, output: Option<&Path>) -> Result<(), String> {
        self.nodes.iter().chain([&self.file]).try_for_each(|input| protect(input, output))
    }
}

/// Refuses to write a result over an input.
pub(crate) fn protect(input: &Path, output: Option<&Path>) -> Result<(), String> {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    match output.and_then(real) {
        Some(output) if real(input).as_ref() == Some(&output) => {
            Err(format!("-o would overwrite the input, {}", input.display()))
        }
        _ => Ok(()),
    }
}

/// Reads and builds an instance, and shows the reader's notes.
pub(crate) fn load(path: &Path, options: &ReadOptions) -> Result<Instance, String> {
    let instance = read(path, options)?.build().map_err(|error| error.to_string())?;
    log::info!("read {} nodes", instance.order());
    Ok(instance)
}

fn read(path: &Path, options: &ReadOptions) -> Result<Input, String> {
    let (bytes, name) = open(path)?;
    let input = formats::read(bytes, &name, options).map_err(|error| error.to_string())?;
    input.notes.iter().for_each(|text| note(format_args!("{name}: {text}")));
    Ok(input)
}

/// A file or standard input, and its name for messages.
pub(crate) fn open(path: &Path) -> Result<(Box<dyn Read>, String), String> {
    let name = name_of(path);
    if path.as_os_str() == "-" {
        return Ok((Box::new(io::stdin()), name));
    }
    match File::open(path) {
        Ok(file) => Ok((Box::new(file), name)),
        Err(error) => Err(format!("{name}: cannot open: {error}")),
    }
}

fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}
