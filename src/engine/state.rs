//! The current domains: reading them, narrowing them, and undoing that.

use bit_set::BitSet;

use super::domain::{Extent, Marks};
use super::event::Request;
use super::trail::Trail;
use super::values::Positions;
use super::{Change, Conflict, Events, IntVar};
use crate::prefetch::prefetch;

/// The domains and the trailed values at the current search node.
///
/// Every change is logged once. The log is both the undo trail and the source of events.
#[derive(Debug)]
pub struct State {
    extents: Vec<Extent>,
    pub(super) marks: Marks,
    pub(super) log: Vec<Change>,
    pub(super) trail: Trail,
    unfixed_count: usize,
}

impl State {
    /// The smallest value.
    #[inline]
    pub fn min(&self, var: IntVar) -> i64 {
        self.extents[var].min
    }

    /// The largest value.
    #[inline]
    pub fn max(&self, var: IntVar) -> i64 {
        self.extents[var].max
    }

    /// The number of values.
    #[inline]
    pub fn size(&self, var: IntVar) -> u64 {
        self.extents[var].size
    }

    /// Whether one value is left.
    #[inline]
    pub fn is_fixed(&self, var: IntVar) -> bool {
        self.extents[var].size == 1
    }

    /// The value, if only one is left.
    #[inline]
    pub fn value(&self, var: IntVar) -> Option<i64> {
        let extent = &self.extents[var];
        (extent.size == 1).then_some(extent.min)
    }

    /// Whether the value is still in the domain.
    #[inline]
    pub fn contains(&self, var: IntVar, value: i64) -> bool {
        let Extent { min, max, .. } = self.extents[var];
        min <= value && value <= max && self.marks.is_marked(var, value)
    }

    /// The values, in increasing order. `nth` on the iterator skips without visiting each one.
    #[inline]
    pub fn values(&self, var: IntVar) -> impl Iterator<Item = i64> + Clone + '_ {
        let Extent { min, max, .. } = self.extents[var];
        self.marks.between(var, min, max)
    }

    /// The values that one change removed, in increasing order.
    #[inline]
    pub fn removed_values(&self, change: &Change) -> impl Iterator<Item = i64> + use<'_> {
        let Change { var, before, after, .. } = *change;
        let after = if change.hole().is_some() { before } else { after };
        let below = self.marks.between(var, before.0, after.0 - 1);
        let above = self.marks.between(var, after.1 + 1, before.1);
        change.hole().into_iter().chain(below).chain(above)
    }

    /// Removes one value, if it is there.
    #[inline]
    pub fn remove(&mut self, var: IntVar, value: i64) -> Result<(), Conflict> {
        let old = self.extents[var];
        if value == old.min {
            return self.raise_min(var, value + 1, Request::Remove);
        }
        if value == old.max {
            return self.lower_max(var, value - 1, Request::Remove);
        }
        if old.min < value && value < old.max && self.marks.unmark(var, value) {
            self.extents[var].size -= 1;
            self.record(var, (Events::REMOVAL, Request::Remove), old, (value, value));
        }
        Ok(())
    }

    /// Removes every value but this one.
    #[inline]
    pub fn fix(&mut self, var: IntVar, value: i64) -> Result<(), Conflict> {
        if !self.contains(var, value) {
            return Err(Conflict);
        }
        if !self.is_fixed(var) {
            self.narrow(var, Extent { min: value, max: value, size: 1 }, Request::Fix);
        }
        Ok(())
    }

    /// Removes the values below `min`.
    #[inline]
    pub fn set_min(&mut self, var: IntVar, min: i64) -> Result<(), Conflict> {
        if min > self.min(var) { self.raise_min(var, min, Request::Bound) } else { Ok(()) }
    }

    /// Removes the values above `max`.
    #[inline]
    pub fn set_max(&mut self, var: IntVar, max: i64) -> Result<(), Conflict> {
        if max < self.max(var) { self.lower_max(var, max, Request::Bound) } else { Ok(()) }
    }

    /// Removes the values that `keep` rejects. It visits each one, so it suits small domains.
    pub fn retain(
        &mut self,
        var: IntVar,
        mut keep: impl FnMut(&Self, i64) -> bool,
    ) -> Result<(), Conflict> {
        let mut from = self.min(var);
        loop {
            let rejected = self.marks.between(var, from, self.max(var)).find(|&v| !keep(self, v));
            let Some(value) = rejected else { return Ok(()) };
            self.remove(var, value)?;
            from = value + 1;
        }
    }

    fn raise_min(&mut self, var: IntVar, min: i64, request: Request) -> Result<(), Conflict> {
        let old = self.extents[var];
        if min > old.max {
            return Err(Conflict);
        }
        let (min, removed) = if old.is_interval() {
            (min, min.abs_diff(old.min))
        } else {
            let removed = self.marks.between(var, old.min, min - 1).count() as u64;
            (self.marks.between(var, min, old.max).next().ok_or(Conflict)?, removed)
        };
        self.narrow(var, Extent { min, max: old.max, size: old.size - removed }, request);
        Ok(())
    }

    fn lower_max(&mut self, var: IntVar, max: i64, request: Request) -> Result<(), Conflict> {
        let old = self.extents[var];
        if max < old.min {
            return Err(Conflict);
        }
        let (max, removed) = if old.is_interval() {
            (max, old.max.abs_diff(max))
        } else {
            let removed = self.marks.between(var, max + 1, old.max).count() as u64;
            (self.marks.between(var, old.min, max).last().ok_or(Conflict)?, removed)
        };
        self.narrow(var, Extent { min: old.min, max, size: old.size - removed }, request);
        Ok(())
    }

    #[inline]
    fn narrow(&mut self, var: IntVar, new: Extent, request: Request) {
        let old = std::mem::replace(&mut self.extents[var], new);
        self.unfixed_count -= usize::from(new.size == 1);
        let events = Events::REMOVAL
            | Events::INSTANTIATION.when(new.size == 1)
            | Events::LOWER_BOUND.when(new.min != old.min)
            | Events::UPPER_BOUND.when(new.max != old.max);
        self.record(var, (events, request), old, (new.min, new.max));
    }

    #[inline]
    fn record(
        &mut self,
        var: IntVar,
        (events, request): (Events, Request),
        old: Extent,
        after: (i64, i64),
    ) {
        let before = (old.min, old.max);
        self.log.push(Change {
            var,
            events,
            request,
            tag: 0,
            before,
            after,
            size_before: old.size,
        });
    }

    pub(super) fn new() -> Self {
        Self {
            extents: vec![],
            marks: Marks::default(),
            unfixed_count: 0,
            log: vec![],
            trail: Trail::default(),
        }
    }

    /// Every variable, in the order of creation.
    pub(crate) fn vars(&self) -> impl ExactSizeIterator<Item = IntVar> + use<> {
        (0..self.extents.len()).map(IntVar::new)
    }

    #[inline]
    pub(crate) fn is_all_fixed(&self) -> bool {
        self.unfixed_count == 0
    }

    /// The changes that a backtrack can undo, oldest first.
    #[inline]
    pub(crate) fn log(&self) -> &[Change] {
        &self.log
    }

    #[inline]
    pub(super) fn prefetch_var(&self, var: IntVar) {
        prefetch(&self.extents[var]);
        prefetch(&self.extents[var].size);
        self.marks.prefetch_layout(var);
    }

    /// Starts to fetch the values of a variable that has a choice.
    #[inline]
    pub(crate) fn prefetch_values(&self, var: IntVar) {
        if !self.is_fixed(var) {
            self.marks.prefetch_values(var);
        }
    }

    pub(super) fn reserve_vars(&mut self, count: usize) {
        self.extents.reserve(count);
        self.marks.reserve_vars(count);
    }

    pub(super) fn add_interval(&mut self, min: i64, max: i64) -> IntVar {
        let var = self.add_extent(min, max, max.abs_diff(min).saturating_add(1));
        self.marks.add_interval(min, max);
        var
    }

    /// `items` is not empty, and their values are strictly increasing.
    pub(super) fn add_enumerated<T: Copy>(
        &mut self,
        items: &[T],
        value: impl Fn(T) -> i64,
    ) -> IntVar {
        let var =
            self.add_extent(value(items[0]), value(items[items.len() - 1]), items.len() as u64);
        self.marks.add_enumerated(items, value);
        var
    }

    /// Bit `i` stands for the value `i`. `None` if no bit is set.
    pub(super) fn add_bit_set(&mut self, words: &[u64]) -> Option<IntVar> {
        let values = Positions::new(words, 0..64 * words.len());
        let (min, max) = (values.clone().next()?, values.clone().last()?);
        self.marks.add_bit_set(words);
        Some(self.add_extent(min as i64, max as i64, values.count() as u64))
    }

    fn add_extent(&mut self, min: i64, max: i64, size: u64) -> IntVar {
        assert!(-IntVar::LIMIT <= min && max <= IntVar::LIMIT, "a domain passes IntVar::LIMIT");
        self.unfixed_count += usize::from(size > 1);
        self.extents.push(Extent { min, max, size });
        IntVar::new(self.extents.len() - 1)
    }

    /// Of the changes from `start` on, keeps those that undoing them all needs: each variable's
    /// first, and the holes.
    #[cold]
    pub(super) fn compact_log(&mut self, start: usize) {
        let mut seen = BitSet::new();
        let is_spare = |c: &mut Change| !seen.insert(c.var.index()) && c.hole().is_none();
        self.log.extract_if(start.., is_spare).for_each(drop);
    }

    /// Replaces the changes from `start` on by a few that have the same effect. Unlike those of a
    /// compacted log, each says truly what it did.
    #[cold]
    pub(super) fn replay_log(&mut self, start: usize) {
        self.compact_log(start);
        let outcome = |change: &Change| (change.var, change.hole(), self.extents[change.var]);
        let outcomes: Vec<_> = self.log[start..].iter().map(outcome).collect();
        self.undo_log_to(start);
        let replayed = outcomes.into_iter().try_for_each(|(var, hole, Extent { min, max, .. })| {
            hole.map_or(Ok(()), |value| self.remove(var, value))?;
            self.set_min(var, min)?;
            self.set_max(var, max)
        });
        replayed.expect("the same domains are reached again");
    }

    pub(super) fn undo_log_to(&mut self, len: usize) {
        for change in self.log.drain(len..).rev() {
            let (min, max) = change.before;
            self.unfixed_count += usize::from(self.extents[change.var].size == 1);
            self.extents[change.var] = Extent { min, max, size: change.size_before };
            if let Some(value) = change.hole() {
                self.marks.mark(change.var, value);
            }
        }
    }
}
