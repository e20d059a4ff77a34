//! An instance as variables and propagators.

mod sizes;
mod tables;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub(super) use self::tables::Tables;
use super::Options;
use super::limits::Limits;
use super::objective::Scores;
use super::shortcuts::Shortcut;
use crate::constraints::TreeSetup;
use crate::constraints::forest::{BranchAndCut, CostModel, ForestVars, Guide};
use crate::constraints::integer::Relation;
use crate::engine::{IntVar, Model};
use crate::graph::Node;
use crate::problem::{Instance, Range};
use crate::stop::Stop;

/// What the model is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Its solutions are exactly the instance's.
    Solutions,
    /// It also has the objective, and may lack solutions that are no better than another.
    Optimum,
    /// The same, with a linear program in place of the Lagrangian bound.
    Cuts { seed: u64 },
}

/// A model of an instance. The fathers determine every other variable.
pub(super) struct Translation {
    pub(super) model: Model,
    pub(super) fathers: Vec<IntVar>,
    pub(super) trees: IntVar,
    /// In a model for the optimum.
    pub(super) score: Option<IntVar>,
    pub(super) guide: Option<Guide>,
    pub(super) cuts: Option<BranchAndCut>,
    /// Plain `tree` does without it.
    forest: Option<Rc<ForestVars>>,
}

impl Translation {
    /// About what a model takes once it is searched, from the peaks of large ones.
    pub(super) fn bytes(instance: &Instance, purpose: Purpose) -> u64 {
        let has_forest = purpose != Purpose::Solutions || !Shortcut::NoSearch.suits(instance);
        let parts = [
            (true, 450, 20),
            (has_forest, 500, 20),
            (has_forest && Shortcut::Edges.suits(instance), 100, 110),
            (purpose == Purpose::Optimum, 300, 70),
            (matches!(purpose, Purpose::Cuts { .. }), 2000, 600),
        ];
        let bytes = |(_, of_node, of_arc)| {
            of_node * instance.order() + of_arc * instance.full_arc_count() as usize
        };
        parts.into_iter().filter(|part| part.0).map(bytes).sum::<usize>() as u64
    }

    pub(super) fn new(
        instance: &Instance,
        limits: &Limits,
        scores: &Scores<'_>,
        options: &Options,
        purpose: Purpose,
        stop: &Stop,
    ) -> Self {
        let mut model = Model::new();
        model.stop = stop.clone();
        model.reserve_vars(instance.order() + 1);
        let (graph, out) = (instance.graph.with_matrix(), instance.order() as i64);
        let fathers = graph.nodes().map(|node| {
            let (heads, value) = (graph.successors(node), |head: Node| head.index() as i64);
            if instance.optional[node] {
                model.enumerated_var(heads.iter().copied().map(value).chain([out]))
            } else if let Some(line) = graph.matrix_line(node) {
                model.bit_set_var(line)
            } else {
                model.increasing_var(heads, value)
            }
        });
        let fathers: Vec<IntVar> = fathers.collect();
        let trees = tree_count(&mut model, &limits.trees, instance.order() as u64);
        model.restrict(|state| {
            limits.named_nodes().try_for_each(|node| state.remove(fathers[node], out))
        });
        let setup = TreeSetup {
            propagator: options.propagator,
            interface: options.interface,
            times: options.module_times.as_ref(),
            origin: Some(&graph),
        };
        let mut this =
            Self { model, fathers, trees, score: None, guide: None, cuts: None, forest: None };
        if purpose == Purpose::Solutions && Shortcut::NoSearch.suits(instance) {
            this.model.post_tree(trees, &this.fathers, setup);
        } else {
            let forest = this.model.post_forest(trees, &this.fathers, setup);
            let tables = Tables { instance, limits, scores };
            post_rules(&mut this.model, &forest, &tables);
            this.post_costs(&forest, &tables, purpose, options);
            this.forest = Some(forest);
        }
        this
    }

    pub(super) fn forest(&mut self) -> Rc<ForestVars> {
        let make = || ForestVars::new(&mut self.model, self.trees, &self.fathers);
        Rc::clone(self.forest.get_or_insert_with(make))
    }

    /// The solution that the model holds.
    pub(super) fn picks(&self) -> Vec<Option<Node>> {
        self.fathers.iter().map(|&father| self.father(self.model.state().min(father))).collect()
    }

    /// The fathers' values in a solution.
    pub(super) fn values_of(&self, picks: &[Option<Node>]) -> Vec<(IntVar, i64)> {
        let value = |pick: &Option<Node>| pick.map_or(picks.len(), Node::index) as i64;
        self.fathers.iter().copied().zip(picks.iter().map(value)).collect()
    }

    pub(super) fn father(&self, value: i64) -> Option<Node> {
        (value < self.fathers.len() as i64).then(|| Node::new(value as usize))
    }

    /// The objective, and the rules that work on edges if its weights let the forest have them.
    fn post_costs(
        &mut self,
        forest: &Rc<ForestVars>,
        tables: &Tables<'_>,
        purpose: Purpose,
        options: &Options,
    ) {
        let (model, Tables { instance, limits, scores }) = (&mut self.model, *tables);
        let own = (purpose != Purpose::Solutions).then(|| weigh(model, forest, tables, scores));
        // A linear program branches on edges wherever there are some.
        let wants_edges = match (purpose, &own) {
            (Purpose::Cuts { .. }, _) => {
                !forest.has_optional_nodes
                    && limits.precedes.is_empty()
                    && forest.is_mostly_undirected()
            }
            (_, Some((_, costs))) => Shortcut::Edges.suits(instance) && costs.suits_edges(),
            (_, None) => Shortcut::Edges.suits(instance) && forest.is_mostly_undirected(),
        };
        if wants_edges {
            model.edges(forest);
        }
        if limits.noncrossing {
            model.noncrossing(forest, instance.positions.iter().flatten().copied().collect());
        }
        model.require(forest, &limits.required);

        // A bound works from one side, so each end of a range on the cost has its own.
        for (sign, end) in [(1, limits.cost.max), (-1, limits.cost.min)] {
            let is_own = own.is_some() && scores.counts_cost() && scores.maximizes() == (sign < 0);
            if end.is_some() && !is_own {
                weigh(model, forest, tables, &Scores::of_cost(instance, limits, sign))
                    .1
                    .post(model);
            }
        }
        if let Some((score, mut costs)) = own {
            if let Some(sign) = scores.for_each_tree() {
                model.linear(&[(1, score), (-sign, self.trees)], Relation::Eq, 0);
            }
            costs.leaves = tables.needed_leaves().filter(|_| options.best.is_none());
            self.score = Some(score);
            match purpose {
                Purpose::Cuts { seed } => self.cuts = Some(costs.post_for_cuts(model, seed)),
                _ => self.guide = Some(costs.post(model)),
            }
        }
    }
}

/// A variable for a score, within any range on the cost, and its propagators, still to be posted.
fn weigh(
    model: &mut Model,
    forest: &Rc<ForestVars>,
    tables: &Tables<'_>,
    scores: &Scores<'_>,
) -> (IntVar, CostModel) {
    let score = model.int_var(-IntVar::LIMIT..=IntVar::LIMIT);
    if scores.counts_cost() {
        let (least, most) = scores.within(tables.limits.cost);
        model.restrict(|state| state.set_min(score, least).and(state.set_max(score, most)));
    }
    let mut costs = CostModel::new(forest, score, |node, father| scores.of_pick(node, father));
    if scores.cables().len() > 1 {
        let capacities = scores.cables().iter().map(|cable| cable.capacity).collect();
        costs.price_by_load(
            model,
            (&tables.instance.demands, capacities),
            |child, father, kind| {
                let weight = tables.instance.weight_between(child, father).unwrap_or(0);
                if child == father {
                    scores.of_weight(weight, true)
                } else {
                    scores.of_cabled_weight(weight, kind)
                }
            },
        );
    }
    (score, costs)
}

fn post_rules(model: &mut Model, forest: &Rc<ForestVars>, tables: &Tables<'_>) {
    if let Some(ranges) = tables.children() {
        model.children_within(forest, ranges);
    }
    if let Some(ranges) = tables.depths() {
        model.depths_within(forest, &ranges);
    }
    if let Some(ranges) = tables.loads() {
        model.loads_within(forest, &tables.instance.demands, ranges);
    }
    if let Some((ones, ranges)) = tables.sizes() {
        model.loads_within(forest, &ones, ranges);
    }
    let Limits { precedes, incomparable, reach, custom, .. } = tables.limits;
    if let Some(limits) = reach {
        let length = |child, father| tables.instance.weight_between(child, father).unwrap_or(0);
        model.reach(forest, limits.clone(), length);
    }
    if !(precedes.is_empty() && incomparable.is_empty()) {
        model.ancestry(forest, precedes, incomparable);
    }
    custom.iter().for_each(|constraint| constraint.0.post(tables.instance, model, forest));
}

fn tree_count(model: &mut Model, ranges: &[Range], order: u64) -> IntVar {
    let counts = |range: &Range| range.min.min(order + 1) as i64..=range.max.min(order) as i64;
    match ranges {
        [range] => model.int_var(counts(range)),
        _ => model.enumerated_var(ranges.iter().flat_map(counts)),
    }
}
