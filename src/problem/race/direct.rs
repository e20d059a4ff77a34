//! The answer without search, where nothing but the number of trees is constrained.

use super::Race;
use crate::engine::Propagation;
use crate::graph::weighted::Unfinished;
use crate::problem::Instance;
use crate::problem::limits::Limits;
use crate::problem::translation::Purpose;
use crate::problem::unconstrained::{any_forest, best_forest};
use crate::search::Statistics;

pub(super) fn applies(instance: &Instance, limits: &Limits) -> bool {
    !(limits.bear_on_children() || limits.bear_on_paths() || instance.optional.contains(&true))
}

pub(super) fn solve(race: &Race<'_>) -> Statistics {
    let mut statistics = Statistics::default();
    let found = if race.instance.optimizes_cost() {
        best_forest(race.instance, &race.limits.trees, &race.stop)
    } else {
        best_tree_count(race, &mut statistics).map(|trees| any_forest(race.instance, trees))
    };
    if found != Err(Unfinished::Stopped) {
        found.into_iter().for_each(|fathers| race.board.offer(fathers));
        race.board.raise_bound(i64::MAX);
    }
    statistics
}

/// After the propagation of `tree` alone, every number of trees that is left has a forest.
fn best_tree_count(race: &Race<'_>, statistics: &mut Statistics) -> Result<usize, Unfinished> {
    let mut translation = race.translate(Purpose::Solutions);
    let propagation = translation.model.fixpoint();
    statistics.propagations = translation.model.propagations();
    let (state, trees) = (translation.model.state(), translation.trees);
    match propagation {
        Propagation::Failed => Err(Unfinished::Infeasible),
        Propagation::Interrupted => Err(Unfinished::Stopped),
        Propagation::Fixpoint if race.instance.maximizes() => Ok(state.max(trees) as usize),
        Propagation::Fixpoint => Ok(state.min(trees) as usize),
    }
}
