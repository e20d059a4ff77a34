//! Branching on the node with the fewest choices, for forests that are hard to find at all.

use std::rc::Rc;

use crate::constraints::forest::{Assignment, ForestVars};
use crate::engine::{Model, State};
use crate::graph::Node;
use crate::random::Random;
use crate::search::{Brancher, Decision};
use crate::stop::spend;

/// Takes the node with the fewest open edges (or fathers, without edge variables), and joins it to
/// its cheapest neighbour. Of those it takes the one with the fewest choices of its own.
pub(crate) struct FirstFail<Weight> {
    forest: Rc<ForestVars>,
    /// Whether it decides edges first, where the forest has them.
    on_edges: bool,
    weight: Weight,
    /// One more than the failures that followed a decision at each node; `None` keeps no count.
    conflicts: Option<Vec<f64>>,
    /// The two ends of the decision at each depth.
    decided: Vec<(Decision, [Node; 2])>,
    /// Breaks ties between nodes.
    ranks: Vec<usize>,
}

impl<Weight: Fn(Node, Option<Node>) -> i64> FirstFail<Weight> {
    pub(crate) fn new(
        forest: &Rc<ForestVars>,
        on_edges: bool,
        weight: Weight,
        learns: bool,
    ) -> Self {
        Self {
            forest: Rc::clone(forest),
            on_edges,
            weight,
            conflicts: learns.then(|| vec![1.0; forest.order()]),
            decided: Vec::new(),
            ranks: (0..forest.order()).collect(),
        }
    }

    pub(crate) fn shuffle_ties(&mut self, random: &mut Random) {
        random.shuffle(&mut self.ranks);
    }

    /// The node with the fewest choices for each conflict, of those that have any.
    fn tightest(&self, choices: impl Fn(Node) -> usize) -> Option<Node> {
        spend(self.forest.order());
        let open = self.forest.graph.nodes().map(|node| (choices(node), node));
        let rated = open.filter(|&(choices, _)| choices > 0).map(|(choices, node)| {
            let conflicts = self.conflicts.as_ref().map_or(1.0, |conflicts| conflicts[node]);
            // Positive floats are ordered as their bits are.
            ((choices as f64 / conflicts).to_bits(), self.ranks[node], node)
        });
        rated.min().map(|(_, _, node)| node)
    }

    fn choose_edge(&self, state: &State) -> Option<(Assignment, [Node; 2])> {
        let edges = self.forest.edges().filter(|_| self.on_edges)?;
        let open = |node| edges.around(node).filter(|(_, edge)| !state.is_fixed(edge.var));
        let node = self.tightest(|node| {
            spend(edges.degree(node));
            open(node).count()
        })?;
        let (other, edge) = open(node).min_by_key(|&(other, _)| {
            ((self.weight)(node, Some(other)), open(other).count(), self.ranks[other])
        })?;
        Some((edge, [node, other]))
    }

    fn choose_father(&self, state: &State) -> Option<(Assignment, [Node; 2])> {
        let forest = &self.forest;
        let size = |node: Node| state.size(forest.fathers[node]) as usize;
        let node = self.tightest(|node| if size(node) > 1 { size(node) } else { 0 })?;
        let heads = forest.heads(state, node);
        let head = heads
            .min_by_key(|&head| ((self.weight)(node, Some(head)), size(head), self.ranks[head]))?;
        let out = forest.stays_out(node);
        let stays_out =
            out.is_possible(state) && (self.weight)(node, Some(head)) >= (self.weight)(node, None);
        Some(if stays_out { (out, [node; 2]) } else { (forest.arc(node, head), [node, head]) })
    }
}

impl<Weight: Fn(Node, Option<Node>) -> i64> Brancher for FirstFail<Weight> {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let state = model.state();
        let (assignment, ends) = self.choose_edge(state).or_else(|| self.choose_father(state))?;
        let decision = Decision::Fix(assignment.var, assignment.value);
        self.decided.resize(model.depth(), (decision, ends));
        self.decided.push((decision, ends));
        Some(decision)
    }

    fn on_failure(&mut self, failed: Decision) {
        let mut decided = self.decided.iter().rev();
        let culprit = decided.find(|(decision, _)| decision.var() == failed.var());
        if let (Some((_, ends)), Some(conflicts)) = (culprit, &mut self.conflicts) {
            ends.iter().for_each(|&node| conflicts[node] += 1.0);
        }
    }
}
