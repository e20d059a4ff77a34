//! At least one literal is true.
//!
//! Two literals that are not false are kept in front. They stay valid on backtrack, so most
//! wake-ups take constant time; the others are linear.

use super::literal::Literal;
use crate::engine::{
    Conflict, Context, IntVar, Model, Priority, Propagator, Reason, Subscriptions,
};

impl Model {
    /// One of the Booleans in `positive` is true, or one in `negative` is false.
    pub fn clause(&mut self, positive: &[IntVar], negative: &[IntVar]) {
        let literals = self.literals(positive, negative);
        self.post_clause(literals);
    }

    /// The Boolean `holds` is the truth of [`clause`](Self::clause).
    pub fn clause_reified(&mut self, positive: &[IntVar], negative: &[IntVar], holds: IntVar) {
        let (literals, holds) = (self.literals(positive, negative), Literal::new(self, holds));
        self.post_disjunction(literals, holds);
    }

    /// The Boolean `holds` is true exactly when all these Booleans are.
    pub fn conjunction(&mut self, vars: &[IntVar], holds: IntVar) {
        let (literals, holds) = (self.literals(&[], vars), Literal::new(self, holds));
        self.post_disjunction(literals, !holds);
    }

    fn literals(&mut self, positive: &[IntVar], negative: &[IntVar]) -> Vec<Literal> {
        let mut literals: Vec<_> = positive.iter().map(|&var| Literal::new(self, var)).collect();
        literals.extend(negative.iter().map(|&var| !Literal::new(self, var)));
        literals
    }

    fn post_disjunction(&mut self, mut literals: Vec<Literal>, holds: Literal) {
        for &literal in &literals {
            self.post_clause(vec![!literal, holds]);
        }
        literals.push(!holds);
        self.post_clause(literals);
    }

    fn post_clause(&mut self, mut literals: Vec<Literal>) {
        literals.retain(|literal| literal.truth(self.state()) != Some(false));
        literals.sort_unstable();
        literals.dedup();
        if literals.iter().all(|literal| literal.truth(self.state()).is_none()) {
            match &mut self.kept_clauses {
                Some(kept) if literals.len() > 1 => {
                    kept.clauses.push(literals.into_iter().map(Literal::atom).collect());
                }
                _ => self.post(Clause(literals)),
            }
        }
    }
}

struct Clause(Vec<Literal>);

impl Propagator for Clause {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for &literal in &self.0 {
            subscriptions.watch(literal.var, (!literal).satisfaction());
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let mut open = 0;
        for position in 0..self.0.len() {
            match self.0[position].truth(context) {
                Some(false) => {}
                Some(true) => {
                    context.retire();
                    return Ok(());
                }
                None => {
                    self.0.swap(open, position);
                    open += 1;
                    if open == 2 {
                        return Ok(());
                    }
                }
            }
        }
        self.0[..open].first().ok_or(Conflict)?.set(context, true)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        reason.cite_if_true(self.0.iter().map(|&literal| (!literal).atom()))
    }
}
