//! The graph predicates, on father variables and the tree and cost propagators.

mod reachable;
mod subtree;

use super::Program;
use super::program::{Constraint, Cost, Linear, Partition, VarId};
use super::translate::Translation;
use crate::constraints::forest::{CostModel, Guided};
use crate::constraints::integer::Relation;
use crate::engine::{IntVar, Model};
use crate::graph::Node;

/// A weight for each choice, and their sum, which the search wants low.
struct Price {
    weights: Vec<i64>,
    total: IntVar,
}

impl Price {
    fn new(model: &mut Model, weights: Vec<i64>) -> Self {
        let sum = |sign| weights.iter().filter(|weight| weight.signum() == sign).sum();
        Self { total: model.int_var(sum(-1)..=sum(1)), weights }
    }
}

impl Translation {
    /// Copies of variables that each name one of as many nodes, counted from 1.
    pub(super) fn nodes_from_zero(&mut self, vars: &[VarId]) -> Vec<IntVar> {
        let (order, model) = (vars.len() as i64, &mut self.model);
        let copy = |&var: &VarId| {
            let var = self.vars[var];
            model.restrict(|state| state.set_min(var, 1).and_then(|()| state.set_max(var, order)));
            let nodes = model.state().values(var).take(vars.len()).map(|node| node.max(1) - 1);
            let copy = model.enumerated_var(nodes.collect::<Vec<_>>());
            model.linear(&[(1, var), (-1, copy)], Relation::Eq, 1);
            copy
        };
        vars.iter().map(copy).collect()
    }

    pub(super) fn post_partition(&mut self, partition: &Partition) {
        let (trees, fathers) =
            (self.vars[partition.trees], self.nodes_from_zero(&partition.fathers));
        let Some(cost) = &partition.cost else {
            self.model.tree(trees, &fathers);
            return self.fathers.extend(fathers);
        };
        let Price { weights, total } = self.price(cost);
        let weight = |child: Node, father: Option<Node>| {
            father.map_or(0, |father| weights[child.index() * fathers.len() + father.index()])
        };
        let forest = self.model.forest(trees, &fathers);
        let costs = CostModel::new(&forest, total, weight);
        if costs.suits_edges() {
            self.model.edges(&forest);
        }
        self.guides.push(Box::new(Guided::new(costs.post(&mut self.model))));
    }

    /// The cost propagators bound from below, so a cost to be maximised is negated.
    fn price(&mut self, cost: &Cost) -> Price {
        let total = self.vars[cost.total];
        let maximized = self.goal.as_ref().is_some_and(|goal| goal.var == total && goal.maximize);
        let sign = if maximized { -1 } else { 1 };
        let price =
            Price::new(&mut self.model, cost.weights.iter().map(|weight| sign * weight).collect());
        self.model.linear(&[(1, total), (-sign, price.total)], Relation::Eq, 0);
        price
    }

    /// The weights that the equation of the objective gives these edges, for models that state
    /// their own sum beside `tree` or `path`.
    fn price_in_objective(&mut self, program: &Program, edges: &[IntVar]) -> Option<Price> {
        let goal = self.goal.clone()?;
        let positions: rustc_hash::FxHashMap<IntVar, usize> =
            edges.iter().copied().zip(0..).collect();
        program.constraints.iter().find_map(|(_, constraint)| {
            let Constraint::Linear(linear @ Linear { relation: Relation::Eq, holds: None, .. }) =
                constraint
            else {
                return None;
            };
            let (on_edges, mut rest): (Vec<_>, Vec<_>) =
                self.terms(linear).into_iter().partition(|term| positions.contains_key(&term.1));
            let own = rest.iter().find(|term| term.1 == goal.var)?.0;
            let coefficients: Vec<i64> = on_edges.iter().map(|term| term.0).collect();
            if on_edges.len() < rest.len() || !Cost::accepts(&coefficients) {
                return None;
            }
            let sign = if (own < 0) == goal.maximize { -1 } else { 1 };
            let mut weights = vec![0; edges.len()];
            on_edges.iter().for_each(|(weight, var)| weights[positions[var]] += sign * weight);
            if weights.iter().all(|&weight| weight == 0) {
                return None;
            }
            let price = Price::new(&mut self.model, weights);
            rest.push((sign, price.total));
            self.model.linear(&rest, Relation::Eq, linear.constant);
            Some(price)
        })
    }
}
