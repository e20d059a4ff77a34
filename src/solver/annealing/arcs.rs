//! The price of every pick, and each node's cheapest ones.

use crate::graph::Node;
use crate::problem::Instance;
use crate::random::Random;
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;
use crate::stop::batches;

/// How many of a node's cheapest fathers are listed.
const NEAREST: usize = 24;
/// A table of all prices is kept if it has no more cells than this, or few for each arc.
const SMALL_TABLE: usize = 1 << 18;
const MISSING: i64 = i64::MAX;

/// The picks of an instance with two extra nodes: a root picks `top`, and a node that stays out
/// picks `out`. Prices are to be minimised, whatever the objective.
pub(super) struct Arcs<'a> {
    pub(super) instance: &'a Instance,
    pub(super) scores: Scores<'a>,
    pub(super) top: Node,
    pub(super) out: Node,
    pub(super) may_stay_out: Vec<bool>,
    pub(super) has_optional_nodes: bool,
    /// A row for each node and a column for each pick; empty for a large sparse graph.
    table: Vec<i64>,
    nearest: Vec<(Node, i64)>,
    first_nearest: Vec<usize>,
}

impl<'a> Arcs<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        limits: &Limits,
        scores: Scores<'a>,
        random: &mut Random,
    ) -> Self {
        let order = instance.order();
        let mut may_stay_out = instance.optional.clone();
        limits.named_nodes().for_each(|node| may_stay_out[node] = false);
        let (top, out) = (Node::new(order), Node::new(order + 1));
        let (table, nearest, first_nearest) = (Vec::new(), Vec::new(), vec![0]);
        let has_optional_nodes = may_stay_out.contains(&true);
        let mut arcs = Self {
            instance,
            scores,
            top,
            out,
            may_stay_out,
            has_optional_nodes,
            table,
            nearest,
            first_nearest,
        };
        let cells = order * (order + 2);
        if cells <= SMALL_TABLE.max(3 * instance.graph.arc_count()) {
            arcs.table = batches(cells).flat_map(|batch| batch.map(|_| MISSING)).collect();
        }
        let mut row = Vec::new();
        for node in instance.graph.metered_nodes(6) {
            row.clear();
            row.extend(arcs.all(node));
            arcs.add_row(node, &mut row, random);
        }
        arcs
    }

    fn add_row(&mut self, node: Node, row: &mut [(Node, i64)], random: &mut Random) {
        if !self.table.is_empty() {
            for &(father, price) in &*row {
                let cell = self.cell(node, father);
                self.table[cell] = price;
            }
        }
        // Ties must not send every node to the same few fathers.
        let salt = random.below(u64::MAX) | 1;
        let key =
            |&(father, price): &(Node, i64)| (price, salt.wrapping_mul(father.index() as u64 + 1));
        let listed = row.len().min(NEAREST);
        if listed < row.len() {
            row.select_nth_unstable_by_key(listed, key);
        }
        row[..listed].sort_unstable_by_key(key);
        self.nearest.extend(&row[..listed]);
        self.first_nearest.push(self.nearest.len());
    }

    pub(super) fn order(&self) -> usize {
        self.top.index()
    }

    pub(super) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        self.instance.graph.nodes()
    }

    #[inline]
    fn cell(&self, child: Node, father: Node) -> usize {
        child.index() * (self.order() + 2) + father.index()
    }

    /// Every pick of the node but `out`.
    pub(super) fn all(&self, node: Node) -> impl Iterator<Item = (Node, i64)> {
        self.scores.arcs_from(node).map(move |(head, price)| (self.decode(node, Some(head)), price))
    }

    /// The price of a pick, if the child may make it.
    #[inline]
    pub(super) fn price(&self, child: Node, father: Node) -> Option<i64> {
        if father == self.out {
            self.may_stay_out[child].then(|| self.scores.of_staying_out(child))
        } else if self.table.is_empty() {
            let head = if father == self.top { child } else { father };
            let arc = self.instance.graph.find_arc(child, head).filter(|_| father != child)?;
            Some(self.scores.of_arc(arc, head == child))
        } else {
            Some(self.table[self.cell(child, father)]).filter(|&price| price != MISSING)
        }
    }

    /// What a kind of cable adds to the price of a pick.
    pub(super) fn surcharge(&self, child: Node, father: Node, kind: usize) -> i64 {
        let arc =
            (father < self.top).then(|| self.instance.graph.find_arc(child, father)).flatten();
        arc.map_or(0, |arc| {
            self.scores.of_cabled_arc(arc, false, kind) - self.price(child, father).unwrap_or(0)
        })
    }

    /// The node's cheapest picks but `out`, by increasing price.
    #[inline]
    pub(super) fn nearest(&self, node: Node) -> &[(Node, i64)] {
        &self.nearest[self.first_nearest[node]..self.first_nearest[node.index() + 1]]
    }

    /// What it typically costs to pass over a node's few cheapest picks; at least 1.
    pub(super) fn typical_regret(&self) -> f64 {
        let regret = |node| {
            let picks = self.nearest(node);
            let least = picks.first()?.1;
            let from_fourth = &picks[picks.len().min(4) - 1..];
            from_fourth.iter().map(|pick| pick.1 - least).find(|&regret| regret > 0)
        };
        let mut regrets: Vec<i64> = self.nodes().filter_map(regret).collect();
        let middle = regrets.len() / 2;
        if regrets.is_empty() { 1.0 } else { *regrets.select_nth_unstable(middle).1 as f64 }
    }

    /// From a pick as the rest of the crate writes it.
    pub(super) fn decode(&self, node: Node, pick: Option<Node>) -> Node {
        pick.map_or(self.out, |father| if father == node { self.top } else { father })
    }

    pub(super) fn encode(&self, node: Node, father: Node) -> Option<Node> {
        (father != self.out).then_some(if father == self.top { node } else { father })
    }
}
