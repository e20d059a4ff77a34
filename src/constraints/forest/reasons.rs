//! The forest as a [`Reason`] shows it, and why a node of it reaches no root: the missing arcs out of
//! all that it reaches (de Uña, Gange, Schachte and Stuckey). O(arcs).

use super::ForestVars;
use crate::engine::{Atom, IntVar, Reason};
use crate::graph::Node;
use crate::stop::spend;

impl ForestVars {
    /// The node whose father, or whose variable among `measures`, is assumed.
    pub(super) fn subject(&self, reason: &Reason<'_>, measures: &[IntVar]) -> Option<Node> {
        reason
            .subject_among(measures)
            .or_else(|| reason.subject_among(&self.fathers))
            .map(Node::new)
    }

    /// Where to look for the trouble: at the subject and the father assumed of it, or else everywhere.
    pub(super) fn suspects(&self, reason: &Reason<'_>, measures: &[IntVar]) -> Vec<Node> {
        let Some(node) = self.subject(reason, measures) else { return self.nodes().collect() };
        let father = match reason.assumed() {
            Some(Atom::Fix(var, value) | Atom::Remove(var, value)) if var == self.fathers[node] => {
                self.node(value)
            }
            _ => None,
        };
        [node].into_iter().chain(father).collect()
    }

    /// The fathers left to a node, itself included.
    pub(super) fn heads_in(&self, reason: &Reason<'_>, node: Node) -> impl Iterator<Item = Node> {
        reason.values(self.fathers[node]).inspect(|_| spend(2)).filter_map(|value| self.node(value))
    }

    /// The other nodes that are sure to pick this one.
    pub(super) fn children_in(
        &self,
        reason: &Reason<'_>,
        node: Node,
    ) -> impl Iterator<Item = Node> {
        spend(self.predecessors.of(node).len());
        let tails = self.predecessors.of(node).iter().copied();
        tails.filter(move |&tail| reason.holds(self.arc(tail, node).atom()))
    }

    pub(super) fn is_present_in(&self, reason: &Reason<'_>, node: Node) -> bool {
        reason.holds(self.stays_out(node).denial())
    }

    /// Cites the missing arcs from a node to the other nodes.
    pub(super) fn cite_no_father(&self, reason: &mut Reason<'_>, node: Node) {
        reason
            .cite_losses(self.fathers[node], |value| self.node(value).is_some_and(|up| up != node));
    }

    /// By node: whether it reaches a potential root, and not through `avoided`.
    pub(super) fn rooted_in(&self, reason: &Reason<'_>, avoided: Option<Node>) -> Vec<bool> {
        let mut is_rooted = vec![false; self.order()];
        let mut open: Vec<(Node, Node)> = self.nodes().map(|node| (node, node)).collect();
        while let Some((tail, head)) = open.pop() {
            spend(2);
            if !is_rooted[tail]
                && Some(tail) != avoided
                && !reason.holds(self.arc(tail, head).denial())
            {
                is_rooted[tail] = true;
                open.extend(self.predecessors.of(tail).iter().map(|&child| (child, tail)));
            }
        }
        is_rooted
    }

    /// Cites why some node of the forest is in no tree, if one is not.
    pub(super) fn cite_rootless(&self, reason: &mut Reason<'_>) -> bool {
        if self.subject(reason, &[]).is_some_and(|node| self.cite_closed_set(reason, node)) {
            return true;
        }
        let is_rooted = self.rooted_in(reason, None);
        let present: Vec<Node> = self.nodes().filter(|&n| self.is_present_in(reason, n)).collect();
        if let Some(&node) = present.iter().find(|&&node| !is_rooted[node]) {
            return self.cite_closed_set(reason, node);
        }
        present.first().is_some_and(|&node| {
            reason.cite_if_true([self.stays_out(node).denial(), Atom::AtMost(self.trees, 0)])
        })
    }

    fn cite_closed_set(&self, reason: &mut Reason<'_>, start: Node) -> bool {
        let (mut members, mut is_member, mut next) = (vec![start], vec![false; self.order()], 0);
        is_member[start] = true;
        while let Some(&node) = members.get(next) {
            next += 1;
            for head in self.heads_in(reason, node) {
                if head == node {
                    return false;
                }
                members.extend((!std::mem::replace(&mut is_member[head], true)).then_some(head));
            }
        }
        if !reason.cite_if_true([self.stays_out(start).denial()]) {
            return false;
        }
        for node in members {
            let leads_out = |value| self.node(value).is_some_and(|up| up == node || !is_member[up]);
            reason.cite_losses(self.fathers[node], leads_out);
        }
        true
    }
}
