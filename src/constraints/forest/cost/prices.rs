//! Lagrangian prices on each node's children, on the number of trees, and on cuts.
//!
//! A positive multiplier prices an upper limit and a negative one a lower limit. Where a root may
//! have one child more than another node, the difference is a rebate on its loop. Multipliers move
//! in floating point but are rounded before use, and any whole multipliers give a true bound.

use super::cuts::{ALL_SLOTS, Cuts, SLOTS, Slots};
use super::{CostModel, Share};
use crate::constraints::forest::ChildRanges;
use crate::engine::State;
use crate::graph::Node;
use crate::graph::weighted::Link;
use crate::index::index_type;

/// Leaves room to add a weight and three prices.
const MAX_PRICE: f64 = (1u64 << 56) as f64;
/// A link may pay for every cut.
const MAX_CUT_PRICE: f64 = (1u64 << 60) as f64 / SLOTS as f64;
/// The share of the previous direction in the next, against zigzags.
const MOMENTUM: f64 = 0.3;

index_type! {
    /// What a link can be charged for: a node's children, the number of trees, nothing, and then
    /// each node's loop.
    pub(super) struct Account
}

pub(super) struct Prices {
    order: usize,
    /// A node is then also charged for the link to its own father.
    undirected: bool,
    /// One for each node, then one for the trees.
    limits: Vec<ChildRanges>,
    cuts: Option<Cuts>,
    /// One for each limit, then one for each slot of the cuts.
    pub(super) multipliers: Vec<f64>,
    direction: Vec<f64>,
    /// By account.
    charges: Vec<i64>,
    uses: Vec<i64>,
    /// By slot.
    cut_charges: Vec<i64>,
    cut_uses: Vec<i64>,
    /// Those with a charge.
    charged: Slots,
}

impl Prices {
    pub(super) fn new(costs: &CostModel, state: &State) -> Self {
        let order = costs.forest.order();
        let free = (0, order as i64);
        let cuts = Cuts::new(costs, state);
        let slots = if cuts.is_some() { SLOTS } else { 0 };
        Self {
            order,
            cuts,
            cut_charges: vec![0; slots],
            cut_uses: vec![0; slots],
            charged: Slots::default(),
            undirected: costs.edges.is_some(),
            limits: vec![ChildRanges { as_root: free, as_child: free }; order + 1],
            multipliers: vec![0.0; order + 1 + slots],
            direction: vec![0.0; order + 1 + slots],
            charges: vec![0; 2 * order + 2],
            uses: vec![0; 2 * order + 2],
        }
    }

    pub(super) fn of_edge(one: Node, other: Node) -> [Account; 2] {
        [one.index(), other.index()].map(Account::new)
    }

    pub(super) fn of_arc(&self, head: Node) -> [Account; 2] {
        [head.index(), self.order + 1].map(Account::new)
    }

    pub(super) fn of_loop(&self, root: Node) -> [Account; 2] {
        [self.order, self.loop_account(root.index())].map(Account::new)
    }

    pub(super) fn of_staying_out(&self) -> [Account; 2] {
        [Account::new(self.order + 1); 2]
    }

    #[inline]
    fn loop_account(&self, row: usize) -> usize {
        self.order + 2 + row
    }

    /// Adds the work of the cuts to `steps`.
    #[inline]
    pub(super) fn charge(&self, link: &Link, [one, other]: [Account; 2], steps: &mut usize) -> i64 {
        let mut charge = self.charges[one] + self.charges[other];
        if let Some(cuts) = &self.cuts {
            *steps += 4;
            cuts.for_each_around(link, &self.charged, |slot, times| {
                charge += times * self.cut_charges[slot];
                *steps += 1;
            });
        }
        charge
    }

    /// Adds cuts that these shares of links break, and says whether there were any.
    pub(super) fn find_cuts(&mut self, shares: &[Share]) -> bool {
        let prices = &self.multipliers[self.order + 1..];
        self.cuts.as_mut().is_some_and(|cuts| cuts.separate(shares, prices) > 0)
    }

    /// Reads the current limits, and forgets the direction of earlier steps.
    pub(super) fn read_limits(&mut self, costs: &CostModel, state: &State) {
        self.direction.fill(0.0);
        let trees = (state.min(costs.forest.trees), state.max(costs.forest.trees));
        self.limits[self.order] = ChildRanges { as_root: trees, as_child: trees };
        let Some(limits) = &costs.limits else { return };
        for node in costs.forest.graph.nodes() {
            let (count, roles) = (limits.counts[node], costs.forest.roles(state, node));
            let any = (state.min(count), state.max(count));
            let ChildRanges { as_root, as_child } = limits.ranges[node];
            let within = |(min, max): (i64, i64)| (min.max(any.0), max.min(any.1));
            self.limits[node] = if roles.root && roles.child && !roles.out {
                ChildRanges { as_root: within(as_root), as_child: within(as_child) }
            } else {
                ChildRanges { as_root: any, as_child: any }
            };
        }
    }

    /// The most children of each node, then the most trees.
    pub(super) fn capacities(&self) -> Vec<usize> {
        self.limits.iter().map(|limits| limits.as_root.1.max(limits.as_child.1) as usize).collect()
    }

    /// Turns the multipliers into charges, and returns what the limits pay back. With a price `p` on
    /// each count and `limit` the side that `p` prices, every forest within the limits costs at least
    /// `min over forests (weight + Σ p × count) − Σ p × limit`; this returns the last sum.
    pub(super) fn publish(&mut self) -> i128 {
        let mut refund = 0;
        for row in 0..=self.order {
            let price = self.multipliers[row].clamp(-MAX_PRICE, MAX_PRICE) as i64;
            let ChildRanges { as_root, as_child } = self.limits[row];
            let side = |(min, max)| if price > 0 { max } else { min };
            let own_link = i64::from(self.undirected && row < self.order);
            self.charges[row] = price;
            refund += i128::from(price) * i128::from(side(as_child) + own_link);
            if row < self.order {
                let account = self.loop_account(row);
                self.charges[account] = price * (own_link - (side(as_root) - side(as_child)));
            }
        }
        if let Some(cuts) = &self.cuts {
            self.charged = Slots::default();
            for (slot, &multiplier) in self.multipliers[self.order + 1..].iter().enumerate() {
                self.cut_charges[slot] = multiplier.min(MAX_CUT_PRICE) as i64;
                self.charged[slot / 64] |= u64::from(self.cut_charges[slot] != 0) << (slot % 64);
                refund += i128::from(self.cut_charges[slot]) * i128::from(cuts.most_links(slot));
            }
        }
        refund
    }

    /// Notes the accounts and cuts that a relaxed solution draws on.
    pub(super) fn count<'a>(&mut self, picks: impl Iterator<Item = (&'a Link, [Account; 2])>) {
        self.uses.fill(0);
        self.cut_uses.fill(0);
        for (link, accounts) in picks {
            accounts.into_iter().for_each(|account| self.uses[account] += 1);
            if let Some(cuts) = &self.cuts {
                cuts.for_each_around(link, &ALL_SLOTS, |slot, times| self.cut_uses[slot] += times);
            }
        }
    }

    /// A row's price, and how the bound moves with it at the counted solution: `count − limit`,
    /// or at price 0 the distance by which the count is outside its range.
    #[inline]
    fn slope(&self, row: usize) -> (i64, i64) {
        let (price, over_max, over_min) = match (row.checked_sub(self.order + 1), &self.cuts) {
            (Some(slot), Some(cuts)) => {
                (self.cut_charges[slot], self.cut_uses[slot] - cuts.most_links(slot), 0)
            }
            _ => {
                let is_node = row < self.order;
                let loops = if is_node { self.uses[self.loop_account(row)] } else { 0 };
                let count = self.uses[row] + if self.undirected && is_node { loops - 1 } else { 0 };
                let limits = &self.limits[row];
                let (min, max) = if loops > 0 { limits.as_root } else { limits.as_child };
                (self.charges[row], count - max, count - min)
            }
        };
        match price.signum() {
            1 => (price, over_max),
            -1 => (price, over_min),
            _ => (price, over_max.max(0) + over_min.min(0)),
        }
    }

    /// Takes a subgradient step that aims to raise the bound by `rise`. False if the counted
    /// solution keeps every limit and meets those with a price, so that no step can help.
    pub(super) fn step(&mut self, rise: f64) -> bool {
        let (mut slope_norm, mut direction_norm) = (0.0, 0.0);
        for row in 0..self.multipliers.len() {
            let (price, slope) = self.slope(row);
            let carried = if price == 0 { 0.0 } else { self.direction[row] };
            let direction = (1.0 - MOMENTUM) * slope as f64 + MOMENTUM * carried;
            self.direction[row] = direction;
            slope_norm += slope as f64 * slope as f64;
            direction_norm += direction * direction;
        }
        if slope_norm == 0.0 {
            return false;
        }
        let length = rise / f64::max(direction_norm, slope_norm / 4.0);
        for (row, multiplier) in self.multipliers.iter_mut().enumerate() {
            let new = (*multiplier + length * self.direction[row]).clamp(-MAX_PRICE, MAX_PRICE);
            *multiplier = match self.limits.get(row).map(|limits| limits.as_child) {
                None => new.max(0.0),
                // At 0 the priced limit changes sides, and so does the slope.
                Some((min, max)) if min < max && *multiplier * new < 0.0 => 0.0,
                Some(_) => new,
            };
        }
        true
    }
}
