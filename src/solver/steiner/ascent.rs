//! A dual ascent toward one root, and the reductions by its reduced costs (Polzin and Vahdati
//! Daneshmand; with prizes, Leitner, Ljubić, Luipersbeck and Sinnl).
//!
//! With no terminal, any node with a prize may be the root, at a price that no ascent can pay. A tree
//! pays it just once, so it comes off the bound.

use super::network::Network;
use crate::graph::Node;
use crate::graph::weighted::{DualAscent, Link, LinkId, Rows, distances, turned};
use crate::stop::Metered;

pub(super) struct Ascent {
    /// A tree scores this, plus the reduced costs of its arcs and of the prizes that it forgoes.
    base: i64,
    links: Vec<Link>,
    rows: Rows,
    penalties: Vec<Option<i64>>,
    /// By reduced costs.
    to_root: Vec<i64>,
}

impl Ascent {
    /// `tell` gets each set that is paid for, its terminal first. `None` if a terminal cannot reach the root.
    pub(super) fn new(
        network: &Network,
        root: Option<Node>,
        tell: impl FnMut(&[Node], i64),
    ) -> Option<Self> {
        let (order, exit) = (network.order(), Node::new(network.order()));
        let prizes: i64 = network.nodes().map(|node| network.prize(node).max(0)).sum();
        let root_price = if root.is_some() { 0 } else { prizes + 1 };
        let (mut links, mut penalties) = (Vec::new(), vec![Some(0); order]);
        for tail in network.nodes() {
            penalties[tail] = (!network.is_terminal(tail)).then(|| network.prize(tail).max(0));
            let link = |head, weight, edge| Link { tail, head, weight, id: LinkId::new(edge) };
            if root.map_or(network.prize(tail) > 0, |root| root == tail) {
                links.push(link(exit, root_price, 0));
            }
            if root != Some(tail) {
                links.extend(
                    network.steps(tail).iter().map(|step| {
                        link(step.to, step.cost + network.toll(tail), step.edge.index())
                    }),
                );
            }
        }
        let (mut rows, mut turned_rows) = (Rows::default(), Rows::default());
        rows.index(order, &links);
        let raised = DualAscent::default().run_and_tell(&mut links, &rows, &mut penalties, tell)?;
        let turned = turned(&links, order + 1);
        turned_rows.index(order + 1, &turned);
        let to_root = distances(&turned, &turned_rows, &[exit]);
        Some(Self {
            base: network.constant - prizes - root_price + raised as i64,
            links,
            rows,
            penalties,
            to_root,
        })
    }

    /// For the trees that have this node.
    pub(super) fn bound_with(&self, node: Node) -> i64 {
        self.base.saturating_add(self.to_root[node])
    }

    /// By edge: whether the terminals and the prizes reach it, and cross it, at no reduced cost.
    pub(super) fn support(&self, network: &Network) -> Vec<bool> {
        let from_leaf = self.distances_from_leaves(network);
        self.edges_where(network, |link| link.weight == 0 && from_leaf[link.tail] == 0)
    }

    /// By edge: whether one of its directions passes a test.
    fn edges_where(&self, network: &Network, test: impl Fn(&Link) -> bool) -> Vec<bool> {
        let mut passes = vec![false; network.edges_so_far()];
        for link in self.links.iter().metered(3).filter(|link| link.head.index() < network.order())
        {
            passes[link.id] |= test(link);
        }
        passes
    }

    fn distances_from_leaves(&self, network: &Network) -> Vec<i64> {
        let leaves: Vec<Node> = network.nodes().filter(|&node| network.worth(node) > 0).collect();
        distances(&self.links, &self.rows, &leaves)
    }

    /// Removes what no tree below a score can have, unless it has a leaf that it could do without.
    /// `root` has the least bound.
    pub(super) fn reduce(&self, network: &mut Network, root: Node, to_beat: i64) {
        let from_leaf = self.distances_from_leaves(network);
        let is_cheap = |link: &Link| {
            self.bound_with(link.head)
                .saturating_add(link.weight)
                .saturating_add(from_leaf[link.tail])
                < to_beat
        };
        network.keep_edges(&self.edges_where(network, is_cheap));
        for node in network.all_nodes() {
            let is_missed = |penalty: i64| {
                penalty > 0 && self.bound_with(root).saturating_add(penalty) >= to_beat
            };
            if self.penalties[node].is_some_and(is_missed) {
                network.make_terminal(node);
            }
        }
    }
}
