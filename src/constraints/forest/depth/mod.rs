//! The depth of each node, as a variable.
//!
//! Every node has bounds on the depth that it has if it is in the forest. They follow
//! from those of its possible fathers, which makes the lower one its distance to the roots over the
//! arcs that remain usable, and they pass up along fixed arcs. An arc goes when the bounds of its
//! ends cannot differ by one.
//!
//! The work follows the change, as in Even and Shiloach's shortest-path trees: a whole branch of
//! the search costs O(arcs × the largest stated bound).

mod reasons;

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::ForestVars;
use crate::engine::{
    Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State, Subscriptions,
    Trailed,
};
use crate::graph::{Agenda, Node};
use crate::stop::spend;

const REVISIONS_BETWEEN_POLLS: u32 = 64;

#[derive(Debug)]
pub(super) struct DepthVars {
    pub(super) vars: Vec<IntVar>,
    /// The least depth that each node has if it is in the forest; its variable is 0 if it is not.
    floors: Vec<Trailed<i64>>,
    /// The floors that follow from the digraph and the ranges alone.
    least: Vec<i64>,
}

impl DepthVars {
    /// The depths that a node may have in the forest.
    #[inline]
    pub(super) fn span(&self, state: &State, node: Node) -> Span {
        Span { min: self.floors[node].get(state), max: state.max(self.vars[node]) }
    }
}

impl Model {
    /// For each node, the number of arcs from it to its root; 0 if it stays out.
    pub fn depths(&mut self, forest: &Rc<ForestVars>) -> Vec<IntVar> {
        let order = forest.order();
        let post = || post(self, forest, &vec![0..=u64::MAX; order], order as i64);
        forest.depths.get_or_init(post).vars.clone()
    }

    /// The first call for depths, with the range of each node that is in the forest.
    pub(crate) fn depths_within(
        &mut self,
        forest: &Rc<ForestVars>,
        ranges: &[RangeInclusive<u64>],
    ) {
        let order = forest.order() as u64;
        let telling = |range: &RangeInclusive<u64>| {
            let past_end = range.end().saturating_add(1);
            order.min(*range.start()).max(if past_end < order { past_end } else { 0 })
        };
        let horizon = ranges.iter().map(telling).max().unwrap_or(0) as i64;
        forest.depths.set(post(self, forest, ranges, horizon)).expect("depths are posted once");
    }
}

fn post(
    model: &mut Model,
    forest: &Rc<ForestVars>,
    ranges: &[RangeInclusive<u64>],
    horizon: i64,
) -> Rc<DepthVars> {
    // Revisions would only reach the distances to the roots by counting up.
    let mut distances = vec![horizon; forest.order()];
    let mut agenda = Agenda::new(forest.order());
    let roots = forest.nodes().filter(|&node| forest.graph.find_arc(node, node).is_some());
    forest.predecessors.spread(roots, |node, next| {
        distances[node] = if node == next { 0 } else { horizon.min(distances[next] + 1) };
        agenda.push(node);
    });
    forest.nodes().for_each(|node| agenda.push(node));

    let order = forest.order() as u64;
    let floor = |node: Node| distances[node].max(order.min(*ranges[node].start()) as i64);
    let least: Vec<i64> = forest.nodes().map(floor).collect();
    let floors = least.iter().map(|&floor| model.trailed(floor)).collect();
    let vars = ranges.iter().map(|range| model.int_var(0..=(order - 1).min(*range.end()) as i64));
    let depths = Rc::new(DepthVars { vars: vars.collect(), floors, least });
    model.post(Depths { forest: Rc::clone(forest), depths: Rc::clone(&depths), horizon, agenda });
    depths
}

/// The depths from `min` to `max`; none if they cross.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) min: i64,
    pub(super) max: i64,
}

impl Span {
    const ROOT: Self = Self { min: 0, max: 0 };
    const NONE: Self = Self { min: i64::MAX / 2, max: i64::MIN / 2 };

    fn shifted(self, by: i64) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    fn meet(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    fn is_empty(self) -> bool {
        self.min > self.max
    }
}

struct Depths {
    forest: Rc<ForestVars>,
    depths: Rc<DepthVars>,
    /// No range tells this depth from a greater one, so lower bounds rise past it only to be exact.
    horizon: i64,
    /// What a failure leaves here does no harm: a revision is always sound.
    agenda: Agenda,
}

impl Depths {
    fn revise(&mut self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let own = self.depths.span(state, node);
        let mut hull = Span::NONE;
        self.forest.retain(state, node, |state, father| {
            let offer = if father == node {
                Span::ROOT
            } else {
                self.depths.span(state, father).shifted(1)
            };
            let usable = offer.meet(own);
            if !usable.is_empty() {
                hull = Span { min: hull.min.min(usable.min), max: hull.max.max(usable.max) };
            }
            !usable.is_empty()
        })?;
        if hull.min < hull.max {
            hull.min = hull.min.min(self.horizon);
        }
        self.narrow(state, node, hull)?;
        if let Some(father) = self.forest.fixed_father(state, node)
            && self.narrow(state, father, hull.shifted(-1))?
        {
            self.agenda.push(father);
        }
        Ok(())
    }

    /// Says whether the bounds moved, and then calls on the children that relied on them.
    fn narrow(&mut self, state: &mut State, node: Node, to: Span) -> Result<bool, Conflict> {
        let (old, var) = (self.depths.span(state, node), self.depths.vars[node]);
        let mut new = old.meet(to);
        state.set_max(var, if new.is_empty() { 0 } else { new.max })?;
        if self.forest.is_in(state, node) {
            state.set_min(var, new.min)?;
        }
        // Holes in the variable can move its bounds further.
        new = new.meet(Span { min: state.min(var), max: state.max(var) });
        if new.is_empty() {
            self.forest.stays_out(node).impose(state)?;
            state.fix(var, 0)?;
            new = Span { min: Span::NONE.min, max: 0 };
        }
        self.depths.floors[node].set(state, new.min);
        if new == old || old.is_empty() {
            return Ok(false);
        }
        let (offered, offer) = (old.shifted(1), new.shifted(1));
        spend(self.forest.predecessors.of(node).len());
        for &child in self.forest.predecessors.of(node) {
            let own = self.depths.span(state, child);
            let relied = (offered.min..offer.min).contains(&own.min)
                || (offer.max < own.max && own.max <= offered.max)
                || offer.meet(own).is_empty()
                || (offer.min == offer.max && state.is_fixed(self.forest.fathers[child]));
            if relied && self.forest.arc(child, node).is_possible(state) {
                self.agenda.push(child);
            }
        }
        Ok(true)
    }

    /// Another constraint has moved the bounds of a node's depth.
    fn follow_variable(&mut self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let (min, floor) = (state.min(self.depths.vars[node]), self.depths.floors[node]);
        if min > 0 {
            self.forest.stays_out(node).forbid(state)?;
            floor.set(state, min.max(floor.get(state)));
        }
        spend(self.forest.predecessors.of(node).len());
        self.forest.predecessors.of(node).iter().for_each(|&child| self.agenda.push(child));
        Ok(())
    }
}

impl Propagator for Depths {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.forest.fathers, Events::REMOVAL);
        subscriptions.track_all(&self.depths.vars, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes() {
            let node = Node::new(change.tag());
            self.agenda.push(node);
            if change.var() == self.depths.vars[node] {
                self.follow_variable(context, node)?;
            }
        }
        loop {
            for _ in 0..REVISIONS_BETWEEN_POLLS {
                let Some(node) = self.agenda.pop() else { return Ok(()) };
                self.revise(context, node)?;
            }
            if context.should_stop() {
                return Ok(());
            }
        }
    }

    /// After the forest constraint, which refutes a circuit faster than bounds that count up on it.
    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn wakes_itself(&self) -> bool {
        false
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.depths.explain(&self.forest, reason)
    }
}
