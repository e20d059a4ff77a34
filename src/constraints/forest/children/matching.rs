//! Every node finds a father with room for it: all-different on paths, and its like for any limits.
//!
//! Régin's filtering. A matching of nodes to *slots* (a father, the roots, or outside) is repaired
//! along augmenting paths, and an arc goes when no exchange of places can use it. The matching needs
//! no trail, since a backtrack only widens domains and limits. Linear in the arcs.

use std::rc::Rc;

use super::backoff::Backoff;
use super::{ChildCounts, ForestVars};
use crate::constraints::hall::{Overcrowding, overcrowding};
use crate::engine::{
    Atom, Conflict, Context, Events, Model, Priority, Propagator, Reason, State, Subscriptions,
};
use crate::graph::{Components, Node};
use crate::stop::spend;

pub(super) fn post(model: &mut Model, forest: &Rc<ForestVars>, limits: &Rc<ChildCounts>) {
    let slots = forest.order() + 2;
    model.post(Matching {
        slots: Slots { forest: Rc::clone(forest), limits: Rc::clone(limits) },
        values: vec![None; forest.order()],
        members: vec![Vec::new(); slots],
        entered_by: vec![None; slots],
        reached: Vec::new(),
        exchanges: Vec::new(),
        exchange_starts: Vec::new(),
        components: Components::default(),
        backoff: Backoff::default(),
    });
}

/// Slots are numbered as nodes are: the fathers, then outside, then the roots.
struct Slots {
    forest: Rc<ForestVars>,
    limits: Rc<ChildCounts>,
}

impl Slots {
    #[inline]
    fn of(&self, node: Node, value: i64) -> Node {
        let is_root = value == node.index() as i64;
        Node::new(if is_root { self.forest.order() + 1 } else { value as usize })
    }

    #[inline]
    fn capacity(&self, state: &State, slot: Node) -> usize {
        match slot.index().checked_sub(self.forest.order()) {
            None => state.max(self.limits.counts[slot]) as usize,
            Some(0) => usize::MAX,
            Some(_) => state.max(self.forest.trees) as usize,
        }
    }
}

struct Matching {
    slots: Slots,
    /// Each node's value in the matching.
    values: Vec<Option<i64>>,
    members: Vec<Vec<Node>>,
    /// During an augmentation, the node that would move into each slot, and its value.
    entered_by: Vec<Option<(Node, i64)>>,
    reached: Vec<Node>,
    /// For each slot, the slots to which one of its members could move.
    exchanges: Vec<Node>,
    exchange_starts: Vec<usize>,
    components: Components,
    backoff: Backoff,
}

impl Propagator for Matching {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.slots.forest.fathers, Events::REMOVAL);
        subscriptions.watch_all(&self.slots.limits.counts, Events::UPPER_BOUND);
        subscriptions.watch(self.slots.forest.trees, Events::UPPER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        if !self.backoff.is_due() {
            return Ok(());
        }
        context.interruptibly(|context| {
            let result = self.filter(context);
            self.backoff.record(result != Ok(false));
            result.map(drop)
        })
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let Slots { forest, limits } = &self.slots;
        let slot_of = |taker, value| self.slots.of(Node::new(taker), value).index() as i64;
        let limit = |slot: i64| match (slot as usize).checked_sub(forest.order()) {
            None => Some(limits.counts[slot as usize]),
            Some(0) => None,
            Some(_) => Some(forest.trees),
        };
        let found = overcrowding(
            (forest.order(), reason.subject_among(&forest.fathers)),
            |taker| reason.values(forest.fathers[taker]).map(move |value| slot_of(taker, value)),
            |slot| limit(slot).map_or(usize::MAX, |var| reason.max(var) as usize),
        );
        let Some(Overcrowding { takers, slots }) = found else { return false };
        for taker in takers {
            reason.cite_losses(forest.fathers[taker], |value| {
                !slots.contains(&slot_of(taker, value))
            });
        }
        for var in slots.into_iter().filter_map(limit) {
            reason.cite(Atom::AtMost(var, reason.max(var)));
        }
        true
    }
}

impl Matching {
    /// Says whether it removed anything.
    fn filter(&mut self, context: &mut Context<'_>) -> Result<bool, Conflict> {
        self.evict(context);
        for node in self.slots.forest.graph.nodes() {
            if self.values[node].is_none() {
                self.augment(context, node)?;
            }
        }
        self.find_exchanges(context);
        let mut removed = false;
        for node in self.slots.forest.graph.nodes() {
            let father = self.slots.forest.fathers[node];
            let component = |value| self.components.of(self.slots.of(node, value));
            let (own, size) = (self.values[node].map(component), context.size(father));
            spend(2 + size as usize);
            context.retain(father, |_, value| Some(component(value)) == own)?;
            removed |= context.size(father) < size;
        }
        Ok(removed)
    }

    /// Unmatches the nodes that have lost their value or their room.
    fn evict(&mut self, state: &State) {
        for slot in (0..self.members.len()).map(Node::new) {
            let mut room = self.slots.capacity(state, slot);
            self.members[slot].retain(|&node| {
                let father = self.slots.forest.fathers[node];
                self.values[node].take_if(|value| room == 0 || !state.contains(father, *value));
                room -= usize::from(self.values[node].is_some());
                self.values[node].is_some()
            });
        }
    }

    fn augment(&mut self, state: &State, node: Node) -> Result<(), Conflict> {
        self.reached.drain(..).for_each(|slot| self.entered_by[slot] = None);
        let mut free = self.offer_moves(state, node);
        let mut next = 0;
        while free.is_none()
            && let Some(&slot) = self.reached.get(next)
        {
            next += 1;
            let mut members = 0..self.members[slot].len();
            free = members.find_map(|member| self.offer_moves(state, self.members[slot][member]));
        }
        let mut vacancy = free;
        while let Some(slot) = vacancy
            && let Some((mover, value)) = self.entered_by[slot]
        {
            vacancy = self.values[mover].replace(value).map(|old| self.slots.of(mover, old));
            if let Some(left) = vacancy {
                self.members[left].retain(|&member| member != mover);
            }
            self.members[slot].push(mover);
        }
        free.map(drop).ok_or(Conflict)
    }

    /// Reaches the slots open to a node, up to the first with room.
    fn offer_moves(&mut self, state: &State, node: Node) -> Option<Node> {
        spend(1 + state.size(self.slots.forest.fathers[node]) as usize / 2);
        state.values(self.slots.forest.fathers[node]).find_map(|value| {
            let slot = self.slots.of(node, value);
            if self.entered_by[slot].is_some() {
                return None;
            }
            self.entered_by[slot] = Some((node, value));
            self.reached.push(slot);
            (self.members[slot].len() < self.slots.capacity(state, slot)).then_some(slot)
        })
    }

    /// One more node stands for spare room: slots with room lead to it, and it leads to all.
    fn find_exchanges(&mut self, state: &State) {
        let Self { slots, members, exchanges, exchange_starts: starts, .. } = self;
        let all_slots = (0..members.len()).map(Node::new);
        exchanges.clear();
        starts.clear();
        for slot in all_slots.clone() {
            starts.push(exchanges.len());
            for &node in &members[slot] {
                spend(2 + state.size(slots.forest.fathers[node]) as usize);
                let values = state.values(slots.forest.fathers[node]);
                exchanges.extend(values.map(|value| slots.of(node, value)));
            }
            if members[slot].len() < slots.capacity(state, slot) {
                exchanges.push(Node::new(members.len()));
            }
        }
        starts.push(exchanges.len());
        exchanges.extend(all_slots);
        starts.push(exchanges.len());
        let targets =
            |slot: Node| exchanges[starts[slot]..starts[slot.index() + 1]].iter().copied();
        self.components.compute(members.len() + 1, targets);
    }
}
