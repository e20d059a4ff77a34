//! A tree of chosen nodes and edges, as a forest of one tree whose nodes may stay out.
//!
//! Parallel edges share an arc, which is picked when exactly one of them is chosen and weighs what
//! the lightest does. An undirected tree is hung from one node that depends on the solution alone,
//! so each solution has one set of fathers.

use std::collections::BTreeMap;

use super::Price;
use crate::constraints::forest::{CostModel, Edges, Guided};
use crate::constraints::integer::Relation;
use crate::engine::{Conflict, IntVar, Model};
use crate::flatzinc::Program;
use crate::flatzinc::program::{Subgraph, Subtree};
use crate::flatzinc::translate::Translation;
use crate::graph::Node;
use crate::search::{Selector, ValueOrder, VarOrder};

/// The edges that may join two nodes, by their ends: in increasing order if undirected.
type Bundles = BTreeMap<(usize, usize), Vec<usize>>;

/// A [`Subtree`] on the engine's variables.
struct Graph {
    directed: bool,
    nodes: Vec<IntVar>,
    edges: Vec<IntVar>,
    bundles: Bundles,
}

impl Translation {
    pub(in crate::flatzinc) fn post_subtree(&mut self, program: &Program, subtree: &Subtree) {
        let edges = self.all(&subtree.graph.edges);
        let stated = subtree.cost.as_ref().map(|cost| self.price(cost));
        let prices = self.price_in_objective(program, &edges).into_iter().chain(stated).collect();
        self.post_tree(&subtree.graph, edges, subtree.target.map(|var| self.vars[var]), prices);
    }

    /// These edges form a tree on the chosen nodes, which each price weighs. The first guides the search.
    pub(super) fn post_tree(
        &mut self,
        subgraph: &Subgraph,
        edges: Vec<IntVar>,
        target: Option<IntVar>,
        prices: Vec<Price>,
    ) {
        let (nodes, root) = (self.all(&subgraph.nodes), subgraph.root.map(|var| self.vars[var]));
        if nodes.is_empty() {
            return self.model.restrict(|_| Err(Conflict));
        }
        let model = &mut self.model;
        let one = model.constant(1);
        for end in root.into_iter().chain(target) {
            model.element_var_from(1, end, &nodes, one);
        }
        let graph = Graph::new(model, subgraph, nodes, edges);
        if let Some((root, target)) = root.zip(target) {
            graph.post_path(model, root, target);
        }
        let anchor = root.filter(|&root| graph.directed || model.state().is_fixed(root));
        let anchor = anchor.unwrap_or_else(|| graph.anchor(model));
        let fathers = graph.fathers(model, anchor);
        let forest = model.forest(one, &fathers);
        let undirected = (!graph.directed).then(|| model.edges(&forest));
        graph.tie_edges(model, &fathers, undirected.as_deref());
        if prices.is_empty() {
            self.fathers.extend(fathers);
        } else if forest.has_optional_nodes && self.has_cost_bounds {
            // The bound of a tree that may leave nodes out is weak until its root is known.
            let orders = (VarOrder::Input, ValueOrder::Min);
            self.guides.push(Box::new(Selector::new(model, &[anchor], orders, 0)));
        }
        for price in prices {
            let cost = graph.cost_of_arcs(model, &price);
            let weight = |child: Node, father: Option<Node>| {
                let bundle =
                    father.and_then(|up| graph.bundles.get(&graph.key(up.index(), child.index())));
                bundle.map_or(0, |bundle| price.lightest(bundle))
            };
            if self.has_cost_bounds {
                let guide = CostModel::new(&forest, cost, weight).post(model);
                self.guides.push(Box::new(Guided::new(guide)));
            }
        }
    }
}

impl Price {
    fn lightest(&self, edges: &[usize]) -> i64 {
        edges.iter().map(|&edge| self.weights[edge]).min().unwrap_or(0)
    }
}

/// The Boolean that says whether `var` takes this value.
fn equals(model: &mut Model, var: IntVar, value: usize) -> IntVar {
    let holds = model.bool_var();
    model.linear_reified(&[(1, var)], Relation::Eq, value as i64, holds);
    holds
}

impl Graph {
    fn new(model: &mut Model, subgraph: &Subgraph, nodes: Vec<IntVar>, edges: Vec<IntVar>) -> Self {
        let Subgraph { directed, ends, .. } = subgraph;
        let mut graph = Self { directed: *directed, nodes, edges, bundles: Bundles::new() };
        for (edge, (&var, &ends)) in graph.edges.iter().zip(ends).enumerate() {
            match ends.filter(|(from, to)| from != to && model.state().contains(var, 1)) {
                None => model.restrict(|state| state.fix(var, 0)),
                Some((from, to)) => {
                    model.clause(&[graph.nodes[from]], &[var]);
                    model.clause(&[graph.nodes[to]], &[var]);
                    graph.bundles.entry(graph.key(from, to)).or_default().push(edge);
                }
            }
        }
        graph
    }

    fn key(&self, from: usize, to: usize) -> (usize, usize) {
        if self.directed { (from, to) } else { (from.min(to), from.max(to)) }
    }

    /// A tree is a path when its degrees are those of one.
    fn post_path(&self, model: &mut Model, source: IntVar, target: IntVar) {
        let (degree, path_ends) =
            if self.directed { (1, vec![target]) } else { (2, vec![source, target]) };
        let mut sums: Vec<_> = self.nodes.iter().map(|&node| vec![(-degree, node)]).collect();
        for (&(from, to), bundle) in &self.bundles {
            for &node in &[from, to][..degree as usize] {
                sums[node].extend(bundle.iter().map(|&edge| (1, self.edges[edge])));
            }
        }
        for (node, mut sum) in sums.into_iter().enumerate() {
            sum.extend(path_ends.iter().map(|&end| (1, equals(model, end, node + 1))));
            model.linear(&sum, Relation::Eq, 0);
        }
    }

    /// A node that must be chosen, or else the first chosen one; counted from 1.
    fn anchor(&self, model: &mut Model) -> IntVar {
        if let Some(node) = self.nodes.iter().position(|&var| model.state().min(var) == 1) {
            return model.constant(node as i64 + 1);
        }
        let anchor = model.int_var(1..=self.nodes.len() as i64);
        for (number, &chosen) in (1..).zip(&self.nodes) {
            let not_later = model.bool_var();
            model.linear_reified(&[(1, anchor)], Relation::Le, number, not_later);
            model.clause(&[not_later], &[chosen]);
        }
        anchor
    }

    /// Tied to the chosen nodes and the root, which is counted from 1.
    fn fathers(&self, model: &mut Model, root: IntVar) -> Vec<IntVar> {
        let out = self.nodes.len();
        let mut picks = vec![Vec::new(); out];
        for &(from, to) in self.bundles.keys() {
            picks[to].push(from as i64);
            if !self.directed {
                picks[from].push(to as i64);
            }
        }
        let father = |(node, mut picks): (usize, Vec<i64>)| {
            picks.extend(model.state().contains(root, node as i64 + 1).then_some(node as i64));
            picks.extend(model.state().contains(self.nodes[node], 0).then_some(out as i64));
            let (father, is_root) = (model.enumerated_var(picks), equals(model, root, node + 1));
            model.linear_reified(&[(1, father)], Relation::Eq, node as i64, is_root);
            model.linear_reified(&[(1, father)], Relation::Ne, out as i64, self.nodes[node]);
            father
        };
        picks.into_iter().enumerate().map(father).collect()
    }

    fn tie_edges(&self, model: &mut Model, fathers: &[IntVar], undirected: Option<&Edges>) {
        for (&(from, to), bundle) in &self.bundles {
            let mut sum: Vec<_> = bundle.iter().map(|&edge| (1, self.edges[edge])).collect();
            let taken = match undirected {
                Some(edges) => edges.between(Node::new(from), Node::new(to)).map(|edge| edge.var),
                None => Some(equals(model, fathers[to], from)),
            };
            sum.extend(taken.map(|taken| (-1, taken)));
            model.linear(&sum, Relation::Eq, 0);
        }
    }

    /// What the arcs weigh: the total, less what chosen edges weigh above their lightest parallel.
    fn cost_of_arcs(&self, model: &mut Model, price: &Price) -> IntVar {
        let mut sum: Vec<_> =
            price.weights.iter().copied().zip(self.edges.iter().copied()).collect();
        sum.push((-1, price.total));
        model.linear(&sum, Relation::Eq, 0);

        let mut excess = Vec::new();
        for bundle in self.bundles.values() {
            let lightest = price.lightest(bundle);
            let terms =
                bundle.iter().map(|&edge| (price.weights[edge] - lightest, self.edges[edge]));
            excess.extend(terms.filter(|term| term.0 > 0));
        }
        if excess.is_empty() {
            return price.total;
        }
        let cost = Price::new(model, price.weights.clone()).total;
        excess.extend([(1, cost), (-1, price.total)]);
        model.linear(&excess, Relation::Eq, 0);
        cost
    }
}
