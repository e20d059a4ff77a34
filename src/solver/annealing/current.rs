//! A forest that may break rules, and a planned change to it.
//!
//! A plan is judged in stages, cheapest first, and dropped as soon as the later stages could not
//! make up for what it has lost.

use super::arcs::Arcs;
use super::children::{Children, top_down};
use super::crossings::Crossings;
use super::lineage::Lineage;
use super::loads::Loads;
use super::penalties::{Excess, Family, Weights, distance};
use super::region::Region;
use super::whole::WholeRules;
use crate::graph::{Digraph, Node};
use crate::problem::Range;
use crate::solver::limits::Limits;
use crate::stop::Metered;

/// The price of a forest, and how far it is from the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Score {
    pub(super) price: i64,
    pub(super) excess: Excess,
}

pub(super) struct Current<'a> {
    pub(super) arcs: Arcs<'a>,
    pub(super) limits: &'a Limits,
    pub(super) fathers: Vec<Node>,
    pub(super) prices: Vec<i64>,
    pub(super) children: Children,
    pub(super) score: Score,
    pub(super) loads: Option<Loads>,
    pub(super) lineage: Option<Lineage<'a>>,
    /// The work done, in steps of a few nanoseconds.
    pub(super) steps: u64,
    /// The nodes with a planned pick.
    pub(super) changed: Vec<Node>,
    pub(super) planned: Vec<Node>,
    planned_prices: Vec<i64>,
    planned_price: i64,
    /// The number of children under the plan.
    pub(super) counts: Vec<u32>,
    /// The numbers of children allowed to each node as a child, and as a root; empty if all are.
    child_ranges: Vec<[Range; 2]>,
    /// Each node's distance to that range, and those that the plan has replaced.
    child_excess: Vec<i64>,
    child_log: Vec<(Node, i64)>,
    region: Region,
    /// What the cables add to the prices of the picks.
    surcharge: i64,
    /// The nodes that each must be linked to.
    pub(super) partners: Digraph,
    crossings: Option<Crossings>,
    whole: Option<WholeRules<'a>>,
}

impl<'a> Current<'a> {
    /// With every node out, whether it may be or not.
    pub(super) fn new(arcs: Arcs<'a>, limits: &'a Limits) -> Self {
        let order = arcs.order();
        let limited = arcs.nodes().filter(|_| limits.children.is_some() || limits.degree.is_some());
        let mut counts = vec![0; order + 2];
        counts[arcs.out] = order as u32;
        let prices: Vec<i64> = arcs.nodes().map(|node| arcs.prize(node)).collect();
        let mut score = Score { price: prices.iter().sum(), ..Score::default() };
        score.excess.add(Family::Trees, limits.distance_to_trees(0));
        let partners =
            Digraph::new(order, limits.required.iter().flat_map(|&(a, b)| [(a, b), (b, a)]));
        score.excess.add(
            Family::Children,
            partners.arcs().filter(|(one, other)| one <= other).count() as i64,
        );
        Self {
            limits,
            fathers: vec![arcs.out; order],
            prices,
            children: Children::new(order, arcs.out),
            score,
            loads: Loads::new(&arcs, limits),
            lineage: Lineage::new(&arcs, limits),
            steps: 0,
            changed: Vec::new(),
            planned: vec![arcs.out; order],
            planned_prices: vec![0; order],
            planned_price: score.price,
            counts,
            child_ranges: limited
                .map(|n| [false, true].map(|root| limits.children_of(n, root)))
                .collect(),
            child_excess: vec![0; order],
            child_log: Vec::new(),
            region: Region::new(order),
            surcharge: 0,
            partners,
            crossings: Crossings::new(&arcs, limits),
            whole: WholeRules::new(&arcs, limits),
            arcs,
        }
    }

    pub(super) fn weights(&self) -> Weights {
        let typical_demand = self.loads.as_ref().map_or(1.0, |loads| loads.typical_demand);
        Weights::new(
            typical_demand,
            self.lineage.as_ref().map_or(1.0, |lineage| lineage.typical_length),
        )
    }

    /// Plans a pick, if the node may make it and has no planned one.
    #[inline]
    pub(super) fn plan(&mut self, node: Node, father: Node) -> Option<()> {
        let old = self.fathers[node];
        if self.planned[node] != old {
            return None;
        }
        if father != old {
            self.plan_at(node, father, self.arcs.price(node, father)?);
        }
        Some(())
    }

    #[inline]
    fn plan_at(&mut self, node: Node, father: Node, price: i64) {
        self.changed.push(node);
        (self.planned[node], self.planned_prices[node]) = (father, price);
        self.planned_price += price - self.prices[node];
        self.counts[self.fathers[node]] -= 1;
        self.counts[father] += 1;
    }

    /// Plans a pick in place of any planned one. [`tidy_plan`](Self::tidy_plan) must follow.
    #[inline]
    pub(super) fn replan(&mut self, node: Node, father: Node, price: i64) {
        self.changed.extend((self.planned[node] == self.fathers[node]).then_some(node));
        self.planned_price += price - self.planned_price_of(node);
        self.counts[self.planned[node]] -= 1;
        self.counts[father] += 1;
        (self.planned[node], self.planned_prices[node]) = (father, price);
    }

    /// Lists each changed node once, and no other.
    pub(super) fn tidy_plan(&mut self) {
        self.changed.retain(|&node| self.planned[node] != self.fathers[node]);
        self.changed.sort_unstable();
        self.changed.dedup();
    }

    #[inline]
    pub(super) fn planned_price_of(&self, node: Node) -> i64 {
        if self.planned[node] == self.fathers[node] {
            self.prices[node]
        } else {
            self.planned_prices[node]
        }
    }

    /// With its cable.
    pub(super) fn full_price_of(&self, node: Node) -> i64 {
        self.prices[node] + self.loads.as_ref().map_or(0, |loads| loads.surcharge_of(node))
    }

    /// What the plan adds to the price, cables aside.
    #[inline]
    pub(super) fn planned_rise(&self) -> i64 {
        self.planned_price - self.score.price
    }

    #[inline]
    pub(super) fn most_load(&self, node: Node, is_root: bool) -> u64 {
        self.loads.as_ref().map_or(u64::MAX, |loads| loads.most(node, is_root))
    }

    pub(super) fn may_add_tree(&self) -> bool {
        self.limits
            .trees
            .last()
            .is_some_and(|range| u64::from(self.counts[self.arcs.top]) < range.max)
    }

    /// Whether a link would cross a pick of the plan, other than that of the node which is `leaving`.
    pub(super) fn plan_is_crossed(&mut self, link: [Node; 2], leaving: Option<Node>) -> bool {
        let Some(Crossings { grid, .. }) = &mut self.crossings else { return false };
        let stays =
            |&[child, father]: &[Node; 2]| self.planned[child] == father && Some(child) != leaving;
        let picks = self.changed.iter().map(|&node| [node, self.planned[node]]);
        self.steps += self.changed.len() as u64;
        grid.crossing(link).iter().any(stays)
            || picks
                .filter(|pick| pick[1] < self.arcs.top && stays(pick))
                .any(|pick| grid.crosses(link, pick))
    }

    /// Whether a rule on the node's children, its load or its ancestors is broken.
    pub(super) fn is_broken_at(&self, node: Node) -> bool {
        let is_linked = |&other: &Node| {
            self.fathers[node] == self.arcs.decode(node, Some(other)) || self.fathers[other] == node
        };
        self.child_excess[node] > 0
            || self.loads.as_ref().is_some_and(|loads| loads.is_broken_at(node))
            || self.lineage.as_ref().is_some_and(|lineage| lineage.is_broken_at(node))
            || !self.partners.successors(node).iter().all(is_linked)
    }

    #[inline]
    fn unplan(&mut self, node: Node) {
        self.counts[self.planned[node]] -= 1;
        self.counts[self.fathers[node]] += 1;
        self.planned[node] = self.fathers[node];
    }

    #[inline]
    pub(super) fn drop_plan(&mut self) {
        self.steps += 2 * self.changed.len() as u64;
        while let Some(node) = self.changed.pop() {
            self.unplan(node);
        }
        self.planned_price = self.score.price;
    }

    /// How many more children the node may have under the plan.
    #[inline]
    pub(super) fn spare_children(&self, node: Node) -> i64 {
        let most = self.child_range(node).map_or(u64::MAX, |range| range.max);
        most.min(u32::MAX.into()) as i64 - i64::from(self.counts[node])
    }

    /// Whether the child's subtree would keep to its limits on depth below this father, going by the
    /// forest before the move.
    #[inline]
    pub(super) fn is_shallow_enough(&self, child: Node, father: Node) -> bool {
        let (Some(lineage), Some(ranges)) = (&self.lineage, &self.limits.depth) else {
            return true;
        };
        let depth = lineage.depth(father) + 1;
        let below = u64::from(self.counts[child] > 0);
        depth <= lineage.depth(child) || u64::from(depth) + below <= ranges[child].max
    }

    #[inline]
    fn child_range(&self, node: Node) -> Option<Range> {
        Some(self.child_ranges.get(node.index())?[usize::from(self.planned[node] == self.arcs.top)])
    }

    /// Makes the planned change if it leaves a forest, and price and penalties rise by no more than
    /// `allowance`. Its nodes stay in `changed` until [`drop_plan`](Self::drop_plan).
    #[inline]
    pub(super) fn try_plan(&mut self, weights: &Weights, allowance: f64) -> bool {
        self.try_plan_hoping(weights, allowance, self.recabling_at_stake())
    }

    /// Makes a planned change of any size if it leaves a forest that is no worse.
    pub(super) fn try_plan_in_full(&mut self, weights: &Weights) -> bool {
        self.try_plan_hoping(weights, 0.0, self.surcharge as f64)
    }

    /// `recabling` is the most that the plan is taken to save on cables.
    #[inline]
    fn try_plan_hoping(&mut self, weights: &Weights, allowance: f64, recabling: f64) -> bool {
        let allowance = allowance - self.planned_rise() as f64;
        if allowance + recabling + weights.at_stake(&self.score.excess, Family::Trees) < 0.0 {
            return false;
        }
        let verdict = self.judge(weights, allowance, recabling);
        let keep = verdict.is_some();
        self.steps += self.loads.as_mut().map_or(0, |loads| loads.settle(keep)) as u64;
        self.steps += self.lineage.as_mut().map_or(0, |lineage| lineage.settle(keep)) as u64;
        if let Some((excess, surcharge)) = verdict {
            self.score = Score { price: self.planned_price + surcharge, excess };
            self.surcharge += surcharge;
            for &node in &self.changed {
                (self.fathers[node], self.prices[node]) =
                    (self.planned[node], self.planned_prices[node]);
            }
        } else {
            self.child_log.iter().rev().for_each(|&(node, old)| self.child_excess[node] = old);
        }
        self.child_log.clear();
        keep
    }

    /// About the most that one change saves on cables.
    #[inline]
    fn recabling_at_stake(&self) -> f64 {
        self.loads.as_ref().map_or(0.0, |loads| self.surcharge as f64 * loads.recabled_share)
    }

    /// The excess under the plan, and the rise in surcharges.
    fn judge(
        &mut self,
        weights: &Weights,
        allowance: f64,
        recabling: f64,
    ) -> Option<(Excess, i64)> {
        let before = self.score.excess;
        let mut after = before;
        let has_hope = |after: &Excess, next, allowance| {
            weights.rise(&before, after) - weights.at_stake(after, next) <= allowance
        };
        self.count_children(&mut after);
        self.count_required_links(&mut after);
        if !has_hope(&after, Family::Load, allowance + recabling) || !self.plan_is_forest() {
            return None;
        }
        let (change, mut surcharge) = ([&self.fathers[..], &self.planned], 0);
        if let Some(loads) = &mut self.loads {
            let excess;
            (excess, surcharge) = loads.apply(&self.arcs, &self.region, change);
            after.add(Family::Load, excess);
        }
        let allowance = allowance - surcharge as f64;
        has_hope(&after, Family::Depth, allowance).then_some(())?;
        self.children.transfer(&self.changed, &self.fathers, &self.planned);
        if let Some(lineage) = &mut self.lineage {
            let visit =
                |node| lineage.visit(&self.arcs, node, &self.planned, &self.children, &mut after);
            self.region.for_each_highest(change, visit);
        }
        let mut crossings =
            self.crossings.as_mut().filter(|_| has_hope(&after, Family::Crossings, allowance));
        if let Some(crossings) = &mut crossings {
            after.add(
                Family::Crossings,
                crossings.apply(&self.changed, change, before.of(Family::Crossings) > 0),
            );
            self.steps += std::mem::take(&mut crossings.grid.steps);
        }
        if let Some(whole) =
            self.whole.as_ref().filter(|_| has_hope(&after, Family::Whole, allowance))
        {
            after.set(Family::Whole, whole.excess(&self.arcs, &self.planned));
            self.steps += 8 * self.planned.len() as u64;
        }
        // A stage that was passed over for lack of hope leaves the rise above the allowance.
        if weights.rise(&before, &after) > allowance {
            self.children.transfer(&self.changed, &self.planned, &self.fathers);
            crossings.into_iter().for_each(|crossings| crossings.take_back(&self.changed, change));
            return None;
        }
        Some((after, surcharge))
    }

    fn count_required_links(&self, excess: &mut Excess) {
        for &node in self.changed.iter().take_while(|_| self.partners.arc_count() > 0) {
            for &other in self.partners.successors(node) {
                let is_counted_there = other < node && self.planned[other] != self.fathers[other];
                let lacks = |fathers: &[Node]| {
                    i64::from(
                        fathers[node] != self.arcs.decode(node, Some(other))
                            && fathers[other] != node,
                    )
                };
                if !is_counted_there {
                    excess.add(Family::Children, lacks(&self.planned) - lacks(&self.fathers));
                }
            }
        }
    }

    fn count_children(&mut self, excess: &mut Excess) {
        let top = self.arcs.top;
        let trees = [self.children.of(top).len() as u64, self.counts[top].into()];
        if trees[0] != trees[1] {
            let [before, after] = trees.map(|count| self.limits.distance_to_trees(count));
            excess.add(Family::Trees, after - before);
        }
        for &changed in self.changed.iter().filter(|_| !self.child_ranges.is_empty()) {
            for node in [changed, self.fathers[changed], self.planned[changed]] {
                let Some(range) = self.child_range(node) else { continue };
                let is_in = self.planned[node] != self.arcs.out;
                let new = if is_in { distance(range, self.counts[node].into(), 0) } else { 0 };
                let old = std::mem::replace(&mut self.child_excess[node], new);
                if new != old {
                    self.child_log.push((node, old));
                    excess.add(Family::Children, new - old);
                }
            }
        }
    }

    fn plan_is_forest(&mut self) -> bool {
        let strands_children =
            |&node: &Node| self.planned[node] == self.arcs.out && self.counts[node] > 0;
        // A node that comes or goes changes the load of all its ancestors.
        let comes_or_goes =
            |&node: &Node| self.planned[node].max(self.fathers[node]) == self.arcs.out;
        let to_the_top = self.loads.is_some() && self.changed.iter().any(comes_or_goes);
        !self.changed.iter().any(strands_children)
            && self.region.find(
                &self.changed,
                [&self.fathers, &self.planned],
                to_the_top,
                &mut self.steps,
            )
    }

    /// Becomes this forest, in linear time: all leave from the leaves up, then come back from the
    /// roots down.
    pub(super) fn replace(&mut self, fathers: &[Node]) {
        let (top, out, indifferent) = (self.arcs.top, self.arcs.out, self.weights());
        for node in top_down(&self.fathers, top).into_iter().rev() {
            self.plan_at(node, out, self.arcs.prize(node));
        }
        // With its required nodes out, this is no forest to show to a user's check.
        let whole = self.whole.take();
        self.try_plan(&indifferent, f64::INFINITY);
        self.whole = whole;
        self.drop_plan();
        for node in top_down(fathers, top).into_iter().metered(16) {
            self.plan(node, fathers[node]).expect("the picks are arcs");
        }
        self.try_plan(&indifferent, f64::INFINITY);
        self.drop_plan();
    }
}
