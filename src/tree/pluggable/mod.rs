//! The pluggable propagator of Richaud, Lorca and Jussien (section 3.2 of their paper).
//!
//! This is the constraint module. The graph module keeps components and transitive closure up to
//! date, with no trail. The closure shows the sink components and whether each reaches a potential
//! root. An arc whose head does not reach its tail closes no circuit, so dominators matter only
//! inside a component, and only in one whose own arcs have changed.
//!
//! A call costs about O(k · order / 64) for a changed component of k nodes, at any density. Memory
//! is four bits for each pair of nodes.

mod dominator_sets;

use self::dominator_sets::DominatorSets;
use super::{Infeasible, Plugin, Pruning, TreeCount};
use crate::graph::dynamic::{DynamicDigraph, NodeSet};
use crate::graph::{Digraph, Node};

/// The paper's [`Plugin`], on components and a transitive closure that it keeps up to date.
#[derive(Clone, Debug)]
pub struct Pluggable {
    graph: DynamicDigraph,
    potential_roots: NodeSet,
    /// The nodes whose arcs the host has changed since the last fixpoint.
    changed: NodeSet,
    dominators: DominatorSets,
}

impl Pluggable {
    /// The most nodes that it takes. Its matrices then fill 200 MB.
    pub const LARGEST_ORDER: usize = 20_000;

    /// A plug-in on this digraph, with every arc live.
    ///
    /// # Panics
    /// If the digraph has more than [`LARGEST_ORDER`](Self::LARGEST_ORDER) nodes.
    pub fn new(graph: Digraph) -> Self {
        let order = graph.order();
        assert!(order <= Self::LARGEST_ORDER, "the digraph is too large for `pluggable`");
        let mut potential_roots = NodeSet::empty(order);
        let loops = graph.nodes().filter(|&node| graph.find_arc(node, node).is_some());
        loops.for_each(|node| potential_roots.insert(node));
        Self {
            graph: DynamicDigraph::new(&graph),
            potential_roots,
            changed: NodeSet::full(order),
            dominators: DominatorSets::new(order),
        }
    }

    /// The graph module's share of [`filter`](Plugin::filter), which can be done and timed ahead.
    pub(crate) fn update_graph(&mut self) {
        self.graph.update();
    }

    fn note_change(&mut self, tail: Node) {
        self.changed.insert(tail);
        if self.graph.successors(tail).contains(tail) {
            self.potential_roots.insert(tail);
        } else {
            self.potential_roots.remove(tail);
        }
    }

    /// MINTREE, if each sink component holds a potential root.
    fn count_sinks(&self) -> Result<usize, Infeasible> {
        let nodes = self.graph.components().map(|members| members[0]);
        nodes.filter(|&node| self.graph.is_in_sink(node)).try_fold(0, |count, node| {
            let has_root = self.graph.reach(node).intersects(&self.potential_roots);
            if has_root { Ok(count + 1) } else { Err(Infeasible) }
        })
    }

    fn remove_loops_outside_sinks(&mut self, prunings: &mut Vec<Pruning>) {
        for root in self.potential_roots_where(|graph, root| !graph.is_in_sink(root)) {
            self.remove_arc(root, root);
            prunings.push(Pruning::Remove(root, root));
        }
    }

    fn fix_potential_roots(&mut self, prunings: &mut Vec<Pruning>) {
        for root in self.potential_roots_where(|graph, root| graph.successors(root).len() > 1) {
            self.fix(root, root);
            prunings.push(Pruning::Fix(root, root));
        }
    }

    fn potential_roots_where(&self, accept: impl Fn(&DynamicDigraph, Node) -> bool) -> Vec<Node> {
        self.potential_roots.iter().filter(|&root| accept(&self.graph, root)).collect()
    }

    /// Removes the arcs from a node to those that it dominates. Fixing the roots may just have
    /// split a component, which does no harm: no path comes back to the old one either.
    fn remove_circuit_arcs(&mut self, prunings: &mut Vec<Pruning>) {
        let mut doomed = Vec::new();
        while let Some(node) = { self.changed.iter().next() } {
            let component = self.graph.component(node);
            component.iter().for_each(|&member| self.changed.remove(member));
            if component.len() > 1 {
                self.dominators.compute(&self.graph, component);
                doomed.extend(self.dominators.arcs_from_dominators(&self.graph));
            }
        }
        for (tail, head) in doomed {
            self.graph.remove_arc(tail, head);
            prunings.push(Pruning::Remove(tail, head));
        }
    }
}

impl Plugin for Pluggable {
    fn remove_arc(&mut self, tail: Node, head: Node) {
        self.graph.remove_arc(tail, head);
        self.note_change(tail);
    }

    fn restore_arc(&mut self, tail: Node, head: Node) {
        self.graph.restore_arc(tail, head);
        self.note_change(tail);
    }

    fn fix(&mut self, tail: Node, head: Node) {
        self.graph.fix(tail, head);
        self.note_change(tail);
    }

    fn unfix(&mut self, tail: Node) {
        self.graph.unfix(tail);
        self.note_change(tail);
    }

    fn back_at_fixpoint(&mut self) {
        self.changed.clear();
    }

    fn filter(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        self.update_graph();
        let (min_trees, max_trees) = (self.count_sinks()?, self.potential_roots.len());
        let trees = trees.within(min_trees, max_trees)?;
        if trees.min == max_trees {
            self.fix_potential_roots(prunings);
        } else if trees.max == min_trees {
            self.remove_loops_outside_sinks(prunings);
        }
        self.remove_circuit_arcs(prunings);
        Ok(trees)
    }
}
