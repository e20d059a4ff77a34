//! The undirected view: one Boolean for each pair of neighbours, true when one picks the other.
//!
//! Search can then decide an edge once for both directions. The edges taken are kept in trailed
//! components, merged small into large, and an edge inside a component goes.

mod degrees;

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Assignment, ForestVars};
use crate::engine::{
    Change, Conflict, Context, Events, IntVar, Model, Priority, Propagator, Reason, State,
    Subscriptions, Trailed,
};
use crate::graph::Node;
use crate::index::index_type;
use crate::stop::{Metered, spend};

index_type! {
    /// A pair of neighbours.
    pub(crate) struct EdgeId
}

/// The edges of a forest's digraph.
#[derive(Debug)]
pub(crate) struct Edges {
    pub(crate) vars: Vec<IntVar>,
    pub(crate) ends: Vec<[Node; 2]>,
    /// Each node's neighbours in increasing order, with the edge to each.
    incident: Vec<Vec<(Node, EdgeId)>>,
}

impl Model {
    /// The edges of a forest. Where it has child counts by now, degrees are filtered on the edges too.
    pub(crate) fn edges(&mut self, forest: &Rc<ForestVars>) -> Rc<Edges> {
        Rc::clone(forest.edges.get_or_init(|| Edges::post(self, forest)))
    }
}

impl Edges {
    fn post(model: &mut Model, forest: &Rc<ForestVars>) -> Rc<Self> {
        let edges = Rc::new(Self::new(model, forest));
        let components = forest.graph.nodes().map(|node| RingEntry {
            leader: model.trailed(node.index()),
            next: model.trailed(node.index()),
            size: model.trailed(1),
        });
        let components = components.collect();
        model.post(Channel { forest: Rc::clone(forest), edges: Rc::clone(&edges), components });
        if let Some(limits) = forest.children.get() {
            degrees::post(model, forest, &edges, limits);
        }
        model.restrict(|state| {
            forest.graph.nodes().try_for_each(|n| edges.take_pick(forest, state, n))
        });
        edges
    }

    fn new(model: &mut Model, forest: &ForestVars) -> Self {
        let mut ends = Vec::new();
        let mut incident = vec![Vec::new(); forest.order()];
        for node in forest.graph.metered_nodes(8) {
            let neighbours =
                forest.graph.successors(node).iter().chain(forest.predecessors.of(node));
            let mut later: Vec<Node> = neighbours.copied().filter(|&other| other > node).collect();
            later.sort();
            later.dedup();
            for other in later {
                let edge = EdgeId::new(ends.len());
                incident[node].push((other, edge));
                incident[other].push((node, edge));
                ends.push([node, other]);
            }
        }
        Self { vars: ends.iter().map(|_| model.bool_var()).collect(), ends, incident }
    }

    #[inline]
    pub(crate) fn taken(&self, edge: EdgeId) -> Assignment {
        Assignment { var: self.vars[edge], value: 1 }
    }

    /// A node's neighbours, each with the statement that the edge to it is taken.
    #[inline]
    pub(crate) fn around(&self, node: Node) -> impl Iterator<Item = (Node, Assignment)> + Clone {
        self.incident[node].iter().map(|&(other, edge)| (other, self.taken(edge)))
    }

    pub(super) fn degree(&self, node: Node) -> usize {
        self.incident[node].len()
    }

    #[inline]
    pub(crate) fn between(&self, one: Node, other: Node) -> Option<Assignment> {
        let incident = &self.incident[one];
        let position = incident.binary_search_by_key(&other, |&(neighbour, _)| neighbour).ok()?;
        Some(self.taken(incident[position].1))
    }

    fn take_pick(
        &self,
        forest: &ForestVars,
        state: &mut State,
        node: Node,
    ) -> Result<(), Conflict> {
        let edge = forest.fixed_father(state, node).and_then(|father| self.between(node, father));
        edge.map_or(Ok(()), |edge| edge.impose(state))
    }
}

/// A node's place in its component, whose members form a ring.
#[derive(Clone, Copy)]
struct RingEntry {
    leader: Trailed<usize>,
    next: Trailed<usize>,
    size: Trailed<usize>,
}

struct Channel {
    forest: Rc<ForestVars>,
    edges: Rc<Edges>,
    components: Vec<RingEntry>,
}

impl Propagator for Channel {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.track_all(&self.forest.fathers, Events::REMOVAL);
        subscriptions.track_all(&self.edges.vars, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let mut lost = Vec::new();
        for change in context.changes().iter().metered(4) {
            if self.edges.vars.get(change.tag()) == Some(&change.var()) {
                self.follow_edge(context, EdgeId::new(change.tag()))?;
            } else {
                self.follow_father(context, change, &mut lost)?;
            }
        }
        Ok(())
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let suspects = match reason.subject_among(&self.edges.vars) {
            Some(edge) => self.edges.ends[edge].to_vec(),
            None => self.forest.suspects(reason, &[]),
        };
        let mut disagrees = |node, (other, edge): (Node, Assignment)| {
            let [up, down] = [self.forest.arc(node, other), self.forest.arc(other, node)];
            reason.cite_if_true([up.atom(), edge.denial()])
                || reason.cite_if_true([edge.atom(), up.denial(), down.denial()])
        };
        suspects.iter().any(|&node| self.edges.around(node).metered(4).any(|e| disagrees(node, e)))
            || self.cite_cycle(reason, &suspects)
    }
}

impl Channel {
    fn follow_father(
        &self,
        state: &mut State,
        change: &Change,
        lost: &mut Vec<Node>,
    ) -> Result<(), Conflict> {
        let node = Node::new(change.tag());
        lost.extend(state.removed_values(change).filter_map(|value| self.forest.node(value)));
        for head in lost.drain(..).metered(4) {
            let Some(edge) = self.edges.between(node, head) else { continue };
            let reverse = self.forest.arc(head, node);
            if !reverse.is_possible(state) {
                edge.forbid(state)?;
            } else if edge.is_certain(state) {
                reverse.impose(state)?;
            }
        }
        self.edges.take_pick(&self.forest, state, node)
    }

    fn follow_edge(&self, state: &mut State, edge: EdgeId) -> Result<(), Conflict> {
        let [one, other] = self.edges.ends[edge];
        let arcs = [self.forest.arc(one, other), self.forest.arc(other, one)];
        if !self.edges.taken(edge).is_certain(state) {
            return arcs.iter().try_for_each(|arc| arc.forbid(state));
        }
        for (arc, reverse) in [(arcs[0], arcs[1]), (arcs[1], arcs[0])] {
            if !reverse.is_possible(state) {
                arc.impose(state)?;
            }
        }
        self.merge(state, one, other)
    }

    fn merge(&self, state: &mut State, one: Node, other: Node) -> Result<(), Conflict> {
        let members = &self.components;
        let mut leaders = [one, other].map(|node| members[node].leader.get(state));
        leaders.sort_by_key(|&leader| members[leader].size.get(state));
        let [small, large] = leaders;
        if small == large {
            return Err(Conflict);
        }
        let mut node = small;
        loop {
            spend(2 + self.edges.incident[node].len());
            for (neighbour, edge) in self.edges.around(Node::new(node)) {
                if !state.is_fixed(edge.var) && members[neighbour].leader.get(state) == large {
                    edge.forbid(state)?;
                }
            }
            members[node].leader.set(state, large);
            node = members[node].next.get(state);
            if node == small {
                break;
            }
        }
        let (small, large) = (members[small], members[large]);
        let (after_small, after_large) = (small.next.get(state), large.next.get(state));
        small.next.set(state, after_large);
        large.next.set(state, after_small);
        large.size.set(state, large.size.get(state) + small.size.get(state));
        Ok(())
    }

    /// Searches the edges taken, breadth first from these nodes, for one that closes a cycle.
    fn cite_cycle(&self, reason: &mut Reason<'_>, starts: &[Node]) -> bool {
        let mut ways_back: FxHashMap<Node, (usize, Option<(Node, Assignment)>)> =
            FxHashMap::default();
        for &start in starts {
            let mut queue = VecDeque::from_iter((!ways_back.contains_key(&start)).then_some(start));
            ways_back.entry(start).or_default();
            while let Some(node) = queue.pop_front() {
                let (depth, back) = ways_back[&node];
                for (other, edge) in self.edges.around(node).metered(2) {
                    if back == Some((other, edge)) || !reason.holds(edge.atom()) {
                        continue;
                    }
                    if let Entry::Vacant(entry) = ways_back.entry(other) {
                        entry.insert((depth + 1, Some((node, edge))));
                        queue.push_back(other);
                        continue;
                    }
                    let (mut ends, mut link) = ([node, other], Some(edge));
                    while let Some(edge) = link {
                        reason.cite(edge.atom());
                        ends.sort_by_key(|end| ways_back[end].0);
                        let step = ways_back[&ends[1]].1.filter(|_| ends[0] != ends[1]);
                        (ends[1], link) =
                            (step.map_or(ends[1], |step| step.0), step.map(|step| step.1));
                    }
                    return true;
                }
            }
        }
        false
    }
}
