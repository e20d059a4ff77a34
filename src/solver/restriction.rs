//! Instances with fewer options: one part of several, or one forest of each set of equal ones.

use std::borrow::Cow;

use super::limits::Limits;
use super::objective::Scores;
use super::shortcuts::Shortcut;
use super::{Shard, SolveError};
use crate::graph::{Digraph, Node};
use crate::memory::has_room_for;
use crate::problem::Instance;

impl Instance {
    /// The same instance with every arc stored, if there is memory for that.
    pub(super) fn stored(&self) -> Result<Cow<'_, Self>, SolveError> {
        let Some(points) = &self.points else { return Ok(Cow::Borrowed(self)) };
        let bytes = 20 * self.full_arc_count();
        if self.full_arc_count() > u32::MAX.into() || !has_room_for(bytes) {
            return Err(SolveError::OutOfMemory { bytes });
        }
        Ok(Cow::Owned(self.with_arcs(self.complete_graph(points))?))
    }

    /// The same instance with only the options that `keep` accepts; `None` is staying out.
    fn restricted(&self, keep: impl Fn(Node, Option<Node>) -> bool) -> Self {
        let keep = &keep;
        let row =
            |tail| self.graph.arcs_from(tail).filter(move |&(_, head)| keep(tail, Some(head)));
        let arcs = self.graph.metered_nodes(2).flat_map(row);
        let graph =
            Digraph::from_rows(self.graph.nodes().map(|tail| row(tail).map(|(_, head)| head)));
        let weights = arcs.filter_map(|(arc, _)| self.weights.get(arc.index()).copied()).collect();
        let mut restricted = self.with_stored_arcs(graph, weights);
        self.nodes().for_each(|node| restricted.optional[node] &= keep(node, None));
        restricted
    }

    /// One of several instances that share out this one's solutions. It depends on nothing else.
    ///
    /// The node with the most options deals them in turn, cheapest first, into two halves. The parts
    /// are divided between the halves, and each half goes on with another node.
    pub(super) fn part(&self, shard: Shard) -> Self {
        let (mut part, mut parts) = (u64::from(shard.part() - 1), u64::from(shard.parts()));
        let mut narrowed: Vec<(Node, Vec<Option<Node>>)> = Vec::new();
        let mut widest: Vec<Node> = self.graph.nodes().collect();
        widest.sort_by_key(|&node| std::cmp::Reverse(self.option_count(node)));
        narrowed.extend(widest.into_iter().take(64).map(|node| (node, self.options_by_cost(node))));
        while parts > 1 && narrowed.iter().any(|(_, options)| options.len() > 1) {
            for (_, options) in &mut narrowed {
                let count = options.len() as u64;
                if parts == 1 || count < 2 {
                    continue;
                }
                let first_parts =
                    ((parts * count.div_ceil(2) + count / 2) / count).clamp(1, parts - 1);
                let in_second = part >= first_parts;
                *options = options.iter().copied().skip(in_second.into()).step_by(2).collect();
                (part, parts) = if in_second {
                    (part - first_parts, parts - first_parts)
                } else {
                    (part, first_parts)
                };
            }
        }
        if part > 0 {
            // With nothing left to divide, the first of the remaining parts has it all.
            narrowed[0].1.clear();
        }
        let mut allowed = vec![None; self.order()];
        for (node, mut options) in narrowed {
            options.sort_unstable();
            allowed[node] = Some(options);
        }
        self.restricted(|node, option| {
            allowed[node].as_ref().is_none_or(|options| options.binary_search(&option).is_ok())
        })
    }

    fn option_count(&self, node: Node) -> usize {
        self.graph.successors(node).len() + usize::from(self.optional[node])
    }

    fn options_by_cost(&self, node: Node) -> Vec<Option<Node>> {
        let arcs = self.graph.arcs_from(node).map(|(arc, head)| (self.weight(arc), Some(head)));
        let mut options: Vec<_> =
            arcs.chain(self.optional[node].then_some((self.prize_weight(node), None))).collect();
        options.sort_unstable();
        options.into_iter().map(|(_, option)| option).collect()
    }

    /// The instance with a single potential root, if it asks for one undirected tree in which the
    /// choice of the root changes nothing. It has the same optimum, but fewer solutions.
    pub(super) fn with_root_chosen(&self, limits: &Limits) -> Option<Self> {
        let one_tree = limits.trees.last().is_some_and(|range| range.max == 1);
        if !one_tree || !Shortcut::ChosenRoot.suits(self) {
            return None;
        }
        let scores = Scores::of(self, limits);
        let score =
            |tail, head| Some(scores.of_arc(self.graph.find_arc(tail, head)?, tail == head));
        let roots = || self.graph.nodes().filter_map(|node| Some((score(node, node)?, node)));
        roots().nth(1)?;
        let (cheapest, _) = roots().min()?;
        let (_, root) = roots().find(|&(score, node)| score == cheapest && !self.optional[node])?;
        let has_equal_reverses = |tail| {
            self.graph.successors(tail).iter().all(|&head| score(head, tail) == score(tail, head))
        };
        let keep = |node, option| node == root || option != Some(node);
        self.graph.metered_nodes(16).all(has_equal_reverses).then(|| self.restricted(keep))
    }
}
