//! A tree near a relaxed solution: grown by shortest paths on which each edge is as much shorter as it
//! is taken.

use super::network::Step;
use super::translation::Source;
use super::trees::good_tree;
use crate::graph::Node;
use crate::problem::Instance;
use crate::random::Random;
use crate::solver::limits::Limits;
use crate::solver::objective::Scores;

/// Lengths are in so many parts of a cost, so that small costs keep their order.
const PARTS: f64 = 128.0;

pub(in crate::solver) struct Rounding {
    source: Source,
    random: Random,
}

impl Rounding {
    /// `None` unless this is a Steiner problem.
    pub(in crate::solver) fn new(
        instance: &Instance,
        limits: &Limits,
        scores: &Scores<'_>,
    ) -> Option<Self> {
        Some(Self { source: Source::new(instance, limits, scores)?, random: Random::new(0) })
    }

    /// From each node's picks with their shares, a forest below a score.
    pub(in crate::solver) fn picks(
        &mut self,
        shares: &[(Node, Option<Node>, f64)],
        to_beat: i64,
    ) -> Option<Vec<Option<Node>>> {
        let network = &self.source.network;
        let mut untaken = vec![1.0; network.edges_so_far()];
        for &(node, father, share) in shares {
            let edge = father.and_then(|father| network.edge_between(node, father));
            edge.into_iter().for_each(|edge| untaken[edge] -= share);
        }
        let length = |step: &Step| {
            let cost = (step.cost + network.toll(step.to)) as f64;
            Some((PARTS * cost * f64::max(untaken[step.edge], 1.0 / PARTS)) as i64)
        };
        let terminals: Vec<Node> = network.terminals().collect();
        let root = *terminals.get(self.random.index(terminals.len().max(1)))?;
        let tree = good_tree(network, root, length).filter(|tree| network.score(tree) < to_beat)?;
        Some(self.source.picks(network, &tree))
    }
}
