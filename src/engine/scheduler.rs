//! Who watches each variable, and who runs next.

use std::collections::VecDeque;

use super::propagator::Interest;
use super::{Change, Events, IntVar, Priority, Subscriptions};
use crate::index::index_type;

index_type! {
    /// A posted propagator.
    pub(super) struct PropagatorId
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    propagator: PropagatorId,
    events: Events,
    tag: Option<u32>,
}

/// The watches on one variable: of any removal, then of a bound, then of instantiation alone. So an
/// event skips those that it cannot concern.
#[derive(Debug, Default)]
struct Watches {
    list: Vec<Watch>,
    /// Where each of the first two groups ends.
    ends: [u32; 2],
    /// The position of its list of watched values, if it has one.
    values: Option<u32>,
}

impl Watches {
    fn add(&mut self, watch: Watch) {
        let is = |events| watch.events.intersects(events);
        let group =
            usize::from(!is(Events::REMOVAL)) + usize::from(!is(Events::REMOVAL | Events::BOUNDS));
        let mut position = self.list.len();
        self.list.push(watch);
        for end in self.ends[group..].iter_mut().rev() {
            self.list.swap(position, *end as usize);
            position = *end as usize;
            *end += 1;
        }
    }

    #[inline]
    fn concerned_by(&self, events: Events) -> &[Watch] {
        if events.intersects(Events::INSTANTIATION) {
            return &self.list;
        }
        &self.list[..self.ends[usize::from(events.intersects(Events::BOUNDS))] as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Idle,
    Queued,
    /// Running and not woken by itself, or retired.
    Deaf,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    status: Status,
    priority: Priority,
    wakes_itself: bool,
}

/// Each variable knows its propagators, and hands them its events.
#[derive(Debug, Default)]
pub(super) struct Scheduler {
    watches: Vec<Watches>,
    /// Each in increasing order.
    watched_values: Vec<Vec<(i64, PropagatorId)>>,
    slots: Vec<Slot>,
    pub(super) inboxes: Vec<Vec<Change>>,
    queues: [VecDeque<PropagatorId>; Priority::Costly as usize + 1],
    retired: Vec<PropagatorId>,
    /// One more than the failures that each propagator has raised.
    weights: Vec<u64>,
}

impl Scheduler {
    pub(super) fn add_var(&mut self) {
        self.watches.push(Watches::default());
    }

    pub(super) fn add(&mut self, wanted: Subscriptions, priority: Priority, wakes_itself: bool) {
        let propagator = PropagatorId::new(self.slots.len());
        for (var, interest) in wanted.0 {
            match interest {
                Interest::Events(events, tag) => {
                    self.watches[var].add(Watch { propagator, events, tag })
                }
                Interest::Value(value) => self.add_value_watch(var, (value, propagator)),
            }
        }
        self.slots.push(Slot { status: Status::Idle, priority, wakes_itself });
        self.inboxes.push(Vec::new());
        self.weights.push(1);
        self.enqueue(propagator);
    }

    fn add_value_watch(&mut self, var: IntVar, watch: (i64, PropagatorId)) {
        let position = *self.watches[var].values.get_or_insert_with(|| {
            self.watched_values.push(Vec::new());
            self.watched_values.len() as u32 - 1
        });
        let list = &mut self.watched_values[position as usize];
        list.insert(list.partition_point(|other| *other < watch), watch);
    }

    /// Wakes the subscribers of these changes.
    #[inline]
    pub(super) fn dispatch(&mut self, changes: &[Change]) {
        for run in changes.chunk_by(|one, next| one.var == next.var) {
            let events = run.iter().fold(Events::NONE, |all, change| all | change.events);
            if let Some(list) = self.watches[run[0].var].values {
                run.iter().for_each(|change| self.wake_by_value(list as usize, change));
            }
            for watch in self.watches[run[0].var].concerned_by(events) {
                if !watch.events.intersects(events) {
                    continue;
                }
                let slot = &mut self.slots[watch.propagator];
                match slot.status {
                    Status::Deaf => continue,
                    Status::Queued => {}
                    Status::Idle => {
                        slot.status = Status::Queued;
                        self.queues[slot.priority as usize].push_back(watch.propagator);
                    }
                }
                if let Some(tag) = watch.tag {
                    let wanted = run.iter().filter(|change| change.events.intersects(watch.events));
                    let tagged = wanted.map(|&change| Change { tag: tag as usize, ..change });
                    self.inboxes[watch.propagator].extend(tagged);
                }
            }
        }
    }

    fn wake_by_value(&mut self, list: usize, change: &Change) {
        for values in change.decided_ranges().into_iter().filter(|values| !values.is_empty()) {
            let mut next =
                self.watched_values[list].partition_point(|watch| watch.0 < *values.start());
            while let Some(&(value, propagator)) = self.watched_values[list].get(next)
                && value <= *values.end()
            {
                self.enqueue(propagator);
                next += 1;
            }
        }
    }

    /// Takes the next propagator to run. [`finish`](Self::finish) must follow.
    #[inline]
    pub(super) fn start_next(&mut self) -> Option<(PropagatorId, Priority)> {
        let propagator = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
        let slot = &mut self.slots[propagator];
        slot.status = if slot.wakes_itself { Status::Idle } else { Status::Deaf };
        Some((propagator, slot.priority))
    }

    /// Ends a run that made these changes.
    #[inline]
    pub(super) fn finish(&mut self, propagator: PropagatorId, changes: &[Change], retire: bool) {
        self.inboxes[propagator].clear();
        if retire {
            self.slots[propagator].status = Status::Deaf;
            self.retired.push(propagator);
        }
        self.dispatch(changes);
        if !retire && self.slots[propagator].status == Status::Deaf {
            self.slots[propagator].status = Status::Idle;
        }
    }

    pub(super) fn enqueue(&mut self, propagator: PropagatorId) {
        let slot = &mut self.slots[propagator];
        if slot.status == Status::Idle {
            slot.status = Status::Queued;
            self.queues[slot.priority as usize].push_back(propagator);
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.queues.iter().all(VecDeque::is_empty)
    }

    pub(super) fn retired_mark(&self) -> usize {
        self.retired.len()
    }

    /// Drops pending work, and brings back the propagators retired since the mark.
    pub(super) fn undo_to(&mut self, retired_mark: usize) {
        for queue in &mut self.queues {
            while let Some(propagator) = queue.pop_front() {
                self.slots[propagator].status = Status::Idle;
                self.inboxes[propagator].clear();
            }
        }
        for propagator in self.retired.drain(retired_mark..) {
            self.slots[propagator].status = Status::Idle;
        }
    }

    pub(super) fn blame(&mut self, propagator: PropagatorId) {
        self.weights[propagator] += 1;
    }

    pub(super) fn weighted_degree(&self, var: IntVar) -> u64 {
        let Watches { list, values, .. } = &self.watches[var];
        let by_value = values.iter().flat_map(|&list| &self.watched_values[list as usize]);
        let live = list.iter().map(|watch| watch.propagator).chain(by_value.map(|watch| watch.1));
        live.filter(|&id| self.slots[id].status != Status::Deaf).map(|id| self.weights[id]).sum()
    }
}
