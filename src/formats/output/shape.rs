//! A forest from the top down.

use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance};

pub(super) struct Shape<'a> {
    pub(super) instance: &'a Instance,
    pub(super) fathers: &'a [Option<Node>],
    /// The nodes of the forest, tree by tree, each before its children.
    pub(super) preorder: Vec<Node>,
    pub(super) depth: Vec<u32>,
    pub(super) roots: Vec<Node>,
    /// Each node's tree, as a position in `roots`.
    pub(super) tree: Vec<usize>,
    pub(super) next_sibling: Vec<Option<Node>>,
}

impl<'a> Shape<'a> {
    pub(super) fn new(instance: &'a Instance, forest: &'a Forest) -> Self {
        let (order, fathers) = (instance.order(), forest.fathers());
        let (mut first_child, mut next_sibling) = (vec![None; order], vec![None; order]);
        for node in instance.graph().nodes().rev() {
            if let Some(father) = fathers[node].filter(|&father| father != node) {
                next_sibling[node] = first_child[father].replace(node);
            }
        }
        let roots: Vec<_> = instance.graph().nodes().filter(|&n| fathers[n] == Some(n)).collect();
        let (mut depth, mut tree) = (vec![0; order], vec![0; order]);
        let mut preorder = Vec::with_capacity(order);
        let mut pending = Vec::new();
        for (index, &root) in roots.iter().enumerate() {
            pending.push((root, 0));
            while let Some((node, level)) = pending.pop() {
                (depth[node], tree[node]) = (level, index);
                preorder.push(node);
                pending.extend(next_sibling[node].map(|sibling| (sibling, level)));
                pending.extend(first_child[node].map(|child| (child, level + 1)));
            }
        }
        Self { instance, fathers, preorder, depth, roots, tree, next_sibling }
    }

    /// The nodes of each tree, its root first.
    pub(super) fn trees(&self) -> impl Iterator<Item = &[Node]> {
        self.preorder.chunk_by(|_, &next| self.depth[next] > 0)
    }

    /// The father of a node that is in the forest and is not a root.
    pub(super) fn above(&self, node: Node) -> Option<Node> {
        self.fathers[node].filter(|&father| father != node)
    }

    pub(super) fn left_out(&self) -> impl Iterator<Item = Node> {
        self.instance.graph().nodes().filter(|&node| self.fathers[node].is_none())
    }

    /// What a node pays for its pick.
    pub(super) fn cost(&self, node: Node) -> Cost {
        self.fathers[node].and_then(|father| self.instance.cost(node, father)).unwrap_or_default()
    }

    pub(super) fn has_costs(&self) -> bool {
        self.preorder.iter().any(|&node| self.cost(node) != Cost::default())
    }
}
