//! Reasons for what `tree` prunes, bounds and refutes, for a host that learns from its failures.
//!
//! A claim is explained by assuming its opposite and showing why no forest is left. By the
//! feasibility condition of Beldiceanu, Flener and Lorca (CPAIOR 2005), there are three ways:
//!
//! | no forest, because | the missing arcs |
//! |---|---|
//! | a set of nodes reaches no potential root | those out of the set, and its loops |
//! | there are too few potential roots | enough of the missing loops |
//! | more sets than trees have no way out | those out of the sets |
//!
//! An arc that would close a circuit costs the arcs out of the nodes that its head reaches, and a
//! search from the missing ones to a loop. Any other claim costs O(nodes + arcs).

mod closed_sets;
mod hypothesis;

use self::closed_sets::{ClosedSets, Loops};
use self::hypothesis::Hypothesis;
use super::{Pruning, TreeCount};
use crate::graph::{Components, Digraph, Node};

/// Something that [`Plugin::filter`](super::Plugin::filter) may conclude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// Every forest obeys this pruning.
    Pruning(Pruning),
    /// Every forest has at least so many trees.
    AtLeast(usize),
    /// Every forest has at most so many trees.
    AtMost(usize),
    /// There is no forest.
    Infeasible,
}

/// Why a claim holds: it does for all forests of the digraph that meet both conditions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The forest has none of these arcs, given as tail and head. None is live, and those of one
    /// tail stand together: if that node was fixed, a host may name its father in their place.
    pub missing: Vec<(Node, Node)>,
    /// The forest has at least so many trees, if that matters.
    pub min_trees: Option<usize>,
    /// The forest has at most so many trees, if that matters.
    pub max_trees: Option<usize>,
}

/// Explains the conclusions of any [`Plugin`](super::Plugin), at once or long after.
///
/// It keeps no live arcs of its own, so a search that asks for no reason pays nothing.
///
/// ```
/// use treesolve::tree::{Claim, Explainer, Pruning, TreeCount};
/// use treesolve::{Digraph, Node};
///
/// let [a, b, c] = [0, 1, 2].map(Node::new);
/// let mut explainer = Explainer::new(Digraph::new(3, [(a, a), (b, a), (b, c), (c, a), (c, b)]));
/// let (claim, trees) = (Claim::Pruning(Pruning::Remove(c, b)), TreeCount { min: 1, max: 3 });
/// let reason = explainer.explain(claim, trees, |tail, head| (tail, head) != (b, a));
/// assert_eq!(reason.unwrap().missing, [(b, a)]);
/// assert_eq!(explainer.explain(claim, trees, |_, _| true), None);
/// ```
#[derive(Clone, Debug)]
pub struct Explainer {
    graph: Digraph,
    loops: Vec<Node>,
    components: Components,
    sets: ClosedSets,
    reason: Reason,
}

impl Explainer {
    /// An explainer on the digraph that the plug-in was made with.
    pub fn new(graph: Digraph) -> Self {
        let loops = graph.nodes().filter(|&node| graph.find_arc(node, node).is_some()).collect();
        let sets = ClosedSets::new(graph.order());
        Self { graph, loops, components: Components::default(), sets, reason: Reason::default() }
    }

    /// Why the claim follows from these bounds on the number of trees and these live arcs. `None`
    /// if it does not follow, or names a node outside the digraph.
    ///
    /// `trees` and `is_live` describe the domains at any moment from the call of `filter` that made
    /// the claim until just before the host applied it. `is_live` is asked only about arcs of the
    /// digraph, and must count as dead those that a fixed father hides.
    pub fn explain(
        &mut self,
        claim: Claim,
        trees: TreeCount,
        is_live: impl Fn(Node, Node) -> bool,
    ) -> Option<&Reason> {
        let (mut min, mut max) = (0, usize::MAX);
        let mut denied = None;
        self.reason.missing.clear();
        (self.reason.min_trees, self.reason.max_trees) = (None, None);
        match claim {
            Claim::Pruning(pruning @ (Pruning::Remove(tail, head) | Pruning::Fix(tail, head))) => {
                (tail.max(head).index() < self.graph.order()).then_some(())?;
                denied = Some(pruning);
            }
            Claim::AtLeast(0) | Claim::AtMost(usize::MAX) => return Some(&self.reason),
            Claim::AtLeast(count) => max = count - 1,
            Claim::AtMost(count) => min = count + 1,
            Claim::Infeasible => {}
        }
        let all = TreeCount { min: min.max(trees.min), max: max.min(trees.max) };
        let needed = self.refute(denied, all, is_live)?;
        // What the opposite of the claim supplies is not asked of the host.
        self.reason.min_trees = (needed.min > min).then_some(needed.min);
        self.reason.max_trees = (needed.max < max).then_some(needed.max);
        Some(&self.reason)
    }

    /// Lists the missing arcs that leave no forest, and returns the bounds that the proof needs.
    fn refute(
        &mut self,
        denied: Option<Pruning>,
        trees: TreeCount,
        is_live: impl Fn(Node, Node) -> bool,
    ) -> Option<TreeCount> {
        const ANY: TreeCount = TreeCount { min: 0, max: usize::MAX };
        let arcs = Hypothesis::new(&self.graph, denied, is_live);
        let (sets, missing) = (&mut self.sets, &mut self.reason.missing);
        sets.clear();
        if let Some(Pruning::Remove(tail, _)) = denied
            && sets.add_reach(&arcs, tail, Loops::Escape)
        {
            sets.list_ways_out(&arcs, Loops::Escape, missing);
            return Some(ANY);
        }
        if trees.min > trees.max {
            return Some(trees);
        }
        if let Some(min) = too_few_roots(&arcs, &self.loops, trees.min, missing) {
            return Some(TreeCount { min, ..ANY });
        }

        self.components.compute(self.graph.order(), |tail| arcs.live_heads(tail));
        let mut sinks = sinks(&self.graph, &self.components, &arcs);
        sinks.sort_by_key(|sink| (sink.has_root, sink.missing_arcs));
        let (loops, count, needed) = if sinks.first().is_some_and(|sink| !sink.has_root) {
            (Loops::Escape, 1, ANY)
        } else if sinks.len() > trees.max {
            (Loops::Stay, trees.max + 1, TreeCount { max: trees.max, ..ANY })
        } else {
            return None;
        };
        sets.clear();
        for sink in &sinks[..count] {
            sets.add_reach(&arcs, sink.member, loops);
        }
        sets.list_ways_out(&arcs, loops, missing);
        Some(needed)
    }
}

/// If fewer than `min` loops are live, lists as few missing ones as show it, and returns the least
/// number of trees that the others cannot make.
fn too_few_roots(
    arcs: &Hypothesis<'_, impl Fn(Node, Node) -> bool>,
    loops: &[Node],
    min: usize,
    missing: &mut Vec<(Node, Node)>,
) -> Option<usize> {
    let possible = || loops.iter().copied().filter(|&node| arcs.is_possible(node, node));
    let spare = min.checked_sub(1)?;
    if possible().filter(|&node| arcs.is_live(node, node)).nth(spare).is_some() {
        return None;
    }
    let count = possible().count();
    let dead = possible().filter(|&node| !arcs.is_live(node, node));
    missing.extend(dead.take(count.saturating_sub(spare)).map(|node| (node, node)));
    Some(min.min(count + 1))
}

/// A sink component of the live arcs.
struct Sink {
    member: Node,
    has_root: bool,
    /// The arcs from it to other components.
    missing_arcs: usize,
}

fn sinks(
    graph: &Digraph,
    components: &Components,
    arcs: &Hypothesis<'_, impl Fn(Node, Node) -> bool>,
) -> Vec<Sink> {
    let mut members: Vec<Node> = graph.nodes().filter(|&n| components.is_in_sink(n)).collect();
    members.sort_by_key(|&node| components.of(node));
    let together = |a: Node, b: Node| components.of(a) == components.of(b);
    let leaving = |&tail: &Node| arcs.heads(tail).filter(|&head| !together(tail, head)).count();
    let is_root = |&node: &Node| graph.find_arc(node, node).is_some() && arcs.is_live(node, node);
    let sink = |nodes: &[Node]| Sink {
        member: nodes[0],
        has_root: nodes.iter().any(is_root),
        missing_arcs: nodes.iter().map(leaving).sum(),
    };
    members.chunk_by(|&a, &b| together(a, b)).map(sink).collect()
}
