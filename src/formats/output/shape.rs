//! A forest from the top down.

use crate::graph::Node;
use crate::problem::{Cost, Decimal, Forest, Instance, Rule};

#[derive(Clone, Copy)]
pub(in crate::formats) struct Cable {
    pub(in crate::formats) capacity: Decimal,
    pub(super) price: Decimal,
}

pub(in crate::formats) struct Shape<'a> {
    pub(super) instance: &'a Instance,
    pub(in crate::formats) fathers: &'a [Option<Node>],
    /// The nodes of the forest, tree by tree, each before its children.
    pub(super) preorder: Vec<Node>,
    pub(in crate::formats) depth: Vec<u32>,
    pub(super) roots: Vec<Node>,
    /// Each node's tree, as a position in `roots`.
    pub(super) tree: Vec<usize>,
    pub(super) next_sibling: Vec<Option<Node>>,
    /// In the units of the demands.
    loads: Vec<u64>,
    /// The kinds that some load would take, by increasing capacity and price.
    pub(super) cables: Vec<Cable>,
}

impl<'a> Shape<'a> {
    pub(in crate::formats) fn new(instance: &'a Instance, forest: &'a Forest) -> Self {
        let (order, fathers) = (instance.order(), forest.fathers());
        let (mut first_child, mut next_sibling) = (vec![None; order], vec![None; order]);
        for node in instance.nodes().rev() {
            if let Some(father) = fathers[node].filter(|&father| father != node) {
                next_sibling[node] = first_child[father].replace(node);
            }
        }
        let roots: Vec<_> = instance.nodes().filter(|&n| fathers[n] == Some(n)).collect();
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
        let mut loads = instance.demands.clone();
        for &node in preorder.iter().rev().filter(|&&node| depth[node] > 0) {
            fathers[node].into_iter().for_each(|father| loads[father] += loads[node]);
        }
        let cables = instance.cables().map(|(capacity, price)| Cable { capacity, price }).collect();
        Self { instance, fathers, preorder, depth, roots, tree, next_sibling, loads, cables }
    }

    pub(in crate::formats) fn load(&self, node: Node) -> Decimal {
        self.instance.load_of_units(self.loads[node])
    }

    pub(in crate::formats) fn root(&self, node: Node) -> Option<Node> {
        self.fathers[node].map(|_| self.roots[self.tree[node]])
    }

    /// Where each node is drawn. On the globe, a degree of longitude is as short as it is midway.
    pub(super) fn places(&self) -> impl Fn(Node) -> Option<(f64, f64)> + Copy {
        let instance = self.instance;
        let latitudes = instance.positions.iter().flatten().map(|position| position.1);
        let (south, north) = latitudes.fold((90_f64, -90_f64), |(s, n), y| (s.min(y), n.max(y)));
        let is_on_globe = instance.provenance.is_on_globe;
        let squeeze =
            if is_on_globe { libm::cos(south.midpoint(north).to_radians()).max(0.05) } else { 1.0 };
        move |node| instance.position(node).map(|(x, y)| (x * squeeze, y))
    }

    /// The position in `cables` of the kind that a node's pick of another takes.
    pub(super) fn kind(&self, node: Node) -> Option<usize> {
        self.above(node)?;
        self.cables.iter().position(|cable| cable.capacity >= self.load(node))
    }

    pub(in crate::formats) fn cable(&self, node: Node) -> Option<Cable> {
        self.kind(node).map(|kind| self.cables[kind])
    }

    /// Whether a rule speaks of loads.
    pub(super) fn has_loads(&self) -> bool {
        use Rule::{Cable, Capacity, DecimalCapacity, DecimalLoad, Load};
        let is_of_loads = |rule: &Rule| {
            matches!(
                rule,
                Load(..) | DecimalLoad(..) | Capacity(..) | DecimalCapacity(..) | Cable { .. }
            )
        };
        self.instance.rules().iter().any(is_of_loads)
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
        self.instance.nodes().filter(|&node| self.fathers[node].is_none())
    }

    /// What a node pays for its pick, at its cable's price, or for staying out.
    pub(in crate::formats) fn cost(&self, node: Node) -> Cost {
        let Some(father) = self.fathers[node] else { return self.instance.prize(node) };
        let cost = self.instance.cost(node, father).unwrap_or_default();
        self.cable(node).map_or(cost, |cable| cost.times(cable.price))
    }

    pub(super) fn has_costs(&self) -> bool {
        self.preorder.iter().any(|&node| self.cost(node) != Cost::default())
    }
}
