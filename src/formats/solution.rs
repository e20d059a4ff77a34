//! Reads saved solutions, as JSON or CSV, and has them checked.

use std::io::{BufReader, Read};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::error::{Fault, Place, ReadError, Result, Shown, bail};
use super::output::unguarded;
use super::source::Source;
use super::table::Row;
use super::words::is_blank;
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance};

/// What a saved answer is worth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every solution in it holds. This is the last.
    Valid(Forest),
    /// The first thing that a solution in it breaks.
    Invalid(String),
}

/// Checks every solution in a saved answer: JSON objects with a `father` map, or a table with
/// `node` and `father` columns. A `cost` or `trees` that a JSON object claims must be right too.
pub fn check_saved(
    instance: &Instance,
    bytes: impl Read,
    name: &str,
) -> Result<Verdict, ReadError> {
    let mut source = Source::new(bytes, None).map_err(|fault| fault.locate(name, 0, &[]))?;
    let mut judge = Judge::new(instance);
    match judge.file(&mut source) {
        Ok(forest) => Ok(Verdict::Valid(forest)),
        Err(Halt::Broken(what)) if judge.passed == 0 => Ok(Verdict::Invalid(what)),
        Err(Halt::Broken(what)) => {
            Ok(Verdict::Invalid(format!("in solution {}, {what}", judge.passed + 1)))
        }
        Err(Halt::Unreadable(fault)) => Err(fault.locate(name, source.line(), &[])),
    }
}

enum Halt {
    Unreadable(Fault),
    Broken(String),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Unreadable(fault)
    }
}

struct Judge<'a> {
    instance: &'a Instance,
    nodes: FxHashMap<&'a str, Node>,
    /// The pick of each node that the current solution has listed so far.
    picks: Vec<Option<Option<Node>>>,
    passed: u64,
}

impl<'a> Judge<'a> {
    fn new(instance: &'a Instance) -> Self {
        let nodes = instance.nodes().map(|node| (instance.name(node), node)).collect();
        Self { instance, nodes, picks: vec![None; instance.order()], passed: 0 }
    }

    fn file(&mut self, source: &mut Source) -> Result<Forest, Halt> {
        let is_json = source.preview()?.trim_start_matches(is_blank).starts_with(['{', '[']);
        let last = if is_json { self.json(source)? } else { self.table(source)? };
        let nothing = || Fault::from("there is no solution in this file".to_owned());
        last.ok_or_else(|| nothing().at(Place::Whole).into())
    }

    fn json(&mut self, source: &mut Source) -> Result<Option<Forest>, Halt> {
        let mut last = None;
        for object in serde_json::Deserializer::from_reader(BufReader::new(source)).into_iter() {
            let object: Value = object.map_err(json_fault)?;
            let Some(fathers) = object["father"].as_object() else { continue };
            for (name, father) in fathers {
                let father = match father {
                    Value::Null => None,
                    Value::String(father) => Some(self.node(father)?),
                    other => Some(self.node(&other.to_string())?),
                };
                self.pick(self.node(name)?, father)?;
            }
            let forest = self.close()?;
            check_claim(&object["trees"], "number of trees", Cost::from(forest.trees() as i64))?;
            check_claim(&object["cost"], "cost", forest.cost())?;
            self.passed += 1;
            last = Some(forest);
        }
        Ok(last)
    }

    fn table(&mut self, source: &mut Source) -> Result<Option<Forest>, Halt> {
        let Some(columns) = Columns::read(source)? else { return Ok(None) };
        let mut row = Row::default();
        let mut solution: Option<String> = None;
        while row.read(source, columns.delimiter)? {
            let label = columns.solution.map_or("", |column| row.cell(column));
            if solution.as_deref() != Some(label) && solution.replace(label.to_owned()).is_some() {
                self.close()?;
                self.passed += 1;
            }
            let father = Some(row.cell(columns.father)).filter(|cell| !cell.is_empty());
            let father = father.map(|cell| self.node_in_cell(cell)).transpose()?;
            self.pick(self.node_in_cell(row.cell(columns.node))?, father)?;
        }
        solution.map(|_| self.close()).transpose()
    }

    fn node(&self, name: &str) -> Result<Node, Halt> {
        let unknown = || Halt::Broken(format!("{} is not a node of the instance", Shown(name)));
        self.nodes.get(name).copied().ok_or_else(unknown)
    }

    /// A spreadsheet may have kept or dropped the apostrophe that guards a name.
    fn node_in_cell(&self, cell: &str) -> Result<Node, Halt> {
        self.node(unguarded(cell)).or_else(|_| self.node(cell))
    }

    fn pick(&mut self, node: Node, father: Option<Node>) -> Result<(), Halt> {
        match self.picks[node].replace(father) {
            None => Ok(()),
            Some(_) => Err(Halt::Broken(format!("{} is listed twice", self.instance.name(node)))),
        }
    }

    fn close(&mut self) -> Result<Forest, Halt> {
        let fathers = self.picks.iter_mut().map(|pick| pick.take().flatten()).collect();
        self.instance.check(fathers).map_err(|violation| Halt::Broken(violation.to_string()))
    }
}

fn check_claim(claim: &Value, what: &str, truth: Cost) -> Result<(), Halt> {
    // A script may have passed the number through floating point.
    let agrees = claim.to_string().parse() == Ok(truth)
        || claim.is_f64() && claim.as_f64() == truth.to_string().parse().ok();
    if claim.is_null() || agrees {
        return Ok(());
    }
    Err(Halt::Broken(format!("the {what} is given as {claim}, but is {truth}")))
}

fn json_fault(error: serde_json::Error) -> Fault {
    if error.is_io() {
        return std::io::Error::from(error).into();
    }
    Fault::from(format!("bad JSON: {error}")).at(Place::Line(error.line() as u64))
}

struct Columns {
    delimiter: char,
    node: usize,
    father: usize,
    solution: Option<usize>,
}

impl Columns {
    fn read(source: &mut Source) -> Result<Option<Self>> {
        let first_line = source.preview()?.lines().find(|line| !line.trim().is_empty());
        let delimiter = first_line.and_then(|line| line.chars().find(|&c| ",;\t".contains(c)));
        let delimiter = delimiter.unwrap_or(',');
        let mut header = Row::default();
        if !header.read(source, delimiter)? {
            return Ok(None);
        }
        let find = |name| header.cells().position(|cell| cell.eq_ignore_ascii_case(name));
        let (Some(node), Some(father)) = (find("node"), find("father")) else {
            bail!("a solution is JSON, or CSV with `node` and `father` columns; see --output");
        };
        Ok(Some(Self { delimiter, node, father, solution: find("solution") }))
    }
}
