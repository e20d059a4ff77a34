//! The price of every pick, and each node's cheapest ones.

use crate::graph::Node;
use crate::problem::Instance;
use crate::random::Random;
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;
use crate::solver::points::Geometry;
use crate::stop::batches;

/// How many of a node's cheapest fathers are listed.
const NEAREST: usize = 24;
/// The same where most of them may be out of the forest.
const NEAREST_OF_OPTIONAL: usize = 1000;
const FAR_GATES: usize = 3;
/// A table of all prices is kept if it has no more cells than this, or few for each arc.
const SMALL_TABLE: usize = 1 << 18;
const MISSING: i64 = i64::MAX;

/// The picks of an instance with two extra nodes: a root picks `top`, and a node that stays out
/// picks `out`. Prices are to be minimised, whatever the objective.
pub(super) struct Arcs<'a> {
    pub(super) instance: &'a Instance,
    pub(super) scores: Scores<'a>,
    /// The complete graph that the instance is a part of. Its other edges may be picked too, though
    /// they are on no list.
    pub(super) complete: Option<&'a Geometry<'a>>,
    pub(super) top: Node,
    pub(super) out: Node,
    pub(super) may_stay_out: Vec<bool>,
    pub(super) has_optional_nodes: bool,
    /// A row for each node and a column for each pick; empty for a large sparse graph.
    table: Vec<i64>,
    nearest: Vec<(Node, i64)>,
    first_nearest: Vec<usize>,
    /// Empty if there are none.
    prizes: Vec<i64>,
    is_potential_root: Vec<bool>,
    gates: Vec<Option<(Node, i64)>>,
}

impl<'a> Arcs<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        limits: &Limits,
        scores: Scores<'a>,
        beyond: Option<&'a Geometry<'a>>,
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
            complete: beyond.filter(|geometry| geometry.all_sums_fit(&scores)),
            top,
            out,
            may_stay_out,
            has_optional_nodes,
            table,
            nearest,
            first_nearest,
            prizes: instance
                .nodes()
                .take(instance.prizes.len())
                .map(|node| scores.of_staying_out(node))
                .collect(),
            is_potential_root: instance
                .nodes()
                .map(|node| instance.graph.find_arc(node, node).is_some())
                .collect(),
            gates: Vec::with_capacity(order),
        };
        let cells = order * (order + 2);
        if arcs.complete.is_none() && cells <= SMALL_TABLE.max(3 * instance.graph.arc_count()) {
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
        let listed =
            row.len().min(if self.has_optional_nodes { NEAREST_OF_OPTIONAL } else { NEAREST });
        if listed < row.len() {
            row.select_nth_unstable_by_key(listed, key);
        }
        row[..listed].sort_unstable_by_key(key);
        self.nearest.extend(&row[..listed]);
        // Under limits on load or depth, a far root is often the only father with room.
        let is_gate = |pick: &&(Node, i64)| pick.0 == self.top || self.is_potential_root[pick.0];
        self.gates.push(row.iter().filter(is_gate).min_by_key(|pick| pick.1).copied());
        let mut far_gates: Vec<_> = row[listed..].iter().filter(is_gate).collect();
        far_gates.sort_unstable_by_key(|pick| (pick.0 != self.top, key(pick)));
        far_gates.truncate(FAR_GATES);
        far_gates.sort_unstable_by_key(|pick| key(pick));
        self.nearest.extend(far_gates);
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

    /// Of an arc between nodes, or of a loop.
    #[inline]
    pub(super) fn weight(&self, tail: Node, head: Node) -> Option<i64> {
        self.complete.map_or(self.instance, |geometry| geometry.instance).weight_between(tail, head)
    }

    /// The price of a pick, if the child may make it.
    #[inline]
    pub(super) fn price(&self, child: Node, father: Node) -> Option<i64> {
        if father == self.out {
            self.may_stay_out[child].then(|| self.prize(child))
        } else if self.table.is_empty() {
            let head = if father == self.top { child } else { father };
            Some(
                self.scores.of_weight(
                    self.weight(child, head).filter(|_| father != child)?,
                    head == child,
                ),
            )
        } else {
            Some(self.table[self.cell(child, father)]).filter(|&price| price != MISSING)
        }
    }

    /// What a kind of cable adds to the price of a pick.
    pub(super) fn surcharge(&self, child: Node, father: Node, kind: usize) -> i64 {
        let weight = (father < self.top).then(|| self.weight(child, father)).flatten();
        weight.map_or(0, |weight| {
            self.scores.of_cabled_weight(weight, kind) - self.scores.of_weight(weight, false)
        })
    }

    /// The node's cheapest picks but `out`, by increasing price.
    #[inline]
    pub(super) fn nearest(&self, node: Node) -> &[(Node, i64)] {
        &self.nearest[self.first_nearest[node]..self.first_nearest[node.index() + 1]]
    }

    /// One of the node's cheapest picks, the cheaper the likelier.
    #[inline]
    pub(super) fn draw_near(&self, node: Node, random: &mut Random) -> Option<Node> {
        let nearest = self.nearest(node);
        let among = nearest.len().min(3 << random.below(4)).max(1);
        Some(nearest.get(random.index(among))?.0)
    }

    /// The node's cheapest pick of a potential root, or of `top`.
    #[inline]
    pub(super) fn gate(&self, node: Node) -> Option<(Node, i64)> {
        self.gates[node]
    }

    /// The price of staying out.
    #[inline]
    pub(super) fn prize(&self, node: Node) -> i64 {
        self.prizes.get(node.index()).copied().unwrap_or(0)
    }

    /// What it typically costs to pass over a node's few cheapest picks; at least 1.
    pub(super) fn typical_regret(&self, nodes: impl Iterator<Item = Node>) -> f64 {
        let regret = |node| {
            let picks = self.nearest(node);
            let least = picks.first()?.1;
            let from_fourth = &picks[picks.len().min(4) - 1..];
            from_fourth.iter().map(|pick| pick.1 - least).find(|&regret| regret > 0)
        };
        let mut regrets: Vec<i64> = nodes.filter_map(regret).collect();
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
