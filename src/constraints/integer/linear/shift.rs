//! `x = ±y + offset` for two distinct variables.
//!
//! Each bound and each hole is copied to the other side, in constant time an event.

use super::reasons::cite_inequality;
use crate::constraints::integer::narrow;
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State, Subscriptions,
};

/// One direction: `to = sign * from + offset`.
#[derive(Clone, Copy)]
struct Map {
    from: IntVar,
    to: IntVar,
    sign: i64,
    offset: i64,
}

impl Map {
    #[inline]
    fn image(self, value: i64) -> i64 {
        self.sign * value + self.offset
    }

    #[inline]
    fn bounds(self, state: &State) -> (i64, i64) {
        let (a, b) = (self.image(state.min(self.from)), self.image(state.max(self.from)));
        (a.min(b), a.max(b))
    }

    fn inverse(self) -> Self {
        Self { from: self.to, to: self.from, sign: self.sign, offset: -self.sign * self.offset }
    }
}

pub(super) struct Shift([Map; 2]);

impl Shift {
    pub(super) fn post(model: &mut Model, x: IntVar, sign: i64, y: IntVar, offset: i64) {
        let map = Map { from: y, to: x, sign, offset };
        let maps = [map, map.inverse()];
        for map in maps {
            let back = map.inverse();
            let has_source = |state: &State, value| state.contains(map.from, back.image(value));
            model.restrict(|state| narrow(state, map.to, map.bounds(state), has_source));
        }
        model.post(Self(maps));
    }
}

impl Propagator for Shift {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.0.map(|map| map.from), Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes() {
            if let Some(value) = change.hole() {
                let map = self.0[change.tag()];
                context.remove(map.to, map.image(value))?;
            }
        }
        loop {
            for map in self.0 {
                let (min, max) = map.bounds(context);
                context.set_min(map.to, min)?;
                context.set_max(map.to, max)?;
                if (context.min(map.to), context.max(map.to)) == (min, max) {
                    return Ok(());
                }
            }
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let Map { from, to, sign, offset } = self.0[0];
        cite_inequality(reason, &[(1, to), (-sign, from)], offset)
            || reason.cite_domains([from, to])
    }
}
