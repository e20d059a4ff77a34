//! The children of each node of a changing forest.

use crate::graph::{Node, Predecessors};

pub(super) struct Children {
    lists: Vec<Vec<Node>>,
    /// Each node's place in its father's list.
    places: Vec<u32>,
}

impl Children {
    /// Every node below `order` is a child of `father`, the last node.
    pub(super) fn new(order: usize, father: Node) -> Self {
        let mut lists = vec![Vec::new(); father.index()];
        lists.push((0..order).map(Node::new).collect());
        Self { lists, places: (0..order as u32).collect() }
    }

    #[inline]
    pub(super) fn of(&self, father: Node) -> &[Node] {
        &self.lists[father]
    }

    /// Moves each of these nodes from its father in `from` to that in `to`.
    pub(super) fn transfer(&mut self, nodes: &[Node], from: &[Node], to: &[Node]) {
        for &node in nodes {
            let (siblings, place) = (&mut self.lists[from[node]], self.places[node]);
            siblings.swap_remove(place as usize);
            if let Some(&moved) = siblings.get(place as usize) {
                self.places[moved] = place;
            }
            self.places[node] = self.lists[to[node]].len() as u32;
            self.lists[to[node]].push(node);
        }
    }
}

/// The nodes below `top`, the first number that is not a node, each after its father.
pub(super) fn top_down(fathers: &[Node], top: Node) -> Vec<Node> {
    let mut children = Predecessors::default();
    let father = |node: Node| fathers.get(node.index()).copied().filter(|&father| father <= top);
    children.compute(fathers.len() + 1, father);
    let mut nodes = children.of(top).to_vec();
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        nodes.extend(children.of(node));
        next += 1;
    }
    nodes
}
