//! An instance as variables and propagators.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::limits::Limits;
use super::{Instance, Options, Range};
use crate::constraints::forest::{
    Carrier, ChildLimits, ChildRanges, CostModel, Edges, ForestVars, Guide,
};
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
        let out = instance.order() as i64;
        let fathers = instance.graph.nodes().map(|node| {
            let heads = instance.graph.successors(node).iter().map(|head| head.index() as i64);
            model.enumerated_var(heads.chain(instance.optional[node].then_some(out)))
        });
        let fathers: Vec<IntVar> = fathers.collect();
        let trees = tree_count(&mut model, &limits.trees, instance.order() as u64);
        model.restrict(|state| {
            let mut ordered = limits.precedes.iter().flat_map(|&(below, above)| [below, above]);
            ordered.try_for_each(|node| state.remove(fathers[node], out))
        });
        model.with_nodes_left_out(trees, &fathers, |model, trees, fathers| {
            let algorithm = (options.propagator, options.interface);
            model.timed_tree(trees, fathers, algorithm, options.module_times.as_ref());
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
        let ranges = limits.bear_on_children().then(|| child_ranges(instance, limits));
        let only_paths = ranges.as_ref().is_some_and(|ranges| {
            ranges.iter().all(|ranges| ranges.as_root.1.max(ranges.as_child.1) <= 1)
        });
        post_path_rules(model, &self.fathers, instance, limits, only_paths);
        let child_limits = ranges.map(|ranges| ChildLimits::post(model, &forest, ranges));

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
            costs.carriers = carriers(instance, limits);
            costs.depths = limits.depth.as_ref().map(|_| inclusive_ranges(instance, &limits.depth));
            costs.edges.clone_from(&self.edges);
            costs.leaves = needed_leaves(instance, limits);
            costs.post(model)
        });
    }
}

fn tree_count(model: &mut Model, ranges: &[Range], order: u64) -> IntVar {
    let counts = |range: &Range| range.min.min(order + 1) as i64..=range.max.min(order) as i64;
    match ranges {
        [range] => model.int_var(counts(range)),
        _ => model.enumerated_var(ranges.iter().flat_map(counts)),
    }
}

fn range_of(table: &Option<Vec<Range>>, node: Node) -> Range {
    table.as_ref().map_or(Range::ANY, |table| table[node])
}

fn inclusive_ranges(instance: &Instance, table: &Option<Vec<Range>>) -> Vec<RangeInclusive<u64>> {
    let ranges = instance.graph.nodes().map(|node| range_of(table, node));
    ranges.map(|range| range.min..=range.max).collect()
}

fn carriers(instance: &Instance, limits: &Limits) -> Option<Vec<Carrier>> {
    limits.load.as_ref().or(limits.capacity.as_ref())?;
    let carriers = instance.graph.nodes().map(|node| {
        let may_be_root = instance.graph.find_arc(node, node).is_some();
        let by_role = if may_be_root { u64::MAX } else { range_of(&limits.capacity, node).max };
        let demand = if instance.optional[node] { 0 } else { instance.demands[node] };
        Carrier { demand, capacity: by_role.min(range_of(&limits.load, node).max) }
    });
    Some(carriers.collect())
}

fn child_ranges(instance: &Instance, limits: &Limits) -> Vec<ChildRanges> {
    let clamp = |count: u64| count.min(instance.order() as u64 + 1) as i64;
    let ranges = instance.graph.nodes().map(|node| {
        let (children, degree) = (range_of(&limits.children, node), range_of(&limits.degree, node));
        let beside = |own_links: i64| {
            let min = clamp(children.min).max(clamp(degree.min) - own_links);
            (min, clamp(children.max).min(clamp(degree.max) - own_links))
        };
        let as_child = beside(1);
        let may_be_root = instance.graph.find_arc(node, node).is_some();
        ChildRanges { as_root: if may_be_root { beside(0) } else { as_child }, as_child }
    });
    ranges.collect()
}

fn post_path_rules(
    model: &mut Model,
    fathers: &[IntVar],
    instance: &Instance,
    limits: &Limits,
    only_paths: bool,
) {
    let ranges = |table| inclusive_ranges(instance, table);
    if limits.depth.is_some() {
        model.depths(fathers, &ranges(&limits.depth));
    }
    if limits.load.is_some() || limits.capacity.is_some() {
        let capacities: Vec<u64> = ranges(&limits.capacity).iter().map(|r| *r.end()).collect();
        model.loads(fathers, &instance.demands, &ranges(&limits.load), &capacities);
    }
    if !(limits.precedes.is_empty() && limits.incomparable.is_empty()) {
        model.ancestry(fathers, &limits.precedes, &limits.incomparable, only_paths);
    }
}

/// The only nodes that an optimum needs as leaves, if dropping any other leaf keeps every rule.
fn needed_leaves(instance: &Instance, limits: &Limits) -> Option<Vec<Node>> {
    let tables = [&limits.children, &limits.degree, &limits.load];
    let has_lower_limit = tables.into_iter().flatten().flatten().any(|range| range.min > 0);
    let mut is_needed: Vec<bool> = instance.optional.iter().map(|&optional| !optional).collect();
    limits.precedes.iter().for_each(|&(below, _)| is_needed[below] = true);
    let earns =
        |node| instance.graph.arcs_from(node).any(|(arc, _)| instance.arc_score(node, arc) < 0);
    let leaves = instance.graph.nodes().filter(|&node| is_needed[node] || earns(node));
    (!has_lower_limit).then(|| leaves.collect())
}
