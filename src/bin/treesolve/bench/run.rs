//! One timed run, and its row in a CSV file.

use std::str::FromStr;

use csv::StringRecord;

pub(super) const COLUMNS: [&str; 13] = [
    "instance",
    "order",
    "density",
    "seed",
    "propagator",
    "interface",
    "timeout",
    "status",
    "decisions",
    "seconds",
    "interface_seconds",
    "constraint_seconds",
    "graph_seconds",
];

/// The propagators in the order of a table's columns: the paper's two, then the later ones.
const COLUMN_ORDER: [&str; 4] = ["adhoc", "pluggable", "dominator", "witness"];

/// A propagator behind an interface. They are names, since a row may come from another solver.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Contender {
    pub(super) propagator: String,
    /// Empty for a propagator that is no plug-in.
    pub(super) interface: String,
}

impl Contender {
    pub(super) fn label(&self) -> String {
        match self.interface.as_str() {
            "" | "events" => self.propagator.clone(),
            interface => format!("{}+{interface}", self.propagator),
        }
    }

    pub(super) fn column_rank(&self) -> impl Ord + '_ {
        let known = COLUMN_ORDER.iter().position(|&name| name == self.propagator);
        let is_foreign = !["", "events", "snapshot"].contains(&self.interface.as_str());
        (known.unwrap_or(usize::MAX), &self.propagator, is_foreign, &self.interface)
    }
}

/// What makes two runs the same experiment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) instance: String,
    pub(super) seed: u64,
    pub(super) contender: Contender,
    pub(super) times_modules: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// With an objective, to a proved optimum.
    Solved,
    Infeasible,
    Timeout,
    /// The propagator cannot take the instance.
    Refused,
}

impl Ending {
    pub(super) const ALL: [Self; 4] =
        [Self::Solved, Self::Infeasible, Self::Timeout, Self::Refused];

    fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Infeasible => "infeasible",
            Self::Timeout => "timeout",
            Self::Refused => "refused",
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) key: Key,
    pub(super) order: usize,
    /// `None` for a file.
    pub(super) density: Option<f64>,
    pub(super) timeout: f64,
    pub(super) ending: Ending,
    pub(super) decisions: u64,
    pub(super) seconds: f64,
    /// The seconds in the interface, constraint and graph modules, if the key says they were timed.
    pub(super) modules: [f64; 3],
}

impl Run {
    /// Whether a run with this time-out has nothing to add.
    pub(super) fn settles(&self, timeout: f64) -> bool {
        self.ending != Ending::Timeout || self.timeout >= timeout
    }

    pub(super) fn to_row(&self) -> Vec<String> {
        let Key { instance, seed, contender, times_modules } = &self.key;
        let seconds = |seconds: f64| format!("{seconds:.9}");
        let mut row = vec![
            instance.clone(),
            self.order.to_string(),
            self.density.map(|density| density.to_string()).unwrap_or_default(),
            seed.to_string(),
            contender.propagator.clone(),
            contender.interface.clone(),
            self.timeout.to_string(),
            self.ending.name().to_owned(),
            self.decisions.to_string(),
            seconds(self.seconds),
        ];
        row.extend(self.modules.map(|time| if *times_modules { seconds(time) } else { "".into() }));
        row
    }

    pub(super) fn from_row(row: &StringRecord) -> Result<Self, String> {
        if row.len() != COLUMNS.len() {
            return Err(format!("expected {} columns, found {}", COLUMNS.len(), row.len()));
        }
        let row = Row(row);
        let times_modules = !row.text("graph_seconds").is_empty();
        let module = |column| if times_modules { row.seconds(column) } else { Ok(0.0) };
        let ending = Ending::ALL.into_iter().find(|ending| ending.name() == row.text("status"));
        let contender = Contender {
            propagator: row.text("propagator").to_owned(),
            interface: row.text("interface").to_owned(),
        };
        let instance = row.text("instance").to_owned();
        Ok(Self {
            key: Key { instance, seed: row.number("seed", |_| true)?, contender, times_modules },
            order: row.number("order", |&order: &u32| order > 0)? as usize,
            density: match row.text("density") {
                "" => None,
                _ => Some(row.number("density", |density| (0.0..=1.0).contains(density))?),
            },
            timeout: row.number("timeout", |&seconds| seconds >= 0.0)?,
            ending: ending.ok_or_else(|| row.fault("status"))?,
            decisions: row.number("decisions", |_| true)?,
            seconds: row.seconds("seconds")?,
            modules: [
                module("interface_seconds")?,
                module("constraint_seconds")?,
                module("graph_seconds")?,
            ],
        })
    }
}

struct Row<'a>(&'a StringRecord);

impl Row<'_> {
    fn text(&self, column: &str) -> &str {
        let mut cells = COLUMNS.iter().zip(self.0);
        cells.find(|&(&name, _)| name == column).expect("the column is one of `COLUMNS`").1
    }

    fn number<T: FromStr>(&self, column: &str, fits: impl Fn(&T) -> bool) -> Result<T, String> {
        self.text(column).parse().ok().filter(fits).ok_or_else(|| self.fault(column))
    }

    fn seconds(&self, column: &str) -> Result<f64, String> {
        self.number(column, |seconds| (0.0..1e9).contains(seconds))
    }

    fn fault(&self, column: &str) -> String {
        format!("{:?} is not a value of the column `{column}`", self.text(column))
    }
}
