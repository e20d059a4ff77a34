//! The reasons of `tree`: those of the [`Explainer`], as atoms on the variables.

use super::scope::{Scope, node, value};
use crate::engine::{Atom, Reason};
use crate::graph::{Digraph, Node};
use crate::tree::{Claim, Explainer, Pruning, TreeCount};

/// It is built at the first question, so a search that does not learn never pays for it.
#[derive(Default)]
pub(super) struct Reasons(Option<Box<Explainer>>);

impl Reasons {
    pub(super) fn explain(&mut self, scope: &Scope, reason: &mut Reason<'_>) -> bool {
        let Scope { trees, fathers } = scope;
        let explainer = self.0.get_or_insert_with(|| {
            let rows = reason.values_before_any_search(fathers, (0, fathers.len() as i64 - 1));
            let rows = rows.into_iter().map(|row| row.into_iter().map(node));
            Box::new(Explainer::new(Digraph::from_rows(rows)))
        });
        // The domains already hold the assumption. Naming it only lets the search start there.
        let claim = match reason.assumed().zip(reason.subject_among(fathers)) {
            Some((Atom::Fix(_, head), tail)) => {
                Claim::Pruning(Pruning::Remove(Node::new(tail), node(head)))
            }
            _ => Claim::Infeasible,
        };
        let (min, max) = reason.bounds(*trees);
        let count = TreeCount { min: min as usize, max: max as usize };
        let is_live = |tail: Node, head| reason.contains(fathers[tail], value(head));
        let Some(found) = explainer.explain(claim, count, is_live) else { return false };
        for &(tail, head) in &found.missing {
            reason.cite(Atom::Remove(fathers[tail], value(head)));
        }
        found.min_trees.inspect(|&min| reason.cite(Atom::AtLeast(*trees, min as i64)));
        found.max_trees.inspect(|&max| reason.cite(Atom::AtMost(*trees, max as i64)));
        true
    }
}
