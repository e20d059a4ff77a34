//! Why a node has no father that fits its depth.
//!
//! A father is too shallow by its own bound. It is too deep by its own bound too, or because all of
//! its fathers are, which a breadth-first search follows upward. O(arcs).

use rustc_hash::FxHashSet;

use super::DepthVars;
use crate::constraints::forest::ForestVars;
use crate::engine::{Atom, Reason};
use crate::graph::Node;

impl DepthVars {
    pub(super) fn explain(&self, forest: &ForestVars, reason: &mut Reason<'_>) -> bool {
        let mut suspects = forest.suspects(reason, &self.vars);
        if let [subject] | [subject, _] = suspects[..] {
            suspects.extend(forest.children_in(reason, subject));
        }
        let mut misfits = |node| reason.attempt(|reason| self.cite_misfit(forest, reason, node));
        suspects.into_iter().any(&mut misfits) || forest.cite_rootless(reason)
    }

    fn cite_misfit(&self, forest: &ForestVars, reason: &mut Reason<'_>, node: Node) -> bool {
        let (var, out) = (self.vars[node], forest.stays_out(node));
        let ((min, max), (given_min, given_max)) = (reason.bounds(var), reason.given_bounds(var));
        if min > 0 && reason.cite_if_true([out.atom(), Atom::AtLeast(var, 1)]) {
            return true;
        }
        let child =
            forest.children_in(reason, node).next().map(|child| forest.arc(child, node).atom());
        let mut signs_of_presence = [out.denial(), Atom::AtLeast(var, 1)].into_iter().chain(child);
        if !signs_of_presence.any(|sign| reason.cite_if_true([sign])) {
            return false;
        }
        if max < self.least[node] {
            return reason.cite_if_true([Atom::AtMost(var, self.least[node] - 1)]);
        }

        // The bounds of the node that the fathers call for.
        let (mut low, mut high) = (given_min.max(self.least[node]), given_max);
        let mut too_deep = Vec::new();
        let heads: Vec<Node> = forest.heads_in(reason, node).collect();
        for head in heads {
            let (up_min, up_max) =
                if head == node { (-1, -1) } else { reason.bounds(self.vars[head]) };
            if up_max + 1 < min.max(low) {
                low = low.max(up_max + 2);
                if head != node {
                    reason.cite(Atom::AtMost(self.vars[head], low - 2));
                }
            } else if head == node {
                return false;
            } else {
                high = high.min(up_min.max(max));
                too_deep.push(head);
            }
        }
        if low > self.least[node] {
            reason.cite(Atom::AtLeast(var, low));
        }
        reason.cite(Atom::AtMost(var, high));
        for &head in forest.graph.successors(node) {
            let (up_min, up_max) =
                if head == node { (-1, -1) } else { self.given_span(reason, head) };
            if low <= up_max + 1 && up_min < high {
                reason.cite_if_true([forest.arc(node, head).denial()]);
            }
        }
        self.cite_depth(forest, reason, too_deep, high)
    }

    /// The depths that a node may have in the forest, at no cost to a reason.
    fn given_span(&self, reason: &Reason<'_>, node: Node) -> (i64, i64) {
        let (min, max) = reason.given_bounds(self.vars[node]);
        (min.max(self.least[node]), max)
    }

    /// Cites why each of these nodes has at least this depth, or stays out.
    fn cite_depth(
        &self,
        forest: &ForestVars,
        reason: &mut Reason<'_>,
        mut layer: Vec<Node>,
        mut depth: i64,
    ) -> bool {
        let mut seen: FxHashSet<Node> = layer.iter().copied().collect();
        while !layer.is_empty() {
            for node in std::mem::take(&mut layer) {
                if depth <= self.least[node]
                    || reason.cite_if_true([Atom::AtLeast(self.vars[node], depth)])
                    || reason.cite_if_true([forest.stays_out(node).atom()])
                {
                    continue;
                }
                for &head in forest.graph.successors(node) {
                    let is_settled = head != node
                        && (seen.contains(&head) || self.given_span(reason, head).0 >= depth - 1);
                    if is_settled || reason.cite_if_true([forest.arc(node, head).denial()]) {
                        continue;
                    }
                    if head == node {
                        return false;
                    }
                    seen.insert(head);
                    layer.push(head);
                }
                crate::stop::spend(4 * forest.graph.successors(node).len());
            }
            depth -= 1;
        }
        true
    }
}
