//! The reference plug-in, after Fages and Lorca (CP 2011).
//!
//! Each call starts from scratch. The sink components and the potential roots bound the number of
//! trees, and decide the loops when a bound is tight. One dominator tree then shows the arcs that
//! close a circuit. Removing those changes neither the bounds nor the dominators, so one pass
//! reaches the fixpoint, in O(arcs log nodes).

use bit_set::BitSet;

use super::{Infeasible, Plugin, Pruning, TreeCount};
use crate::graph::{Components, Digraph, DominatorTree, Node};

/// The plain reference [`Plugin`]: one dominator tree from scratch at each call.
#[derive(Clone, Debug)]
pub struct Dominator {
    arcs: LiveArcs,
    components: Components,
    dominators: DominatorTree,
}

#[derive(Clone, Debug)]
struct LiveArcs {
    graph: Digraph,
    removed: BitSet,
    fathers: Vec<Option<Node>>,
}

impl LiveArcs {
    fn heads(&self, tail: Node) -> impl Iterator<Item = Node> + '_ {
        let father = self.fathers[tail];
        let listed = if father.is_some() { 0 } else { usize::MAX };
        let arcs = self.graph.arcs_from(tail).take(listed);
        let live = arcs.filter(|(arc, _)| !self.removed.contains(arc.index()));
        live.map(|(_, head)| head).chain(father)
    }

    fn position(&self, tail: Node, head: Node) -> usize {
        self.graph.find_arc(tail, head).expect("the host names an arc of the digraph").index()
    }
}

impl Dominator {
    /// A plug-in on this digraph, with every arc live.
    pub fn new(graph: Digraph) -> Self {
        let arcs = LiveArcs { removed: BitSet::new(), fathers: vec![None; graph.order()], graph };
        Self { arcs, components: Components::default(), dominators: DominatorTree::default() }
    }

    fn filter_roots(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        let arcs = &self.arcs;
        self.components.compute(arcs.graph.order(), |node| arcs.heads(node));
        let is_root = |&node: &Node| arcs.heads(node).any(|head| head == node);
        let roots: Vec<Node> = arcs.graph.nodes().filter(is_root).collect();
        let sinks = self.components.sinks().count();
        let trees = trees.within(sinks, roots.len())?;
        for &root in &roots {
            let has_choice = self.arcs.heads(root).nth(1).is_some();
            if trees.max == sinks && !self.components.is_in_sink(root) {
                self.remove_arc(root, root);
                prunings.push(Pruning::Remove(root, root));
            } else if trees.min == roots.len() && has_choice {
                self.fix(root, root);
                prunings.push(Pruning::Fix(root, root));
            }
        }
        Ok(trees)
    }

    fn filter_circuits(&mut self, prunings: &mut Vec<Pruning>) -> Result<(), Infeasible> {
        let arcs = &self.arcs;
        if !self.dominators.compute(arcs.graph.order(), |node| arcs.heads(node)) {
            return Err(Infeasible);
        }
        let mut doomed = Vec::new();
        for tail in self.arcs.graph.nodes() {
            let closes_circuit =
                |&head: &Node| head != tail && self.dominators.dominates(tail, head);
            doomed.extend(self.arcs.heads(tail).filter(closes_circuit));
            for head in doomed.drain(..) {
                self.remove_arc(tail, head);
                prunings.push(Pruning::Remove(tail, head));
            }
        }
        Ok(())
    }
}

impl Plugin for Dominator {
    fn remove_arc(&mut self, tail: Node, head: Node) {
        self.arcs.removed.insert(self.arcs.position(tail, head));
    }

    fn restore_arc(&mut self, tail: Node, head: Node) {
        self.arcs.removed.remove(self.arcs.position(tail, head));
    }

    fn fix(&mut self, tail: Node, head: Node) {
        self.arcs.fathers[tail] = Some(head);
    }

    fn unfix(&mut self, tail: Node) {
        self.arcs.fathers[tail] = None;
    }

    fn filter(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        let trees = self.filter_roots(trees, prunings)?;
        self.filter_circuits(prunings)?;
        Ok(trees)
    }
}
