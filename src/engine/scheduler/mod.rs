//! Who watches each variable, and who runs next.

mod watches;

use std::collections::VecDeque;

use self::watches::{Watch, Watches};
use super::propagator::Interest;
use super::{Change, Events, IntVar, Priority, Subscriptions};
use crate::index::index_type;
use crate::prefetch::prefetch;
use crate::stop::Metered;

index_type! {
    /// A posted propagator.
    pub(crate) struct PropagatorId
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

/// One for each priority.
type Queues = [VecDeque<PropagatorId>; Priority::Costly as usize + 1];

impl Slot {
    #[inline]
    fn wake(&mut self, propagator: PropagatorId, queues: &mut Queues) {
        if self.status == Status::Idle {
            self.status = Status::Queued;
            queues[self.priority as usize].push_back(propagator);
        }
    }
}

/// Each variable knows its propagators, and hands them its events.
#[derive(Debug, Default)]
pub(super) struct Scheduler {
    watches: Vec<Watches>,
    slots: Vec<Slot>,
    pub(super) inboxes: Vec<Vec<Change>>,
    queues: Queues,
    retired: Vec<PropagatorId>,
    /// One more than the failures that each propagator has raised.
    weights: Vec<u64>,
}

impl Scheduler {
    pub(super) fn reserve_vars(&mut self, count: usize) {
        self.watches.reserve(count);
    }

    pub(super) fn add_var(&mut self) {
        self.watches.push(Watches::Lone(None));
    }

    #[inline]
    pub(super) fn prefetch_var(&self, var: IntVar) {
        prefetch(&self.watches[var]);
    }

    pub(super) fn add(&mut self, wanted: Subscriptions, priority: Priority, wakes_itself: bool) {
        let propagator = PropagatorId::new(self.slots.len());
        for (var, interest) in wanted.0.into_iter().metered(8) {
            match interest {
                Interest::Events(events, tag) => {
                    self.watches[var].add(Watch { propagator, events, tag })
                }
                Interest::Value(value) => self.watches[var].add_value(value, propagator),
            }
        }
        self.slots.push(Slot { status: Status::Idle, priority, wakes_itself });
        self.inboxes.push(Vec::new());
        self.weights.push(1);
        self.enqueue(propagator);
    }

    /// Wakes the subscribers of these changes.
    #[inline]
    pub(super) fn dispatch(&mut self, changes: &[Change]) {
        for run in changes.chunk_by(|one, next| one.var == next.var).metered(2) {
            let events = run.iter().fold(Events::NONE, |all, change| all | change.events);
            let watches = &self.watches[run[0].var];
            watches.visit_decided(run, |id| self.slots[id].wake(id, &mut self.queues));
            for watch in watches.of_kinds(events) {
                if !watch.events.intersects(events) {
                    continue;
                }
                let slot = &mut self.slots[watch.propagator];
                slot.wake(watch.propagator, &mut self.queues);
                if let Some(tag) = watch.tag
                    && slot.status != Status::Deaf
                {
                    let wanted = run.iter().filter(|change| change.events.intersects(watch.events));
                    let tagged = wanted.map(|&change| Change { tag: tag as usize, ..change });
                    self.inboxes[watch.propagator].extend(tagged);
                }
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

    pub(super) fn priority(&self, propagator: PropagatorId) -> Priority {
        self.slots[propagator].priority
    }

    pub(super) fn enqueue(&mut self, propagator: PropagatorId) {
        self.slots[propagator].wake(propagator, &mut self.queues);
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
        let live = self.watches[var].propagators();
        live.filter(|&id| self.slots[id].status != Status::Deaf).map(|id| self.weights[id]).sum()
    }
}
