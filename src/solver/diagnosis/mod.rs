//! Why an instance has no solution.

mod conflict;
mod reason;

pub use conflict::ConflictingRules;
pub use reason::{Cause, Reason};

use super::limits::Limits;
use crate::graph::{Components, Digraph, DominatorTree, Node};
use crate::problem::{Instance, Range};

impl Instance {
    /// A reason why there is no solution, if one follows from the arcs and the allowed numbers of
    /// trees. It takes no search. For side constraints, see [`conflict`](Self::conflict).
    ///
    /// ```
    /// use treesolve::problem::InstanceBuilder;
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let (hub, site) = (builder.node("hub"), builder.node("site"));
    /// builder.root(hub, 0).arc(hub, site, 0);
    /// let instance = builder.build()?;
    /// assert_eq!(instance.diagnose().unwrap().to_string(), "1 node reaches no root: site");
    /// assert!(instance.would_work_reversed());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn diagnose(&self) -> Option<Reason<'_>> {
        Some(Reason {
            instance: self,
            cause: self.cause_in(self.skeleton().as_ref().unwrap_or(&self.graph))?,
        })
    }

    /// Whether [`diagnose`](Self::diagnose) finds a reason, and would find none with every arc
    /// turned round.
    pub fn would_work_reversed(&self) -> bool {
        let skeleton = self.skeleton();
        let graph = skeleton.as_ref().unwrap_or(&self.graph);
        let reversed = || Digraph::new(self.order(), graph.arcs().map(|(tail, head)| (head, tail)));
        self.cause_in(graph).is_some() && self.cause_in(&reversed()).is_none()
    }

    fn cause_in(&self, graph: &Digraph) -> Option<Cause> {
        let limits = Limits::of(self);
        let mut is_required: Vec<bool> = self.optional.iter().map(|&optional| !optional).collect();
        limits.named_nodes().for_each(|node| is_required[node] = true);
        let roots: Vec<Node> = graph.nodes().filter(|&n| graph.find_arc(n, n).is_some()).collect();
        if roots.is_empty() && is_required.contains(&true) {
            return Some(Cause::NoRoot);
        }
        let mut dominators = DominatorTree::default();
        dominators.compute(graph.order(), |node| graph.successors(node).iter().copied());
        let reaches_root = |node| dominators.dominates(node, node);
        let nodes: Vec<Node> =
            graph.nodes().filter(|&n| is_required[n] && !reaches_root(n)).collect();
        if !nodes.is_empty() {
            return Some(Cause::Stranded { nodes });
        }
        let sinks = needed_sinks(graph, reaches_root, &is_required);
        let fewest = sinks.len().max(is_required.contains(&true).into());
        count_cause(limits.trees, fewest, sinks, roots)
    }
}

fn count_cause(
    allowed: Vec<Range>,
    fewest: usize,
    sinks: Vec<Vec<Node>>,
    roots: Vec<Node>,
) -> Option<Cause> {
    let possible = Range::new(fewest as u64..=roots.len() as u64);
    if allowed.iter().any(|range| range.min <= possible.max && possible.min <= range.max) {
        return None;
    }
    Some(match (allowed.first(), allowed.last()) {
        (_, Some(last)) if last.max < sinks.len() as u64 => {
            Cause::TooManySinks { sinks, most: last.max }
        }
        (Some(first), _) if first.min > possible.max => {
            Cause::TooFewRoots { roots, least: first.min }
        }
        _ => Cause::NoAllowedCount { possible, allowed },
    })
}

/// Among the nodes that reach a root, the sink components that are the only one within reach of some
/// required node. No two can share a tree. With no optional node, these are all the sink components.
fn needed_sinks(
    graph: &Digraph,
    reaches_root: impl Fn(Node) -> bool,
    is_required: &[bool],
) -> Vec<Vec<Node>> {
    let successors =
        |node| graph.successors(node).iter().copied().filter(|&head| reaches_root(head));
    let mut components = Components::default();
    components.compute(graph.order(), successors);
    let mut sinks_first: Vec<Node> = graph.nodes().filter(|&node| reaches_root(node)).collect();
    sinks_first.sort_by_key(|&node| components.of(node));
    let groups = sinks_first.chunk_by(|&a, &b| components.of(a) == components.of(b));
    let mut only_sink = vec![None; graph.order()];
    let mut is_needed = vec![false; graph.order()];
    for group in groups.clone() {
        let own = components.of(group[0]);
        let heads = group.iter().flat_map(|&node| successors(node)).map(|head| components.of(head));
        let ahead = heads.filter(|&other| other != own).map(|other| only_sink[other]);
        only_sink[own] =
            ahead.reduce(|one, other| one.filter(|_| one == other)).unwrap_or(Some(own));
        if let Some(sink) = only_sink[own] {
            is_needed[sink] |= group.iter().any(|&node| is_required[node]);
        }
    }
    let needed = groups.filter(|group| is_needed[components.of(group[0])]);
    let mut sinks: Vec<Vec<Node>> = needed.map(<[Node]>::to_vec).collect();
    sinks.sort_unstable();
    sinks
}
