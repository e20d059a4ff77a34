//! Removes the values that no assignment of distinct values uses (Régin, AAAI 1994).
//!
//! A matching of the unfixed variables is repaired from the last one. A variable points to those
//! whose matched value it could take, and a value stays if its holder can move on to a free value
//! or lies on a cycle with the taker. A variable with more values than there are variables always
//! has a free one, so its domain is never listed. A run is linear in the listed values, for each
//! variable that needs a new match. The values of fixed variables must already have been removed.

use rustc_hash::FxHashMap;

use crate::constraints::hall::{Overcrowding, overcrowding};
use crate::engine::{
    Conflict, Context, Events, IntVar, Priority, Propagator, Reason, State, Subscriptions,
};
use crate::graph::{Components, Node};

/// The most wake-ups that are let pass between two runs.
const LONGEST_REST: u32 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    Always,
    /// Each run that removes nothing lengthens the rest before the next.
    WhileUseful,
}

pub(super) struct Matching {
    /// Each with its value in the last matching.
    vars: Vec<(IntVar, i64)>,
    pace: Pace,
    rest: u32,
    rested: u32,
    /// The positions in `vars` of the unfixed variables with few values: the nodes of a run.
    tight: Vec<usize>,
    /// The positions of the other unfixed variables.
    loose: Vec<usize>,
    holders: FxHashMap<i64, Node>,
    /// For each node, the holders of its values; and one last node that holds the free values.
    arcs: Vec<Vec<Node>>,
    components: Components,
}

impl Matching {
    pub(super) fn new(vars: &[IntVar], pace: Pace) -> Self {
        Self {
            vars: vars.iter().map(|&var| (var, 0)).collect(),
            pace,
            rest: 0,
            rested: 0,
            tight: Vec::new(),
            loose: Vec::new(),
            holders: FxHashMap::default(),
            arcs: Vec::new(),
            components: Components::default(),
        }
    }

    fn entry(&self, node: Node) -> (IntVar, i64) {
        self.vars[self.tight[node]]
    }

    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.tight.len()).map(Node::new)
    }

    fn sort_out(&mut self, state: &State) {
        let unfixed = self.vars.iter().filter(|entry| !state.is_fixed(entry.0)).count() as u64;
        self.tight.clear();
        self.loose.clear();
        for (position, &(var, _)) in self.vars.iter().enumerate() {
            match state.size(var) {
                1 => {}
                size if size < unfixed => self.tight.push(position),
                _ => self.loose.push(position),
            }
        }
    }

    fn repair(&mut self, state: &State) -> Result<(), Conflict> {
        self.holders.clear();
        let mut unmatched = Vec::new();
        for node in self.nodes() {
            let (var, value) = self.entry(node);
            if !state.contains(var, value) || *self.holders.entry(value).or_insert(node) != node {
                unmatched.push(node);
            }
        }
        unmatched.into_iter().try_for_each(|node| self.augment(state, node))
    }

    /// Searches breadth first for a chain of moves that ends on a free value.
    fn augment(&mut self, state: &State, start: Node) -> Result<(), Conflict> {
        let mut takers = FxHashMap::default();
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(mut node) = queue.pop_front() {
            for mut value in state.values(self.entry(node).0) {
                if let Some(&holder) = self.holders.get(&value) {
                    takers.entry(holder).or_insert_with(|| {
                        queue.push_back(holder);
                        node
                    });
                    continue;
                }
                loop {
                    self.holders.insert(value, node);
                    std::mem::swap(&mut value, &mut self.vars[self.tight[node]].1);
                    let Some(&taker) = takers.get(&node) else { return Ok(()) };
                    node = taker;
                }
            }
        }
        Err(Conflict)
    }

    /// The last node points to all, so its component holds those that reach a free value.
    fn find_components(&mut self, state: &State) -> Node {
        let free = Node::new(self.tight.len());
        self.arcs.resize_with(self.arcs.len().max(free.index() + 1), Vec::new);
        for node in self.nodes() {
            let holder = |value| self.holders.get(&value).copied().unwrap_or(free);
            let values = state.values(self.entry(node).0);
            self.arcs[node].clear();
            self.arcs[node].extend(values.map(holder));
        }
        self.arcs[free] = self.nodes().collect();
        self.components.compute(free.index() + 1, |node| self.arcs[node].iter().copied());
        free
    }

    /// Says whether it removed a value.
    fn filter(&mut self, state: &mut State) -> Result<bool, Conflict> {
        self.sort_out(state);
        self.repair(state)?;
        let free = self.find_components(state);
        let is_stuck = |node| self.components.of(node) != self.components.of(free);
        let mut removed = false;
        let mut forbid = |var, holder| {
            let value = self.entry(holder).1;
            removed |= state.contains(var, value);
            state.remove(var, value)
        };
        for node in self.nodes() {
            for &holder in &self.arcs[node] {
                if self.components.of(holder) != self.components.of(node) {
                    forbid(self.entry(node).0, holder)?;
                }
            }
            if is_stuck(node) {
                self.loose.iter().try_for_each(|&position| forbid(self.vars[position].0, node))?;
            }
        }
        Ok(removed)
    }
}

impl Propagator for Matching {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.vars.iter().for_each(|entry| subscriptions.watch(entry.0, Events::REMOVAL));
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        if self.rested < self.rest {
            self.rested += 1;
            return Ok(());
        }
        let outcome = self.filter(context);
        if self.pace == Pace::WhileUseful {
            let longer = (self.rest + 1 + self.rest / 4).min(LONGEST_REST);
            self.rest = if outcome == Ok(false) { longer } else { self.rest / 2 };
            self.rested = 0;
        }
        outcome.map(drop)
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let vars: Vec<IntVar> = self.vars.iter().map(|entry| entry.0).collect();
        let takers = (vars.len(), reason.subject_among(&vars));
        let found = overcrowding(takers, |taker| reason.values(vars[taker]), |_| 1);
        let Some(Overcrowding { takers, slots }) = found else { return false };
        for taker in takers {
            reason.cite_losses(vars[taker], |value| !slots.contains(&value));
        }
        true
    }
}
