//! Each node of the forest lies at a depth within its range.
//!
//! Every node keeps trailed bounds on the depth that it has if it is in the forest. They follow
//! from those of its possible fathers, which makes the lower one its distance to the roots over the
//! arcs that remain usable, and they pass up along fixed arcs. An arc goes when the bounds of its
//! ends cannot differ by one.
//!
//! The work follows the change, as in Even and Shiloach's shortest-path trees: a whole branch of
//! the search costs O(arcs × the largest stated bound).

use std::ops::RangeInclusive;

use super::picks::{Agenda, Fathers};
use crate::engine::{
    Conflict, Context, IntVar, Model, Priority, Propagator, State, Subscriptions, Trailed,
};
use crate::graph::{Node, Predecessors};

const REVISIONS_BETWEEN_POLLS: u32 = 1024;

impl Model {
    /// The number of arcs from each node of the forest to its root lies in the node's range.
    pub(crate) fn depths(&mut self, fathers: &[IntVar], ranges: &[RangeInclusive<u64>]) {
        let fathers = Fathers::new(fathers);
        let order = fathers.order() as i64;
        let clamp = |bound: u64, most: i64| bound.min(most as u64) as i64;
        let stated = ranges.iter().map(|range| Span {
            min: clamp(*range.start(), order),
            max: clamp(*range.end(), order - 1),
        });
        let telling =
            |span: Span| span.min.max(if span.max < order - 1 { span.max + 1 } else { 0 });
        let horizon = stated.clone().map(telling).max().unwrap_or(0);
        let mut predecessors = Predecessors::default();
        predecessors.compute(fathers.order(), |node| fathers.of(self.state(), node));
        let mut agenda = Agenda::new(fathers.order());
        let distances = distances(self.state(), &fathers, &predecessors, &mut agenda);
        let bounds = stated.zip(distances).map(|(span, distance)| {
            let min = span.min.max(distance.map_or(horizon, |distance| distance.min(horizon)));
            (self.trailed(min), self.trailed(span.max))
        });
        let bounds = bounds.collect();
        self.post(Depths { fathers, predecessors, bounds, horizon, agenda });
    }
}

/// Each node's distance to the roots, which revisions would only reach by counting up. All the nodes
/// go on the agenda, the nearest first.
fn distances(
    state: &State,
    fathers: &Fathers,
    predecessors: &Predecessors,
    agenda: &mut Agenda,
) -> Vec<Option<i64>> {
    let mut distances: Vec<_> =
        fathers.nodes().map(|n| fathers.allows(state, n, n).then_some(0)).collect();
    let mut reached: Vec<Node> = fathers.nodes().filter(|&n| distances[n].is_some()).collect();
    let mut next = 0;
    while let Some(&node) = reached.get(next) {
        next += 1;
        for &child in predecessors.of(node) {
            if distances[child].is_none() {
                distances[child] = distances[node].map(|distance| distance + 1);
                reached.push(child);
            }
        }
    }
    reached.into_iter().chain(fathers.nodes()).for_each(|node| agenda.push(node));
    distances
}

/// The depths from `min` to `max`; none if they cross.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Span {
    min: i64,
    max: i64,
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
    fathers: Fathers,
    /// Of the domains as they were posted.
    predecessors: Predecessors,
    bounds: Vec<(Trailed<i64>, Trailed<i64>)>,
    /// No range tells this depth from a greater one, so lower bounds need not rise past it.
    horizon: i64,
    /// What a failure leaves here does no harm: a revision is always sound.
    agenda: Agenda,
}

impl Depths {
    fn span(&self, state: &State, node: Node) -> Span {
        let (min, max) = self.bounds[node];
        Span { min: min.get(state), max: max.get(state) }
    }

    fn revise(&mut self, state: &mut State, node: Node) -> Result<(), Conflict> {
        let own = self.span(state, node);
        let mut hull = Span::NONE;
        self.fathers.retain(state, node, |state, father| {
            let offer =
                if father == node { Span::ROOT } else { self.span(state, father).shifted(1) };
            let usable = offer.meet(own);
            if !usable.is_empty() {
                hull = Span { min: hull.min.min(usable.min), max: hull.max.max(usable.max) };
            }
            !usable.is_empty()
        })?;
        hull.min = hull.min.min(self.horizon);
        self.narrow(state, node, hull);
        if let Some(father) = self.fathers.fixed(state, node)
            && self.narrow(state, father, hull.shifted(-1))
        {
            self.agenda.push(father);
        }
        Ok(())
    }

    /// Says whether the bounds moved, and then calls on the children that relied on them.
    fn narrow(&mut self, state: &mut State, node: Node, to: Span) -> bool {
        let old = self.span(state, node);
        let new = old.meet(to);
        if new == old || old.is_empty() {
            return false;
        }
        self.bounds[node].0.set(state, new.min);
        self.bounds[node].1.set(state, new.max);
        let (offered, offer) = (old.shifted(1), new.shifted(1));
        for &child in self.predecessors.of(node) {
            let own = self.span(state, child);
            let relied = (offered.min..offer.min).contains(&own.min)
                || (offer.max < own.max && own.max <= offered.max)
                || offer.meet(own).is_empty();
            if relied && self.fathers.allows(state, child, node) {
                self.agenda.push(child);
            }
        }
        true
    }
}

impl Propagator for Depths {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.fathers.track(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for change in context.changes() {
            self.agenda.push(Node::new(change.tag()));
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
}
