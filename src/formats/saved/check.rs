//! Reads saved solutions, as JSON or CSV, and has them checked.

use std::io::{BufReader, Read};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::columns::{self, Columns};
use crate::formats::costs::is_missing;
use crate::formats::error::{Fault, Place, ReadError, Result, Shown};
use crate::formats::output::{Shape, unguarded};
use crate::formats::source::Source;
use crate::formats::table::{Row, Rows};
use crate::formats::words::is_blank;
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
/// `node` and `father` columns. A `cost` or `trees` that a JSON object claims must be right too,
/// and so must a row's `root`, `depth`, `cost`, `load` and `cable`.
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

pub(super) enum Halt {
    Unreadable(Fault),
    Broken(String),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Unreadable(fault)
    }
}

pub(super) struct Judge<'a> {
    instance: &'a Instance,
    nodes: FxHashMap<&'a str, Node>,
    /// The pick of each node that the current solution has listed so far.
    picks: Vec<Option<Option<Node>>>,
    passed: u64,
}

impl<'a> Judge<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        // An answer may know the nodes by the ids in their file. Their names come last, and win.
        let ids = instance.provenance.node_ids.iter().map(|id| &**id).zip(instance.nodes());
        let nodes = ids.chain(instance.nodes().map(|node| (instance.name(node), node))).collect();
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
        for object in json_objects(source) {
            last = self.object(&object?)?.or(last);
        }
        Ok(last)
    }

    /// The forest of a JSON object, if it has one.
    pub(super) fn object(&mut self, object: &Value) -> Result<Option<Forest>, Halt> {
        let Some(fathers) = object["father"].as_object() else { return Ok(None) };
        self.picks.fill(None);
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
        Ok(Some(forest))
    }

    fn table(&mut self, source: &mut Source) -> Result<Option<Forest>, Halt> {
        let delimiter = columns::delimiter(source)?;
        let (mut rows, mut row) = (Rows::new(source, delimiter), Row::default());
        if !rows.read(&mut row)? {
            return Ok(None);
        }
        let columns = Columns::of(&row)?;
        // The rows of the current solution. No node has two, so the instance bounds them.
        let mut solution: Vec<(Node, Row)> = Vec::new();
        while rows.read(&mut row)? {
            let is_next = |column| {
                solution.last().is_some_and(|last| last.1.cell(column) != row.cell(column))
            };
            if columns.solution.is_some_and(is_next) {
                self.close_rows(&std::mem::take(&mut solution), &columns)?;
                self.passed += 1;
            }
            let node = self.node_in_cell(row.cell(columns.node))?;
            self.pick(node, self.node_or_none(row.cell(columns.father))?)?;
            solution.push((node, row.clone()));
        }
        (!solution.is_empty()).then(|| self.close_rows(&solution, &columns)).transpose()
    }

    /// Checks the forest, and then what its rows say of it. An empty cell says nothing.
    fn close_rows(&mut self, rows: &[(Node, Row)], columns: &Columns) -> Result<Forest, Halt> {
        let forest = self.close()?;
        let shape = Shape::new(self.instance, &forest);
        for &(node, ref row) in rows {
            let wrong = |what: &str, cell, truth: Option<String>| {
                let (name, cell) = (self.instance.name(node), Shown(cell));
                let truth = truth.map_or("it has none".to_owned(), |truth| format!("is {truth}"));
                Err(Halt::Broken(format!("the {what} of {name} is given as {cell}, but {truth}")))
            };
            let root = columns.root.map_or("", |column| row.cell(column));
            if self.node_or_none(root)?.is_some_and(|root| Some(root) != shape.root(node)) {
                return wrong(
                    "root",
                    root,
                    shape.root(node).map(|root| self.instance.name(root).into()),
                );
            }
            for &(column, (what, measure)) in &columns.measures {
                let (cell, truth) = (row.cell(column), measure(&shape, node));
                let is_right = |truth| {
                    says(&cell.replace(',', "."), truth) || says(&cell.replace(',', ""), truth)
                };
                if !cell.is_empty() && !is_missing(cell) && !truth.is_some_and(is_right) {
                    return wrong(what, cell, truth.map(|truth| truth.to_string()));
                }
            }
        }
        Ok(forest)
    }

    fn node(&self, name: &str) -> Result<Node, Halt> {
        let unknown = || Halt::Broken(format!("{} is not a node of the instance", Shown(name)));
        self.nodes.get(name).copied().ok_or_else(unknown)
    }

    /// A spreadsheet may have kept or dropped the apostrophe that guards a name, and pandas may have
    /// made `1.0` of `1`.
    fn node_in_cell(&self, cell: &str) -> Result<Node, Halt> {
        let whole = cell.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok());
        let spellings = [unguarded(cell), cell].into_iter().chain(whole);
        spellings
            .filter_map(|name| self.nodes.get(name).copied())
            .next()
            .map_or_else(|| self.node(cell), Ok)
    }

    /// R writes `NA` in an empty cell.
    fn node_or_none(&self, cell: &str) -> Result<Option<Node>, Halt> {
        let is_none = cell.is_empty() || is_missing(cell) && !self.nodes.contains_key(cell);
        (!is_none).then(|| self.node_in_cell(cell)).transpose()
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

/// A script may have passed a number with decimals through floating point.
fn says(text: &str, truth: Cost) -> bool {
    let is_float = text.contains(['.', 'e', 'E']);
    text.parse() == Ok(truth) || is_float && text.parse::<f64>() == truth.to_string().parse()
}

fn check_claim(claim: &Value, what: &str, truth: Cost) -> Result<(), Halt> {
    if claim.is_null() || says(&claim.to_string(), truth) {
        return Ok(());
    }
    Err(Halt::Broken(format!("the {what} is given as {claim}, but is {truth}")))
}

pub(super) fn json_objects(source: &mut Source) -> impl Iterator<Item = Result<Value>> {
    let objects = serde_json::Deserializer::from_reader(BufReader::new(source)).into_iter();
    objects.map(|object| object.map_err(json_fault))
}

fn json_fault(error: serde_json::Error) -> Fault {
    if error.is_io() {
        return std::io::Error::from(error).into();
    }
    Fault::from(format!("bad JSON: {error}")).at(Place::Line(error.line() as u64))
}
