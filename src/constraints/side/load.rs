//! The load of each node of the forest, its demand and that of all below it, lies within its range,
//! and within its capacity unless the node is a root.
//!
//! From the leaves up, a node's least load comes from the nodes that it dominates and from its
//! fixed children. From the roots down, its room is that of its widest way to a root, less what is
//! already fixed beside that way. An arc goes when the least load of its tail passes the room that
//! its head has left. A node that needs load must find it among its possible children and
//! descendants, and takes those that it cannot do without.
//!
//! A pass costs O(arcs log nodes), plus a search, cut off once it has enough, for each node whose
//! lower bound is not yet sure to hold.

use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use super::picks::{Fathers, Picks};
use crate::engine::{Conflict, Context, IntVar, Model, Priority, Propagator, State, Subscriptions};
use crate::graph::Node;

impl Model {
    /// The load of each node of the forest lies in its range, and is at most its capacity unless
    /// the node is a root. The demands add up to at most 2^61.
    pub(crate) fn loads(
        &mut self,
        fathers: &[IntVar],
        demands: &[u64],
        ranges: &[RangeInclusive<u64>],
        capacities: &[u64],
    ) {
        let total: u64 = demands.iter().sum();
        let stated =
            demands.iter().zip(ranges).zip(capacities).map(|((&demand, range), &capacity)| {
                let max = total.min(*range.end());
                Stated {
                    demand,
                    min: *range.start(),
                    max_as_root: max,
                    max_as_child: max.min(capacity),
                }
            });
        self.post(Loads {
            fathers: Fathers::new(fathers),
            stated: stated.collect(),
            picks: Picks::new(),
            bounds: Vec::new(),
            widest: BinaryHeap::new(),
            below: Vec::new(),
            is_below: vec![false; fathers.len()],
        });
    }
}

struct Stated {
    demand: u64,
    min: u64,
    max_as_root: u64,
    max_as_child: u64,
}

/// What is known of a node's load, supposing that it is in the forest.
#[derive(Clone, Copy)]
struct Bounds {
    /// Its demand, and that of the nodes of the forest that it dominates.
    dominated: u64,
    /// Its demand, and the least loads of its fixed children.
    taken: u64,
    least: u64,
    /// The most that it can carry; `None` if no way to a root takes even its least load.
    room: Option<u64>,
}

struct Loads {
    fathers: Fathers,
    stated: Vec<Stated>,
    picks: Picks,
    bounds: Vec<Bounds>,
    widest: BinaryHeap<(u64, Node)>,
    /// The possible descendants that the last search found.
    below: Vec<Node>,
    is_below: Vec<bool>,
}

impl Loads {
    fn find_least_loads(&mut self) {
        self.bounds.clear();
        self.bounds.extend(self.stated.iter().map(|&Stated { demand, min, .. }| Bounds {
            dominated: demand,
            taken: demand,
            least: min.max(demand),
            room: None,
        }));
        for &node in self.picks.dominators.top_down().iter().rev() {
            let own = &mut self.bounds[node];
            own.least = own.least.max(own.taken).max(own.dominated);
            let Bounds { dominated, least, .. } = *own;
            if let Some(dominator) = self.picks.dominators.immediate(node)
                && self.picks.is_in[node]
            {
                self.bounds[dominator].dominated += dominated;
            }
            if let Some(father) = self.picks.fixed[node] {
                self.bounds[father].taken = self.bounds[father].taken.saturating_add(least);
            }
        }
    }

    /// The most that `child` can carry if it picks `father`, unless that is too little.
    #[inline]
    fn offer(&self, child: Node, father: Node) -> Option<u64> {
        let least = self.bounds[child].least;
        let most = if child == father {
            self.stated[child].max_as_root
        } else {
            let Bounds { room, taken, .. } = self.bounds[father];
            let already_taken = if self.picks.fixed[child].is_some() { least } else { 0 };
            (room? - taken).saturating_add(already_taken).min(self.stated[child].max_as_child)
        };
        (most >= least).then_some(most)
    }

    /// Dijkstra's algorithm: room only shrinks on the way down.
    fn find_rooms(&mut self, state: &State) {
        for root in self.fathers.nodes().filter(|&node| self.fathers.allows(state, node, node)) {
            self.bounds[root].room = self.offer(root, root);
            self.widest.extend(self.bounds[root].room.map(|room| (room, root)));
        }
        while let Some((room, father)) = self.widest.pop() {
            if self.bounds[father].room != Some(room) {
                continue;
            }
            for child in self.picks.children(father) {
                let offer = self.offer(child, father);
                if offer > self.bounds[child].room {
                    self.bounds[child].room = offer;
                    self.widest.extend(offer.map(|room| (room, child)));
                }
            }
        }
    }

    /// By how much the offers along these arcs pass the need; `None` if they fall short.
    fn surplus(&self, arcs: impl Iterator<Item = (Node, Node)>, need: u64) -> Option<u128> {
        let offers = arcs.filter_map(|(child, father)| self.offer(child, father));
        offers.map(u128::from).sum::<u128>().checked_sub(need.into())
    }

    /// Fixes the arcs without which the others fall short.
    fn fix_needed(
        &self,
        state: &mut State,
        arcs: impl Iterator<Item = (Node, Node)>,
        surplus: u128,
    ) -> Result<(), Conflict> {
        arcs.filter(|&(child, father)| self.offer(child, father).map(u128::from) > Some(surplus))
            .try_for_each(|(child, father)| self.fathers.fix(state, child, father))
    }

    /// The roots together carry the whole forest.
    fn supply_roots(&self, state: &mut State) -> Result<(), Conflict> {
        let nodes = || self.fathers.nodes();
        let need = nodes().filter(|&n| self.picks.is_in[n]).map(|n| self.stated[n].demand).sum();
        let loops: Vec<_> =
            nodes().filter(|&n| self.fathers.allows(state, n, n)).map(|n| (n, n)).collect();
        let surplus = self.surplus(loops.iter().copied(), need).ok_or(Conflict)?;
        self.fix_needed(state, loops.into_iter(), surplus)
    }

    /// A node's children carry all its load but its own demand.
    fn supply_from_children(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let arcs = self.picks.children(node).map(|child| (child, node));
        match self.surplus(arcs.clone(), self.bounds[node].least - self.stated[node].demand) {
            None => self.fathers.exclude(state, node),
            Some(surplus) if self.picks.is_in[node] => self.fix_needed(state, arcs, surplus),
            Some(_) => Ok(()),
        }
    }

    /// The demand of `top` and of all that may lie below it; `None` once there is plenty.
    fn search_below(&mut self, top: Node) -> Option<u64> {
        self.below.drain(..).for_each(|node| self.is_below[node] = false);
        self.below.push(top);
        self.is_below[top] = true;
        let (mut total, mut largest, mut next) = (self.stated[top].demand, 0, 0);
        while let Some(&father) = self.below.get(next) {
            next += 1;
            for child in self.picks.children(father) {
                if self.is_below[child] || self.picks.dominators.dominates(child, top) {
                    continue;
                }
                self.is_below[child] = true;
                self.below.push(child);
                total += self.stated[child].demand;
                largest = largest.max(self.stated[child].demand);
                if total - largest >= self.stated[top].min {
                    return None;
                }
            }
        }
        Some(total)
    }

    fn supply_from_descendants(&mut self, state: &mut State, top: Node) -> Result<(), Conflict> {
        let Some(total) = self.search_below(top) else { return Ok(()) };
        let Some(surplus) = total.checked_sub(self.stated[top].min) else {
            return self.fathers.exclude(state, top);
        };
        if self.picks.is_in[top] {
            for &node in self.below[1..].iter().filter(|&&n| self.stated[n].demand > surplus) {
                self.fathers.include(state, node)?;
                self.fathers.retain(state, node, |_, up| up != node && self.is_below[up])?;
            }
        }
        Ok(())
    }
}

impl Propagator for Loads {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.fathers.watch(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.picks.refresh(context, &self.fathers)?;
        self.find_least_loads();
        self.find_rooms(context);
        for node in self.fathers.nodes() {
            self.fathers.retain(context, node, |_, father| self.offer(node, father).is_some())?;
            let Bounds { dominated, taken, least, room } = self.bounds[node];
            if room.is_some() && least > taken {
                self.supply_from_children(context, node)?;
            }
            if room.is_some() && self.stated[node].min > dominated {
                self.supply_from_descendants(context, node)?;
                if context.should_stop() {
                    return Ok(());
                }
            }
        }
        self.supply_roots(context)
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }
}
