//! A forest that may break rules, and a planned change to it.
//!
//! A plan is judged in stages, cheapest first, and dropped as soon as the later stages could not
//! make up for what it has lost.

use super::arcs::Arcs;
use super::children::{Children, top_down};
use super::circuits::Climbs;
use super::lineage::Lineage;
use super::loads::Loads;
use super::penalties::{Excess, Family, Weights, distance};
use crate::graph::Node;
use crate::problem::{Custom, Range};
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
    climbs: Climbs,
    custom: &'a [Custom],
}

impl<'a> Current<'a> {
    /// With every node out, whether it may be or not.
    pub(super) fn new(arcs: Arcs<'a>, limits: &'a Limits) -> Self {
        let order = arcs.order();
        let limited = arcs.nodes().filter(|_| limits.children.is_some() || limits.degree.is_some());
        let mut counts = vec![0; order + 2];
        counts[arcs.out] = order as u32;
        let prices: Vec<i64> = arcs.nodes().map(|node| arcs.scores.of_staying_out(node)).collect();
        let mut score = Score { price: prices.iter().sum(), ..Score::default() };
        score.excess.add(Family::Trees, limits.distance_to_trees(0));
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
            climbs: Climbs::new(order),
            custom: &limits.custom,
            arcs,
        }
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

    /// Sends a node out, in place of any planned pick.
    pub(super) fn plan_to_drop(&mut self, node: Node) {
        if self.planned[node] != self.fathers[node] {
            self.changed.retain(|&other| other != node);
            self.planned_price -= self.planned_prices[node] - self.prices[node];
            self.unplan(node);
        }
        self.plan(node, self.arcs.out);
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
        let allowance = allowance - (self.planned_price - self.score.price) as f64;
        if allowance + weights.at_stake(&self.score.excess, Family::Trees) < 0.0 {
            return false;
        }
        let excess = self.judge(weights, allowance);
        let keep = excess.is_some();
        self.steps += self.loads.as_mut().map_or(0, |loads| loads.settle(keep)) as u64;
        self.steps += self.lineage.as_mut().map_or(0, |lineage| lineage.settle(keep)) as u64;
        if let Some(excess) = excess {
            self.score = Score { price: self.planned_price, excess };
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

    fn judge(&mut self, weights: &Weights, allowance: f64) -> Option<Excess> {
        let before = self.score.excess;
        let mut after = before;
        let has_hope = |after: &Excess, next| {
            weights.rise(&before, after) - weights.at_stake(after, next) <= allowance
        };
        self.count_children(&mut after);
        if !has_hope(&after, Family::Load) || !self.plan_is_forest() {
            return None;
        }
        if let Some(loads) = &mut self.loads {
            after.add(Family::Load, loads.apply(&self.changed, &self.planned));
            has_hope(&after, Family::Depth).then_some(())?;
        }
        self.children.transfer(&self.changed, &self.fathers, &self.planned);
        if let Some(lineage) = &mut self.lineage {
            for &node in &self.climbs.highest {
                lineage.visit(node, &self.planned, &self.children, &mut after);
            }
        }
        if !self.custom.is_empty() && has_hope(&after, Family::Custom) {
            after.set(Family::Custom, self.broken_custom_rules());
        }
        if weights.rise(&before, &after) > allowance {
            self.children.transfer(&self.changed, &self.planned, &self.fathers);
            return None;
        }
        Some(after)
    }

    /// All that is known of a user's rule is its check, which takes the whole forest.
    fn broken_custom_rules(&mut self) -> i64 {
        let arcs = &self.arcs;
        let picks: Vec<_> =
            arcs.nodes().map(|node| arcs.encode(node, self.planned[node])).collect();
        self.steps += (4 * self.custom.len() * picks.len()) as u64;
        self.custom.iter().filter(|rule| rule.0.check(arcs.instance, &picks).is_err()).count()
            as i64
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
        !self.changed.iter().any(strands_children)
            && self.climbs.reach_top(&self.changed, &self.fathers, &self.planned, &mut self.steps)
    }

    /// Becomes this forest, in linear time: all leave from the leaves up, then come back from the
    /// roots down.
    pub(super) fn replace(&mut self, fathers: &[Node]) {
        let (top, out, indifferent) = (self.arcs.top, self.arcs.out, Weights::new(1.0));
        for node in top_down(&self.fathers, top).into_iter().rev() {
            self.plan_at(node, out, self.arcs.scores.of_staying_out(node));
        }
        // With its required nodes out, this is no forest to show to a user's check.
        let custom = std::mem::take(&mut self.custom);
        self.try_plan(&indifferent, f64::INFINITY);
        self.custom = custom;
        self.drop_plan();
        for node in top_down(fathers, top).into_iter().metered(16) {
            self.plan(node, fathers[node]).expect("the picks are arcs");
        }
        self.try_plan(&indifferent, f64::INFINITY);
        self.drop_plan();
    }
}
