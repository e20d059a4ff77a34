//! The paper's graph module: a digraph whose strongly connected components and transitive closure
//! follow arc removals and restorations, in any order and with no trail.
//!
//! Every relation is a matrix of bits, so memory is quadratic in the order and a search step
//! handles 64 nodes at once.

mod closure;
mod matrix;
mod node_set;
mod splitter;
#[cfg(test)]
mod tests;

use self::closure::Closure;
use self::matrix::Matrix;
pub(crate) use self::node_set::NodeSet;
use super::{Digraph, Node};

/// A digraph that changes. Components and closure answer for it after [`update`](Self::update).
#[derive(Clone, Debug)]
pub(crate) struct DynamicDigraph {
    arcs: Matrix,
    closure: Closure,
    /// The heads that [`fix`](Self::fix) took from each node.
    hidden: Vec<Vec<Node>>,
}

impl DynamicDigraph {
    pub(crate) fn new(graph: &Digraph) -> Self {
        let order = graph.order();
        Self { arcs: Matrix::new(graph), closure: Closure::new(order), hidden: vec![vec![]; order] }
    }

    pub(crate) fn remove_arc(&mut self, tail: Node, head: Node) {
        self.arcs.remove(tail, head);
        if tail != head {
            self.closure.note_loss(tail);
        }
    }

    pub(crate) fn restore_arc(&mut self, tail: Node, head: Node) {
        self.arcs.insert(tail, head);
        self.closure.add_arc(tail, head);
    }

    /// Takes every arc out of `tail` but one. This is the paper's shortcut for instantiations: the
    /// arcs share a tail, so one local repair serves them all.
    pub(crate) fn fix(&mut self, tail: Node, head: Node) {
        self.hidden[tail].extend(self.arcs.successors(tail).iter().filter(|&other| other != head));
        for &other in &self.hidden[tail] {
            self.arcs.remove(tail, other);
        }
        self.closure.note_loss(tail);
    }

    /// Restores the arcs that [`fix`](Self::fix) took.
    pub(crate) fn unfix(&mut self, tail: Node) {
        while let Some(head) = self.hidden[tail].pop() {
            self.restore_arc(tail, head);
        }
    }

    /// Repairs the components and the closure where arcs have gone since the last call.
    pub(crate) fn update(&mut self) {
        self.closure.repair(&self.arcs);
    }

    pub(crate) fn successors(&self, tail: Node) -> &NodeSet {
        self.arcs.successors(tail)
    }

    pub(crate) fn predecessors(&self, head: Node) -> &NodeSet {
        self.arcs.predecessors(head)
    }

    /// The nodes of each strongly connected component.
    pub(crate) fn components(&self) -> impl Iterator<Item = &[Node]> {
        self.closure.components()
    }

    /// The nodes of this node's component.
    pub(crate) fn component(&self, node: Node) -> &[Node] {
        self.closure.component(node)
    }

    /// The nodes that this one reaches, itself included.
    pub(crate) fn reach(&self, node: Node) -> &NodeSet {
        self.closure.reach(node)
    }

    /// Whether no arc leaves this node's component.
    pub(crate) fn is_in_sink(&self, node: Node) -> bool {
        self.closure.reach_len(node) == self.component(node).len()
    }
}
