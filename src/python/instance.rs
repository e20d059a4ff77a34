//! An instance, and all that can be asked of it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use super::arrays::{Array, PackedForest, floats, integers, number, packed, picks};
use super::options::{self, OBJECTIVES};
use super::run::{PackedOutcome, Run};
use super::task::{Task, aside, without_panic};
use super::{bad_value, failed_run};
use crate::formats::{self, CsvWriter, Merger, Verdict, in_memory};
use crate::graph::Node;
use crate::problem::{self, Cost, Forest, Options, Rule};

#[pyclass(frozen, module = "treesolve._native")]
pub(super) struct Instance(Arc<problem::Instance>);

impl From<problem::Instance> for Instance {
    fn from(instance: problem::Instance) -> Self {
        Self(Arc::new(instance))
    }
}

/// Arrays with an entry for each node, which is -1 or NaN where it has no such thing.
#[derive(IntoPyObject)]
struct Columns {
    root: Vec<u8>,
    depth: Vec<u8>,
    cost: Vec<u8>,
    load: Vec<u8>,
    cable: Vec<u8>,
    /// The cost of the pick before any cable's price.
    length: Vec<u8>,
    /// Two entries for each node.
    position: Vec<u8>,
}

/// The fewest and the most trees, and each node's fathers.
type Domains = ((usize, usize), Vec<Vec<i64>>);
/// The outcome, the first and the last of each run of missing parts, and notes.
type Merged = (PackedOutcome, Vec<(u32, u32)>, Vec<String>);

impl Instance {
    fn forest(&self, fathers: &Array<i64>) -> PyResult<Forest> {
        self.0.check(picks(&fathers.0, self.0.order())?).map_err(bad_value)
    }
}

#[pymethods]
impl Instance {
    #[getter]
    fn objective(&self) -> Option<&'static str> {
        OBJECTIVES.name(self.0.objective()?)
    }

    #[getter]
    fn has_costs(&self) -> bool {
        !(self.0.weights.is_empty() && self.0.prizes.is_empty() && self.0.points.is_none())
    }

    /// Whether the arcs' costs matter otherwise than as terms of the objective.
    #[getter]
    fn has_rules_on_costs(&self) -> bool {
        let reads_costs = |rule: &Rule| {
            use Rule::*;
            match rule {
                Cable { .. } | Cost(_) | Reach(..) | Custom(_) => true,
                Trees(_) | Children(..) | Degree(..) | Depth(..) | Terminal(_) => false,
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) => false,
                Precedes(..) | Incomparable(..) | Noncrossing | Require(..) => false,
            }
        };
        self.0.rules().iter().any(reads_costs)
    }

    /// With `lists`, the run hands over each solution.
    fn start(&self, settings: &Bound<'_, PyAny>, lists: bool) -> PyResult<Run> {
        Run::start(Arc::clone(&self.0), options::of_run(settings)?, lists)
    }

    fn propagate(&self, settings: &Bound<'_, PyAny>) -> PyResult<Option<Domains>> {
        let (instance, options) = (Arc::clone(&self.0), options::of_run(settings)?);
        aside(settings.py(), move || {
            let numbers = |fathers: Vec<_>| fathers.into_iter().map(number).collect();
            let domains = instance.propagate(&options).map_err(failed_run)?;
            Ok(domains.map(|left| (left.trees, left.fathers.into_iter().map(numbers).collect())))
        })
    }

    /// A reason that the graph shows, and whether there would be none with its arcs turned round.
    fn diagnose(&self, py: Python<'_>) -> PyResult<Option<(String, bool)>> {
        let instance = Arc::clone(&self.0);
        aside(py, move || {
            Ok(instance.diagnose().map(|why| (why.to_string(), instance.would_work_reversed())))
        })
    }

    /// Statements that conflict, and whether each was shown to be needed.
    fn conflict(&self, settings: &Bound<'_, PyAny>) -> PyResult<Option<(Vec<String>, bool)>> {
        let (instance, options) = (Arc::clone(&self.0), options::of_run(settings)?);
        let search = Task::start(move |interrupt| {
            let options = Options { interrupt: Some(interrupt), ..options };
            let line =
                |&rule: &usize| formats::rule_as_statement(&instance, &instance.rules()[rule]);
            let found = instance.conflict(&options).map_err(failed_run)?;
            Ok(found.map(|found| (found.rules.iter().map(line).collect(), found.minimal)))
        });
        search?.wait(settings.py())
    }

    fn check(&self, py: Python<'_>, fathers: Array<i64>) -> PyResult<PackedForest> {
        py.detach(|| without_panic(|| Ok(packed(&self.forest(&fathers)?))))
    }

    fn check_saved(
        &self,
        py: Python,
        bytes: PyBackedBytes,
        name: String,
    ) -> PyResult<PackedForest> {
        let instance = Arc::clone(&self.0);
        aside(py, move || {
            match formats::check_saved(&instance, &*bytes, &name).map_err(bad_value)? {
                Verdict::Valid(forest) => Ok(packed(&forest)),
                Verdict::Invalid(reason) => Err(bad_value(reason)),
            }
        })
    }

    fn columns(&self, py: Python<'_>, fathers: Array<i64>) -> PyResult<Columns> {
        let columns = || {
            let (instance, forest) = (&*self.0, self.forest(&fathers)?);
            let rows = in_memory::measure(instance, &forest);
            let measures = || rows.iter().map(|row| row.1.as_ref());
            let float = |value: Option<Cost>| value.map_or(f64::NAN, Cost::to_f64);
            let length =
                |node: Node| float(forest.fathers()[node].and_then(|to| instance.cost(node, to)));
            let position = |node| instance.position(node).map_or([f64::NAN; 2], Into::into);
            Ok(Columns {
                root: integers(measures().map(|of| number(of.map(|of| of.root)))),
                depth: integers(measures().map(|of| of.map_or(-1, |of| of.depth.into()))),
                cost: floats(rows.iter().map(|row| row.0.to_f64())),
                load: floats(measures().map(|of| float(of.map(|of| of.load)))),
                cable: floats(measures().map(|of| float(of.and_then(|of| of.cable)))),
                length: floats(instance.nodes().map(length)),
                position: floats(instance.nodes().flat_map(position)),
            })
        };
        py.detach(|| without_panic(columns))
    }

    /// The id and the line of the input's row behind each node's pick, if rows were kept.
    fn rows(&self, fathers: Array<i64>) -> PyResult<Vec<Option<(&str, u64)>>> {
        let picks = self.0.nodes().zip(picks(&fathers.0, self.0.order())?);
        let rows = picks.map(|(node, father)| self.0.input_row(node, father?));
        without_panic(|| Ok(rows.map(|row| row.map(|row| (&*row.id, row.line))).collect()))
    }

    /// In a `series`, the forests are numbered where the format has room for that.
    fn write(
        &self,
        py: Python<'_>,
        forests: Vec<Array<i64>>,
        format: &str,
        series: bool,
    ) -> PyResult<Vec<u8>> {
        let write = || {
            let (instance, mut out) = (&*self.0, Vec::new());
            let mut csv = if series { CsvWriter::numbered() } else { CsvWriter::single() };
            for fathers in &forests {
                let (forest, out) = (&self.forest(fathers)?, &mut out);
                match format {
                    "text" => formats::write_text(instance, forest, out),
                    "csv" => csv.write(instance, forest, out),
                    "dot" => formats::write_dot(instance, forest, out),
                    "svg" => formats::write_svg(instance, forest, out),
                    "graphml" => formats::write_graphml(instance, forest, out),
                    "geojson" => formats::write_geojson(instance, forest, out),
                    "newick" => formats::write_newick(instance, forest, out),
                    _ => return Err(bad_value(format!("there is no writer of {format}"))),
                }
                .map_err(bad_value)?;
            }
            Ok(out)
        };
        py.detach(|| without_panic(write))
    }

    fn fingerprint(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| without_panic(|| Ok(formats::fingerprint(&self.0))))
    }

    /// Takes the JSON of each part, with its name for messages.
    fn merge(
        &self,
        py: Python<'_>,
        parts: Vec<(PyBackedBytes, String)>,
        counts: bool,
    ) -> PyResult<Merged> {
        let instance = Arc::clone(&self.0);
        aside(py, move || {
            let mut merger = Merger::new(&instance, counts);
            parts
                .iter()
                .try_for_each(|(json, name)| merger.add(&**json, name))
                .map_err(bad_value)?;
            let merged = merger.finish().ok_or_else(|| bad_value("every part is missing"))?;
            let missing = merged.missing.into_iter().map(RangeInclusive::into_inner).collect();
            Ok(((&merged.outcome).into(), missing, merged.notes))
        })
    }
}
