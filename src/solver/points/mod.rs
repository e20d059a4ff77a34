//! Solving on a complete graph of points without storing it.
//!
//! A run gets a few edges for each point. What it proves holds for those alone, so its board takes
//! bounds only from [`relaxation`](super::relaxation), which prices the absent edges. Once a run has
//! exhausted its edges, the next gets all that could still pay, or if those are too many, more.

mod candidates;
#[cfg(test)]
mod tests;

use super::limits::Limits;
use super::objective::Scores;
use super::run::{Job, Observer};
use super::shortcuts::Shortcut;
use super::translation::{Purpose, Translation};
use super::unconstrained::best_forest;
use super::{Options, Outcome, SolveError, Status, Strategy, Task};
use crate::graph::geometry::KdTree;
use crate::graph::weighted::Link;
use crate::graph::{Digraph, Node};
use crate::memory::has_room_for;
use crate::problem::{Cost, Forest, Instance, MAX_TOTAL, Objective, Points};
use crate::stop::Stop;

const FIRST_NEIGHBOURS: usize = 8;
/// A model of more edges than this is too slow to be worth its proof.
const MOST_EDGES: usize = 2_000_000;

/// What is known of the complete graph.
pub(super) struct Geometry<'a> {
    pub(super) instance: &'a Instance,
    pub(super) tree: KdTree,
    spanning_tree: Vec<Link>,
}

/// Whether a run wants one forest, for which short edges are no worse than long ones.
pub(super) fn can_thin(instance: &Instance, options: &Options) -> bool {
    let wants_one = options.task == Task::Solve
        || (options.task == Task::Enumerate && instance.objective.is_some());
    wants_one
        && options.strategy == Strategy::Auto
        && options.best.is_none()
        && options.shard.is_none()
        && instance.objective != Some(Objective::MaximizeCost)
}

pub(super) fn solve(
    instance: &Instance,
    points: &Points,
    options: &Options,
    stop: &Stop,
    observe: Observer<'_>,
) -> Result<Outcome, SolveError> {
    let mut outcome = Outcome::default();
    let Ok((geometry, limits)) =
        stop.guard(|| (Geometry::new(instance, points), Limits::of(instance)))
    else {
        return Ok(outcome);
    };
    for round in 0.. {
        let next = stop.guard(|| {
            let (graph, is_enough) =
                geometry.next_graph(&limits, round, outcome.forest.as_ref())?;
            Some(instance.with_arcs(graph).map(|thinned| (thinned, is_enough)))
        });
        let Ok(Some(next)) = next else { break };
        let (thinned, is_enough) = &next?;
        log::info!("searching {} of {} arcs", thinned.graph.arc_count(), instance.full_arc_count());
        let job = Job {
            stated: instance,
            stored: thinned,
            beyond: (!is_enough).then_some(&geometry),
            earlier: Some(&outcome),
            to_beat: None,
        };
        let ending = job.run(options, stop, observe)?;
        outcome = ending.outcome;
        if !ending.wants_more_arcs {
            return Ok(outcome);
        }
    }
    if outcome.status == Status::Unknown && !stop.is_due() {
        return Err(SolveError::OutOfMemory {
            bytes: Translation::bytes(instance, Purpose::Solutions),
        });
    }
    Ok(outcome)
}

impl<'a> Geometry<'a> {
    fn new(instance: &'a Instance, points: &Points) -> Self {
        let tree = KdTree::new(
            points.metric,
            points.nodes().filter_map(|node| Some((node, points.site(node)?))),
        );
        Self { instance, spanning_tree: tree.spanning_tree(), tree }
    }

    /// Whether the scores of any forest add up, and not only those of the forests on short edges.
    pub(super) fn all_sums_fit(&self, scores: &Scores<'_>) -> bool {
        let longest = self.tree.diameter() * self.instance.distance_unit;
        let priced = (0..scores.cables().len()).map(|kind| scores.of_cabled_weight(longest, kind));
        let largest = priced.chain([longest]).map(i64::unsigned_abs).max().unwrap_or(0);
        u128::from(largest) * self.instance.order() as u128 <= MAX_TOTAL / 2
    }

    /// The arcs of a run, and whether no other arc can give a better forest; `None` if they find no room.
    fn next_graph(
        &self,
        limits: &Limits,
        round: u32,
        best: Option<&Forest>,
    ) -> Option<(Digraph, bool)> {
        let (instance, points) = (self.instance, self.tree.sites.len());
        let is_reversible = |(one, other)| {
            instance.weight_between(one, other) == instance.weight_between(other, one)
        };
        if Shortcut::NoSearch.suits(instance) && instance.graph.arcs().all(is_reversible) {
            return Some((self.graph(Vec::new()), true));
        }
        let is_between_points = |&(child, father): &(Node, Node)| {
            instance.points.as_ref().is_some_and(|p| p.distance(child, father).is_some())
        };
        let picked = || {
            best.iter()
                .flat_map(|forest| instance.nodes().zip(&forest.fathers))
                .filter_map(|(child, &father)| Some((child, father?)))
                .filter(is_between_points)
        };
        let cheapest = best.filter(|_| {
            instance.objective == Some(Objective::MinimizeCost) && limits.cables.is_empty()
        });
        if let Some((best, least)) =
            cheapest.and_then(|best| Some((best, self.cheapest_without_rules(limits)?)))
        {
            let unit = instance.cost_of_weight(instance.distance_unit).millionths();
            let slack = (best.cost.millionths() - least.millionths() + unit - 1) / unit;
            if let Some(edges) = self.edges_within(slack as i64, MOST_EDGES) {
                return Some((self.graph(edges.into_iter().chain(picked()).collect()), true));
            }
        }
        let neighbours = FIRST_NEIGHBOURS << (2 * round);
        let is_complete = neighbours >= points || (round > 0 && points * points <= 2 * MOST_EDGES);
        let arcs = (points * if is_complete { points } else { 2 * neighbours }) as u64;
        (arcs <= u32::MAX.into() && has_room_for(60 * arcs)).then(|| match &instance.points {
            Some(points) if is_complete => (instance.complete_graph(points), true),
            _ => (
                self.graph(
                    self.likely_edges(limits, neighbours).into_iter().chain(picked()).collect(),
                ),
                false,
            ),
        })
    }

    /// What the cheapest forest would cost before cable prices, if every stated arc could be used both
    /// ways and only the number of trees were constrained. `None` where that bounds nothing.
    pub(super) fn cheapest_without_rules(&self, limits: &Limits) -> Option<Cost> {
        let instance = self.instance;
        (!instance.optional.contains(&true)).then_some(())?;
        let graph = self.graph(instance.graph.arcs().collect());
        let lighter = |(one, other)| {
            [(one, other), (other, one)]
                .into_iter()
                .filter_map(|(a, b)| instance.weight_between(a, b))
                .min()
        };
        let weights = graph.arcs().map(lighter).collect::<Option<_>>()?;
        let mut relaxed = instance.with_stored_arcs(graph, weights);
        relaxed.check_magnitudes().ok()?;
        relaxed.forest_unit = relaxed.unit;
        let no_rules = Limits::default();
        let fathers =
            best_forest(&relaxed.graph, &Scores::of_cost(&relaxed, &no_rules, 1), &limits.trees)?;
        let weights =
            relaxed.nodes().filter_map(|node| relaxed.weight_between(node, fathers[node]?));
        Some(relaxed.cost_of_weight(weights.sum()))
    }
}
