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

mod cuts;
mod relations;

use std::rc::Rc;

use self::cuts::PrecedenceCuts;
use self::relations::{Order, Relations};
use super::ForestVars;
use super::live_graph::LiveGraph;
use crate::engine::{Conflict, Context, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;

impl Model {
    /// In each pair of `precedes`, both nodes are in the forest and the second is a proper ancestor
    /// of the first. In each pair of `incomparable`, neither is a proper ancestor of the other.
    ///
    /// It filters more if the [child counts](Self::child_counts) are all at most 1 by now.
    ///
    /// # Panics
    /// If a pair names a node that the forest lacks.
    pub fn ancestry(
        &mut self,
        forest: &Rc<ForestVars>,
        precedes: &[(Node, Node)],
        incomparable: &[(Node, Node)],
    ) {
        let is_known = |pair: &(Node, Node)| pair.0.max(pair.1).index() < forest.order();
        assert!(precedes.iter().chain(incomparable).all(is_known), "a pair names an unknown node");
        for &(below, above) in precedes {
            self.restrict(|state| {
                forest.stays_out(below).forbid(state)?;
                forest.stays_out(above).forbid(state)?;
                if below == above { Err(Conflict) } else { Ok(()) }
            });
        }
        let has_one_child_at_most = |node| forest.most_children(self.state(), node) <= 1;
        let paths = forest.nodes().all(has_one_child_at_most);
        let cuts = PrecedenceCuts::new(&forest.graph, precedes, paths);
        forest.separators.borrow_mut().extend(cuts.map(|cuts| Rc::new(cuts) as _));
        self.post(Ancestry {
            forest: Rc::clone(forest),
            precedes: precedes.to_vec(),
            incomparable: incomparable.iter().copied().filter(|pair| pair.0 != pair.1).collect(),
            paths,
            relations: Relations::new(forest.order()),
        });
    }
}

struct Ancestry {
    forest: Rc<ForestVars>,
    precedes: Vec<(Node, Node)>,
    incomparable: Vec<(Node, Node)>,
    /// No node has two children.
    paths: bool,
    relations: Relations,
}

impl Ancestry {
    /// The precedences that remain to be met, each moved as far as the fixed arcs take it.
    fn open_precedences(&self, live: &LiveGraph) -> Vec<(Node, Node)> {
        let LiveGraph { dominators, fixed, .. } = live;
        let mut top: Vec<Node> = self.forest.nodes().collect();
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
        let may_be_in = |node| !self.forest.stays_out(node).is_certain(state);
        let pairs = self.incomparable.iter().copied();
        pairs.filter(|&(one, other)| may_be_in(one) && may_be_in(other)).collect()
    }

    fn filter(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let live = self.forest.live_graph(context)?;
        let precedes = self.open_precedences(&live);
        let incomparable = self.open_incomparabilities(context);
        let mut is_concerned = vec![false; self.forest.order()];
        for &(one, other) in precedes.iter().chain(&incomparable) {
            (is_concerned[one], is_concerned[other]) = (true, true);
        }
        let concerned: Vec<Node> = self.forest.nodes().filter(|&n| is_concerned[n]).collect();
        if concerned.is_empty() {
            context.retire();
            return Ok(());
        }
        let order = Order::new(&live, &precedes, incomparable, self.paths)?;
        concerned.chunks(Relations::BLOCK).try_for_each(|block| {
            self.relations.compute(block, &order, &live);
            self.relations.filter(context, &self.forest, &order)
        })
    }
}

impl Propagator for Ancestry {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.forest.watch(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| self.filter(context))
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }
}
