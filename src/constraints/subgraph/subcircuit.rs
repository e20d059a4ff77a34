//! The nodes that are not their own successor form one circuit, or there is none.
//!
//! That is a permutation in which all those nodes lead to one of them. As for `tree`, a node that
//! cannot must stay out, the dominators of a node that is in come in, and no node is followed by one
//! that it dominates: O(arcs log nodes). A reason is the missing arcs out of a set that has a node of
//! the circuit on each side (Francis and Stuckey, Constraints 2014).

use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, Subscriptions,
};
use crate::graph::{Components, DominatorTree, Node};
use crate::stop::spend;

impl Model {
    /// Node `i` is followed by node `successors[i]`, counted from 0.
    pub(crate) fn subcircuit(&mut self, successors: &[IntVar]) {
        let last = successors.len() as i64 - 1;
        self.restrict(|state| {
            successors
                .iter()
                .try_for_each(|&var| state.set_min(var, 0).and(state.set_max(var, last)))
        });
        self.all_different(successors);
        self.post(Subcircuit {
            successors: successors.to_vec(),
            dominators: DominatorTree::default(),
            components: Components::default(),
        });
    }
}

struct Subcircuit {
    successors: Vec<IntVar>,
    dominators: DominatorTree,
    components: Components,
}

fn node(value: i64) -> Node {
    Node::new(value as usize)
}

impl Subcircuit {
    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.successors.len()).map(Node::new)
    }

    fn is_in(&self, node: Node) -> Atom {
        Atom::Remove(self.successors[node], node.index() as i64)
    }

    fn filter(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Some(hub) = self.nodes().find(|&node| self.is_in(node).holds(context)) else {
            return Ok(());
        };
        self.dominators.compute(self.successors.len(), |tail| {
            let heads = context.values(self.successors[tail]).map(node);
            heads.filter(move |&head| head != tail).chain((tail == hub).then_some(hub))
        });
        for tail in self.nodes().filter(|&tail| tail != hub) {
            if !self.dominators.dominates(tail, tail) {
                self.is_in(tail).negation().apply(context)?;
            }
            spend(context.size(self.successors[tail]) as usize);
            let leads_back = |head| head != tail && self.dominators.dominates(tail, head);
            context.retain(self.successors[tail], |_, head| !leads_back(node(head)))?;
        }
        for &below in self.dominators.top_down().iter().rev() {
            if let Some(above) = self.dominators.immediate(below)
                && self.is_in(below).holds(context)
            {
                self.is_in(above).apply(context)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Subcircuit {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.successors, Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| self.filter(context))
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let members: Vec<Node> = self.nodes().filter(|&n| reason.holds(self.is_in(n))).collect();
        let mut is_inside = vec![false; self.successors.len()];
        let subject = reason.subject_among(&self.successors).map(Node::new);
        for attempt in [subject.filter(|subject| members.contains(subject)), None] {
            let heads = |tail: Node| reason.values(self.successors[tail]).map(node);
            // The lowest component of a member leads to no other member's.
            let start = attempt.or_else(|| {
                self.components.compute(self.successors.len(), heads);
                members.iter().copied().min_by_key(|&member| self.components.of(member))
            });
            let Some(start) = start else { return false };
            is_inside.fill(false);
            is_inside[start] = true;
            let (mut inside, mut next) = (vec![start], 0);
            while let Some(&tail) = inside.get(next) {
                next += 1;
                let is_new = |&head: &Node| !std::mem::replace(&mut is_inside[head], true);
                inside.extend(heads(tail).inspect(|_| spend(2)).filter(is_new));
            }
            if let Some(&outside) = members.iter().find(|&&member| !is_inside[member]) {
                for tail in inside {
                    reason.cite_losses(self.successors[tail], |head| !is_inside[node(head)]);
                }
                return reason.cite_if_true([self.is_in(start), self.is_in(outside)]);
            }
        }
        false
    }
}
