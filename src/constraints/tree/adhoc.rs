//! The ad hoc propagator of Richaud, Lorca and Jussien (section 3.1 of their paper): `tree` inside
//! the solver, on its trailed structures.
//!
//! An event on a father starts from scratch. Tarjan's components give MINTREE and the doors,
//! Lengauer and Tarjan's algorithm names the dominators, and one search for each dominator shows
//! which of its arcs still lead to a door or a potential root without it: O(nodes · arcs). An event
//! on the number of trees alone is answered from the trailed results.

use super::scope::{Scope, value};
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Priority, Propagator, State, Subscriptions, Trailed,
    TrailedBitSet,
};
use crate::graph::{Components, Digraph, DominatorTree, Node};

pub(super) struct Adhoc {
    scope: Scope,
    /// The fathers are at their fixpoint, and the trailed values below speak of them.
    is_filtered: Trailed<bool>,
    min_trees: Trailed<usize>,
    max_trees: Trailed<usize>,
    potential_roots: TrailedBitSet,
    roots_outside_sinks: TrailedBitSet,
    components: Components,
    dominators: DominatorTree,
}

impl Adhoc {
    /// Beyond this, one descent takes many minutes even on a sparse digraph.
    pub(super) const LARGEST_ORDER: usize = 20_000;

    pub(super) fn post(model: &mut Model, trees: IntVar, fathers: &[IntVar]) {
        assert!(fathers.len() <= Self::LARGEST_ORDER, "the digraph is too large for `adhoc`");
        let Some(scope) = Scope::new(model, trees, fathers) else { return };
        let adhoc = Self {
            scope,
            is_filtered: model.trailed(false),
            min_trees: model.trailed(0),
            max_trees: model.trailed(0),
            potential_roots: model.trailed_bit_set(fathers.len()),
            roots_outside_sinks: model.trailed_bit_set(fathers.len()),
            components: Components::default(),
            dominators: DominatorTree::default(),
        };
        model.post(adhoc);
    }

    /// Reads the digraph from the domains, and records its sinks and potential roots.
    fn analyse(&mut self, state: &mut State) -> Digraph {
        let graph = self.scope.digraph(state, None);
        self.components.compute(graph.order(), |node| graph.successors(node).iter().copied());
        let mut roots = 0;
        for node in graph.nodes() {
            let is_root = state.contains(self.scope.fathers[node], value(node));
            let is_outside = is_root && !self.components.is_in_sink(node);
            record(self.potential_roots, state, node, is_root);
            record(self.roots_outside_sinks, state, node, is_outside);
            roots += usize::from(is_root);
        }
        self.min_trees.set(state, self.components.sinks().count());
        self.max_trees.set(state, roots);
        graph
    }

    /// Cuts the number of trees, and decides the loops if a bound is tight. Says whether arcs went.
    fn filter_tree_count(&self, state: &mut State) -> Result<bool, Conflict> {
        let (min_trees, max_trees) = (self.min_trees.get(state), self.max_trees.get(state));
        state.set_min(self.scope.trees, min_trees as i64)?;
        state.set_max(self.scope.trees, max_trees as i64)?;
        let trees = self.scope.tree_count(state);
        let fathers = &self.scope.fathers;
        let undecided = |roots: TrailedBitSet, state: &State| -> Vec<usize> {
            roots.iter(state).filter(|&root| !state.is_fixed(fathers[root])).collect()
        };
        if trees.min == max_trees {
            let roots = undecided(self.potential_roots, state);
            roots.iter().try_for_each(|&root| state.fix(fathers[root], root as i64))?;
            Ok(!roots.is_empty())
        } else if trees.max == min_trees {
            let roots = undecided(self.roots_outside_sinks, state);
            roots.iter().try_for_each(|&root| state.remove(fathers[root], root as i64))?;
            Ok(!roots.is_empty())
        } else {
            Ok(false)
        }
    }

    /// Removes the arcs from a dominator to the nodes that it cuts off. That changes neither the
    /// bounds nor which potential roots lie in a sink.
    fn filter_dominators(
        &mut self,
        context: &mut Context<'_>,
        graph: &Digraph,
    ) -> Result<(), Conflict> {
        if !self.dominators.compute(graph.order(), |node| graph.successors(node).iter().copied()) {
            return Err(Conflict);
        }
        let mut exits = None;
        for dominator in self.unfixed_dominators(graph) {
            if context.should_stop() {
                return Ok(());
            }
            let exits = exits.get_or_insert_with(|| self.doors_and_potential_roots(graph));
            let is_cut_off = self.search_without(dominator, graph, exits);
            for &head in graph.successors(dominator).iter().filter(|&&head| is_cut_off[head]) {
                context.remove(self.scope.fathers[dominator], value(head))?;
            }
        }
        self.is_filtered.set(context, true);
        Ok(())
    }

    /// The nodes with an arc to lose that dominate another of their component.
    fn unfixed_dominators(&self, graph: &Digraph) -> Vec<Node> {
        let inner = |node| self.dominators.immediate(node).filter(|&d| self.are_together(d, node));
        let has_choice = |&node: &Node| graph.successors(node).len() > 1;
        let mut dominators: Vec<_> = graph.nodes().filter_map(inner).filter(has_choice).collect();
        dominators.sort_unstable();
        dominators.dedup();
        dominators
    }

    fn doors_and_potential_roots(&self, graph: &Digraph) -> Vec<Node> {
        let is_exit = |&node: &Node| {
            graph.find_arc(node, node).is_some()
                || graph.successors(node).iter().any(|&head| !self.are_together(head, node))
        };
        graph.nodes().filter(is_exit).collect()
    }

    /// Marks the other nodes of the dominator's component that reach no exit without it.
    fn search_without(&self, dominator: Node, graph: &Digraph, exits: &[Node]) -> Vec<bool> {
        let is_other = |node| node != dominator && self.are_together(node, dominator);
        let mut is_cut_off: Vec<bool> = graph.nodes().map(is_other).collect();
        let mut pending = Vec::new();
        let mut reached = exits;
        loop {
            for &node in reached {
                if is_cut_off[node] {
                    is_cut_off[node] = false;
                    pending.push(node);
                }
            }
            let Some(node) = pending.pop() else { return is_cut_off };
            reached = self.dominators.predecessors().of(node);
        }
    }

    fn are_together(&self, one: Node, other: Node) -> bool {
        self.components.of(one) == self.components.of(other)
    }
}

impl Propagator for Adhoc {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.scope.fathers, Events::REMOVAL);
        subscriptions.watch(self.scope.trees, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let same_digraph = self.is_filtered.get(context) && context.changes().is_empty();
        if same_digraph && !self.filter_tree_count(context)? {
            return Ok(());
        }
        self.is_filtered.set(context, false);
        loop {
            let graph = self.analyse(context);
            if !self.filter_tree_count(context)? {
                return self.filter_dominators(context, &graph);
            }
        }
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn wakes_itself(&self) -> bool {
        false
    }
}

fn record(set: TrailedBitSet, state: &mut State, node: Node, is_member: bool) {
    if is_member { set.insert(state, node.index()) } else { set.remove(state, node.index()) }
}
