//! Counts the sink components.
//!
//! Live arcs lead every node to an anchor of a [`Forest`]. Each anchor has a territory: all that it
//! reached when it was last surveyed. While no arc leaves a territory and no other anchor lies in
//! it, its anchor is in a sink component, and so the anchors are as many as those components.

use super::arcs::Arcs;
use super::budget::Budget;
use super::forest::Forest;
use super::lists::Changes;
use super::members::Members;
use crate::graph::{Node, Predecessors};

const PASSES: u64 = 12;

/// The number of a survey, from 1.
type Survey = u64;

/// Which anchor's survey reached each node last.
#[derive(Clone, Debug)]
struct Territories {
    claims: Vec<(Node, Survey)>,
    /// For each anchor, the survey that still holds, or 0.
    current: Vec<Survey>,
    count: Survey,
    unsurveyed: Vec<Node>,
}

impl Territories {
    fn new(order: usize) -> Self {
        let claims = vec![(Node::default(), Survey::MAX); order];
        Self { claims, current: vec![0; order], count: 0, unsurveyed: Vec::new() }
    }

    #[inline]
    fn owner(&self, node: Node) -> Option<Node> {
        let (anchor, survey) = self.claims[node];
        (self.current[anchor] == survey).then_some(anchor)
    }

    /// Dissolves the territory that holds this node, if one does.
    #[inline]
    fn dissolve_at(&mut self, node: Node) {
        if let Some(anchor) = self.owner(node) {
            self.current[anchor] = 0;
            self.unsurveyed.push(anchor);
        }
    }

    fn claim(&mut self, anchor: Node, nodes: impl Iterator<Item = Node>) {
        self.count += 1;
        for node in nodes {
            self.dissolve_at(node);
            self.claims[node] = (anchor, self.count);
        }
        self.current[anchor] = self.count;
    }
}

#[derive(Clone, Debug)]
pub(super) struct Sinks {
    changes: Changes,
    forest: Forest,
    anchor_count: usize,
    loose: Vec<Node>,
    territories: Territories,
    /// Built when first needed.
    members: Option<Members>,
    budget: Budget,
}

impl Sinks {
    pub(super) fn new(arcs: &Arcs) -> Self {
        Self {
            changes: Changes::new(arcs.order()),
            forest: Forest::new(arcs.order()),
            anchor_count: 0,
            loose: arcs.nodes().rev().collect(),
            territories: Territories::new(arcs.order()),
            members: None,
            budget: Budget::new(arcs, PASSES),
        }
    }

    /// Lets `note` write in each list of changes.
    #[inline]
    pub(super) fn note(&mut self, note: impl Fn(&mut Changes)) {
        note(&mut self.changes);
        if let Some(members) = &mut self.members {
            note(&mut members.changes);
        }
    }

    /// The number of sink components.
    pub(super) fn count(&mut self, arcs: &Arcs) -> usize {
        while let Some(node) = self.changes.regrown.pop() {
            let territories = &mut self.territories;
            if let Some(anchor) = territories.owner(node)
                && arcs.others(node).any(|head| territories.owner(head) != Some(anchor))
            {
                territories.dissolve_at(node);
            }
        }
        while let Some(node) = self.changes.thinned.pop() {
            if self.forest.next(node).is_some_and(|to| to != node && !arcs.contains(node, to)) {
                self.forest.cut(node);
                self.loose.push(node);
            }
        }
        // With no node loose, two surveys cannot take nodes from each other.
        while let Some(node) = self.loose.pop().or_else(|| self.territories.unsurveyed.pop()) {
            if self.budget.is_spent() {
                self.start_afresh(arcs);
            } else if self.forest.next(node).is_none_or(|next| next == node) {
                self.hang_or_survey(arcs, node);
            }
        }
        self.budget.note_success();
        self.anchor_count
    }

    /// Right after [`count`](Self::count), the potential roots outside the sink components. The
    /// caller removes their loops.
    pub(super) fn outside_roots(&mut self, arcs: &Arcs) -> impl Iterator<Item = Node> + use<'_> {
        let members = self.members.get_or_insert_with(|| Members::new(arcs));
        members.outside_roots(arcs, &self.forest)
    }

    fn hang_or_survey(&mut self, arcs: &Arcs, node: Node) {
        let was_anchor = self.forest.is_anchor(node);
        let blocks = |tail| arcs.blocks(tail).iter().copied();
        let is_anchor = !self.forest.hang(node, blocks, &mut self.budget);
        if is_anchor {
            self.forest.anchor(node);
            self.territories.claim(node, self.forest.reached());
        }
        self.anchor_count = self.anchor_count + usize::from(is_anchor) - usize::from(was_anchor);
        if is_anchor != was_anchor
            && let Some(members) = &mut self.members
        {
            members.changes.regrown.insert(node);
        }
    }

    /// The surveys that follow fit in the new budget: the sink components are disjoint.
    fn start_afresh(&mut self, arcs: &Arcs) {
        let mut predecessors = Predecessors::default();
        predecessors.compute(arcs.order(), |node| arcs.others(node));
        let anchors = predecessors.one_per_sink(arcs.nodes());
        self.forest = Forest::new(arcs.order());
        predecessors.spread(anchors.iter().copied(), |node, next| {
            if node == next { self.forest.anchor(node) } else { self.forest.attach(node, next) }
        });
        self.anchor_count = anchors.len();
        self.loose.clear();
        self.territories = Territories { unsurveyed: anchors, ..Territories::new(arcs.order()) };
        if let Some(members) = &mut self.members {
            members.forget(arcs);
        }
        self.budget = Budget::new(arcs, PASSES);
    }
}
