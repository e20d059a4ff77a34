//! The dominators inside one strongly connected component, as sets.
//!
//! A path to a root leaves the component by a door or ends at a potential root; call both exits. An
//! exit has no dominator but itself. Any other node has itself and those common to its successors.
//! The sets shrink to the largest solution of these equations, from the exits backwards. In a dense
//! component two or three successors already have nothing in common, and the rest are never read.

use crate::graph::Node;
use crate::graph::dynamic::{DynamicDigraph, NodeSet};

#[derive(Clone, Debug)]
pub(super) struct DominatorSets {
    sets: Vec<NodeSet>,
    component: NodeSet,
    /// The nodes that have a set.
    reached: NodeSet,
    /// The nodes whose set could still shrink, less those that wait for a look.
    open: NodeSet,
    scratch: NodeSet,
}

impl DominatorSets {
    pub(super) fn new(order: usize) -> Self {
        let empty = NodeSet::empty(order);
        Self {
            sets: vec![empty.clone(); order],
            component: empty.clone(),
            reached: empty.clone(),
            open: empty.clone(),
            scratch: empty,
        }
    }

    /// The component must have an exit.
    pub(super) fn compute(&mut self, graph: &DynamicDigraph, component: &[Node]) {
        self.component.assign(component);
        self.open.copy_from(&self.component);
        self.reached.clear();
        for &node in component {
            let heads = graph.successors(node);
            if heads.contains(node) || heads.first_outside(&self.component).is_some() {
                self.sets[node].assign(&[node]);
                self.reached.insert(node);
                self.open.remove(node);
            }
        }
        let (mut round, mut next_round) = (Vec::new(), Vec::new());
        self.reached.iter().for_each(|exit| self.open.take(graph.predecessors(exit), &mut round));
        while !round.is_empty() {
            for node in round.drain(..) {
                if self.revise(graph, node) {
                    self.open.take(graph.predecessors(node), &mut next_round);
                }
            }
            std::mem::swap(&mut round, &mut next_round);
        }
    }

    /// The arcs of the last component whose tail dominates their head.
    pub(super) fn arcs_from_dominators<'a>(
        &'a self,
        graph: &'a DynamicDigraph,
    ) -> impl Iterator<Item = (Node, Node)> + 'a {
        self.open.iter().flat_map(|head| {
            self.sets[head].common(graph.predecessors(head)).map(move |tail| (tail, head))
        })
    }

    /// Solves the equation of one node, and says whether its set changed.
    fn revise(&mut self, graph: &DynamicDigraph, node: Node) -> bool {
        self.scratch.copy_from(&self.component);
        let is_dominated = graph.successors(node).common(&self.reached).all(|head| {
            self.scratch.intersect_with(&self.sets[head]);
            !self.scratch.is_empty()
        });
        if is_dominated {
            self.open.insert(node);
        }
        self.scratch.insert(node);
        let changed = !self.reached.contains(node) || self.scratch != self.sets[node];
        self.reached.insert(node);
        std::mem::swap(&mut self.scratch, &mut self.sets[node]);
        changed
    }
}
