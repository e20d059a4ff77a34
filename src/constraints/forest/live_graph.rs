//! The father variables read as a digraph, with its dominator tree: one view for all the rules.
//!
//! It is rebuilt, in O(arcs log nodes), only when some father's domain differs from its last reading.

use std::cell::Ref;

use super::ForestVars;
use crate::engine::{Conflict, Model, State, Trailed};
use crate::graph::{Digraph, DominatorTree, Node};

/// What the domains said when it was read. Later removals leave it a relaxation, so what follows
/// from it stays sound.
#[derive(Debug)]
pub(super) struct LiveGraph {
    pub(super) graph: Digraph,
    pub(super) dominators: DominatorTree,
    /// The other node that each has picked, if it has.
    pub(super) fixed: Vec<Option<Node>>,
    /// Whether each node is sure to be in the forest.
    pub(super) is_in: Vec<bool>,
    /// Along one branch of the search domains only shrink, so equal sizes mean equal domains.
    values: u64,
    readings: u64,
    /// The last reading made on this branch.
    on_branch: Trailed<u64>,
}

impl LiveGraph {
    pub(super) fn new(model: &mut Model) -> Self {
        Self {
            graph: Digraph::new(0, []),
            dominators: DominatorTree::default(),
            fixed: Vec::new(),
            is_in: Vec::new(),
            values: 0,
            readings: 1,
            on_branch: model.trailed(0),
        }
    }

    /// The other nodes that may pick this one.
    #[inline]
    pub(super) fn children(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        self.dominators.predecessors().of(node).iter().copied()
    }

    fn read(&mut self, forest: &ForestVars, state: &mut State) -> Result<(), Conflict> {
        self.readings += 1;
        self.values = forest.value_count(state);
        let rows = forest.nodes().map(|node| forest.heads(state, node));
        self.graph = Digraph::with_room_for(self.values as usize, rows);
        let graph = &self.graph;
        if !self.dominators.compute(graph.order(), |node| graph.successors(node).iter().copied()) {
            for node in graph.nodes().filter(|&node| !self.dominators.dominates(node, node)) {
                forest.stays_out(node).impose(state)?;
            }
        }
        for &node in self.dominators.top_down().iter().rev() {
            if let Some(dominator) = self.dominators.immediate(node)
                && forest.is_in(state, node)
            {
                forest.stays_out(dominator).forbid(state)?;
            }
        }
        self.is_in.clear();
        self.is_in.extend(graph.nodes().map(|node| forest.is_in(state, node)));
        self.fixed.clear();
        self.fixed.extend(graph.nodes().map(|node| forest.fixed_father(state, node)));
        self.on_branch.set(state, self.readings);
        Ok(())
    }
}

impl ForestVars {
    /// The current digraph. On the way, a node that reaches no root goes out, and the dominators of
    /// a node of the forest come in.
    pub(super) fn live_graph(&self, state: &mut State) -> Result<Ref<'_, LiveGraph>, Conflict> {
        let mut live = self.live.borrow_mut();
        if live.on_branch.get(state) != live.readings || live.values != self.value_count(state) {
            live.read(self, state)?;
        }
        drop(live);
        Ok(self.live.borrow())
    }
}
