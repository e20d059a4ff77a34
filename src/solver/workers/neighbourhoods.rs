//! Large-neighbourhood search on forests: which nodes to set free, and how many.

use std::rc::Rc;

use crate::constraints::forest::ForestVars;
use crate::engine::{Conflict, State};
use crate::graph::Node;
use crate::random::Random;
use crate::solver::objective::Scores;

const NEAREST: usize = 8;
const FIRST_SIZE: f64 = 10.0;
const GROWTH: f64 = 1.08;

/// How a set of free nodes spreads from one of them.
#[derive(Clone, Copy, Debug)]
enum Spread {
    /// To its nearest neighbours: a region.
    Region,
    /// To its father and children, and now and then to a neighbour: whole branches.
    Branches,
    /// To the children of a neighbour, whose place it could take: chains of exchanges.
    Rivals,
}

const SPREADS: [Spread; 3] = [Spread::Region, Spread::Branches, Spread::Rivals];

pub(super) struct Neighbourhoods {
    forest: Rc<ForestVars>,
    nearest: Vec<Vec<Node>>,
    /// For each kind of spread, the number of free nodes that a short search can just exhaust.
    sizes: [f64; SPREADS.len()],
    kind: usize,
    random: Random,
}

impl Neighbourhoods {
    pub(super) fn new(forest: &Rc<ForestVars>, scores: &Scores<'_>, seed: u64) -> Self {
        let nearest = forest.graph.metered_nodes(8).map(|node| {
            let mut arcs: Vec<_> = scores.arcs_from(node).filter(|arc| arc.0 != node).collect();
            arcs.sort_by_key(|&(_, score)| score);
            arcs.into_iter().map(|(head, _)| head).take(NEAREST).collect()
        });
        Self {
            forest: Rc::clone(forest),
            nearest: nearest.collect(),
            sizes: [FIRST_SIZE; SPREADS.len()],
            kind: 0,
            random: Random::new(seed),
        }
    }

    /// Keeps the picks of a solution outside a fresh neighbourhood, where the domains still allow it.
    pub(super) fn keep_most_of(
        &mut self,
        fathers: &[Option<Node>],
        state: &mut State,
    ) -> Result<(), Conflict> {
        self.kind = self.random.index(SPREADS.len());
        let is_free = self.free_nodes(fathers);
        for node in self.forest.graph.nodes().filter(|&node| !is_free[node]) {
            let pick = fathers[node].map_or(self.forest.stays_out(node), |father| {
                let edge = self.forest.edges().and_then(|edges| edges.between(node, father));
                edge.unwrap_or(self.forest.arc(node, father))
            });
            if pick.is_possible(state) {
                pick.impose(state)?;
            }
        }
        Ok(())
    }

    /// Notes whether the search of the last neighbourhood ran out.
    pub(super) fn record(&mut self, exhausted: bool) {
        let size = self.sizes[self.kind] * if exhausted { GROWTH } else { 1.0 / GROWTH };
        self.sizes[self.kind] = size.max(2.0).min(self.forest.order() as f64);
    }

    fn free_nodes(&mut self, fathers: &[Option<Node>]) -> Vec<bool> {
        let order = fathers.len();
        let mut children = vec![Vec::new(); order];
        for node in self.forest.graph.nodes() {
            fathers[node].into_iter().for_each(|father| children[father].push(node));
        }
        let size = (self.sizes[self.kind] as usize).min(order);
        let mut is_free = vec![false; order];
        let mut free: Vec<Node> = Vec::new();
        let mut misses = 0;
        while free.len() < size {
            let is_stuck = free.is_empty() || misses > 4 * free.len();
            let next = if is_stuck {
                Some(Node::new(self.random.index(order)))
            } else {
                any(&free, &mut self.random).and_then(|from| self.spread(from, fathers, &children))
            };
            misses += 1;
            if let Some(node) = next.filter(|&node| !is_free[node]) {
                is_free[node] = true;
                free.push(node);
                misses = 0;
            }
        }
        is_free
    }

    fn spread(
        &mut self,
        from: Node,
        fathers: &[Option<Node>],
        children: &[Vec<Node>],
    ) -> Option<Node> {
        let random = &mut self.random;
        let neighbour = any(&self.nearest[from], random);
        match SPREADS[self.kind] {
            Spread::Region => neighbour,
            Spread::Branches if random.chance(0.05) => neighbour,
            Spread::Branches if random.chance(0.5) => fathers[from],
            Spread::Branches => any(&children[from], random),
            Spread::Rivals => any(&children[neighbour?], random).or(neighbour),
        }
    }
}

fn any(nodes: &[Node], random: &mut Random) -> Option<Node> {
    (!nodes.is_empty()).then(|| nodes[random.index(nodes.len())])
}
