//! The statements of a problem, from a file's bytes or from arrays.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use super::arrays::{Array, node};
use super::bad_value;
use super::costs::Costs;
use super::instance::Instance;
use super::options::{self, OBJECTIVES, entry};
use super::task::{aside, without_panic};
use crate::formats::{self, Input, ReadError, in_memory};
use crate::graph::Node;
use crate::problem::{Cost, Generator, InstanceBuilder, RandomCosts};

#[pyclass(module = "treesolve._native")]
pub(super) struct Statements(Option<Input>);

#[derive(FromPyObject)]
struct Arcs {
    children: Array<i64>,
    fathers: Array<i64>,
    costs: Costs,
}

impl Arcs {
    fn into_list(self, order: usize) -> PyResult<Vec<(Node, Node, Cost)>> {
        let ends = self.children.0.iter().zip(&self.fathers.0);
        let arcs = ends.zip(self.costs.rounded()).map(|((&child, &father), cost)| {
            Ok((node(child, order)?, node(father, order)?, cost?.0))
        });
        arcs.collect()
    }
}

impl Statements {
    fn of(read: Result<Input, ReadError>) -> PyResult<Self> {
        read.map(|input| Self(Some(input))).map_err(bad_value)
    }

    fn take(&mut self) -> PyResult<Input> {
        self.0.take().ok_or_else(|| bad_value("the statements have been given up"))
    }
}

#[pymethods]
impl Statements {
    #[staticmethod]
    fn of_file(bytes: PyBackedBytes, name: String, settings: &Bound<'_, PyAny>) -> PyResult<Self> {
        let options = options::of_reading(settings)?;
        let nodes: Option<PyBackedBytes> = entry(settings, "nodes")?;
        aside(settings.py(), move || {
            let nodes = nodes.as_deref().unwrap_or_default();
            Self::of(in_memory::read_opening(&*bytes, &name, &options, |_| Ok(nodes)))
        })
    }

    /// `positions` has an x and a y for each of the first nodes, which are NaN if it has none.
    #[staticmethod]
    fn of_graph(
        names: Vec<String>,
        positions: Array<f64>,
        arcs: Arcs,
        settings: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let options = options::of_reading(settings)?;
        let rows: Vec<_> = entry(settings, "rows")?.unwrap_or_default();
        aside(settings.py(), move || {
            let places = positions.0.as_chunks().0.iter().enumerate();
            let places = places.map(|(index, &[x, y])| (Node::new(index), x, y));
            let places = places.filter(|place| !place.1.is_nan());
            let arcs = arcs.into_list(names.len())?.into_iter();
            Self::of(in_memory::read_graph(&names, places, arcs, &rows, &options))
        })
    }

    fn names(&self) -> Vec<&str> {
        self.0.iter().flat_map(|input| input.statements.names.list()).map(|name| &**name).collect()
    }

    fn notes(&self) -> Vec<&String> {
        self.0.iter().flat_map(|input| &input.notes).collect()
    }

    /// Gives them up as a `.tree` file.
    fn take_text(&mut self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let input = self.take()?;
        aside(py, move || tree_file(&input.statements))
    }

    /// Gives them up as an instance.
    fn take_instance(&mut self, py: Python<'_>) -> PyResult<Instance> {
        let input = self.take()?;
        aside(py, move || input.build().map(Instance::from).map_err(bad_value))
    }
}

fn tree_file(builder: &InstanceBuilder) -> PyResult<Vec<u8>> {
    let mut text = Vec::new();
    formats::write_tree(builder, &mut text).map_err(bad_value)?;
    Ok(text)
}

/// Judges lines that are to be added. Gives the names that they declare, and their objective.
#[pyfunction]
pub(super) fn declared(
    lines: Vec<String>,
    known: &Bound<'_, PyAny>,
) -> PyResult<(Vec<String>, Option<&'static str>)> {
    without_panic(|| {
        let is_known = |name: &str| known.contains(name).unwrap_or(false);
        let builder = in_memory::read_apart(&lines, is_known).map_err(bad_value)?;
        let names = builder.names.list().iter().filter(|name| !is_known(name));
        let objective = builder.objective.and_then(|objective| OBJECTIVES.name(objective));
        Ok((names.map(ToString::to_string).collect(), objective))
    })
}

/// Names as statements spell them.
#[pyfunction]
pub(super) fn words(names: Vec<String>) -> Vec<String> {
    names.iter().map(|name| formats::name_as_word(name).into_owned()).collect()
}

/// A random instance, as a `.tree` file.
#[pyfunction]
pub(super) fn generate(order: usize, density: f64, settings: &Bound<PyAny>) -> PyResult<Vec<u8>> {
    let flag = |key| entry(settings, key).map(|flag| flag.unwrap_or(false));
    let uniform = entry(settings, "costs")?.map(|(low, high)| RandomCosts::Uniform(low..=high));
    let generator = Generator {
        order,
        density,
        seed: entry(settings, "seed")?.unwrap_or(0),
        raw: flag("raw")?,
        undirected: flag("undirected")?,
        roots: entry(settings, "roots")?,
        costs: uniform.or(flag("distance")?.then_some(RandomCosts::Distance)),
        positions: flag("positions")?,
        max_degree: entry(settings, "max_degree")?.map(|(low, high)| low..=high),
    };
    aside(settings.py(), move || tree_file(&generator.generate().map_err(bad_value)?))
}
