//! Branching on what the cost relaxation suggests.

use crate::constraints::forest::Assignment;
use crate::constraints::forest::cost::{Guide, Hint};
use crate::engine::{IntVar, Model};
use crate::search::{Brancher, Decision};

/// Lets conflicts rank the picks that the relaxation has no doubt about.
const LEAST_DOUBT: f64 = 0.05;
const CONFLICT_WEIGHT: f64 = 5.0;
const LAST_CONFLICT_WEIGHT: f64 = 4.0;
/// Each conflict counts this much more than the one before.
const RECENCY: f64 = 1.01;

/// Decides optional nodes first. Then it takes the arc or edge of the relaxed solution that is most
/// in doubt and has failed most.
pub(crate) struct Guided {
    guide: Guide,
    /// By variable: the failures that came right after a decision on it.
    conflicts: Vec<f64>,
    /// What the next conflict counts for.
    bump: f64,
    last_conflict: Option<IntVar>,
}

impl Guided {
    pub(crate) fn new(guide: Guide) -> Self {
        Self { guide, conflicts: Vec::new(), bump: 1.0, last_conflict: None }
    }

    fn urgency(&self, hint: &Hint) -> f64 {
        let var = hint.assignment.var;
        let conflicts = self.conflicts.get(var.index()).map_or(0.0, |sum| sum / self.bump);
        let doubt = LEAST_DOUBT + hint.usage.min(1.0 - hint.usage);
        let recency = if self.last_conflict == Some(var) { LAST_CONFLICT_WEIGHT } else { 1.0 };
        doubt * (1.0 + CONFLICT_WEIGHT * conflicts) * recency
    }
}

impl Brancher for Guided {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let (state, advice) = (model.state(), self.guide.advice());
        let choice = advice.optional_node.filter(|(out, _)| out.is_open(state)).or_else(|| {
            let open = advice.hints.iter().filter(|hint| hint.assignment.is_open(state));
            let rated = open.map(|hint| (self.urgency(hint), hint.assignment));
            rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, assignment)| (assignment, true))
        });
        let (Assignment { var, value }, holds) = choice?;
        Some(if holds { Decision::Fix(var, value) } else { Decision::Remove(var, value) })
    }

    fn on_failure(&mut self, decision: Decision) {
        let var = decision.var();
        self.last_conflict = Some(var);
        self.conflicts.resize(self.conflicts.len().max(var.index() + 1), 0.0);
        self.conflicts[var] += self.bump;
        self.bump *= RECENCY;
        if self.bump > 1e100 {
            self.conflicts.iter_mut().for_each(|sum| *sum /= self.bump);
            self.bump = 1.0;
        }
    }
}
