//! Branching on what the cost relaxation suggests.

use super::{Brancher, Decision};
use crate::constraints::forest::{Guide, Hint, Literal, tune};
use crate::engine::{IntVar, Model};

/// Decides optional nodes first, then the arcs or edges of the relaxed solution.
pub(crate) struct Guided {
    guide: Guide,
    /// By variable: how often, and how lately, a decision on it failed at once.
    conflicts: Vec<f64>,
    bump: f64,
    last_conflict: Option<IntVar>,
}

impl Guided {
    pub(crate) fn new(guide: Guide) -> Self {
        Self { guide, conflicts: Vec::new(), bump: 1.0, last_conflict: None }
    }

    fn score(&self, hint: &Hint) -> f64 {
        let conflicts = self.conflicts.get(hint.literal.var.index()).map_or(0.0, |c| c / self.bump);
        let doubt = hint.usage.min(1.0 - hint.usage);
        let last = f64::from(self.last_conflict == Some(hint.literal.var));
        (tune("D0", 0.05) + doubt * tune("D1", 1.0))
            * (1.0 + tune("C", 0.0) * conflicts)
            * (1.0 + tune("X", 0.0) * f64::from(hint.is_contested))
            * (1.0 + hint.regret.min(1e12)).powf(tune("RG", 0.0))
            * (1.0 + last * tune("LC", 0.0))
    }
}

impl Brancher for Guided {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let (state, advice) = (model.state(), self.guide.advice());
        let choice = advice.optional_node.filter(|(out, _)| out.is_open(state)).or_else(|| {
            let open = advice.hints.iter().filter(|hint| hint.literal.is_open(state));
            let scored = open.map(|hint| (self.score(hint), hint));
            let (_, hint) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((hint.literal, hint.usage >= tune("U", 0.0)))
        });
        let (Literal { var, value }, holds) = choice?;
        Some(if holds { Decision::Fix(var, value) } else { Decision::Remove(var, value) })
    }

    fn on_failure(&mut self, decision: Decision) {
        let var = decision.var();
        self.last_conflict = Some(var);
        self.conflicts.resize(self.conflicts.len().max(var.index() + 1), 0.0);
        self.conflicts[var] += self.bump;
        self.bump *= tune("DECAY", 1.02);
        if self.bump > 1e100 {
            self.conflicts.iter_mut().for_each(|conflicts| *conflicts /= self.bump);
            self.bump = 1.0;
        }
    }
}
