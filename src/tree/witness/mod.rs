//! The tuned plug-in, whose work follows the change and not the graph.
//!
//! It keeps small witnesses that the last answer still holds, and looks again only where one
//! breaks. [`Sinks`] keeps MINTREE and decides the loops; [`Circuits`] keeps the dominators and
//! removes the arcs that close a circuit. Witnesses are made of live arcs, so a backtrack leaves
//! most of them standing. Each part starts from scratch once its repairs have used up a budget
//! of some passes over the digraph. `docs/witness.md` has the proofs.

mod arcs;
mod bits;
mod blobs;
mod budget;
mod certificates;
mod circuits;
mod fan;
mod forest;
mod hierarchy;
mod lists;
mod lookahead;
mod members;
mod sinks;
mod stacks;
#[cfg(test)]
mod tests;

use self::arcs::Arcs;
use self::circuits::Circuits;
use self::lists::Changes;
use self::sinks::Sinks;
use super::{Infeasible, Plugin, Pruning, TreeCount};
use crate::graph::{Digraph, Node};

/// The default [`Plugin`]. It filters as [`Dominator`](super::Dominator) does, but looks only near
/// the arcs that changed. Its memory is linear in the nodes and arcs.
///
/// ```
/// use treesolve::tree::{Plugin, Pruning, TreeCount, Witness};
/// use treesolve::{Digraph, Node};
///
/// let [a, b] = [0, 1].map(Node::new);
/// let mut plugin = Witness::new(Digraph::new(2, [(a, a), (a, b), (b, a), (b, b)]));
/// plugin.fix(a, b);
/// let mut prunings = Vec::new();
/// let trees = plugin.filter(TreeCount { min: 0, max: 2 }, &mut prunings)?;
/// assert_eq!(trees, TreeCount { min: 1, max: 1 });
/// assert_eq!(prunings, [Pruning::Fix(b, b)]);
/// # Ok::<(), treesolve::tree::Infeasible>(())
/// ```
#[derive(Clone, Debug)]
pub struct Witness {
    arcs: Arcs,
    circuits: Circuits,
    /// Built when first needed: with no choice of roots, MINTREE is MAXTREE.
    sinks: Option<Sinks>,
}

impl Witness {
    /// A plug-in on this digraph, with every arc live.
    pub fn new(graph: Digraph) -> Self {
        let arcs = Arcs::new(graph);
        Self { circuits: Circuits::new(&arcs), sinks: None, arcs }
    }

    /// Bounds the number of trees, and decides the loops when a bound is tight.
    fn filter_roots(
        &mut self,
        mut trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        if self.has_choice_of_roots(trees) {
            let sinks = self.sinks.get_or_insert_with(|| Sinks::new(&self.arcs));
            let fewest = sinks.count(&self.arcs);
            trees = trees.within(fewest, self.arcs.loop_count())?;
            if trees.max == fewest {
                let known = prunings.len();
                prunings.extend(sinks.outside_roots(&self.arcs).map(|r| Pruning::Remove(r, r)));
                self.apply(&prunings[known..]);
            }
        }
        if !self.has_choice_of_roots(trees) {
            trees = trees.within(self.arcs.loop_count(), self.arcs.loop_count())?;
            let known = prunings.len();
            prunings.extend(self.arcs.open_roots().map(|root| Pruning::Fix(root, root)));
            self.apply(&prunings[known..]);
        }
        Ok(trees)
    }

    /// If not, every potential root is a root in every forest.
    #[inline]
    fn has_choice_of_roots(&self, trees: TreeCount) -> bool {
        self.arcs.has_open_roots() && trees.min.max(1) < self.arcs.loop_count()
    }

    #[inline]
    fn apply(&mut self, prunings: &[Pruning]) {
        for &pruning in prunings {
            match pruning {
                Pruning::Remove(tail, head) => self.remove_arc(tail, head),
                Pruning::Fix(tail, head) => self.fix(tail, head),
            }
        }
    }

    /// Lets `note` write in each list of changes.
    #[inline]
    fn note(&mut self, note: impl Fn(&mut Changes)) {
        note(&mut self.circuits.changes);
        if let Some(sinks) = &mut self.sinks {
            sinks.note(note);
        }
    }
}

impl Plugin for Witness {
    #[inline]
    fn remove_arc(&mut self, tail: Node, head: Node) {
        self.arcs.remove(tail, head);
        self.note(|changes| changes.thinned.insert(tail));
    }

    #[inline]
    fn restore_arc(&mut self, tail: Node, head: Node) {
        self.arcs.restore(tail, head);
        self.note(|changes| changes.regrown.insert(tail));
    }

    #[inline]
    fn fix(&mut self, tail: Node, head: Node) {
        self.circuits.expect_contraction(&self.arcs, tail, head);
        self.arcs.fix(tail, head);
        self.note(|changes| changes.thinned.insert(tail));
    }

    #[inline]
    fn unfix(&mut self, tail: Node) {
        self.arcs.unfix(tail);
        self.note(|changes| changes.regrown.insert(tail));
    }

    fn filter(
        &mut self,
        trees: TreeCount,
        prunings: &mut Vec<Pruning>,
    ) -> Result<TreeCount, Infeasible> {
        let trees = self.filter_roots(trees, prunings)?;
        let known = prunings.len();
        let outcome = self.circuits.filter(&mut self.arcs, prunings);
        if let Some(sinks) = &mut self.sinks {
            for &(Pruning::Remove(tail, _) | Pruning::Fix(tail, _)) in &prunings[known..] {
                sinks.note(|changes| changes.thinned.insert(tail));
            }
        }
        outcome.map(|()| trees)
    }

    /// Filtering is exact, so the last node to choose has only good arcs left.
    #[inline]
    fn is_entailed(&self) -> bool {
        self.arcs.undecided_count() <= 1 && !self.arcs.has_open_roots()
    }
}
