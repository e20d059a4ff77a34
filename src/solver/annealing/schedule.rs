//! How hot and how long each cooling is.

use super::current::Current;

/// A cycle holds this many temperatures.
pub(super) const STAGES: u32 = 256;

/// The settings that suit a kind of landscape.
#[derive(Clone, Copy)]
pub(super) struct Climate {
    /// The first temperature of a hot cycle, in regrets.
    pub(super) heat: f64,
    /// Each temperature is this fraction of the one before.
    pub(super) cooling: f64,
    /// The steps of rebuilding for each step of small moves.
    pub(super) rebuilding: i64,
    /// The length of a stage doubles from sweep to sweep, between these numbers of times.
    pub(super) doublings: (u64, u64),
    /// A window holds between one and two times so many nodes of the forest.
    pub(super) window: usize,
}

const PLAIN: Climate =
    Climate { heat: 1.0, cooling: 0.988, rebuilding: 3, doublings: (0, 9), window: 150 };

impl Climate {
    /// A kick changes several arcs, so a route runs hotter.
    pub(super) const ROUTE: Self = Self { heat: 4.0, doublings: (0, 7), ..PLAIN };

    pub(super) fn of(current: &Current<'_>, is_whole: bool) -> Self {
        if current.loads.is_some() && current.limits.noncrossing && is_whole {
            // Branches fence each other in.
            Self { heat: 6.0, cooling: 0.99, doublings: (0, 7), ..PLAIN }
        } else if current.loads.is_some() && is_whole {
            // Full branches freeze early.
            Self { heat: 2.0, cooling: 0.992, doublings: (0, 6), ..PLAIN }
        } else if current.loads.is_some() {
            // A window must hold several branches, and has no time to build them anew.
            Self { heat: 0.5, doublings: (2, 9), window: 400, ..PLAIN }
        } else if current.arcs.has_optional_nodes {
            // A single pick seldom gains where whole paths must come and go.
            Self { heat: 0.4, rebuilding: 12, ..PLAIN }
        } else {
            PLAIN
        }
    }
}

/// One cooling.
pub(super) struct Cycle {
    pub(super) number: u64,
    pub(super) climate: Climate,
    pub(super) on_route: bool,
    /// It sets out to forget the best solution.
    pub(super) is_hot: bool,
    pub(super) temperature: f64,
    pub(super) stages_left: u32,
    pub(super) stage_steps: u64,
    /// The count of steps at which the current stage ends.
    pub(super) stage_end: u64,
    /// The current forest was a solution at some time in the colder half.
    pub(super) was_feasible: bool,
}

impl Cycle {
    pub(super) const BEFORE_THE_FIRST: Self = Self {
        number: 0,
        climate: PLAIN,
        on_route: false,
        is_hot: false,
        temperature: 0.0,
        stages_left: 0,
        stage_steps: 0,
        stage_end: 0,
        was_feasible: false,
    };
}
