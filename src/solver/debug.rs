//! Debug mode: what a run may not claim, given a known solution.
//!
//! No bound may pass its value, whatever has been reduced. Where a search holds the forest itself, its
//! [`Guard`](crate::search::Guard) also sees the first step that loses it.

use super::run::Run;
use super::translation::Tables;
use super::{Options, Outcome, Progress, Status};
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance, Objective};

/// The known forest, unless the run is on a shard that may lack it.
fn known(options: &Options) -> Option<&Forest> {
    options.known_forest.as_ref().filter(|_| options.shard.is_none())
}

fn check_bound(instance: &Instance, known: &Forest, bound: Cost) {
    let value = instance.value_of(known);
    let maximizes =
        matches!(instance.objective, Some(Objective::MaximizeCost | Objective::MaximizeTrees));
    let holds = if maximizes { bound >= value } else { bound <= value };
    assert!(holds, "the bound {bound} excludes the known forest, at {value}");
}

pub(super) fn check_progress(instance: &Instance, options: &Options, progress: Progress<'_>) {
    if let (Some(known), Progress::Bound(bound)) = (known(options), progress) {
        check_bound(instance, known, bound);
    }
}

pub(super) fn check_outcome(instance: &Instance, options: &Options, outcome: &Outcome) {
    let Some(known) = known(options) else { return };
    assert_ne!(outcome.status, Status::Infeasible, "there is a known forest");
    outcome.bound.inspect(|&bound| check_bound(instance, known, bound));
}

impl Run<'_> {
    /// The known forest without the leaves that a model for the optimum may refuse, if it is a
    /// solution on this run's arcs.
    pub(super) fn known_picks(&self) -> Option<Vec<Option<Node>>> {
        let Self { instance, limits, scores, options, .. } = self;
        let mut fathers = options.known_forest.as_ref()?.fathers.clone();
        (fathers.len() == instance.order()).then_some(())?;
        let needed = Tables { instance, limits, scores }.needed_leaves();
        if let Some(needed) = needed.filter(|_| options.best.is_none()) {
            let mut is_held = vec![false; fathers.len()];
            let roots = instance.nodes().filter(|&node| fathers[node] == Some(node));
            for start in needed.into_iter().chain(roots) {
                let mut next = Some(start);
                while let Some(node) = next.filter(|&node| !is_held[node]) {
                    (is_held[node], next) = (true, fathers[node]);
                }
            }
            fathers
                .iter_mut()
                .zip(is_held)
                .for_each(|(father, is_held)| *father = father.filter(|_| is_held));
        }
        instance.check(fathers).ok().map(|forest| forest.fathers)
    }
}
