//! A plug-in together with a copy of its live arcs, for a host that says what the domains are
//! rather than what happened to them.

use crate::graph::{ArcId, Digraph, Node};
use crate::tree::{Infeasible, Plugin, Pruning, TreeCount};

/// Turns any sequence of domains into reports that keep to the [`Plugin`] contract. Every arc that
/// it is given must be one of its digraph.
pub(crate) struct Mirror<P> {
    graph: Digraph,
    copy: ArcCopy<P>,
}

struct ArcCopy<P> {
    plugin: P,
    /// An arc hidden by a fix still counts as present, here and in `sizes`.
    is_present: Vec<bool>,
    sizes: Vec<usize>,
    fixed_to: Vec<Option<Node>>,
}

impl<P: Plugin> ArcCopy<P> {
    #[inline]
    fn set(&mut self, tail: Node, (arc, head): (ArcId, Node), is_present: bool) {
        match (std::mem::replace(&mut self.is_present[arc], is_present), is_present) {
            (false, true) => {
                self.sizes[tail] += 1;
                self.plugin.restore_arc(tail, head);
            }
            (true, false) => {
                self.sizes[tail] -= 1;
                self.plugin.remove_arc(tail, head);
            }
            _ => {}
        }
    }

    fn unfix(&mut self, tail: Node) {
        if self.fixed_to[tail].take().is_some() {
            self.plugin.unfix(tail);
        }
    }
}

impl<P: Plugin> Mirror<P> {
    pub(crate) fn new(graph: Digraph, make: impl FnOnce(Digraph) -> P) -> Self {
        let copy = ArcCopy {
            plugin: make(graph.clone()),
            is_present: vec![true; graph.arc_count()],
            sizes: graph.nodes().map(|node| graph.successors(node).len()).collect(),
            fixed_to: vec![None; graph.order()],
        };
        Self { graph, copy }
    }

    /// The digraph with every arc live.
    pub(crate) fn graph(&self) -> &Digraph {
        &self.graph
    }

    /// The number of live arcs out of `tail`.
    #[inline]
    pub(crate) fn size(&self, tail: Node) -> usize {
        if self.copy.fixed_to[tail].is_some() { 1 } else { self.copy.sizes[tail] }
    }

    /// Makes these, in increasing order, the heads of the live arcs out of `tail`.
    pub(crate) fn set_heads(&mut self, tail: Node, heads: impl Iterator<Item = Node> + Clone) {
        let mut first_two = heads.clone();
        match (first_two.next(), first_two.next()) {
            (Some(father), None) => self.set_father(tail, father),
            _ => self.report_differences(tail, heads),
        }
    }

    /// Makes one arc live or dead, whichever it was.
    pub(crate) fn set_arc(&mut self, tail: Node, head: Node, is_live: bool) {
        if let Some(father) = self.copy.fixed_to[tail] {
            if is_live == (head == father) {
                return;
            }
            self.report_differences(tail, std::iter::once(father));
        }
        self.copy.set(tail, (self.arc(tail, head), head), is_live);
    }

    /// [`Plugin::filter`], except that `prunings` is overwritten and a failure changes no arc.
    pub(crate) fn filter(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        prunings.clear();
        let answer = self.copy.plugin.filter(trees, prunings);
        for &pruning in prunings.iter().rev() {
            match (pruning, answer) {
                (Pruning::Remove(tail, head), Ok(_)) => {
                    let arc = self.arc(tail, head);
                    self.copy.is_present[arc] = false;
                    self.copy.sizes[tail] -= 1;
                }
                (Pruning::Fix(tail, head), Ok(_)) => self.copy.fixed_to[tail] = Some(head),
                (Pruning::Remove(tail, head), Err(_)) => self.copy.plugin.restore_arc(tail, head),
                (Pruning::Fix(tail, _), Err(_)) => self.copy.plugin.unfix(tail),
            }
        }
        answer
    }

    /// The heads of the arcs that fixing `tail` took.
    pub(crate) fn hidden_heads(&self, tail: Node) -> impl Iterator<Item = Node> + '_ {
        let present = self.graph.arcs_from(tail).filter(|&(arc, _)| self.copy.is_present[arc]);
        let father = self.copy.fixed_to[tail];
        present.map(|(_, head)| head).filter(move |&head| father.is_some_and(|f| f != head))
    }

    fn set_father(&mut self, tail: Node, father: Node) {
        if self.copy.fixed_to[tail] == Some(father) {
            return;
        }
        self.copy.unfix(tail);
        self.copy.set(tail, (self.arc(tail, father), father), true);
        if self.copy.sizes[tail] > 1 {
            self.copy.fixed_to[tail] = Some(father);
            self.copy.plugin.fix(tail, father);
        }
    }

    fn report_differences(&mut self, tail: Node, heads: impl Iterator<Item = Node>) {
        self.copy.unfix(tail);
        let mut heads = heads.peekable();
        for (arc, head) in self.graph.arcs_from(tail) {
            self.copy.set(tail, (arc, head), heads.next_if_eq(&head).is_some());
        }
    }

    fn arc(&self, tail: Node, head: Node) -> ArcId {
        self.graph.find_arc(tail, head).expect("only arcs of the digraph are named")
    }
}
