//! An undirected graph that shrinks, and remembers what each of its nodes and edges stands for.
//!
//! A tree scores a constant, plus its edges' costs, less its nodes' prizes. It holds every terminal.

use rustc_hash::FxHashMap;

use crate::graph::Node;
use crate::index::index_type;
use crate::stop::{Metered, spend};

index_type! {
    /// An edge of a [`Network`].
    pub(super) struct EdgeId
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) ends: [Node; 2],
    /// Never negative.
    pub(super) cost: i64,
    /// Where it stands in the lists of its ends, until it is removed.
    places: Option<[u32; 2]>,
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) to: Node,
    pub(super) edge: EdgeId,
    pub(super) cost: i64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Node(Node),
    Edge(EdgeId),
}

/// Nodes of a network, and edges that join them.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<EdgeId>,
}

impl Tree {
    pub(super) fn parts(&self) -> impl Iterator<Item = Part> {
        self.nodes.iter().copied().map(Part::Node).chain(self.edges.iter().copied().map(Part::Edge))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Network {
    pub(super) constant: i64,
    /// 0 for a terminal.
    prizes: Vec<i64>,
    is_terminal: Vec<bool>,
    terminal_count: usize,
    is_left: Vec<bool>,
    steps: Vec<Vec<Step>>,
    edges: Vec<Edge>,
    edge_count: usize,
    between: FxHashMap<[Node; 2], EdgeId>,
    /// What a tree with a node, or with an edge, also has. Those parts are gone.
    with_node: FxHashMap<Node, Vec<Part>>,
    with_edge: FxHashMap<EdgeId, [Part; 3]>,
}

impl Network {
    pub(super) fn new(prizes: Vec<i64>) -> Self {
        let order = prizes.len();
        let (is_terminal, is_left) = (vec![false; order], vec![true; order]);
        Self { prizes, is_terminal, is_left, steps: vec![Vec::new(); order], ..Self::default() }
    }

    /// Those that are gone included.
    pub(super) fn order(&self) -> usize {
        self.prizes.len()
    }

    /// Every node that there has been, for a loop that removes some.
    pub(super) fn all_nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.order()).metered(1).map(Node::new)
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> {
        self.all_nodes().filter(|&node| self.is_left[node])
    }

    pub(super) fn terminals(&self) -> impl Iterator<Item = Node> {
        self.nodes().filter(|&node| self.is_terminal[node])
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (EdgeId, Edge)> {
        let once = |node| self.steps(node).iter().filter(move |step| step.to > node);
        self.nodes().flat_map(once).map(|step| (step.edge, self.edges[step.edge]))
    }

    pub(super) fn edge_between(&self, one: Node, other: Node) -> Option<EdgeId> {
        self.between.get(&[one.min(other), one.max(other)]).copied()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// Those that are gone included.
    pub(super) fn edges_so_far(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    pub(super) fn has_node(&self, node: Node) -> bool {
        self.is_left[node]
    }

    pub(super) fn has_edge(&self, edge: EdgeId) -> bool {
        self.edges[edge].places.is_some()
    }

    #[inline]
    pub(super) fn steps(&self, node: Node) -> &[Step] {
        spend(2 + self.steps[node].len());
        &self.steps[node]
    }

    pub(super) fn degree(&self, node: Node) -> usize {
        self.steps[node].len()
    }

    #[inline]
    pub(super) fn is_terminal(&self, node: Node) -> bool {
        self.is_terminal[node]
    }

    #[inline]
    pub(super) fn prize(&self, node: Node) -> i64 {
        self.prizes[node]
    }

    /// The prize, where that of a terminal passes any cost.
    #[inline]
    pub(super) fn worth(&self, node: Node) -> i64 {
        if self.is_terminal[node] { i64::MAX } else { self.prizes[node] }
    }

    /// What it costs to pass through a node.
    #[inline]
    pub(super) fn toll(&self, node: Node) -> i64 {
        (-self.prizes[node]).max(0)
    }

    pub(super) fn score(&self, tree: &Tree) -> i64 {
        let costs: i64 = tree.edges.iter().map(|&edge| self.edges[edge].cost).sum();
        self.constant + costs - tree.nodes.iter().map(|&node| self.prizes[node]).sum::<i64>()
    }

    pub(super) fn make_terminal(&mut self, node: Node) {
        self.constant -= std::mem::take(&mut self.prizes[node]);
        self.terminal_count += usize::from(!std::mem::replace(&mut self.is_terminal[node], true));
    }

    /// A tree with the node also has these parts, which gain it so much.
    pub(super) fn attach(&mut self, node: Node, gain: i64, parts: impl IntoIterator<Item = Part>) {
        self.with_node.entry(node).or_default().extend(parts);
        if self.is_terminal[node] {
            self.constant -= gain;
        } else {
            self.prizes[node] += gain;
        }
    }

    /// Of two parallel edges the cheaper stays.
    pub(super) fn add_edge(&mut self, ends: [Node; 2], cost: i64) {
        self.edges.push(Edge { ends, cost, places: None });
        self.link(EdgeId::new(self.edges.len() - 1));
    }

    /// Adds an edge that stands for the way through a node.
    pub(super) fn add_bypass(&mut self, node: Node, [one, other]: [Step; 2]) {
        let parts = [Part::Node(node), Part::Edge(one.edge), Part::Edge(other.edge)];
        self.with_edge.insert(EdgeId::new(self.edges.len()), parts);
        self.add_edge([one.to, other.to], one.cost + other.cost - self.prizes[node]);
    }

    fn link(&mut self, edge: EdgeId) {
        spend(30);
        let Edge { ends: [one, other], cost, .. } = self.edges[edge];
        match self.edge_between(one, other) {
            Some(twin) if self.edges[twin].cost <= cost => return,
            Some(twin) => self.remove_edge(twin),
            None if one == other => return,
            None => {}
        }
        self.between.insert([one.min(other), one.max(other)], edge);
        self.edges[edge].places = Some([one, other].map(|end| self.steps[end].len() as u32));
        self.steps[one].push(Step { to: other, edge, cost });
        self.steps[other].push(Step { to: one, edge, cost });
        self.edge_count += 1;
    }

    pub(super) fn remove_edge(&mut self, edge: EdgeId) {
        spend(20);
        let Some(places) = self.edges[edge].places.take() else { return };
        let ends @ [one, other] = self.edges[edge].ends;
        self.between.remove(&[one.min(other), one.max(other)]);
        for (end, place) in ends.into_iter().zip(places) {
            self.steps[end].swap_remove(place as usize);
            if let Some(moved) = self.steps[end].get(place as usize)
                && let Edge { ends, places: Some(places), .. } = &mut self.edges[moved.edge]
            {
                places[usize::from(ends[1] == end)] = place;
            }
        }
        self.edge_count -= 1;
    }

    pub(super) fn keep_edges(&mut self, is_kept: &[bool]) {
        let others: Vec<_> = self.edges().filter(|(edge, _)| !is_kept[*edge]).collect();
        others.into_iter().for_each(|(edge, _)| self.remove_edge(edge));
    }

    pub(super) fn remove_node(&mut self, node: Node) {
        while let Some(step) = self.steps[node].last() {
            self.remove_edge(step.edge);
        }
        self.is_left[node] = false;
        self.terminal_count -= usize::from(std::mem::take(&mut self.is_terminal[node]));
    }

    /// Merges the ends of an edge, and returns the one that is left.
    pub(super) fn contract(&mut self, edge: EdgeId) -> Node {
        let Edge { mut ends, cost, .. } = self.edges[edge];
        ends.sort_by_key(|&end| self.degree(end));
        let [gone, kept] = ends;
        if self.is_terminal[gone] {
            self.make_terminal(kept);
        }
        self.attach(kept, self.prizes[gone] - cost, [Part::Node(gone), Part::Edge(edge)]);
        while let Some(&Step { to, edge, .. }) = self.steps[gone].last() {
            self.remove_edge(edge);
            self.edges[edge].ends = [kept, to];
            self.link(edge);
        }
        self.remove_node(gone);
        kept
    }

    /// For each node of the first network, whether a tree stands for it. Those nodes are connected,
    /// and their cheapest spanning tree scores no more.
    pub(super) fn expand(&self, tree: &Tree) -> Vec<bool> {
        let (mut has_node, mut has_edge) =
            (vec![false; self.order()], vec![false; self.edges.len()]);
        let mut pending: Vec<Part> = tree.parts().collect();
        while let Some(part) = pending.pop() {
            spend(10);
            match part {
                Part::Node(node) if !std::mem::replace(&mut has_node[node], true) => {
                    pending.extend(self.with_node.get(&node).into_iter().flatten());
                }
                Part::Edge(edge) if !std::mem::replace(&mut has_edge[edge], true) => {
                    pending.extend(self.with_edge.get(&edge).into_iter().flatten());
                }
                _ => {}
            }
        }
        has_node
    }
}
