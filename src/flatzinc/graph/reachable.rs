//! The graph predicates whose chosen edges need not be a tree.
//!
//! Where the objective is a sum over the edges of a connected subgraph, a hidden tree inside that
//! subgraph carries the cost bound.

use super::Price;
use crate::constraints::integer::Relation;
use crate::constraints::subgraph::Link;
use crate::engine::IntVar;
use crate::flatzinc::Program;
use crate::flatzinc::program::Subgraph;
use crate::flatzinc::translate::Translation;
use crate::graph::Node;

impl Translation {
    pub(in crate::flatzinc) fn post_reachable(&mut self, program: &Program, graph: &Subgraph) {
        let (nodes, edges) = (self.all(&graph.nodes), self.all(&graph.edges));
        let (links, root) = (self.links(graph), graph.root.map(|root| self.vars[root]));
        let one = self.model.constant(1);
        match root {
            Some(root) => self.model.element_var_from(1, root, &nodes, one),
            None => self.model.clause(&nodes, &[]),
        }
        self.model.reachable(&nodes, links, root.filter(|_| graph.directed));
        if self.has_cost_bounds
            && let Some(price) = self.price_in_objective(program, &edges)
        {
            self.post_hidden_tree(graph, &edges, &price);
        }
    }

    pub(in crate::flatzinc) fn post_dag(&mut self, graph: &Subgraph) {
        let links = self.links(graph);
        // The standard library asks that the head of a chosen arc be chosen, but not its tail.
        for link in &links {
            self.model.clause(&[self.vars[graph.nodes[link.to]]], &[link.chosen]);
        }
        self.model.acyclic(graph.nodes.len(), links);
    }

    fn links(&mut self, graph: &Subgraph) -> Vec<Link> {
        let mut links = Vec::new();
        for (&ends, chosen) in graph.ends.iter().zip(self.all(&graph.edges)) {
            match ends {
                Some((from, to)) => {
                    links.push(Link { from: Node::new(from), to: Node::new(to), chosen })
                }
                None => self.model.restrict(|state| state.fix(chosen, 0)),
            }
        }
        links
    }

    /// The edges that cost something cost at least what a tree among them does.
    fn post_hidden_tree(&mut self, graph: &Subgraph, edges: &[IntVar], price: &Price) {
        let model = &mut self.model;
        let mut sum: Vec<_> = price.weights.iter().copied().zip(edges.iter().copied()).collect();
        sum.push((-1, price.total));
        model.linear(&sum, Relation::Eq, 0);
        if price.weights.iter().all(|&weight| weight <= 0) {
            return;
        }
        let in_tree: Vec<IntVar> = edges.iter().map(|_| model.bool_var()).collect();
        in_tree.iter().zip(edges).for_each(|(&own, &edge)| model.clause(&[edge], &[own]));
        let of_tree =
            Price::new(model, price.weights.iter().map(|&weight| weight.max(0)).collect());
        sum.retain(|term| term.0 < 0);
        sum.push((1, of_tree.total));
        model.linear(&sum, Relation::Le, 0);
        self.post_tree(graph, in_tree, None, vec![of_tree]);
    }
}
