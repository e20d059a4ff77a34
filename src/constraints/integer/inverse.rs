//! Two lists of variables are inverse functions. Constant time for each removed value.

use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State,
    Subscriptions,
};
use crate::stop::spend;

impl Model {
    /// Each list comes with the number of its first position, and its variables name positions of the
    /// other. Those numbers leave room for the list within [`IntVar::LIMIT`].
    pub(crate) fn inverse(&mut self, sides: [(Vec<IntVar>, i64); 2]) {
        let order = sides[0].0.len();
        if order != sides[1].0.len() {
            return self.restrict(|_| Err(Conflict));
        }
        for (side, other) in [(0, 1), (1, 0)] {
            sides[side].0.iter().for_each(|&var| self.confine(var, sides[other].1, order));
        }
        let [(one, first), (other, second)] = sides;
        let (vars, firsts) = ([one, other].concat(), [first, second]);
        self.post(Inverse { vars, firsts, has_run: false, lost: Vec::new() });
    }
}

struct Inverse {
    /// The one list, and then the other.
    vars: Vec<IntVar>,
    firsts: [i64; 2],
    /// The first run is before any search.
    has_run: bool,
    lost: Vec<i64>,
}

impl Inverse {
    /// The variable and value that say the same as this value at this place.
    #[inline]
    fn mirror(&self, place: usize, value: i64) -> (IntVar, i64) {
        let order = self.vars.len() / 2;
        let side = usize::from(place >= order);
        let named = (value - self.firsts[1 - side]) as usize;
        (self.vars[named + (1 - side) * order], (place - side * order) as i64 + self.firsts[side])
    }

    fn follow_value(&self, state: &mut State, place: usize) -> Result<(), Conflict> {
        let pick = state.value(self.vars[place]).map(|value| self.mirror(place, value));
        pick.map_or(Ok(()), |(var, value)| state.fix(var, value))
    }
}

impl Propagator for Inverse {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.vars, Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        if !std::mem::replace(&mut self.has_run, true) {
            for (place, &var) in self.vars.iter().enumerate() {
                spend(context.size(var) as usize);
                context.retain(var, |state, value| {
                    let (other, back) = self.mirror(place, value);
                    state.contains(other, back)
                })?;
                self.follow_value(context, place)?;
            }
        }
        for change in context.changes() {
            self.follow_value(context, change.tag())?;
            self.lost.clear();
            self.lost.extend(context.removed_values(change));
            for &value in &self.lost {
                let (other, back) = self.mirror(change.tag(), value);
                context.remove(other, back)?;
            }
        }
        Ok(())
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let subject = reason.subject_among(&self.vars);
        let named = match reason.assumed().zip(subject) {
            Some((Atom::Remove(_, value), place)) => {
                let other = self.mirror(place, value).0;
                self.vars.iter().position(|&var| var == other)
            }
            _ => subject,
        };
        named.into_iter().chain(0..self.vars.len()).any(|place| {
            reason.value(self.vars[place]).is_some_and(|value| {
                let (other, back) = self.mirror(place, value);
                reason.cite_if_true([Atom::Fix(self.vars[place], value), Atom::Remove(other, back)])
            })
        })
    }
}
