//! The load of each node, as a variable: its demand and that of all below it.
//!
//! From the leaves up, a node's least load comes from the nodes that it dominates and from its
//! fixed children. From the roots down, its room is that of its widest way to a root, less what is
//! already fixed beside that way. An arc goes when the least load of its tail passes the room that
//! its head has left. A node that needs load must find it among its possible children and
//! descendants, and takes those that it cannot do without.
//!
//! A pass costs O(arcs log nodes), plus a search, cut off once it has enough, for each node whose
//! lower bound is not yet sure to hold.

mod reasons;
mod roots;

use std::collections::BinaryHeap;
use std::rc::Rc;

use self::reasons::Burdens;
use self::roots::Root;
use super::ForestVars;
use super::live_graph::LiveGraph;
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State, Subscriptions,
};
use crate::graph::Node;
use crate::stop::spend;

const MAX_TOTAL: u128 = 1 << 61;

/// The loads that a node may have if it is in the forest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoadRanges {
    pub(crate) min: u64,
    pub(crate) max_as_root: u64,
    pub(crate) max_as_child: u64,
}

impl LoadRanges {
    pub(crate) const ANY: Self = Self { min: 0, max_as_root: u64::MAX, max_as_child: u64::MAX };
}

#[derive(Debug)]
pub(super) struct LoadVars {
    pub(super) vars: Vec<IntVar>,
    pub(super) demands: Vec<u64>,
    ranges: Vec<LoadRanges>,
}

impl LoadVars {
    /// The stated ranges, within the node's variable.
    #[inline]
    pub(super) fn ranges(&self, state: &State, node: Node) -> LoadRanges {
        let (stated, most) = (self.ranges[node], state.max(self.vars[node]) as u64);
        LoadRanges {
            min: stated.min.max(state.min(self.vars[node]) as u64),
            max_as_root: most,
            max_as_child: stated.max_as_child.min(most),
        }
    }
}

impl Model {
    /// For each node, its demand and that of every node below it; 0 if it stays out.
    ///
    /// # Panics
    /// Unless there is one demand for each node, and they add up to at most 2^61.
    pub fn loads(&mut self, forest: &Rc<ForestVars>, demands: &[u64]) -> Vec<IntVar> {
        let known = forest.loads.borrow().iter().find(|loads| loads.demands == demands).cloned();
        known.map_or_else(
            || self.loads_within(forest, demands, vec![LoadRanges::ANY; demands.len()]),
            |loads| loads.vars.clone(),
        )
    }

    /// New [`loads`](Self::loads), within these ranges.
    pub(crate) fn loads_within(
        &mut self,
        forest: &Rc<ForestVars>,
        demands: &[u64],
        ranges: Vec<LoadRanges>,
    ) -> Vec<IntVar> {
        assert_eq!(demands.len(), forest.order(), "each node has one demand");
        let total: u128 = demands.iter().copied().map(u128::from).sum();
        assert!(total <= MAX_TOTAL, "the demands add up to more than 2^61");
        let var = |range: &LoadRanges| self.int_var(0..=range.max_as_root.min(total as u64) as i64);
        let vars: Vec<IntVar> = ranges.iter().map(var).collect();
        let loads = Rc::new(LoadVars { vars: vars.clone(), demands: demands.to_vec(), ranges });
        forest.loads.borrow_mut().push(Rc::clone(&loads));
        self.post(Loads { forest: Rc::clone(forest), loads, scratch: Scratch::default() });
        vars
    }
}

/// What is known of a node's load, supposing that it is in the forest.
#[derive(Clone, Copy)]
struct Bounds {
    ranges: LoadRanges,
    /// Its demand, and that of the nodes of the forest that it dominates.
    dominated: u64,
    /// Its demand, and the least loads of its fixed children.
    taken: u64,
    least: u64,
    /// The most that it can carry; `None` if no way to a root takes even its least load.
    room: Option<u64>,
}

struct Loads {
    forest: Rc<ForestVars>,
    loads: Rc<LoadVars>,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    bounds: Vec<Bounds>,
    widest: BinaryHeap<(u64, Node)>,
    /// The possible descendants that the last search found.
    below: Vec<Node>,
    is_below: Vec<bool>,
}

impl Propagator for Loads {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.forest.watch(subscriptions);
        subscriptions.watch_all(&self.loads.vars, Events::BOUNDS);
        subscriptions.watch(self.forest.trees, Events::UPPER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Self { forest, loads, scratch } = self;
        context.interruptibly(|context| {
            let values = forest.value_count(context);
            for node in forest.nodes() {
                if context.min(loads.vars[node]) > 0 {
                    forest.stays_out(node).forbid(context)?;
                }
            }
            let live = forest.live_graph(context)?;
            Pass { forest, loads, live: &live, scratch }.run(context)?;
            if forest.value_count(context) < values {
                context.run_again();
            }
            Ok(())
        })
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    /// A pass makes the loads exact once the fathers are fixed, so only they call for another.
    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        Burdens::new(&self.forest, &self.loads, reason).explain(reason)
    }
}

struct Pass<'a> {
    forest: &'a ForestVars,
    loads: &'a LoadVars,
    live: &'a LiveGraph,
    scratch: &'a mut Scratch,
}

impl Pass<'_> {
    fn run(&mut self, state: &mut State) -> Result<(), Conflict> {
        self.find_least_loads(state);
        self.find_rooms(state);
        for node in self.forest.nodes() {
            self.forest.retain(state, node, |_, father| self.offer(node, father).is_some())?;
            let Bounds { ranges, dominated, taken, least, room } = self.scratch.bounds[node];
            if room.is_none() {
                state.fix(self.loads.vars[node], 0)?;
                continue;
            }
            if least > taken {
                self.supply_from_children(state, node)?;
            }
            if ranges.min > dominated {
                self.supply_from_descendants(state, node)?;
            }
        }
        self.narrow_variables(state)?;
        self.supply_from_roots(state)
    }

    fn find_least_loads(&mut self, state: &State) {
        let bounds = &mut self.scratch.bounds;
        bounds.clear();
        bounds.extend(self.forest.nodes().map(|node| {
            let (ranges, demand) = (self.loads.ranges(state, node), self.loads.demands[node]);
            let least = ranges.min.max(demand);
            Bounds { ranges, dominated: demand, taken: demand, least, room: None }
        }));
        for &node in self.live.dominators.top_down().iter().rev() {
            let own = &mut bounds[node];
            own.least = own.least.max(own.taken).max(own.dominated);
            let Bounds { dominated, least, .. } = *own;
            if let Some(dominator) = self.live.dominators.immediate(node)
                && self.live.is_in[node]
            {
                bounds[dominator].dominated += dominated;
            }
            if let Some(father) = self.live.fixed[node] {
                bounds[father].taken = bounds[father].taken.saturating_add(least);
            }
        }
    }

    /// The most that `child` can carry if it picks `father`, unless that is too little.
    #[inline]
    fn offer(&self, child: Node, father: Node) -> Option<u64> {
        let Bounds { ranges, least, .. } = self.scratch.bounds[child];
        let most = if child == father {
            ranges.max_as_root
        } else {
            let Bounds { room, taken, .. } = self.scratch.bounds[father];
            let already_taken = if self.live.fixed[child].is_some() { least } else { 0 };
            (room? - taken).saturating_add(already_taken).min(ranges.max_as_child)
        };
        (most >= least).then_some(most)
    }

    fn potential_roots(&self, state: &State) -> Vec<Node> {
        self.forest.nodes().filter(|&node| self.forest.arc(node, node).is_possible(state)).collect()
    }

    /// Dijkstra's algorithm: room only shrinks on the way down.
    fn find_rooms(&mut self, state: &State) {
        self.scratch.widest.clear();
        self.potential_roots(state).into_iter().for_each(|root| self.widen(root, root));
        while let Some((room, father)) = self.scratch.widest.pop() {
            if self.scratch.bounds[father].room == Some(room) {
                spend(8 + self.live.children(father).count());
                self.live.children(father).for_each(|child| self.widen(child, father));
            }
        }
    }

    #[inline]
    fn widen(&mut self, child: Node, father: Node) {
        let offer = self.offer(child, father);
        if offer > self.scratch.bounds[child].room {
            self.scratch.bounds[child].room = offer;
            self.scratch.widest.extend(offer.map(|room| (room, child)));
        }
    }

    /// From the leaves up, a node carries no more than its possible children can bring.
    fn narrow_variables(&self, state: &mut State) -> Result<(), Conflict> {
        for &node in self.live.dominators.top_down().iter().rev() {
            let Bounds { least, room: Some(room), .. } = self.scratch.bounds[node] else {
                continue;
            };
            let (mut most, mut children) = (self.loads.demands[node], self.live.children(node));
            while most < room
                && let Some(child) = children.next()
            {
                most += state.max(self.loads.vars[child]) as u64;
            }
            state.set_max(self.loads.vars[node], most.min(room) as i64)?;
            if self.live.is_in[node] {
                state.set_min(self.loads.vars[node], least as i64)?;
            }
        }
        Ok(())
    }

    fn supply_from_roots(&self, state: &mut State) -> Result<(), Conflict> {
        let (mut need, mut supply) = (0, 0);
        for node in self.forest.nodes().filter(|&node| self.scratch.bounds[node].room.is_some()) {
            supply += self.loads.demands[node];
            need += if self.live.is_in[node] { self.loads.demands[node] } else { 0 };
        }
        let root = |node: Node| {
            let (load, least) = (self.loads.vars[node], self.scratch.bounds[node].least);
            Root { node, load, least, most: state.max(load) as u64 }
        };
        let roots = self.potential_roots(state).into_iter().map(root).collect();
        roots::filter(self.forest, state, roots, (need, supply))
    }

    /// A node's children carry all its load but its own demand.
    fn supply_from_children(&self, state: &mut State, node: Node) -> Result<(), Conflict> {
        spend(self.live.children(node).count());
        let offer = |child| self.offer(child, node).map_or(0, u128::from);
        let need = self.scratch.bounds[node].least - self.loads.demands[node];
        match self.live.children(node).map(offer).sum::<u128>().checked_sub(need.into()) {
            None => self.forest.stays_out(node).impose(state),
            Some(surplus) if self.live.is_in[node] => {
                let mut needed = self.live.children(node).filter(|&child| offer(child) > surplus);
                needed.try_for_each(|child| self.forest.arc(child, node).impose(state))
            }
            Some(_) => Ok(()),
        }
    }

    /// The demand of `top` and of all that may lie below it; `None` once there is plenty.
    fn search_below(&mut self, top: Node) -> Option<u64> {
        let (Scratch { below, is_below, bounds, .. }, demands) =
            (&mut *self.scratch, &self.loads.demands);
        is_below.resize(demands.len(), false);
        below.drain(..).for_each(|node| is_below[node] = false);
        below.push(top);
        is_below[top] = true;
        let (mut total, mut largest, mut next) = (demands[top], 0, 0);
        while let Some(&father) = below.get(next) {
            next += 1;
            spend(1 + self.live.children(father).count());
            for child in self.live.children(father) {
                if is_below[child] || self.live.dominators.dominates(child, top) {
                    continue;
                }
                is_below[child] = true;
                below.push(child);
                total += demands[child];
                largest = largest.max(demands[child]);
                if total - largest >= bounds[top].ranges.min {
                    return None;
                }
            }
        }
        Some(total)
    }

    fn supply_from_descendants(&mut self, state: &mut State, top: Node) -> Result<(), Conflict> {
        let Some(total) = self.search_below(top) else { return Ok(()) };
        let Scratch { below, is_below, bounds, .. } = &*self.scratch;
        let Some(surplus) = total.checked_sub(bounds[top].ranges.min) else {
            return self.forest.stays_out(top).impose(state);
        };
        if self.live.is_in[top] {
            for &node in below[1..].iter().filter(|&&node| self.loads.demands[node] > surplus) {
                self.forest.stays_out(node).forbid(state)?;
                self.forest.retain(state, node, |_, up| up != node && is_below[up])?;
            }
        }
        Ok(())
    }
}
