//! Precedences (one node is a proper ancestor of another) and incomparabilities (neither is).
//!
//! A precedence that the dominators do not yet imply moves up the fixed arcs above its lower node,
//! and among paths also down those below its upper node. With the dominator tree, these open
//! precedences form an order, which must have no cycle. Its transitive closure then tells which
//! arcs would reverse the order, skip a node that must come between, lose sight of an ancestor, or
//! put two incomparable nodes in line: see [`Relations`].
//!
//! The closure is taken for 64 of the nodes concerned at a time, so memory stays linear. A pass
//! costs about O(arcs + pairs) for each such block.

use super::picks::{Fathers, Picks};
use super::relations::{Order, Relations};
use crate::engine::{Conflict, Context, IntVar, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;

impl Model {
    /// In each pair of `precedes`, both nodes are in the forest and the second is a proper ancestor
    /// of the first. In each pair of `incomparable`, neither is a proper ancestor of the other.
    /// `paths` promises that other constraints let no node have two children.
    pub(crate) fn ancestry(
        &mut self,
        fathers: &[IntVar],
        precedes: &[(Node, Node)],
        incomparable: &[(Node, Node)],
        paths: bool,
    ) {
        let fathers = Fathers::new(fathers);
        for &(below, above) in precedes {
            self.restrict(|state| {
                fathers.include(state, below)?;
                fathers.include(state, above)?;
                if below == above { Err(Conflict) } else { Ok(()) }
            });
        }
        self.post(Ancestry {
            precedes: precedes.to_vec(),
            incomparable: incomparable.iter().copied().filter(|pair| pair.0 != pair.1).collect(),
            paths,
            picks: Picks::new(),
            relations: Relations::new(fathers.order()),
            fathers,
        });
    }
}

struct Ancestry {
    fathers: Fathers,
    precedes: Vec<(Node, Node)>,
    incomparable: Vec<(Node, Node)>,
    paths: bool,
    picks: Picks,
    relations: Relations,
}

impl Ancestry {
    /// The precedences that remain to be met, each moved as far as the fixed arcs take it.
    fn open_precedences(&self) -> Vec<(Node, Node)> {
        let Picks { dominators, fixed, .. } = &self.picks;
        let mut top: Vec<Node> = self.fathers.nodes().collect();
        let mut bottom = top.clone();
        let fixed_arcs = dominators.top_down().iter().filter_map(|&n| Some((n, fixed[n]?)));
        fixed_arcs.clone().for_each(|(child, father)| top[child] = top[father]);
        if self.paths {
            fixed_arcs.rev().for_each(|(child, father)| bottom[father] = bottom[child]);
        }
        let open = self.precedes.iter().filter(|pair| !dominators.dominates(pair.1, pair.0));
        open.map(|&(below, above)| (top[below], bottom[above])).collect()
    }

    /// The incomparable pairs of which both nodes may still be in the forest.
    fn open_incomparabilities(&self, state: &State) -> Vec<(Node, Node)> {
        let may_be_in = |node| self.fathers.of(state, node).next().is_some();
        let pairs = self.incomparable.iter().copied();
        pairs.filter(|&(one, other)| may_be_in(one) && may_be_in(other)).collect()
    }
}

impl Propagator for Ancestry {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.fathers.watch(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.picks.refresh(context, &self.fathers)?;
        let precedes = self.open_precedences();
        let incomparable = self.open_incomparabilities(context);
        let mut is_concerned = vec![false; self.fathers.order()];
        for &(one, other) in precedes.iter().chain(&incomparable) {
            (is_concerned[one], is_concerned[other]) = (true, true);
        }
        let concerned: Vec<Node> = self.fathers.nodes().filter(|&n| is_concerned[n]).collect();
        if concerned.is_empty() {
            context.retire();
            return Ok(());
        }
        let order = Order::new(&self.picks, &precedes, incomparable, self.paths)?;
        for block in concerned.chunks(Relations::BLOCK) {
            if context.should_stop() {
                break;
            }
            self.relations.compute(block, &order, &self.picks);
            self.relations.filter(context, &self.fathers, &order)?;
        }
        Ok(())
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }
}
