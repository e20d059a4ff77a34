//! One neighbour for each node, so that together they lead to a few anchors.
//!
//! Heights never rise on the way. A node that is lower than `x` is thus not behind `x`, and `x` may
//! hang on it. A repair only lowers nodes, which is safe for those that hang on them.

use super::bits::{Block, NodeSet};
use super::budget::Budget;
use crate::graph::Node;

/// The height of one link. It leaves room for the paths that repairs fit in between.
const RISE: i64 = 1 << 20;
/// The height of a node that was never hung, and so has nothing hanging on it.
const UNPLACED: i64 = i64::MAX;

#[derive(Clone, Copy, Debug)]
struct Place {
    height: i64,
    /// The node itself for an anchor; `None` for a loose node.
    next: Option<Node>,
}

/// A node that a search has reached from the step at position `from`.
#[derive(Clone, Copy, Debug)]
struct Step {
    node: Node,
    from: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Forest {
    places: Vec<Place>,
    steps: Vec<Step>,
    seen: NodeSet,
}

impl Forest {
    /// Every node is loose.
    pub(super) fn new(order: usize) -> Self {
        let places = vec![Place { height: UNPLACED, next: None }; order];
        Self { places, steps: Vec::with_capacity(order), seen: NodeSet::new(order) }
    }

    #[inline]
    pub(super) fn next(&self, node: Node) -> Option<Node> {
        self.places[node].next
    }

    #[inline]
    pub(super) fn is_anchor(&self, node: Node) -> bool {
        self.next(node) == Some(node)
    }

    /// Sets a node loose. What hangs on it stays there.
    #[inline]
    pub(super) fn cut(&mut self, node: Node) {
        self.places[node].next = None;
    }

    #[inline]
    pub(super) fn anchor(&mut self, node: Node) {
        let height = self.places[node].height;
        let height = if height == UNPLACED { 0 } else { height };
        self.places[node] = Place { height, next: Some(node) };
    }

    /// Hangs a node that has nothing hanging on it.
    #[inline]
    pub(super) fn attach(&mut self, node: Node, next: Node) {
        self.places[node] = Place { height: self.places[next].height + RISE, next: Some(next) };
    }

    /// Hangs a loose node or an anchor, by a path, on a lower node or another anchor. Says whether
    /// it reaches one.
    #[inline]
    pub(super) fn hang<Blocks: Iterator<Item = Block>>(
        &mut self,
        start: Node,
        neighbours: impl Fn(Node) -> Blocks,
        budget: &mut Budget,
    ) -> bool {
        let height = self.places[start].height;
        self.seen.clear();
        self.seen.insert(start);
        self.steps.clear();
        self.steps.push(Step { node: start, from: 0 });
        let mut from = 0;
        while let Some(&Step { node, .. }) = self.steps.get(from as usize) {
            for block in neighbours(node) {
                budget.spend(1);
                if self.seen.outside(block).any(|node| self.descend(Step { node, from }, height)) {
                    budget.spend(self.steps.len());
                    self.hang_path();
                    return true;
                }
            }
            from += 1;
        }
        budget.spend(self.steps.len());
        false
    }

    /// After [`hang`](Self::hang) has failed, all that the node reaches, itself included.
    pub(super) fn reached(&self) -> impl Iterator<Item = Node> + '_ {
        self.steps.iter().map(|step| step.node)
    }

    /// Follows the forest, the quickest way down, while its nodes are new. Says whether the last
    /// step is a node to hang on.
    #[inline]
    fn descend(&mut self, mut step: Step, height: i64) -> bool {
        while self.seen.insert(step.node) {
            let (place, from) = (self.places[step.node], self.steps.len() as u32);
            self.steps.push(step);
            if place.height < height || place.next == Some(step.node) {
                return true;
            }
            let Some(node) = place.next else { break };
            step = Step { node, from };
        }
        false
    }

    fn hang_path(&mut self) {
        let (steps, places) = (&self.steps, &mut self.places);
        let (start, end) = (steps[0].node, steps[steps.len() - 1]);
        let before = |step: &Step| (step.node != start).then(|| steps[step.from as usize]);
        let path = std::iter::successors(before(&end), before);
        let (len, top) = (path.clone().count() as i64, places[start].height);
        if places[end.node].height >= top {
            places[end.node].height = top - len * RISE;
        }
        let (mut next, mut height) = (end.node, places[end.node].height);
        let rise = if top == UNPLACED { RISE } else { (top - height) / len };
        for Step { node, .. } in path {
            height += rise;
            places[node] = Place { height, next: Some(next) };
            next = node;
        }
    }
}
