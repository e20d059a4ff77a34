//! Removes each arc whose tail dominates its head.
//!
//! The [`Hierarchy`] only ever claims true dominators. It misses none once every leader holds a
//! fan: of the siblings that one sibling dominated, the lowest in rank could have no fan. So a
//! change costs a search for each fan that it breaks, and a failed search moves a region down.

use super::arcs::Arcs;
use super::bits::NodeSet;
use super::budget::Budget;
use super::certificates::Certificates;
use super::fan::{FanSearch, Finding};
use super::hierarchy::{Hierarchy, UNRANKED};
use super::lists::{Changes, Worklist};
use super::lookahead::{self, ROWS_AT_ONCE};
use crate::graph::{DominatorTree, Node};
use crate::tree::{Infeasible, Pruning};

/// A fresh start and the new fans cost a few passes, so they add a fraction to the repairs.
const PASSES: u64 = 24;

/// Stacks count their items in 32 bits, and may pass their limit by a few times the order.
const MOST_LISTED: usize = 1 << 30;

/// Paths from this length on are worth halving.
const LONG_LEG: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Circuits {
    pub(super) changes: Changes,
    hierarchy: Hierarchy,
    certificates: Certificates,
    search: FanSearch,
    /// Leaders that may have an arc into their own subtree.
    unpruned: Worklist,
    members: NodeSet,
    budget: Budget,
    most_listed: usize,
}

impl Circuits {
    pub(super) fn new(arcs: &Arcs) -> Self {
        let order = arcs.order();
        let mut changes = Changes::new(order);
        for node in arcs.nodes().filter(|&node| arcs.degree(node) == 1) {
            changes.thinned.insert(node);
        }
        Self {
            changes,
            hierarchy: Hierarchy::new(order),
            certificates: Certificates::new(arcs),
            search: FanSearch::new(order + 1),
            unpruned: Worklist::new(order),
            members: NodeSet::new(order),
            budget: Budget::new(arcs, PASSES),
            most_listed: (32 * order).min(MOST_LISTED),
        }
    }

    /// Work that is pending at a failure stays listed for the next call.
    pub(super) fn filter(
        &mut self,
        arcs: &mut Arcs,
        prunings: &mut Vec<Pruning>,
    ) -> Result<(), Infeasible> {
        self.release_outdated(arcs);
        while !self.is_worn_out() {
            if let Some(node) = self.changes.regrown.pop() {
                self.raise(arcs, node);
            } else if let Some(node) = self.changes.thinned.pop() {
                self.thin(arcs, node);
            } else if let Some(node) = self.unpruned.pop() {
                self.prune(arcs, node, prunings);
            } else {
                self.certify_all(arcs)?;
                if self.unpruned.nodes().is_empty() && !self.is_worn_out() {
                    self.budget.note_success();
                    return Ok(());
                }
            }
        }
        self.start_afresh(arcs, prunings)
    }

    #[inline]
    pub(super) fn expect_contraction(&self, arcs: &Arcs, tail: Node, head: Node) {
        lookahead::for_fix(arcs, &self.hierarchy, &self.certificates, [tail, head]);
    }

    /// Once true, it stays true until the next fresh start.
    #[inline]
    fn is_worn_out(&self) -> bool {
        self.budget.is_spent()
            || self.certificates.is_full(self.most_listed)
            || self.hierarchy.listed() > self.most_listed
    }

    /// Undoes the contractions whose arc is no longer the only one, and so all later ones.
    fn release_outdated(&mut self, arcs: &Arcs) {
        let mut position = 0;
        let listed = |changes: &Changes, position: usize| {
            changes.regrown.nodes().iter().chain(changes.thinned.nodes()).nth(position).copied()
        };
        while let Some(node) = listed(&self.changes, position) {
            position += 1;
            while self.hierarchy.blobs.father(node).is_some_and(|f| arcs.only_head(node) != Some(f))
            {
                self.release_last();
            }
        }
    }

    fn release_last(&mut self) {
        let Some((node, target)) = self.hierarchy.blobs.release_last() else { return };
        if !self.is_worn_out() {
            self.dissolve(target);
            self.hierarchy.attach(node, self.hierarchy.parent(target));
            // No fan leans on it, so it may rank last.
            self.hierarchy.set_rank(node, UNRANKED);
            self.certificates.enlist(node);
        }
        self.changes.regrown.insert(node);
        self.changes.thinned.insert(node);
    }

    /// Makes a leader's children its siblings.
    fn dissolve(&mut self, leader: Node) {
        self.budget.spend(1);
        self.certificates.revoke_around(leader);
        self.hierarchy.hand_over(leader, self.hierarchy.parent(leader), |child| {
            self.certificates.revoke(child);
            self.budget.spend(1);
        });
    }

    /// Gives up the dominators that a node's restored arcs avoid.
    fn raise(&mut self, arcs: &Arcs, node: Node) {
        if !self.hierarchy.blobs.is_leader(node) {
            return;
        }
        self.unpruned.insert(node);
        let exit = self.hierarchy.exit;
        for head in arcs.heads(node) {
            let target = self.hierarchy.target(node, head);
            loop {
                let parent = self.hierarchy.parent(node);
                if parent == exit || self.budget.is_spent() {
                    return;
                }
                if self.hierarchy.lift(target, parent, &mut self.budget) != exit {
                    break;
                }
                self.dissolve(parent);
            }
        }
    }

    /// Takes in that a node has lost arcs.
    fn thin(&mut self, arcs: &Arcs, node: Node) {
        if !self.hierarchy.blobs.is_leader(node) {
            return;
        }
        if let Some(head) = arcs.only_head(node) {
            let target = self.hierarchy.target(node, head);
            // Otherwise the node is a dead end, as the search for its fan will show.
            if !self.hierarchy.is_below(target, node, &mut self.budget) {
                return self.contract(arcs, node, head, target);
            }
        }
        self.certificates.revoke_broken(arcs, node);
    }

    fn contract(&mut self, arcs: &Arcs, node: Node, head: Node, target: Node) {
        lookahead::for_contraction(arcs, &self.hierarchy, &self.certificates, (node, target));
        // In a dense digraph, a fan finds another end at a glance.
        if !arcs.is_dense() {
            self.pass_rank_on(node, target);
        }
        if target == self.hierarchy.parent(node) && self.hierarchy.may_have_children(node) {
            // An arc to one of the children will no longer count as an arc to the node.
            self.certificates.revoke_around(node);
        }
        let mut above = target;
        while above != self.hierarchy.parent(node) {
            self.unpruned.insert(above);
            above = self.hierarchy.parent(above);
        }
        self.hierarchy.hand_over(node, target, |_| self.budget.spend(1));
        self.hierarchy.blobs.contract(node, head, target);
        self.certificates.revoke(node);
        self.certificates.follow_contraction((node, head), &self.hierarchy, &mut self.budget);
    }

    /// Lets the sibling that a node is contracted into rank as low as the node. That may cost one
    /// search, and spares one to each fan that ends at the node.
    fn pass_rank_on(&mut self, node: Node, target: Node) {
        let (level, rank) = (self.hierarchy.parent(node), self.hierarchy.rank(node));
        let heir = self.hierarchy.lift(target, level, &mut self.budget);
        if heir != level && rank < self.hierarchy.rank(heir) {
            self.hierarchy.set_rank(heir, rank);
            self.certificates.revoke_outranked(heir, &self.hierarchy);
        }
    }

    /// Removes a leader's arcs into its own subtree.
    fn prune(&mut self, arcs: &mut Arcs, tail: Node, prunings: &mut Vec<Pruning>) {
        let (hierarchy, degree, known) = (&self.hierarchy, arcs.degree(tail), prunings.len());
        if degree <= 1 {
            return;
        }
        let blobs = &hierarchy.blobs;
        let mut remove = |head| prunings.push(Pruning::Remove(tail, head));
        if hierarchy.may_have_children(tail) {
            let budget = &mut self.budget;
            let is_below = |&head: &Node| hierarchy.is_below(blobs.leader(head), tail, budget);
            arcs.others(tail).filter(is_below).for_each(remove);
        } else if blobs.size(tail) == 1 {
            return;
        } else if arcs.is_dense() && 2 * blobs.size(tail) < degree {
            self.members.clear();
            blobs.members(tail).for_each(|member| _ = self.members.insert(member));
            arcs.blocks(tail).iter().for_each(|&b| self.members.inside(b).for_each(&mut remove));
        } else {
            arcs.others(tail).filter(|&head| blobs.are_together(head, tail)).for_each(remove);
        }
        self.apply(arcs, &prunings[known..]);
    }

    fn apply(&mut self, arcs: &mut Arcs, prunings: &[Pruning]) {
        for &(Pruning::Remove(tail, head) | Pruning::Fix(tail, head)) in prunings {
            arcs.remove(tail, head);
            // No fan uses such an arc, but the node may now be contracted.
            if arcs.degree(tail) == 1 {
                self.changes.thinned.insert(tail);
            }
        }
    }

    fn certify_all(&mut self, arcs: &Arcs) -> Result<(), Infeasible> {
        let mut searches = 0;
        while !self.is_worn_out()
            && let Some(node) =
                self.certificates.next_lacking(|n| self.hierarchy.blobs.is_leader(n))
        {
            if searches % ROWS_AT_ONCE == 0 {
                let coming = self.certificates.coming().take(ROWS_AT_ONCE);
                lookahead::for_search(arcs, &self.hierarchy, coming);
            }
            searches += 1;
            match self.search.run(arcs, &mut self.hierarchy, node, &mut self.budget) {
                Finding::Fan => self.accept_fan(node),
                Finding::Cut(dominator) => self.move_region_under(dominator),
                Finding::DeadEnd => return Err(Infeasible),
            }
        }
        Ok(())
    }

    #[inline]
    fn accept_fan(&mut self, node: Node) {
        let legs = self.search.legs();
        let serial = self.certificates.issue(node, legs);
        if self.hierarchy.rank(node) == UNRANKED {
            self.hierarchy.set_rank(node, serial);
            // Ranking the middle next keeps the fans along a corridor from all being long.
            for leg in legs.into_iter().filter(|leg| leg.len() >= LONG_LEG) {
                self.certificates.enlist(leg[leg.len() / 2].tail);
            }
        }
    }

    fn move_region_under(&mut self, dominator: Node) {
        self.unpruned.insert(dominator);
        for node in self.search.region().rev() {
            self.hierarchy.attach(node, dominator);
            self.certificates.revoke(node);
            self.certificates.revoke_around(node);
        }
    }

    /// Filters by a dominator tree from scratch. The next call finds new fans, nearest the roots
    /// first, which keeps them short.
    fn start_afresh(
        &mut self,
        arcs: &mut Arcs,
        prunings: &mut Vec<Pruning>,
    ) -> Result<(), Infeasible> {
        let mut dominators = DominatorTree::default();
        if !dominators.compute(arcs.order(), |node| arcs.heads(node)) {
            return Err(Infeasible);
        }
        let known = prunings.len();
        self.hierarchy.flatten();
        for tail in arcs.nodes() {
            if !self.hierarchy.blobs.is_leader(tail) {
                continue;
            }
            crate::stop::spend(1 + arcs.degree(tail));
            let doomed = arcs.others(tail).filter(|&head| dominators.dominates(tail, head));
            doomed.for_each(|head| prunings.push(Pruning::Remove(tail, head)));
            if let Some(dominator) = dominators.immediate(tail) {
                self.hierarchy.attach(tail, self.hierarchy.blobs.leader(dominator));
            }
        }
        self.apply(arcs, &prunings[known..]);
        let mut nearest_first = Vec::with_capacity(arcs.order());
        let roots = arcs.nodes().filter(|&node| arcs.has_loop(node));
        dominators.predecessors().spread(roots, |node, _| nearest_first.push(node));
        self.certificates.restart(&nearest_first);
        self.changes.regrown.clear();
        self.unpruned.clear();
        self.budget.renew();
        Ok(())
    }
}

#[cfg(test)]
impl Circuits {
    /// Panics unless each leader holds a fan that is watched wherever it goes.
    pub(super) fn audit(&self, arcs: &Arcs) {
        if !self.is_worn_out() && self.certificates.coming().next().is_none() {
            self.certificates.audit(arcs, &self.hierarchy);
        }
    }
}
