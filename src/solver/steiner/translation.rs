//! Between instances and networks.

use rustc_hash::FxHashMap;

use super::network::{Network, Tree};
use super::trees::span;
use crate::graph::Node;
use crate::problem::{Cost, Forest, Instance, InstanceBuilder, Objective};
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;
use crate::solver::shortcuts::Shortcut;

/// An instance as a network. Where it names its roots, they hang on one more node, the last.
pub(super) struct Source {
    pub(super) network: Network,
    hub: Option<Node>,
    /// All the costs and prizes together, in magnitude.
    pub(super) total: i64,
}

impl Source {
    /// `None` unless the instance asks for the cheapest tree or forest on some nodes of an undirected
    /// graph, and nothing else. Its scores are not [centred](Scores::centred).
    pub(super) fn new(instance: &Instance, limits: &Limits, scores: &Scores<'_>) -> Option<Self> {
        let has_choice = instance.objective.is_some() && instance.optional.contains(&true);
        (has_choice && Shortcut::Reduction.suits(instance)).then_some(())?;
        let score =
            |tail, head| Some(scores.of_arc(instance.graph.find_arc(tail, head)?, tail == head));
        let roots: Vec<(Node, i64)> =
            instance.nodes().filter_map(|n| Some((n, score(n, n)?))).collect();
        let (&(_, root_score), trees) = (roots.first()?, *limits.trees.first()?);
        let has_terminal = instance.optional.contains(&false);
        let has_one_price = roots.iter().all(|root| root.1 == root_score);
        let is_one_tree = trees.min <= 1
            && trees.max >= 1
            && (trees.min == 1 || has_terminal)
            && (roots.len() == 1 || limits.trees.last()?.max == 1);
        let is_free = is_one_tree && has_one_price && roots.len() == instance.order();
        let takes_any_number = has_terminal && trees.min <= 1 && trees.max >= roots.len() as u64;
        let hub = (!is_free).then_some(Node::new(instance.order()));
        let fixed = if is_one_tree && (is_free || roots.len() == 1) {
            root_score
        } else {
            takes_any_number.then_some(0)?
        };

        let prizes = instance
            .nodes()
            .map(|node| if instance.optional[node] { scores.of_staying_out(node) } else { 0 });
        let prizes: Vec<i64> = prizes.chain(hub.map(|_| 0)).collect();
        let edges = || instance.graph.arcs().filter(|(tail, head)| tail != head);
        let is_plain =
            |(tail, head)| score(tail, head) >= Some(0) && score(tail, head) == score(head, tail);
        (edges().all(is_plain) && roots.iter().all(|root| root.1 >= fixed)).then_some(())?;
        let amounts = instance
            .graph
            .arcs()
            .filter_map(|(tail, head)| score(tail, head))
            .chain(prizes.iter().copied());
        let total: u128 = amounts.map(|amount| u128::from(amount.unsigned_abs())).sum();
        // No sum of merged edges can then overflow, here or in the instance that they make.
        (total * (prizes.len() as u128).max(256) < 1 << 60).then_some(())?;

        let constant = fixed + prizes.iter().sum::<i64>();
        let mut network = Network::new(prizes);
        network.constant = constant;
        for (tail, head) in edges().filter(|(tail, head)| tail < head) {
            network.add_edge([tail, head], score(tail, head)?);
        }
        if let Some(hub) = hub {
            roots.iter().for_each(|&(root, score)| network.add_edge([root, hub], score - fixed));
            network.make_terminal(hub);
        }
        let is_sure =
            |&node: &Node| !instance.optional[node] || (is_one_tree && roots == [(node, fixed)]);
        instance.nodes().filter(is_sure).for_each(|node| network.make_terminal(node));
        Some(Self { network, hub, total: total as i64 })
    }

    /// The picks of the cheapest tree on the nodes that a tree of a reduced network stands for.
    pub(super) fn picks(&self, reduced: &Network, tree: &Tree) -> Vec<Option<Node>> {
        let members = reduced.expand(tree);
        let root = self.hub.or(self.network.nodes().find(|&node| members[node]));
        let mut fathers = vec![None; self.network.order()];
        for (node, step) in root.map(|root| span(&self.network, root, members)).unwrap_or_default()
        {
            fathers[node] =
                Some(step.map(|step| step.to).filter(|&up| Some(up) != self.hub).unwrap_or(node));
        }
        fathers.truncate(fathers.len() - usize::from(self.hub.is_some()));
        fathers
    }
}

/// Some nodes of a network as an instance, with the first as its root.
pub(super) struct Extract {
    pub(super) instance: Instance,
    nodes: Vec<Node>,
    /// The prizes but the root's. A tree's cost in the instance, less these, is its edges less its prizes.
    pub(super) prizes: i64,
}

impl Extract {
    pub(super) fn new(network: &Network, nodes: Vec<Node>) -> Option<Self> {
        let mut builder = InstanceBuilder::new();
        let number = |&node: &Node| (node, builder.node(&node.index().to_string()));
        let numbers: FxHashMap<Node, Node> = nodes.iter().map(number).collect();
        builder.root(Node::new(0), 0).objective(Objective::MinimizeCost);
        let mut prizes = 0;
        for &node in &nodes[1..] {
            for step in network.steps(node) {
                numbers
                    .get(&step.to)
                    .inspect(|&&up| _ = builder.arc(numbers[&node], up, step.cost));
            }
            if !network.is_terminal(node) {
                builder.prize(numbers[&node], network.prize(node));
                prizes += network.prize(node);
            }
        }
        for step in network.steps(nodes[0]) {
            numbers.get(&step.to).inspect(|&&up| _ = builder.arc(Node::new(0), up, step.cost));
        }
        Some(Self { instance: builder.build().ok()?, nodes, prizes })
    }

    pub(super) fn tree(&self, network: &Network, forest: &Forest) -> Tree {
        let picks = self
            .nodes
            .iter()
            .zip(forest.fathers())
            .filter_map(|(&node, &up)| Some((node, self.nodes[up?])));
        let edges = picks.clone().filter_map(|(node, up)| network.edge_between(node, up)).collect();
        Tree { nodes: picks.map(|pick| pick.0).collect(), edges }
    }

    /// The forest of a tree that has the root.
    pub(super) fn forest(&self, network: &Network, tree: &Tree) -> Option<Forest> {
        let (mut members, mut numbers) =
            (vec![false; network.order()], vec![Node::default(); network.order()]);
        tree.nodes.iter().for_each(|&node| members[node] = true);
        self.nodes
            .iter()
            .zip(self.instance.nodes())
            .for_each(|(&node, number)| numbers[node] = number);
        let mut fathers = vec![None; self.nodes.len()];
        for (node, step) in span(network, self.nodes[0], members) {
            fathers[numbers[node]] = Some(numbers[step.map_or(node, |step| step.to)]);
        }
        self.instance.check(fathers).ok()
    }
}

/// A cost of an [`Extract`], which is whole.
pub(super) fn whole(cost: Cost) -> i64 {
    (cost.millionths() / Cost::ONE) as i64
}
