//! The options that say what the instance is, and its loading.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};
use treesolve::formats::{self, Format, ReadOptions};
use treesolve::problem::{Instance, InstanceBuilder, Objective};

use super::say;

const PROBLEM: &str = "Problem";
const READING: &str = "Reading";

#[derive(Debug, clap::Args)]
pub(crate) struct InputArgs {
    /// A .tree, edge list, CSV, TSPLIB, SteinLib, DIMACS or GraphML file, gzipped or not; - is
    /// standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    /// Add a .tree line, such as 'degree * ..3' (repeatable)
    #[arg(long, value_name = "STATEMENT", help_heading = PROBLEM)]
    with: Vec<String>,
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
    /// The column or GraphML attribute of costs, or `none`
    #[arg(long, value_name = "COLUMN", alias = "cost-column", help_heading = READING)]
    cost: Option<String>,
    /// The first row names the columns
    #[arg(long, help_heading = READING)]
    header: bool,
    /// The first row is data
    #[arg(long, conflicts_with = "header", help_heading = READING)]
    no_header: bool,
    /// What parts the cells: a character, `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = READING)]
    delimiter: Option<char>,
    /// The decimal mark of a table's costs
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
    Tsplib,
    #[value(alias = "stp", alias = "pace")]
    Steinlib,
    Dimacs,
    Graphml,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Tree => Self::Tree,
            FormatName::Edges | FormatName::Csv | FormatName::Tsv => Self::Table,
            FormatName::Tsplib => Self::Tsplib,
            FormatName::Steinlib => Self::Steiner,
            FormatName::Dimacs => Self::Dimacs,
            FormatName::Graphml => Self::Graphml,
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
        read(&self.file, &self.options())
    }

    pub(crate) fn load(&self) -> Result<Instance, String> {
        load(&self.file, &self.options())
    }

    /// Refuses to write a result over the input.
    pub(crate) fn protect_from(&self, output: Option<&Path>) -> Result<(), String> {
        let real = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
        match output.and_then(real) {
            Some(output) if real(&self.file).as_ref() == Some(&output) => {
                Err(format!("-o would overwrite the input, {}", self.file.display()))
            }
            _ => Ok(()),
        }
    }
}

/// Reads and builds an instance, and shows the reader's notes.
pub(crate) fn load(path: &Path, options: &ReadOptions) -> Result<Instance, String> {
    let instance = read(path, options)?.build().map_err(|e| format!("{}: {e}", name_of(path)))?;
    log::info!("read {} nodes", instance.order());
    Ok(instance)
}

fn read(path: &Path, options: &ReadOptions) -> Result<InstanceBuilder, String> {
    let (bytes, name) = open(path)?;
    let input = formats::read(bytes, &name, options).map_err(|error| error.to_string())?;
    input.notes.iter().for_each(|note| say(format_args!("{name}: {note}")));
    Ok(input.statements)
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
