//! What depends on a node's ancestors in a changing forest: its depth, its distance, its
//! precedences and its incomparabilities. A change costs a visit to the subtrees that move.

use super::arcs::Arcs;
use super::children::Children;
use super::penalties::{Excess, Family, distance};
use crate::graph::{Digraph, Node};
use crate::problem::Range;
use crate::solver::limits::Limits;

#[derive(Clone, Copy, Default)]
struct Place {
    depth: u32,
    depth_excess: i64,
    length: i64,
    reach_excess: i64,
    broken_pairs: i64,
}

/// For each node, those that must be its ancestors and those that must not.
struct Pairs {
    required: Digraph,
    banned: Digraph,
}

pub(super) struct Lineage<'a> {
    depths: Option<&'a [Range]>,
    reach: Option<&'a [i64]>,
    /// Long lengths count in steps of `2^shift`.
    shift: u32,
    pub(super) typical_length: f64,
    pairs: Option<Pairs>,
    top: Node,
    places: Vec<Place>,
    /// Earlier places since the last commit.
    log: Vec<(Node, Place)>,
    /// The ancestors of the node being visited, from its root down.
    line: Vec<Node>,
    is_in_line: Vec<bool>,
    stack: Vec<(Node, u32)>,
    steps: usize,
}

impl<'a> Lineage<'a> {
    /// With every node out; `None` if no rule speaks of ancestors.
    pub(super) fn new(arcs: &Arcs<'_>, limits: &'a Limits) -> Option<Self> {
        let order = arcs.order();
        let has_pairs = !limits.precedes.is_empty() || !limits.incomparable.is_empty();
        let pairs = has_pairs.then(|| Pairs {
            required: Digraph::new(order, limits.precedes.iter().copied()),
            banned: Digraph::new(
                order,
                limits.incomparable.iter().flat_map(|&(a, b)| [(a, b), (b, a)]),
            ),
        });
        let near = |node| {
            arcs.instance
                .weight_between(node, arcs.nearest(node).iter().find(|pick| pick.0 < arcs.top)?.0)
        };
        let lengths = arcs.nodes().take_while(|_| limits.reach.is_some()).filter_map(near);
        let mean = (lengths.map(i64::unsigned_abs).sum::<u64>() / order as u64).max(1);
        let shift = mean.ilog2().saturating_sub(10);
        (has_pairs || limits.depth.is_some() || limits.reach.is_some()).then(|| Self {
            reach: limits.reach.as_deref(),
            shift,
            typical_length: (mean >> shift) as f64,
            depths: limits.depth.as_deref(),
            pairs,
            top: arcs.top,
            places: vec![Place::default(); order],
            log: Vec::new(),
            line: Vec::new(),
            is_in_line: vec![false; order],
            stack: Vec::new(),
            steps: 0,
        })
    }

    pub(super) fn depth(&self, node: Node) -> u32 {
        self.places[node].depth
    }

    pub(super) fn is_broken_at(&self, node: Node) -> bool {
        let Place { depth_excess, reach_excess, broken_pairs, .. } = self.places[node];
        depth_excess + reach_excess + broken_pairs > 0
    }

    /// Visits all below `start`, whose ancestors have not moved.
    pub(super) fn visit(
        &mut self,
        arcs: &Arcs<'_>,
        start: Node,
        fathers: &[Node],
        children: &Children,
        excess: &mut Excess,
    ) {
        let father = fathers[start];
        if father > self.top {
            return self.write(start, Place::default(), excess);
        }
        if self.pairs.is_some() {
            let ancestors =
                std::iter::successors(Some(father), |&node| fathers.get(node.index()).copied());
            self.line.extend(ancestors.take_while(|&node| node != self.top));
            self.line.iter().for_each(|&node| self.is_in_line[node] = true);
            self.steps += self.line.len();
        }
        self.stack.push((start, if father == self.top { 0 } else { self.depth(father) + 1 }));
        while let Some((node, depth)) = self.stack.pop() {
            let depth_excess =
                self.depths.map_or(0, |ranges| distance(ranges[node], depth.into(), 0));
            let broken_pairs = self.enter(node, depth);
            let (length, reach_excess) = self.reach.map_or((0, 0), |limits| {
                let above = self.places.get(fathers[node].index());
                let own = || arcs.weight(node, fathers[node]).unwrap_or(0);
                let length = above.map_or(0, |above| above.length + own());
                let past = length.saturating_sub(limits[node]).max(0) as u64;
                (length, distance(Range::new(..=0), past, self.shift))
            });
            self.write(
                node,
                Place { depth, depth_excess, length, reach_excess, broken_pairs },
                excess,
            );
            self.stack.extend(children.of(node).iter().map(|&child| (child, depth + 1)));
        }
        self.line.drain(..).for_each(|node| self.is_in_line[node] = false);
    }

    /// Makes the node the end of the line, and counts the pairs that its ancestors break.
    #[inline]
    fn enter(&mut self, node: Node, depth: u32) -> i64 {
        let Some(Pairs { required, banned }) = &self.pairs else { return 0 };
        self.line.drain(depth as usize..).for_each(|node| self.is_in_line[node] = false);
        let (required, banned) = (required.successors(node), banned.successors(node));
        let broken = required.iter().filter(|&&other| !self.is_in_line[other]).count()
            + banned.iter().filter(|&&other| self.is_in_line[other]).count();
        self.steps += (required.len() + banned.len()) / 4;
        self.line.push(node);
        self.is_in_line[node] = true;
        broken as i64
    }

    #[inline]
    fn write(&mut self, node: Node, place: Place, excess: &mut Excess) {
        let old = std::mem::replace(&mut self.places[node], place);
        excess.add(Family::Depth, place.depth_excess - old.depth_excess);
        excess.add(Family::Reach, place.reach_excess - old.reach_excess);
        excess.add(Family::Pairs, place.broken_pairs - old.broken_pairs);
        self.log.push((node, old));
    }

    /// Keeps or takes back the visits, and returns the steps that they took.
    pub(super) fn settle(&mut self, keep: bool) -> usize {
        if !keep {
            self.log.iter().rev().for_each(|&(node, place)| self.places[node] = place);
        }
        let steps = 2 * self.log.len() + std::mem::take(&mut self.steps);
        self.log.clear();
        steps
    }
}
