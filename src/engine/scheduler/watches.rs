//! The subscribers of one variable.

use super::PropagatorId;
use crate::engine::{Change, Events};

#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    pub(super) propagator: PropagatorId,
    pub(super) events: Events,
    pub(super) tag: Option<u32>,
}

/// A lone watch is kept in place: a large `tree` has a million variables with one each.
#[derive(Debug)]
pub(super) enum Watches {
    Lone(Option<Watch>),
    Many(Box<Lists>),
}

#[derive(Debug, Default)]
pub(super) struct Lists {
    /// The watches of any removal, then of a bound, then of instantiation alone. So an event skips
    /// those that it cannot concern.
    by_kind: Vec<Watch>,
    /// Where each of the first two groups ends.
    ends: [usize; 2],
    /// In increasing order.
    by_value: Vec<(i64, PropagatorId)>,
}

impl Lists {
    fn add(&mut self, watch: Watch) {
        let lacks = |events| usize::from(!watch.events.intersects(events));
        let group = lacks(Events::REMOVAL) + lacks(Events::REMOVAL | Events::BOUNDS);
        let mut position = self.by_kind.len();
        self.by_kind.push(watch);
        for end in self.ends[group..].iter_mut().rev() {
            self.by_kind.swap(position, *end);
            position = *end;
            *end += 1;
        }
    }
}

impl Watches {
    pub(super) fn add(&mut self, watch: Watch) {
        match self {
            Self::Lone(place @ None) => *place = Some(watch),
            _ => self.edit_lists(|lists| lists.add(watch)),
        }
    }

    pub(super) fn add_value(&mut self, value: i64, propagator: PropagatorId) {
        self.edit_lists(|Lists { by_value, .. }| {
            by_value
                .insert(by_value.partition_point(|watch| watch.0 <= value), (value, propagator));
        });
    }

    fn edit_lists(&mut self, edit: impl FnOnce(&mut Lists)) {
        match self {
            Self::Many(lists) => edit(lists),
            Self::Lone(first) => {
                let mut lists = Box::<Lists>::default();
                first.iter().for_each(|&watch| lists.add(watch));
                edit(&mut lists);
                *self = Self::Many(lists);
            }
        }
    }

    /// At least the watches of these kinds of event.
    #[inline]
    pub(super) fn of_kinds(&self, events: Events) -> &[Watch] {
        match self {
            Self::Lone(watch) => watch.as_slice(),
            Self::Many(lists) if events.intersects(Events::INSTANTIATION) => &lists.by_kind,
            Self::Many(lists) => {
                &lists.by_kind[..lists.ends[usize::from(events.intersects(Events::BOUNDS))]]
            }
        }
    }

    #[inline]
    fn by_value(&self) -> &[(i64, PropagatorId)] {
        if let Self::Many(lists) = self { &lists.by_value } else { &[] }
    }

    /// Visits the watchers of the values that these changes removed or made certain.
    #[inline]
    pub(super) fn visit_decided(&self, changes: &[Change], mut visit: impl FnMut(PropagatorId)) {
        let watches = self.by_value();
        if watches.is_empty() {
            return;
        }
        for values in changes.iter().flat_map(Change::decided_ranges) {
            let rest = &watches[watches.partition_point(|watch| watch.0 < *values.start())..];
            rest.iter()
                .take_while(|watch| watch.0 <= *values.end())
                .for_each(|watch| visit(watch.1));
        }
    }

    pub(super) fn propagators(&self) -> impl Iterator<Item = PropagatorId> {
        let by_kind = self.of_kinds(Events::INSTANTIATION).iter().map(|watch| watch.propagator);
        by_kind.chain(self.by_value().iter().map(|watch| watch.1))
    }
}
