//! Ruin and recreate (Schrimpf and others), on whole subtrees and paths.
//!
//! A few neighbouring picks are cut, and optional nodes that then serve nothing leave. Each loose
//! *fragment* is joined again in the cheapest way that seems to keep the rules. Cutting one pick
//! of a Steiner tree is thus an exchange of key paths, and cutting all those at a node eliminates a key
//! vertex (Uchoa and Werneck); under capacities it is Christiaens and Vanden Berghe's removal of
//! strings. The result is only a plan: the forest judges it by every rule.

mod join;
mod site;

use std::cmp::Reverse;

use self::join::Joiner;
use self::site::{Notes, Site};
use super::current::Current;
use super::penalties::Weights;
use crate::graph::Node;
use crate::random::Random;

/// A node with more children than this keeps them.
const MOST_ORPHANS: u32 = 12;
/// The chance that a node which is out, and has no prize, is called in as the ruin passes.
const CALL_IN: f64 = 0.1;
/// Of the number of picks that a ruin cuts.
const MOST_DOUBLINGS: u32 = 3;
/// The most picks that it cuts in a row on the way up.
const LONGEST_STRING: usize = 4;

pub(super) struct Rebuilder {
    notes: Notes,
    joiner: Joiner,
    /// The nodes that the ruin has come by.
    visited: Vec<Node>,
    scratch: Vec<Node>,
    /// With one potential root, cutting it loose gains nothing.
    moves_roots: bool,
}

impl Rebuilder {
    pub(super) fn new(current: &Current<'_>) -> Self {
        let arcs = &current.arcs;
        Self {
            notes: Notes::new(arcs.order()),
            joiner: Joiner::new(current),
            visited: Vec::new(),
            scratch: Vec::new(),
            moves_roots: arcs
                .nodes()
                .filter(|&node| arcs.price(node, arcs.top).is_some())
                .nth(1)
                .is_some(),
        }
    }

    /// Names nodes whose picks are worth stepping into, beside those of a fragment's nearest.
    pub(super) fn set_passing(&mut self, nodes: Vec<Node>) {
        self.joiner.passing = nodes;
    }

    /// Plans a change around a node, unless it is sure to raise the price by more than `allowance`.
    pub(super) fn propose(
        &mut self,
        current: &mut Current<'_>,
        centre: Node,
        (allowance, weights): (f64, &Weights),
        random: &mut Random,
    ) -> Option<()> {
        let mut notes = std::mem::take(&mut self.notes);
        let mut site = Site::new(current, &mut notes);
        self.ruin(&mut site, centre, random);
        self.joiner.begin(&site, weights, random);
        let joined = self.recreate(&mut site, allowance, random);
        site.close();
        self.notes = notes;
        joined.filter(|()| !current.changed.is_empty())
    }

    fn ruin(&mut self, site: &mut Site<'_, '_>, centre: Node, random: &mut Random) {
        // A ruin twice as large comes half as often, so that each size gets its share of the time.
        let scale = 1 << (random.below(u64::MAX) | 1 << MOST_DOUBLINGS).trailing_zeros();
        let wanted = scale + random.index(scale);
        let (isolation, longest_string) =
            ([0.0, 0.5, 1.0, 1.0][random.index(4)], 1 + random.index(LONGEST_STRING));
        let (mut cuts, mut node) = (0, centre);
        self.visited.clear();
        for _ in 0..8 * wanted {
            site.current.steps += 4;
            self.visited.push(node);
            if site.is_out(node)
                && (node == centre || site.prize(node) > 0 || random.chance(CALL_IN))
            {
                cuts += usize::from(node == centre && random.chance(0.5));
                site.call_in(node);
                Self::attract(site, node, random);
            }
            for _ in 0..=random.index(longest_string) {
                let father = site.father(node);
                if father == site.out() || (father == site.top() && !self.moves_roots) {
                    break;
                }
                cuts += 1;
                if site.current.counts[node] <= MOST_ORPHANS && random.chance(isolation) {
                    self.scratch.clear();
                    self.scratch.extend(site.children(node));
                    self.scratch.iter().for_each(|&child| site.cut(child));
                }
                site.cut(node);
                node = father;
                if father == site.top() {
                    break;
                }
            }
            if cuts >= wanted {
                break;
            }
            let from = if random.chance(0.5) {
                centre
            } else {
                self.visited[random.index(self.visited.len())]
            };
            node = site
                .current
                .arcs
                .draw_near(from, random)
                .filter(|&near| near != site.top())
                .unwrap_or(from);
        }
        site.prune();
    }

    /// Cuts loose the neighbours that would pay no more below a node which has just been called in.
    fn attract(site: &mut Site<'_, '_>, node: Node, random: &mut Random) {
        let mut room = MOST_ORPHANS;
        for rank in 0..site.current.arcs.nearest(node).len() {
            let (current, other) = (&site.current, site.current.arcs.nearest(node)[rank].0);
            if other != site.top()
                && site.father(other) < site.top()
                && let Some(price) = current.arcs.price(other, node)
                && price + i64::from(random.chance(0.5)) <= current.planned_price_of(other)
                && room > 0
            {
                site.cut(other);
                room -= 1;
            }
            site.current.steps += 1;
        }
    }

    fn recreate(
        &mut self,
        site: &mut Site<'_, '_>,
        allowance: f64,
        random: &mut Random,
    ) -> Option<()> {
        let heads = &mut self.scratch;
        heads.clear();
        heads.extend(site.heads());
        random.shuffle(heads);
        let root_distance = |head: &Node| site.current.arcs.gate(*head).map(|gate| gate.1);
        match random.below(8) {
            0..2 => heads.sort_by_key(|&head| Reverse(site.load(head))),
            2 => heads.sort_by_key(root_distance),
            3 | 4 => heads.sort_by_key(|head| Reverse(root_distance(head))),
            _ => {}
        }
        heads.iter().try_for_each(|&head| self.joiner.join(site, head, allowance, random))?;
        site.prune();
        Some(())
    }
}
