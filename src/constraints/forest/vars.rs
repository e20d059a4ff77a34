//! The variables of a forest, and what their values mean.

use std::rc::Rc;

use crate::engine::{Conflict, IntVar, Model, State};
use crate::graph::{Digraph, Node, Predecessors};

/// The statement that a variable takes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub(crate) var: IntVar,
    pub(crate) value: i64,
}

impl Literal {
    #[inline]
    pub(crate) fn is_possible(self, state: &State) -> bool {
        state.contains(self.var, self.value)
    }

    #[inline]
    pub(crate) fn is_certain(self, state: &State) -> bool {
        state.value(self.var) == Some(self.value)
    }

    #[inline]
    pub(crate) fn is_open(self, state: &State) -> bool {
        !state.is_fixed(self.var) && self.is_possible(state)
    }

    #[inline]
    pub(crate) fn impose(self, state: &mut State) -> Result<(), Conflict> {
        state.fix(self.var, self.value)
    }

    #[inline]
    pub(crate) fn forbid(self, state: &mut State) -> Result<(), Conflict> {
        state.remove(self.var, self.value)
    }
}

/// What a node may still become.
#[derive(Clone, Copy, Debug)]
pub(super) struct Roles {
    pub(super) root: bool,
    pub(super) child: bool,
    pub(super) out: bool,
}

/// The variables of a posted `tree` or `partial_tree`, with the digraph that they began with.
#[derive(Debug)]
pub(crate) struct ForestVars {
    pub(crate) fathers: Vec<IntVar>,
    pub(crate) trees: IntVar,
    pub(crate) graph: Digraph,
    pub(crate) has_optional_nodes: bool,
    pub(super) predecessors: Predecessors,
}

impl ForestVars {
    pub(crate) fn new(model: &Model, trees: IntVar, fathers: &[IntVar]) -> Rc<Self> {
        let (state, out) = (model.state(), fathers.len() as i64);
        // In a model that has already failed, any value may be left.
        let heads = |&var| state.values(var).skip_while(|&v| v < 0).take_while(move |&v| v < out);
        let rows = fathers.iter().map(|var| heads(var).map(|value| Node::new(value as usize)));
        let graph = Digraph::from_rows(rows);
        let mut predecessors = Predecessors::default();
        predecessors.compute(graph.order(), |node| graph.successors(node).iter().copied());
        let has_optional_nodes = fathers.iter().any(|&father| state.contains(father, out));
        Rc::new(Self { fathers: fathers.to_vec(), trees, graph, has_optional_nodes, predecessors })
    }

    #[inline]
    pub(crate) fn order(&self) -> usize {
        self.fathers.len()
    }

    #[inline]
    pub(crate) fn arc(&self, child: Node, father: Node) -> Literal {
        Literal { var: self.fathers[child], value: father.index() as i64 }
    }

    #[inline]
    pub(crate) fn stays_out(&self, node: Node) -> Literal {
        Literal { var: self.fathers[node], value: self.order() as i64 }
    }

    /// The node that a father's value stands for, unless it means staying out.
    #[inline]
    pub(crate) fn node(&self, value: i64) -> Option<Node> {
        (value < self.order() as i64).then(|| Node::new(value as usize))
    }

    /// The fathers left to a node, itself included.
    #[inline]
    pub(crate) fn heads<'a>(&'a self, state: &'a State, node: Node) -> impl Iterator<Item = Node> {
        state.values(self.fathers[node]).map_while(|value| self.node(value))
    }

    /// The other node that a node is sure to pick.
    #[inline]
    pub(super) fn fixed_father(&self, state: &State, node: Node) -> Option<Node> {
        self.node(state.value(self.fathers[node])?).filter(|&father| father != node)
    }

    #[inline]
    pub(super) fn roles(&self, state: &State, node: Node) -> Roles {
        let root = self.arc(node, node).is_possible(state);
        let out = self.stays_out(node).is_possible(state);
        let child = state.size(self.fathers[node]) > u64::from(root) + u64::from(out);
        Roles { root, child, out }
    }

    /// Whether nine arcs in ten, loops aside, have their reverse.
    pub(crate) fn is_mostly_undirected(&self) -> bool {
        let (mut arcs, mut paired) = (0, 0);
        for head in self.graph.nodes() {
            let tails = self.predecessors.of(head);
            arcs += tails.len();
            paired +=
                tails.iter().filter(|&&tail| self.graph.find_arc(head, tail).is_some()).count();
        }
        10 * paired >= 9 * arcs
    }
}
