//! The father variables read as a graph.

use crate::engine::{Conflict, Events, IntVar, State, Subscriptions};
use crate::graph::{Digraph, DominatorTree, Node, Predecessors};

/// One variable a node: its father, itself for a root, or the number of nodes to stay out.
pub(super) struct Fathers(Vec<IntVar>);

impl Fathers {
    pub(super) fn new(vars: &[IntVar]) -> Self {
        Self(vars.to_vec())
    }

    pub(super) fn order(&self) -> usize {
        self.0.len()
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.order()).map(Node::new)
    }

    pub(super) fn watch(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.0, Events::REMOVAL);
    }

    /// The tag of a change is its node.
    pub(super) fn track(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.0, Events::REMOVAL);
    }

    fn out(&self) -> i64 {
        self.order() as i64
    }

    /// The fathers that the node may still pick.
    pub(super) fn of<'a>(
        &self,
        state: &'a State,
        node: Node,
    ) -> impl Iterator<Item = Node> + use<'a> {
        let out = self.out();
        let heads = state.values(self.0[node]).take_while(move |&value| value < out);
        heads.map(|head| Node::new(head as usize))
    }

    pub(super) fn allows(&self, state: &State, child: Node, father: Node) -> bool {
        state.contains(self.0[child], father.index() as i64)
    }

    /// The other node that this one has picked, if it has.
    pub(super) fn fixed(&self, state: &State, node: Node) -> Option<Node> {
        let father = state.value(self.0[node]).filter(|&value| value < self.out())?;
        Some(Node::new(father as usize)).filter(|&father| father != node)
    }

    /// Whether the node can no longer stay out.
    pub(super) fn is_in(&self, state: &State, node: Node) -> bool {
        state.max(self.0[node]) < self.out()
    }

    pub(super) fn include(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        state.set_max(self.0[node], self.out() - 1)
    }

    pub(super) fn exclude(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        state.fix(self.0[node], self.out())
    }

    pub(super) fn fix(&self, state: &mut State, child: Node, father: Node) -> Result<(), Conflict> {
        state.fix(self.0[child], father.index() as i64)
    }

    /// Removes the fathers that `keep` rejects. A node that may stay out still may.
    pub(super) fn retain(
        &self,
        state: &mut State,
        node: Node,
        mut keep: impl FnMut(&State, Node) -> bool,
    ) -> Result<(), Conflict> {
        let out = self.out();
        state.retain(self.0[node], |state, v| v == out || keep(state, Node::new(v as usize)))
    }
}

/// What the domains said at the last [`refresh`](Self::refresh). Later removals leave it a
/// relaxation, so what follows from it stays sound.
pub(super) struct Picks {
    pub(super) graph: Digraph,
    predecessors: Predecessors,
    pub(super) dominators: DominatorTree,
    /// The other node that each has picked, if it has.
    pub(super) fixed: Vec<Option<Node>>,
    /// Whether each node is sure to be in the forest.
    pub(super) is_in: Vec<bool>,
}

impl Picks {
    pub(super) fn new() -> Self {
        let (predecessors, dominators, fixed, is_in) = Default::default();
        Self { graph: Digraph::new(0, []), predecessors, dominators, fixed, is_in }
    }

    /// Reads the domains. On the way, a node that reaches no root goes out, and the dominators of a
    /// node of the forest come in.
    pub(super) fn refresh(&mut self, state: &mut State, fathers: &Fathers) -> Result<(), Conflict> {
        self.graph = Digraph::from_rows(fathers.nodes().map(|node| fathers.of(state, node)));
        let graph = &self.graph;
        let successors = |node| graph.successors(node).iter().copied();
        self.predecessors.compute(graph.order(), successors);
        if !self.dominators.compute(graph.order(), successors) {
            for node in graph.nodes().filter(|&node| !self.dominators.dominates(node, node)) {
                fathers.exclude(state, node)?;
            }
        }
        for &node in self.dominators.top_down().iter().rev() {
            if let Some(dominator) = self.dominators.immediate(node)
                && fathers.is_in(state, node)
            {
                fathers.include(state, dominator)?;
            }
        }
        self.is_in.clear();
        self.is_in.extend(graph.nodes().map(|node| fathers.is_in(state, node)));
        self.fixed.clear();
        self.fixed.extend(graph.nodes().map(|node| fathers.fixed(state, node)));
        Ok(())
    }

    /// The other nodes that may pick this one.
    pub(super) fn children(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        self.predecessors.of(node).iter().copied()
    }
}

/// A first-in, first-out queue that holds a node at most once.
pub(super) struct Agenda {
    queue: std::collections::VecDeque<Node>,
    is_queued: Vec<bool>,
}

impl Agenda {
    pub(super) fn new(order: usize) -> Self {
        Self { queue: std::collections::VecDeque::new(), is_queued: vec![false; order] }
    }

    pub(super) fn push(&mut self, node: Node) {
        if !std::mem::replace(&mut self.is_queued[node], true) {
            self.queue.push_back(node);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Node> {
        self.queue.pop_front().inspect(|&node| self.is_queued[node] = false)
    }
}
