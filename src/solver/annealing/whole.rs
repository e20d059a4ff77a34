//! The rules that take a look at the whole forest: a user's own, of which only the check is known,
//! and a range on a cost that the price does not stand for.

use super::arcs::Arcs;
use super::children::top_down;
use crate::graph::Node;
use crate::problem::Custom;
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;

/// The excess that a cost has when it is as far outside its range as it is large.
const COST_STEPS: f64 = 1000.0;

pub(super) struct WholeRules<'a> {
    custom: &'a [Custom],
    /// The cost as a score, and its least and its most.
    cost: Option<(Scores<'a>, i64, i64)>,
}

impl<'a> WholeRules<'a> {
    pub(super) fn new(arcs: &Arcs<'a>, limits: &'a Limits) -> Option<Self> {
        let cost = Scores::of_cost(arcs.instance, limits, 1);
        let (least, most) = cost.within(limits.cost);
        let is_needed = if arcs.scores.counts_cost() {
            arcs.scores.within(limits.cost).0 > i64::MIN
        } else {
            (least, most) != (i64::MIN, i64::MAX)
        };
        let cost = is_needed.then_some((cost, least, most));
        (is_needed || !limits.custom.is_empty()).then_some(Self { custom: &limits.custom, cost })
    }

    pub(super) fn excess(&self, arcs: &Arcs<'_>, fathers: &[Node]) -> i64 {
        let picks: Vec<_> = arcs.nodes().map(|node| arcs.encode(node, fathers[node])).collect();
        let broken = self.custom.iter().filter(|rule| rule.0.check(arcs.instance, &picks).is_err());
        let outside = self.cost.map_or(0.0, |(scores, least, most)| {
            let cost = cost_of(arcs, &scores, fathers);
            let distance = cost.saturating_sub(most).max(least.saturating_sub(cost)).max(0);
            (COST_STEPS * distance as f64 / (cost.abs() as f64 + distance as f64 + 1.0)).ceil()
        });
        broken.count() as i64 + outside as i64
    }
}

fn cost_of(arcs: &Arcs<'_>, scores: &Scores<'_>, fathers: &[Node]) -> i64 {
    let mut cost = arcs
        .nodes()
        .filter(|&node| fathers[node] == arcs.out)
        .map(|node| scores.of_staying_out(node))
        .sum();
    let mut loads = arcs.instance.demands.clone();
    for node in top_down(fathers, arcs.top).into_iter().rev() {
        let father = arcs.encode(node, fathers[node]).unwrap_or(node);
        let weight = arcs.weight(node, father).unwrap_or(0);
        cost += match father == node || scores.cables().is_empty() {
            true => scores.of_weight(weight, father == node),
            false => scores.of_cabled_weight(weight, scores.kind_for(loads[node])),
        };
        loads[father] += if father == node { 0 } else { loads[node] };
    }
    cost
}
