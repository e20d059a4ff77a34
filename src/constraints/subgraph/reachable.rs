//! Every chosen node is reached from the root along chosen links.
//!
//! Each link is made a node of its own. What is not reached goes, and the dominators of a chosen node
//! are chosen (Quesada, Van Roy, Deville and Collet, PADL 2006): O(links log nodes). A reason is a
//! cut: the missing links into the set that reaches a chosen node.

use super::{Link, Reached, grouped};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, Subscriptions,
};
use crate::graph::{DominatorTree, Node};

impl Model {
    /// `nodes` are Booleans. `root` names one of them, counted from 1. With no root the links lead both
    /// ways, and any chosen node will do. Nothing here asks that the root, or any node, be chosen.
    pub(crate) fn reachable(&mut self, nodes: &[IntVar], links: Vec<Link>, root: Option<IntVar>) {
        for link in &links {
            self.clause(&[nodes[link.from]], &[link.chosen]);
            self.clause(&[nodes[link.to]], &[link.chosen]);
        }
        if let Some(root) = root {
            self.restrict(|state| {
                state.set_min(root, 1).and(state.set_max(root, nodes.len() as i64))
            });
        }
        let mut arcs = links.clone();
        arcs.extend(links.iter().filter(|_| root.is_none()).map(Link::reversed));
        let reversed: Vec<Link> = arcs.iter().map(Link::reversed).collect();

        let mut toward_root = vec![Vec::new(); nodes.len() + links.len()];
        for (place, link) in (nodes.len()..).map(Node::new).zip(&links) {
            for arc in [*link].into_iter().chain(root.is_none().then(|| link.reversed())) {
                toward_root[arc.to].push(place);
                toward_root[place].push(arc.from);
            }
        }
        self.post(Reachable {
            vars: nodes.iter().copied().chain(links.iter().map(|link| link.chosen)).collect(),
            root,
            toward_root,
            leaving: grouped(nodes.len(), &arcs, |link| link.from),
            entering: grouped(nodes.len(), &reversed, |link| link.from),
            dominators: DominatorTree::default(),
            reached: Reached::default(),
        });
    }
}

struct Reachable {
    /// Of the nodes, and then of the links.
    vars: Vec<IntVar>,
    root: Option<IntVar>,
    /// By position in `vars`.
    toward_root: Vec<Vec<Node>>,
    leaving: Vec<Vec<Link>>,
    /// Reversed.
    entering: Vec<Vec<Link>>,
    dominators: DominatorTree,
    reached: Reached,
}

impl Reachable {
    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.leaving.len()).map(Node::new)
    }

    fn filter(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let first_chosen = self.nodes().find(|&node| context.min(self.vars[node]) == 1);
        if self.root.is_none() && first_chosen.is_none() {
            return Ok(());
        }
        let is_source = |node: Node| match self.root {
            Some(root) => context.contains(root, node.index() as i64 + 1),
            None => first_chosen == Some(node),
        };
        self.dominators.compute(self.vars.len(), |node| {
            let is_live = context.max(self.vars[node]) == 1;
            let onward = if is_live { &self.toward_root[node][..] } else { &[] };
            onward.iter().copied().chain((is_live && is_source(node)).then_some(node))
        });
        for node in self.nodes().filter(|&node| !self.dominators.dominates(node, node)) {
            context.fix(self.vars[node], 0)?;
        }
        for &node in self.dominators.top_down().iter().rev() {
            if let Some(above) = self.dominators.immediate(node)
                && context.min(self.vars[node]) == 1
            {
                context.fix(self.vars[above], 1)?;
            }
        }
        Ok(())
    }

    /// Cites why the root cannot reach this chosen node, if it cannot.
    fn cite_cut(&mut self, reason: &mut Reason<'_>, target: Node) -> bool {
        let (vars, nodes) = (&self.vars, self.nodes());
        let is_live = |link: &Link| reason.max(link.chosen) == 1 && reason.max(vars[link.to]) == 1;
        self.reached.search(&self.entering, [target], is_live);
        let inside = &self.reached;
        let is_root_outside = match self.root {
            Some(root) => reason.cite_if_true(
                inside.nodes.iter().map(|node| Atom::Remove(root, node.index() as i64 + 1)),
            ),
            None => (nodes.filter(|&node| !inside.has(node)))
                .any(|node| reason.cite_if_true([Atom::AtLeast(vars[node], 1)])),
        };
        if !is_root_outside {
            return false;
        }
        reason.cite(Atom::AtLeast(vars[target], 1));
        let links = inside.nodes.iter().flat_map(|&node| &self.entering[node]);
        for link in links.filter(|link| !inside.has(link.to)) {
            // A missing node accounts for all its links at once.
            if !reason.cite_if_true([Atom::AtMost(vars[link.to], 0)]) {
                reason.cite(Atom::AtMost(link.chosen, 0));
            }
        }
        true
    }
}

impl Propagator for Reachable {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        let (nodes, links) = self.vars.split_at(self.leaving.len());
        subscriptions.watch_all(nodes, Events::INSTANTIATION);
        subscriptions.watch_all(links, Events::UPPER_BOUND);
        subscriptions.watch_all(self.root.as_slice(), Events::REMOVAL);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| self.filter(context))
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let vars = &self.vars;
        let chosen: Vec<Node> = self.nodes().filter(|&node| reason.min(vars[node]) == 1).collect();
        let subject = reason.subject_among(vars).map(Node::new);
        if subject.is_some_and(|node| chosen.contains(&node) && self.cite_cut(reason, node)) {
            return true;
        }
        let vars = &self.vars;
        let sources: Vec<Node> = match self.root {
            Some(root) => reason.values(root).map(|value| Node::new(value as usize - 1)).collect(),
            None => chosen.iter().copied().take(1).collect(),
        };
        let sources = sources.into_iter().filter(|&node| reason.max(vars[node]) == 1);
        let is_live = |link: &Link| reason.max(link.chosen) == 1 && reason.max(vars[link.to]) == 1;
        self.reached.search(&self.leaving, sources, is_live);
        let cut_off = chosen.into_iter().find(|&node| !self.reached.has(node));
        cut_off.is_some_and(|node| self.cite_cut(reason, node))
    }
}
