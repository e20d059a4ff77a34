//! The variables of a forest, and what their values mean.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::children::ChildCounts;
use super::cost::Separator;
use super::depth::DepthVars;
use super::edges::Edges;
use super::live_graph::LiveGraph;
use super::load::LoadVars;
use crate::engine::{Atom, Conflict, Events, IntVar, Model, State, Subscriptions};
use crate::graph::{Digraph, Node, Predecessors};
use crate::stop::spend;

/// The statement that a variable takes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Assignment {
    pub(crate) var: IntVar,
    pub(crate) value: i64,
}

impl Assignment {
    #[inline]
    pub(crate) fn atom(self) -> Atom {
        Atom::Fix(self.var, self.value)
    }

    #[inline]
    pub(crate) fn denial(self) -> Atom {
        Atom::Remove(self.var, self.value)
    }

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

/// The variables of a forest that [`Model::forest`] has posted.
#[derive(Debug)]
pub struct ForestVars {
    pub(crate) fathers: Vec<IntVar>,
    pub(crate) trees: IntVar,
    /// The digraph that the fathers began with.
    pub(crate) graph: Digraph,
    pub(crate) has_optional_nodes: bool,
    pub(super) predecessors: Predecessors,
    pub(super) live: RefCell<LiveGraph>,
    // The further variables that rules have asked for.
    pub(super) children: OnceCell<Rc<ChildCounts>>,
    pub(super) depths: OnceCell<Rc<DepthVars>>,
    pub(super) loads: RefCell<Vec<Rc<LoadVars>>>,
    pub(super) edges: OnceCell<Rc<Edges>>,
    /// The rules that have rows for the cost bound.
    pub(super) separators: RefCell<Vec<Rc<dyn Separator>>>,
}

impl ForestVars {
    /// For distinct fathers, on which `tree` is posted apart.
    pub(crate) fn new(model: &mut Model, trees: IntVar, fathers: &[IntVar]) -> Rc<Self> {
        let (state, out) = (model.state(), fathers.len() as i64);
        // In a model that has already failed, any value may be left.
        let heads = |&var| {
            let values = state.values(var).take(if model.has_failed() { 0 } else { usize::MAX });
            values.take_while(move |&value| value < out).map(|value| Node::new(value as usize))
        };
        let graph = Digraph::from_rows(fathers.iter().map(heads));
        let mut predecessors = Predecessors::default();
        predecessors.compute(graph.order(), |node| graph.successors(node).iter().copied());
        Rc::new(Self {
            fathers: fathers.to_vec(),
            trees,
            graph,
            has_optional_nodes: fathers.iter().any(|&father| state.contains(father, out)),
            predecessors,
            live: RefCell::new(LiveGraph::new(model)),
            children: OnceCell::new(),
            depths: OnceCell::new(),
            loads: RefCell::default(),
            edges: OnceCell::new(),
            separators: RefCell::default(),
        })
    }

    /// Each node's father: the node's own index for a root, and the number of nodes if it stays out.
    pub fn fathers(&self) -> &[IntVar] {
        &self.fathers
    }

    /// The number of trees.
    pub fn trees(&self) -> IntVar {
        self.trees
    }

    pub(crate) fn edges(&self) -> Option<&Rc<Edges>> {
        self.edges.get()
    }

    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        self.graph.nodes()
    }

    pub(super) fn watch(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.fathers, Events::REMOVAL);
    }

    /// The sizes of the fathers' domains, added up.
    pub(super) fn value_count(&self, state: &State) -> u64 {
        self.fathers.iter().map(|&father| state.size(father)).sum()
    }

    #[inline]
    pub(crate) fn order(&self) -> usize {
        self.fathers.len()
    }

    #[inline]
    pub(crate) fn arc(&self, child: Node, father: Node) -> Assignment {
        Assignment { var: self.fathers[child], value: father.index() as i64 }
    }

    #[inline]
    pub(crate) fn stays_out(&self, node: Node) -> Assignment {
        Assignment { var: self.fathers[node], value: self.order() as i64 }
    }

    /// The node that a father's value stands for, unless it means staying out.
    #[inline]
    pub(crate) fn node(&self, value: i64) -> Option<Node> {
        (value < self.order() as i64).then(|| Node::new(value as usize))
    }

    /// The fathers left to a node, itself included.
    #[inline]
    pub(crate) fn heads<'a>(&'a self, state: &'a State, node: Node) -> impl Iterator<Item = Node> {
        spend(1 + state.size(self.fathers[node]) as usize);
        state.values(self.fathers[node]).map_while(|value| self.node(value))
    }

    /// Whether the node can no longer stay out.
    #[inline]
    pub(super) fn is_in(&self, state: &State, node: Node) -> bool {
        state.max(self.fathers[node]) < self.order() as i64
    }

    /// Removes the fathers that `keep` rejects. A node that may stay out still may.
    #[inline]
    pub(super) fn retain(
        &self,
        state: &mut State,
        node: Node,
        mut keep: impl FnMut(&State, Node) -> bool,
    ) -> Result<(), Conflict> {
        spend(2 + state.size(self.fathers[node]) as usize);
        state.retain(self.fathers[node], |state, value| {
            self.node(value).is_none_or(|head| keep(state, head))
        })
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
        for head in self.graph.metered_nodes(4) {
            let tails = self.predecessors.of(head);
            arcs += tails.len();
            paired +=
                tails.iter().filter(|&&tail| self.graph.find_arc(head, tail).is_some()).count();
        }
        10 * paired >= 9 * arcs
    }
}
