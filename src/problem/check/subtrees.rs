//! The measures of a node that depend on what lies below it or above it.

use crate::graph::Node;
use crate::problem::{Cost, Instance, Rule};

pub(super) struct Subtrees {
    pub(super) children: Vec<u64>,
    pub(super) depth: Vec<u64>,
    /// In millionths: the costs of the arcs up to the root; empty if no rule needs them.
    pub(super) length: Vec<i128>,
    pub(super) load: Vec<u64>,
    /// A node and its descendants take the preorder numbers `first..first + size`.
    first: Vec<usize>,
    size: Vec<usize>,
}

impl Subtrees {
    /// `downward` has every node after its father.
    pub(super) fn new(
        instance: &Instance,
        fathers: &[Option<Node>],
        costs: &[Cost],
        downward: &[Node],
    ) -> Self {
        let (order, above) = (instance.order(), |node| super::above(fathers, node));
        let (mut load, mut size) = (instance.demands.clone(), vec![1; order]);
        let mut children = vec![0; order];
        for &node in downward.iter().rev() {
            if let Some(father) = above(node) {
                children[father] += 1;
                load[father] += load[node];
                size[father] += size[node];
            }
        }

        let (mut depth, mut first, mut free) = (vec![0; order], vec![0; order], vec![0; order]);
        let mut free_for_roots = 0;
        let needs_lengths = instance.rules.iter().any(|rule| matches!(rule, Rule::Reach(..)));
        let mut length = vec![0; if needs_lengths { order } else { 0 }];
        for &node in downward {
            let slot = above(node).map_or(&mut free_for_roots, |father| &mut free[father]);
            first[node] = *slot;
            *slot += size[node];
            free[node] = first[node] + 1;
            depth[node] = above(node).map_or(0, |father| depth[father] + 1);
            if let Some(father) = above(node).filter(|_| needs_lengths) {
                length[node] =
                    length[father] + costs.get(node.index()).map_or(0, |cost| cost.millionths());
            }
        }
        Self { children, depth, length, load, first, size }
    }

    pub(super) fn is_proper_ancestor(&self, above: Node, below: Node) -> bool {
        (self.first[above] + 1..self.first[above] + self.size[above]).contains(&self.first[below])
    }
}
