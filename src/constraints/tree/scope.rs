//! The variables of a `tree` constraint, and their translation to and from a plug-in's terms.

use bit_set::BitSet;

use crate::constraints::integer::cite_disjoint;
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};
use crate::graph::{Digraph, Node};
use crate::stop::Metered;
use crate::tree::{Pruning, TreeCount};

/// Distinct variables, with every father's value a node and `trees` between 0 and the order.
#[derive(Clone, Debug)]
pub(super) struct Scope {
    pub(super) trees: IntVar,
    pub(super) fathers: Vec<IntVar>,
}

impl Scope {
    /// Drops the values that mean nothing, and puts a twin in place of each repeated variable.
    /// `None` if the model is then known to be infeasible.
    pub(super) fn new(model: &mut Model, trees: IntVar, fathers: &[IntVar]) -> Option<Self> {
        let order = fathers.len() as i64;
        let mut feasible = false;
        model.restrict(|state| {
            let limits = fathers.iter().map(|&father| (father, order - 1));
            for (var, max) in limits.chain([(trees, order)]) {
                state.set_min(var, 0)?;
                state.set_max(var, max)?;
            }
            feasible = true;
            Ok(())
        });
        feasible.then(|| Self { trees, fathers: distinct(model, trees, fathers) })
    }

    /// The digraph of the current domains. `origin`, if given, is the one that they were made from.
    pub(super) fn digraph(&self, state: &State, origin: Option<&Digraph>) -> Digraph {
        let arc_count = self.fathers.iter().map(|&father| state.size(father) as usize).sum();
        let is_intact = |graph: &&Digraph| {
            (graph.order(), graph.arc_count()) == (self.fathers.len(), arc_count)
        };
        origin.filter(is_intact).cloned().unwrap_or_else(|| {
            Digraph::with_room_for(
                arc_count,
                self.fathers.iter().map(|&father| state.values(father).map(node)),
            )
        })
    }

    /// The current bounds on the number of trees.
    #[inline]
    pub(super) fn tree_count(&self, state: &State) -> TreeCount {
        TreeCount { min: state.min(self.trees) as usize, max: state.max(self.trees) as usize }
    }

    /// Narrows the domains by a plug-in's answer. Says whether that is a fixpoint: it is not when
    /// holes have moved the bounds of `trees` further than the plug-in did.
    #[inline]
    pub(super) fn apply(
        &self,
        state: &mut State,
        trees: TreeCount,
        prunings: &[Pruning],
    ) -> Result<bool, Conflict> {
        for &pruning in prunings.iter().metered(2) {
            match pruning {
                Pruning::Remove(tail, head) => state.remove(self.fathers[tail], value(head))?,
                Pruning::Fix(tail, head) => state.fix(self.fathers[tail], value(head))?,
            }
        }
        state.set_min(self.trees, trees.min as i64)?;
        state.set_max(self.trees, trees.max as i64)?;
        Ok(self.tree_count(state) == trees)
    }
}

/// The node that a father's value stands for.
#[inline]
pub(super) fn node(value: i64) -> Node {
    Node::new(value as usize)
}

/// The father's value that stands for a node.
#[inline]
pub(super) fn value(node: Node) -> i64 {
    node.index() as i64
}

/// The fathers, with a twin in place of each that is `trees` or an earlier one. Their domains must
/// be small, unless the model has failed.
pub(crate) fn distinct(model: &mut Model, trees: IntVar, fathers: &[IntVar]) -> Vec<IntVar> {
    let mut seen = BitSet::with_capacity(model.state().vars().len());
    seen.insert(trees.index());
    let own = |&var: &IntVar| {
        if seen.insert(var.index()) || model.has_failed() { var } else { twin(model, var) }
    };
    fathers.iter().map(own).collect()
}

fn twin(model: &mut Model, var: IntVar) -> IntVar {
    let values: Vec<i64> = model.state().values(var).collect();
    let twin = model.enumerated_var(values);
    model.post(Twins([var, twin]));
    twin
}

/// Keeps two equal domains equal, in constant time for each removed value.
struct Twins([IntVar; 2]);

impl Propagator for Twins {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.0, Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes() {
            let removed: Vec<i64> = context.removed_values(change).collect();
            let other = self.0[1 - change.tag()];
            removed.into_iter().try_for_each(|value| context.remove(other, value))?;
        }
        Ok(())
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        cite_disjoint(reason, self.0[0], self.0[1])
    }
}
