//! A variable equals the entry of a list of variables at a variable position.
//!
//! Small domains keep only supported values, and larger ones supported bounds. A run costs at most
//! the positions times the values of a small domain.

use super::{cite_disjoint, narrow, span};
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};

/// Domains up to this size are compared value by value.
const SMALL: u64 = 128;

impl Model {
    /// `result = entries[index]`, counted from 0, where the entries are variables.
    pub fn element_var(&mut self, index: IntVar, entries: &[IntVar], result: IntVar) {
        self.element_var_from(0, index, entries, result);
    }

    /// [`element_var`](Self::element_var) with the entries counted from `first`.
    pub(crate) fn element_var_from(
        &mut self,
        first: i64,
        index: IntVar,
        entries: &[IntVar],
        result: IntVar,
    ) {
        self.confine(index, first, entries.len());
        self.post(ElementVar { first, index, entries: entries.to_vec(), result });
    }
}

struct ElementVar {
    first: i64,
    index: IntVar,
    entries: Vec<IntVar>,
    result: IntVar,
}

impl ElementVar {
    fn entry(&self, position: i64) -> IntVar {
        self.entries[(position - self.first) as usize]
    }

    fn candidates<'a>(&'a self, state: &'a State) -> impl Iterator<Item = IntVar> + 'a {
        state.values(self.index).map(|position| self.entry(position))
    }
}

fn may_be_equal(state: &State, a: IntVar, b: IntVar) -> bool {
    let (few, many) = if state.size(a) <= state.size(b) { (a, b) } else { (b, a) };
    state.min(a) <= state.max(b)
        && state.min(b) <= state.max(a)
        && (state.size(few) > SMALL || state.values(few).any(|value| state.contains(many, value)))
}

impl Propagator for ElementVar {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.entries, Events::REMOVAL);
        subscriptions.watch_all(&[self.index, self.result], Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let result = self.result;
        context.retain(self.index, |state, at| may_be_equal(state, self.entry(at), result))?;

        let ends = self.candidates(context).flat_map(|var| [context.min(var), context.max(var)]);
        let (min, max) = span(ends)?;
        context.set_min(result, min)?;
        context.set_max(result, max)?;
        if context.size(result) <= SMALL {
            let offered =
                |state: &State, v| self.candidates(state).any(|var| state.contains(var, v));
            context.retain(result, offered)?;
        }

        let Some(position) = context.value(self.index) else { return Ok(()) };
        let bounds = (context.min(result), context.max(result));
        narrow(context, self.entry(position), bounds, |state, value| {
            state.contains(result, value)
        })?;
        if context.is_fixed(result) {
            context.retire();
        }
        Ok(())
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let (index, result) = (self.index, self.result);
        let positions: Vec<i64> = reason.values(index).collect();
        if !positions
            .into_iter()
            .all(|position| cite_disjoint(reason, self.entry(position), result))
        {
            return reason.cite_domains(self.entries.iter().copied().chain([index, result]));
        }
        let ((first, last), (min, max)) = (reason.given_bounds(index), reason.given_bounds(result));
        let could_fit = |position| {
            let (low, high) = reason.given_bounds(self.entry(position));
            low <= max && min <= high
        };
        let fits: Vec<bool> = (first..=last).map(could_fit).collect();
        reason.cite_losses(index, |position| fits[(position - first) as usize]);
        true
    }
}
