//! Every node of the forest is a root or somebody's child, so trees and children add up to them.
//!
//! Linear at each wake-up. It is what turns "at most one child" into "exactly one" on a tour.

use std::rc::Rc;

use super::{ChildCounts, ForestVars};
use crate::constraints::integer::cite_excess;
use crate::engine::{Conflict, Context, Events, IntVar, Model, Propagator, Reason, Subscriptions};
use crate::stop::spend;

pub(super) fn post(model: &mut Model, forest: &Rc<ForestVars>, limits: &ChildCounts) {
    let terms = [limits.counts.as_slice(), &[forest.trees]].concat();
    model.post(ChildSum { forest: Rc::clone(forest), terms });
}

struct ChildSum {
    forest: Rc<ForestVars>,
    terms: Vec<IntVar>,
}

impl Propagator for ChildSum {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.terms, Events::BOUNDS);
        if self.forest.has_optional_nodes {
            subscriptions.watch_all(&self.forest.fathers, Events::BOUNDS);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let forest = &self.forest;
        spend(forest.order());
        let (mut surplus, mut room) = (-(forest.order() as i64), forest.order() as i64);
        for &term in &self.terms {
            surplus += context.max(term);
            room -= context.min(term);
        }
        if forest.has_optional_nodes {
            for out in forest.graph.nodes().map(|node| forest.stays_out(node)) {
                surplus += i64::from(out.is_possible(context));
                room -= i64::from(out.is_certain(context));
            }
        }
        for &term in &self.terms {
            let (min, max) = (context.min(term), context.max(term));
            context.set_min(term, max - surplus)?;
            context.set_max(term, min + room)?;
        }
        Ok(())
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let forest = &self.forest;
        [1, -1].into_iter().any(|sign| {
            reason.attempt(|reason| {
                let outs = forest.nodes().map(|node| forest.stays_out(node));
                let known = outs.map(|out| if sign > 0 { out.atom() } else { out.denial() });
                let known = known.filter(|&atom| reason.cite_if_true([atom])).count() as i128;
                let limit = if sign > 0 { forest.order() as i128 - known } else { -known };
                cite_excess(reason, self.terms.iter().map(|&term| (sign, term)), limit)
            })
        })
    }
}
