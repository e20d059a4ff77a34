//! The chosen arcs hold no circuit.
//!
//! Once an arc is chosen, no arc may lead from what follows it to what precedes it. That costs the
//! arcs around those two sets. A reason is a shortest circuit.

use super::{Link, Reached, grouped};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, Subscriptions,
};

impl Model {
    /// The links are among `order` nodes.
    pub(crate) fn acyclic(&mut self, order: usize, links: Vec<Link>) {
        let reversed: Vec<Link> = links.iter().map(Link::reversed).collect();
        let mut loops = links.iter().filter(|link| link.from == link.to);
        self.restrict(|state| loops.try_for_each(|link| state.fix(link.chosen, 0)));
        self.post(Acyclic {
            leaving: grouped(order, &links, |link| link.from),
            entering: grouped(order, &reversed, |link| link.from),
            vars: links.iter().map(|link| link.chosen).collect(),
            pending: (0..links.len()).collect(),
            links,
            ahead: Reached::default(),
            behind: Reached::default(),
        });
    }
}

struct Acyclic {
    links: Vec<Link>,
    vars: Vec<IntVar>,
    leaving: Vec<Vec<Link>>,
    /// Reversed.
    entering: Vec<Vec<Link>>,
    /// The positions of links to look at. What a failure leaves here does no harm.
    pending: Vec<usize>,
    ahead: Reached,
    behind: Reached,
}

impl Propagator for Acyclic {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.vars, Events::LOWER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.pending.extend(context.changes().iter().map(|change| change.tag()));
        while let Some(position) = self.pending.pop() {
            let is_chosen = |link: &Link| context.min(link.chosen) == 1;
            let link = self.links[position];
            if !is_chosen(&link) {
                continue;
            }
            self.ahead.search(&self.leaving, [link.to], is_chosen);
            self.behind.search(&self.entering, [link.from], is_chosen);
            let onward = self.ahead.nodes.iter().flat_map(|&node| &self.leaving[node]);
            let mut closing = onward.filter(|link| self.behind.has(link.to));
            closing.try_for_each(|link| context.fix(link.chosen, 0))?;
            if self.ahead.nodes.len() + self.behind.nodes.len() > 64 && context.should_stop() {
                break;
            }
        }
        Ok(())
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        for link in reason
            .subject_among(&self.vars)
            .map(|at| &self.links[at])
            .into_iter()
            .chain(&self.links)
        {
            let is_chosen = |link: &Link| reason.min(link.chosen) == 1;
            if !is_chosen(link) {
                continue;
            }
            self.ahead.search(&self.leaving, [link.to], is_chosen);
            if self.ahead.has(link.from) {
                let circuit =
                    std::iter::successors(Some(*link), |link| self.ahead.ways[link.from]?);
                circuit.for_each(|link| reason.cite(Atom::AtLeast(link.chosen, 1)));
                return true;
            }
        }
        false
    }
}
