//! Of two nodes, one picks the other.
//!
//! With edges, that is one of them. Otherwise each direction is imposed once the other is gone, and
//! the bound takes at least one of the two.

use std::rc::Rc;

use super::cost::{ArcRow, Separator, Share};
use super::{Assignment, ForestVars};
use crate::engine::{Conflict, Context, Model, Priority, Propagator, Reason, Subscriptions};
use crate::graph::Node;

impl Model {
    /// In each pair, one node picks the other. A node paired with itself is a root.
    pub(crate) fn require(&mut self, forest: &Rc<ForestVars>, pairs: &[(Node, Node)]) {
        let mut undirected = Vec::new();
        for &(one, other) in pairs {
            let edge = forest.edges().and_then(|edges| edges.between(one, other));
            let known = edge.or((one == other).then(|| forest.arc(one, one)));
            self.restrict(|state| {
                forest.stays_out(one).forbid(state)?;
                forest.stays_out(other).forbid(state)?;
                known.map_or(Ok(()), |link| link.impose(state))
            });
            if known.is_none() {
                self.post(EitherWay([forest.arc(one, other), forest.arc(other, one)]));
                undirected.push([one.min(other), one.max(other)]);
            }
        }
        if !undirected.is_empty() {
            forest.separators.borrow_mut().push(Rc::new(Required(undirected)));
        }
    }
}

struct EitherWay([Assignment; 2]);

impl Propagator for EitherWay {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.0.iter().for_each(|arc| subscriptions.watch_value(arc.var, arc.value));
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        match self.0 {
            [arc, other] | [other, arc] if !other.is_possible(context) => arc.impose(context),
            _ => Ok(()),
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        reason.cite_if_true(self.0.map(Assignment::denial))
    }
}

#[derive(Debug)]
struct Required(Vec<[Node; 2]>);

impl Separator for Required {
    fn separate(&self, shares: &[Share], rows: &mut Vec<ArcRow>) {
        let edges = Share::by_edge(shares);
        let lacking =
            self.0.iter().filter(|ends| edges.get(*ends).is_none_or(|&share| share < 1.0));
        rows.extend(lacking.map(|&[a, b]| ArcRow::at_least(1, vec![(a, b), (b, a)])));
    }
}
