//! An instance as variables and propagators.

mod tables;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use self::tables::Tables;
use super::limits::Limits;
use super::{Instance, Options, Range};
use crate::constraints::TreeSetup;
use crate::constraints::forest::{ChildLimits, CostModel, Edges, ForestVars, Guide};
use crate::engine::{IntVar, Model, Stop};
use crate::graph::Node;

/// What the model is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Its solutions are exactly the instance's.
    Solutions,
    /// It also has the objective, and may lack solutions that are no better than another.
    Optimum,
}

/// A model of an instance. The fathers determine every other variable.
pub(super) struct Translation {
    pub(super) model: Model,
    pub(super) fathers: Vec<IntVar>,
    pub(super) trees: IntVar,
    pub(super) edges: Option<Rc<Edges>>,
    /// The score, where the objective is a cost.
    pub(super) cost: Option<IntVar>,
    pub(super) guide: Option<Guide>,
    /// Plain `tree` does without it.
    forest: Option<Rc<ForestVars>>,
}

impl Translation {
    pub(super) fn new(
        instance: &Instance,
        limits: &Limits,
        options: &Options,
        purpose: Purpose,
        stop: &Stop,
    ) -> Self {
        let mut model = Model::new();
        model.stop = stop.clone();
        model.reserve_vars(instance.order() + 1);
        let out = instance.order() as i64;
        let fathers = instance.graph.nodes().map(|node| {
            let (heads, value) =
                (instance.graph.successors(node), |head: Node| head.index() as i64);
            if instance.optional[node] {
                model.enumerated_var(heads.iter().copied().map(value).chain([out]))
            } else {
                model.increasing_var(heads, value)
            }
        });
        let fathers: Vec<IntVar> = fathers.collect();
        let trees = tree_count(&mut model, &limits.trees, instance.order() as u64);
        model.restrict(|state| {
            let mut ordered = limits.precedes.iter().flat_map(|&(below, above)| [below, above]);
            ordered.try_for_each(|node| state.remove(fathers[node], out))
        });
        let setup = TreeSetup {
            propagator: options.propagator,
            interface: options.interface,
            times: options.module_times.as_ref(),
            origin: Some(&instance.graph),
        };
        model.with_nodes_left_out(trees, &fathers, |model, trees, fathers| {
            model.post_tree(trees, fathers, setup)
        });

        let mut this =
            Self { model, fathers, trees, edges: None, cost: None, guide: None, forest: None };
        let with_cost = purpose == Purpose::Optimum && instance.optimizes_cost();
        if with_cost || limits.bear_on_children() || limits.bear_on_paths() {
            this.post_side_constraints(instance, limits, with_cost);
        }
        this
    }

    pub(super) fn forest(&mut self) -> Rc<ForestVars> {
        let make = || ForestVars::new(&self.model, self.trees, &self.fathers);
        Rc::clone(self.forest.get_or_insert_with(make))
    }

    /// The solution that the model holds.
    pub(super) fn picks(&self) -> Vec<Option<Node>> {
        self.fathers.iter().map(|&father| self.father(self.model.state().min(father))).collect()
    }

    pub(super) fn father(&self, value: i64) -> Option<Node> {
        (value < self.fathers.len() as i64).then(|| Node::new(value as usize))
    }

    fn post_side_constraints(&mut self, instance: &Instance, limits: &Limits, with_cost: bool) {
        let forest = self.forest();
        let model = &mut self.model;
        let tables = Tables { instance, limits };
        post_path_rules(model, &self.fathers, &tables);
        let child_limits =
            tables.children().map(|ranges| ChildLimits::post(model, &forest, ranges));

        self.cost = with_cost.then(|| model.int_var(-IntVar::LIMIT..=IntVar::LIMIT));
        let score = |tail, head| instance.pick_score(tail, head);
        let costs = self.cost.map(|cost| CostModel::new(&forest, cost, score));
        // Rules on paths and optional nodes filter by direction, so they want decisions on arcs.
        let is_undirected = !limits.bear_on_paths()
            && !forest.has_optional_nodes
            && costs
                .as_ref()
                .map_or_else(|| forest.is_mostly_undirected(), CostModel::is_symmetric);
        self.edges = is_undirected.then(|| Edges::post(model, &forest, child_limits.as_ref()));
        self.guide = costs.map(|mut costs| {
            costs.limits = child_limits;
            costs.carriers = tables.carriers();
            costs.depths = tables.depths();
            costs.edges.clone_from(&self.edges);
            costs.leaves = tables.needed_leaves();
            costs.post(model)
        });
    }
}

fn post_path_rules(model: &mut Model, fathers: &[IntVar], tables: &Tables<'_>) {
    if let Some(depths) = tables.depths() {
        model.depths(fathers, &depths);
    }
    if let Some(loads) = tables.loads() {
        model.loads(fathers, &tables.instance.demands, &loads, &tables.capacities());
    }
    let Limits { precedes, incomparable, .. } = tables.limits;
    if !(precedes.is_empty() && incomparable.is_empty()) {
        model.ancestry(fathers, precedes, incomparable, tables.allow_only_paths());
    }
}

fn tree_count(model: &mut Model, ranges: &[Range], order: u64) -> IntVar {
    let counts = |range: &Range| range.min.min(order + 1) as i64..=range.max.min(order) as i64;
    match ranges {
        [range] => model.int_var(counts(range)),
        _ => model.enumerated_var(ranges.iter().flat_map(counts)),
    }
}
