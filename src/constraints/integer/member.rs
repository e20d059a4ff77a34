//! A variable lies in a union of ranges.
//!
//! Its bounds move into the ranges by binary search, and a small domain loses the gaps too.

use std::ops::RangeInclusive;

use super::implied::Testable;
use super::literal::Literal;
use super::{ENUMERABLE, narrow};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};

impl Model {
    /// `var` lies in one of the ranges, which may overlap and come in any order.
    pub fn member(&mut self, var: IntVar, ranges: &[RangeInclusive<i64>]) {
        self.post(Member::new(var, ranges));
    }

    /// The Boolean `holds` is the truth of [`member`](Self::member).
    pub fn member_reified(&mut self, var: IntVar, ranges: &[RangeInclusive<i64>], holds: IntVar) {
        let holds = Literal::new(self, holds);
        let member = Member::new(var, ranges);
        self.post_if(Some(!holds), member.complement());
        self.post_if(Some(holds), member);
    }
}

struct Member {
    var: IntVar,
    /// Increasing, with a gap between any two.
    ranges: Vec<(i64, i64)>,
}

impl Member {
    fn new(var: IntVar, given: &[RangeInclusive<i64>]) -> Self {
        let within = |range: &RangeInclusive<i64>| {
            (*range.start().max(&-IntVar::LIMIT), *range.end().min(&IntVar::LIMIT))
        };
        let mut ranges: Vec<_> = given.iter().map(within).filter(|(min, max)| min <= max).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { var, ranges }
    }

    fn complement(&self) -> Self {
        let starts =
            [-IntVar::LIMIT].into_iter().chain(self.ranges.iter().map(|range| range.1 + 1));
        let ends = self.ranges.iter().map(|range| range.0 - 1).chain([IntVar::LIMIT]);
        Self { var: self.var, ranges: starts.zip(ends).filter(|(min, max)| min <= max).collect() }
    }

    /// The ranges that meet `min..=max`.
    fn meeting(&self, min: i64, max: i64) -> &[(i64, i64)] {
        let rest = &self.ranges[self.ranges.partition_point(|range| range.1 < min)..];
        &rest[..rest.partition_point(|range| range.0 <= max)]
    }

    fn contains(&self, value: i64) -> bool {
        !self.meeting(value, value).is_empty()
    }
}

impl Propagator for Member {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch(self.var, Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let ranges = self.meeting(context.min(self.var), context.max(self.var));
        let (first, last) = ranges.first().zip(ranges.last()).ok_or(Conflict)?;
        narrow(context, self.var, (first.0, last.1), |_, value| self.contains(value))?;
        if ranges.len() == 1 || context.size(self.var) <= ENUMERABLE {
            context.retire();
        }
        Ok(())
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let (min, max) = reason.bounds(self.var);
        if self.meeting(min, max).is_empty() {
            let (below, above) = self.ranges.split_at(self.ranges.partition_point(|r| r.1 < min));
            below.last().inspect(|range| reason.cite(Atom::AtLeast(self.var, range.1 + 1)));
            above.first().inspect(|range| reason.cite(Atom::AtMost(self.var, range.0 - 1)));
        } else if reason.is_enumerable(self.var)
            && !reason.values(self.var).any(|v| self.contains(v))
        {
            reason.cite_losses(self.var, |value| self.contains(value));
        } else {
            reason.cite_domains([self.var]);
        }
        true
    }
}

impl Testable for Member {
    fn is_violated(&self, state: &State) -> bool {
        if state.size(self.var) <= ENUMERABLE {
            return !state.values(self.var).any(|value| self.contains(value));
        }
        self.meeting(state.min(self.var), state.max(self.var)).is_empty()
    }
}
