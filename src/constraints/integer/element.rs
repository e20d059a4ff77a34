//! A variable is the entry of a list of constants at a variable position.
//!
//! It keeps exactly the supported positions, and the supported values of a small domain. A run is
//! linear in the two domains.

use super::{narrow, span};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, Subscriptions,
};

impl Model {
    /// `result = entries[index]`, counted from 0.
    pub fn element(&mut self, index: IntVar, entries: &[i64], result: IntVar) {
        self.element_from(0, index, entries, result);
    }

    /// [`element`](Self::element) with the entries counted from `first`.
    pub(crate) fn element_from(
        &mut self,
        first: i64,
        index: IntVar,
        entries: &[i64],
        result: IntVar,
    ) {
        self.confine(index, first, entries.len());
        let mut values = entries.to_vec();
        values.sort_unstable();
        values.dedup();
        let ranks = entries.iter().map(|entry| values.partition_point(|v| v < entry)).collect();
        self.post(Element {
            first,
            index,
            result,
            seen: vec![0; values.len()],
            values,
            ranks,
            run: 0,
        });
    }

    /// Keeps `index` among the `len` positions from `first`.
    pub(super) fn confine(&mut self, index: IntVar, first: i64, len: usize) {
        self.restrict(|state| {
            state.set_min(index, first)?;
            state.set_max(index, first + len as i64 - 1)
        });
    }
}

struct Element {
    first: i64,
    index: IntVar,
    result: IntVar,
    /// The distinct entries, in increasing order.
    values: Vec<i64>,
    /// Where each entry stands in `values`.
    ranks: Vec<usize>,
    /// The last run in which each value had a position.
    seen: Vec<u64>,
    run: u64,
}

impl Propagator for Element {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&[self.index, self.result], Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let rank_at = |position: i64| self.ranks[(position - self.first) as usize];
        context.retain(self.index, |state, at| {
            state.contains(self.result, self.values[rank_at(at)])
        })?;

        self.run += 1;
        let bounds = span(context.values(self.index).map(|position| {
            self.seen[rank_at(position)] = self.run;
            self.values[rank_at(position)]
        }))?;
        let mut rank = 0;
        narrow(context, self.result, bounds, |_, value| {
            if self.values[rank] < value {
                let next_fits = self.values[rank + 1] >= value;
                rank =
                    if next_fits { rank + 1 } else { self.values.partition_point(|&v| v < value) };
            }
            self.values[rank] == value && self.seen[rank] == self.run
        })
    }

    fn wakes_itself(&self) -> bool {
        self.index == self.result
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let entry = |position: i64| self.values[self.ranks[(position - self.first) as usize]];
        let offered: Vec<i64> = reason.values(self.index).map(entry).collect();
        if offered.iter().any(|&value| reason.contains(self.result, value)) {
            return reason.cite_domains([self.index, self.result]);
        }
        let ((min, max), (mut low, mut high)) =
            (reason.bounds(self.result), reason.given_bounds(self.result));
        for value in offered {
            match value {
                _ if value < min => low = low.max(value + 1),
                _ if value > max => high = high.min(value - 1),
                _ => reason.cite(Atom::Remove(self.result, value)),
            }
        }
        reason.cite(Atom::AtLeast(self.result, low));
        reason.cite(Atom::AtMost(self.result, high));
        reason.cite_losses(self.index, |position| (low..=high).contains(&entry(position)));
        true
    }
}
