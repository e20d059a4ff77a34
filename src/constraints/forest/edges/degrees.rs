//! A node's edges are its children and the one to its father. Counting them prunes before any of
//! them has a direction. Two trailed counters a node follow the decided edges.

use std::rc::Rc;

use super::Edges;
use crate::constraints::forest::ForestVars;
use crate::constraints::forest::children::{ChildCounts, Tally, cite_many, cite_miscount};
use crate::engine::{
    Atom, Conflict, Context, Events, Model, Priority, Propagator, Reason, State, Subscriptions,
};
use crate::graph::Node;
use crate::stop::{Metered, spend};

/// The edges must all be undecided.
pub(super) fn post(
    model: &mut Model,
    forest: &Rc<ForestVars>,
    edges: &Rc<Edges>,
    limits: &Rc<ChildCounts>,
) {
    let tallies = forest.graph.nodes().map(|node| Tally {
        sure: model.trailed(0),
        possible: model.trailed(edges.degree(node) as i64),
    });
    let tallies = tallies.collect();
    let (forest, edges, limits) = (Rc::clone(forest), Rc::clone(edges), Rc::clone(limits));
    let touched = forest.graph.nodes().collect();
    model.post(EdgeDegrees { forest, edges, limits, tallies, touched });
}

struct EdgeDegrees {
    forest: Rc<ForestVars>,
    edges: Rc<Edges>,
    limits: Rc<ChildCounts>,
    tallies: Vec<Tally>,
    touched: Vec<Node>,
}

impl Propagator for EdgeDegrees {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.edges.vars, Events::INSTANTIATION);
        subscriptions.track_all(&self.limits.counts, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes().iter().metered(2) {
            if self.edges.vars.get(change.tag()) != Some(&change.var()) {
                self.touched.push(Node::new(change.tag()));
                continue;
            }
            for end in self.edges.ends[change.tag()] {
                if context.min(change.var()) == 1 {
                    self.tallies[end].count_taken(context);
                } else {
                    self.tallies[end].count_lost(context);
                }
                self.touched.push(end);
            }
        }
        let result =
            self.touched.iter().metered(4).try_for_each(|&node| self.filter(context, node));
        self.touched.clear();
        result
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let suspects = match reason.subject_among(&self.edges.vars) {
            Some(edge) => self.edges.ends[edge].to_vec(),
            None => self.forest.suspects(reason, &self.limits.counts),
        };
        suspects.into_iter().any(|node| reason.attempt(|reason| self.cite_degree(reason, node)))
    }
}

impl EdgeDegrees {
    fn filter(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let (count, roles) = (self.limits.counts[node], self.forest.roles(state, node));
        let Tally { sure, possible } = self.tallies[node];
        let (sure, possible) = (sure.get(state), possible.get(state));
        let (surely_up, perhaps_up) =
            (i64::from(!roles.root && !roles.out), i64::from(roles.child));
        state.set_min(count, sure - perhaps_up)?;
        state.set_max(count, possible - surely_up)?;

        let is_full = sure >= self.most_edges(node).min(state.max(count) + perhaps_up);
        if sure < possible && (is_full || possible == state.min(count) + surely_up) {
            spend(self.edges.degree(node));
            for (_, edge) in self.edges.around(node) {
                if !state.is_fixed(edge.var) {
                    if is_full { edge.forbid(state)? } else { edge.impose(state)? }
                }
            }
        }
        Ok(())
    }

    /// A potential root may have more children than a child, but not more edges.
    fn most_edges(&self, node: Node) -> i64 {
        let ranges = self.limits.ranges[node];
        ranges.as_root.1.max(ranges.as_child.1 + 1)
    }

    fn cite_degree(&self, reason: &mut Reason<'_>, node: Node) -> bool {
        let (forest, count) = (&self.forest, self.limits.counts[node]);
        let edges = self.edges.around(node).map(|(_, edge)| edge);
        let (taken, too_many) =
            (edges.clone().map(|edge| edge.atom()), self.most_edges(node).max(0) + 1);
        if cite_many(reason, taken, too_many, Atom::AtLeast(count, 0))
            || cite_miscount(reason, edges.clone(), count, (0, 1))
        {
            return true;
        }
        let is_child = [forest.arc(node, node).denial(), forest.stays_out(node).denial()];
        if reason.cite_if_true(is_child) {
            return cite_miscount(reason, edges, count, (1, 1));
        }
        forest.cite_no_father(reason, node);
        forest.heads_in(reason, node).all(|head| head == node)
            && cite_miscount(reason, edges, count, (0, 0))
    }
}
