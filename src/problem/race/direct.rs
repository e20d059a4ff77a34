//! The answer without search, where nothing but the number of trees is constrained.

use super::Race;
use crate::graph::weighted::Unfinished;
use crate::problem::Instance;
use crate::problem::limits::Limits;
use crate::problem::unconstrained::{any_forest, best_forest};
use crate::search::Statistics;

pub(super) fn applies(instance: &Instance, limits: &Limits) -> bool {
    !(limits.bear_on_children() || limits.bear_on_paths() || instance.optional.contains(&true))
}

pub(super) fn solve(race: &Race<'_>) -> Statistics {
    let found = if race.stop.is_due() {
        Err(Unfinished::Stopped)
    } else if race.instance.optimizes_cost() {
        best_forest(race.instance, &race.limits.trees, &race.stop)
    } else {
        any_forest(race.instance, &race.limits.trees).ok_or(Unfinished::Infeasible)
    };
    if found != Err(Unfinished::Stopped) {
        found.into_iter().for_each(|fathers| race.board.offer(fathers));
        race.board.raise_bound(i64::MAX);
    }
    Statistics::default()
}
