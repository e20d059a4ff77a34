//! The settings of a reading and of a run, from dictionaries that the package has checked.

use std::num::NonZero;
use std::time::Duration;

use pyo3::prelude::*;

use super::bad_value;
use crate::constraints::{Interface, TreePropagator};
use crate::formats::{Format, ReadOptions};
use crate::problem::{Objective, Options, Shard, Status, Strategy, Task};

/// The values of a setting, by their names in Python.
pub(super) struct Choices<T: 'static>(&'static str, &'static [(&'static str, T)]);

impl<T: Copy + PartialEq> Choices<T> {
    pub(super) fn parse(&self, name: &str) -> PyResult<T> {
        let Self(setting, choices) = self;
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|choice| format!("'{}'", choice.0)).collect();
            bad_value(format!("{setting} must be one of {}, not '{name}'", names.join(", ")))
        })
    }

    fn parse_given(&self, name: Option<String>) -> PyResult<Option<T>> {
        name.map(|name| self.parse(&name)).transpose()
    }

    pub(super) fn name(&self, value: T) -> Option<&'static str> {
        self.1.iter().find(|choice| choice.1 == value).map(|choice| choice.0)
    }
}

pub(super) const OBJECTIVES: Choices<Objective> = Choices(
    "the objective",
    &[
        ("minimize cost", Objective::MinimizeCost),
        ("maximize cost", Objective::MaximizeCost),
        ("minimize trees", Objective::MinimizeTrees),
        ("maximize trees", Objective::MaximizeTrees),
    ],
);
pub(super) const STATUSES: Choices<Status> = Choices(
    "status",
    &[
        ("satisfiable", Status::Satisfiable),
        ("optimal", Status::Optimal),
        ("infeasible", Status::Infeasible),
        ("unknown", Status::Unknown),
    ],
);
const FORMATS: Choices<Format> = Choices(
    "format",
    &[
        ("tree", Format::Tree),
        ("edges", Format::Edges),
        ("csv", Format::Table),
        ("tsv", Format::Table),
        ("points", Format::Points),
        ("matrix", Format::Matrix),
        ("adjlist", Format::Adjacency),
        ("tsplib", Format::Tsplib),
        ("steinlib", Format::Steiner),
        ("dimacs", Format::Dimacs),
        ("graphml", Format::Graphml),
        ("gml", Format::Gml),
        ("mtx", Format::MatrixMarket),
    ],
);
const DECIMAL_COMMA: Choices<bool> = Choices("decimal", &[("point", false), ("comma", true)]);
const TASKS: Choices<Task> =
    Choices("task", &[("solve", Task::Solve), ("all", Task::Enumerate), ("count", Task::Count)]);
const SEARCHES: Choices<Strategy> = Choices(
    "search",
    &[
        ("auto", Strategy::Auto),
        ("random", Strategy::Random),
        ("first-fail", Strategy::FirstFail),
        ("dom-wdeg", Strategy::DomWdeg),
    ],
);
const PROPAGATORS: Choices<TreePropagator> = Choices(
    "propagator",
    &[
        ("witness", TreePropagator::Witness),
        ("dominator", TreePropagator::Dominator),
        ("pluggable", TreePropagator::Pluggable),
        ("adhoc", TreePropagator::Adhoc),
    ],
);
const INTERFACES: Choices<Interface> =
    Choices("interface", &[("events", Interface::Events), ("snapshot", Interface::Snapshot)]);

/// An entry of a dictionary, unless it is absent or `None`.
pub(super) fn entry<'py, T: FromPyObjectOwned<'py>>(
    settings: &Bound<'py, PyAny>,
    key: &str,
) -> PyResult<Option<T>> {
    let value = settings.call_method1("get", (key,))?;
    value.extract::<Option<T>>().map_err(|error| {
        let (py, error): (_, PyErr) = (settings.py(), error.into());
        PyErr::from_type(error.get_type(py), format!("{key}: {}", error.value(py)))
    })
}

pub(super) fn of_reading(settings: &Bound<'_, PyAny>) -> PyResult<ReadOptions> {
    let format: Option<String> = entry(settings, "format")?;
    let tab = (format.as_deref() == Some("tsv")).then_some('\t');
    Ok(ReadOptions {
        format: FORMATS.parse_given(format)?,
        encoding: entry(settings, "encoding")?,
        reverse: entry(settings, "reverse")?.unwrap_or(false),
        undirected: entry(settings, "undirected")?.unwrap_or(false),
        from_column: entry(settings, "from_column")?,
        to_column: entry(settings, "to_column")?,
        cost_column: entry(settings, "cost")?,
        missing_cost: entry(settings, "missing_cost")?,
        no_arc: entry(settings, "no_arc")?,
        scale: entry(settings, "scale")?,
        id_column: entry(settings, "id")?,
        keep_rows: entry(settings, "keep_rows")?.unwrap_or(false),
        nodes_file: entry(settings, "nodes_name")?.map(|name: String| name.into()),
        node_columns: entry(settings, "columns")?.unwrap_or_default(),
        header: entry(settings, "header")?,
        delimiter: entry(settings, "delimiter")?.or(tab),
        decimal_comma: DECIMAL_COMMA.parse_given(entry(settings, "decimal")?)?,
        skip_lines: entry(settings, "skip")?.unwrap_or(0),
        statements: entry(settings, "statements")?.unwrap_or_default(),
        roots: entry(settings, "roots")?.unwrap_or_default(),
        trees: entry(settings, "trees")?,
        objective: OBJECTIVES.parse_given(entry(settings, "objective")?)?,
    })
}

pub(super) fn of_run(settings: &Bound<'_, PyAny>) -> PyResult<Options> {
    let duration = |seconds: f64| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let shard = |(part, parts)| {
        Shard::new(part, parts)
            .ok_or_else(|| bad_value(format!("{parts} parts have no part {part}")))
    };
    Ok(Options {
        task: TASKS.parse_given(entry(settings, "task")?)?.unwrap_or_default(),
        strategy: SEARCHES.parse_given(entry(settings, "search")?)?.unwrap_or_default(),
        seed: entry(settings, "seed")?.unwrap_or(0),
        propagator: PROPAGATORS.parse_given(entry(settings, "propagator")?)?.unwrap_or_default(),
        interface: INTERFACES.parse_given(entry(settings, "interface")?)?.unwrap_or_default(),
        solution_limit: entry(settings, "limit")?.and_then(NonZero::new),
        best: entry(settings, "best")?.and_then(NonZero::new),
        gap: entry(settings, "gap")?.map(|percent: f64| percent / 100.0),
        time_limit: entry(settings, "time_limit")?.map(duration),
        threads: entry(settings, "threads")?.and_then(NonZero::new),
        shard: entry(settings, "shard")?.map(shard).transpose()?,
        ..Options::default()
    })
}
