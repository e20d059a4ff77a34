//! Every objective as a whole number to minimise: the *score*, a sum over the nodes' picks.
//!
//! The number of trees is the cost with 1 on each root. Heuristics and bounds ask here what a pick
//! is worth, and nowhere else; the checker keeps its own arithmetic.

use super::limits::{Cable, Limits};
use super::shortcuts::Shortcut;
use crate::graph::{ArcId, Node};
use crate::problem::{
    Cost, DecimalRange, Forest, Instance, MAX_TOTAL, MAX_WEIGHT, Objective, greatest_common_divisor,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Measure {
    Nothing,
    Cost,
    Trees,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scores<'a> {
    instance: &'a Instance,
    /// Empty unless the measure is the cost.
    cables: &'a [Cable],
    measure: Measure,
    sign: i64,
    /// What is taken off each pick of another node, and off each root.
    shifts: [i64; 2],
    /// What is left is counted in this many of the instance's units.
    step: i64,
    /// The shifts of any forest, added up.
    offset: i128,
}

impl<'a> Scores<'a> {
    /// With no objective, a limit on the cost gives the search its direction.
    pub(super) fn of(instance: &'a Instance, limits: &'a Limits) -> Self {
        let (measure, sign) = match instance.objective {
            None if limits.cost.max.is_some() => (Measure::Cost, 1),
            None if limits.cost.min.is_some() => (Measure::Cost, -1),
            None => (Measure::Nothing, 1),
            Some(Objective::MinimizeCost) => (Measure::Cost, 1),
            Some(Objective::MaximizeCost) => (Measure::Cost, -1),
            Some(Objective::MinimizeTrees) => (Measure::Trees, 1),
            Some(Objective::MaximizeTrees) => (Measure::Trees, -1),
        };
        let cables = if measure == Measure::Cost { &limits.cables[..] } else { &[] };
        Self { cables, measure, ..Self::of_cost(instance, limits, sign) }
    }

    /// The cost, or its opposite, whatever the objective.
    pub(super) fn of_cost(instance: &'a Instance, limits: &'a Limits, sign: i64) -> Self {
        Self {
            instance,
            cables: &limits.cables,
            measure: Measure::Cost,
            sign,
            shifts: [0; 2],
            step: 1,
            offset: 0,
        }
    }

    /// Scores that do not depend on a constant added to every cost, so that the search does not.
    ///
    /// A low one of the nodes' best picks becomes 0: the lowest might be an outlier. Where the number
    /// of trees is known, roots have a constant of their own.
    pub(super) fn centred(instance: &'a Instance, limits: &'a Limits) -> Self {
        let plain = Self::of(instance, limits);
        if plain.measure != Measure::Cost || !Shortcut::ShiftedCosts.suits(instance) {
            return plain;
        }
        let mut best_picks = [Vec::new(), Vec::new()];
        for node in instance.graph.metered_nodes(2) {
            for (is_root, picks) in [false, true].into_iter().zip(&mut best_picks) {
                let arcs = plain.arcs_from(node).filter(|&(head, _)| (head == node) == is_root);
                picks.extend(arcs.map(|(_, score)| score).min());
            }
        }
        let known_trees = match limits.trees[..] {
            _ if best_picks[1].len() == 1 => Some(1),
            [range] if range.min == range.max => Some(range.min.min(instance.order() as u64)),
            _ => None,
        };
        let [of_arcs, of_roots] = best_picks.map(|mut picks| {
            let tenth = picks.len() / 10;
            if picks.is_empty() { 0 } else { *picks.select_nth_unstable(tenth).1 }
        });
        let shifts = [of_arcs, if known_trees.is_some() { of_roots } else { of_arcs }];
        let offset = i128::from(of_arcs) * instance.order() as i128
            + i128::from(shifts[1] - of_arcs) * i128::from(known_trees.unwrap_or(0));
        let shifted = Self { shifts, offset, ..plain };
        shifted.common_step().map_or(plain, |step| Self { step, ..shifted })
    }

    /// The greatest common divisor of the scores, unless they are too large to add up.
    fn common_step(&self) -> Option<i64> {
        let (mut step, mut total) = (0, 0);
        for node in self.instance.graph.metered_nodes(1) {
            let mut largest = 0;
            for magnitude in self.arcs_from(node).map(|(_, score)| u128::from(score.unsigned_abs()))
            {
                largest = magnitude.max(largest);
                step = if step == 1 { 1 } else { greatest_common_divisor(step, magnitude) };
            }
            total += largest;
            (largest <= MAX_WEIGHT && total <= MAX_TOTAL).then_some(())?;
        }
        Some(step.max(1) as i64)
    }

    /// Whether some forests score better than others.
    pub(super) fn has_measure(&self) -> bool {
        self.measure != Measure::Nothing
    }

    pub(super) fn counts_cost(&self) -> bool {
        self.measure == Measure::Cost
    }

    /// What each tree adds to the score, if that is all there is to it.
    pub(super) fn for_each_tree(&self) -> Option<i64> {
        (self.measure == Measure::Trees).then_some(self.sign)
    }

    pub(super) fn maximizes(&self) -> bool {
        self.sign < 0
    }

    /// What picking an arc adds to the score, on the cable that suits it best.
    #[inline]
    pub(super) fn of_arc(&self, arc: ArcId, is_loop: bool) -> i64 {
        self.of_weight(self.instance.weight(arc), is_loop)
    }

    #[inline]
    pub(super) fn of_weight(&self, weight: i64, is_loop: bool) -> i64 {
        match self.measure {
            Measure::Nothing => 0,
            Measure::Trees => self.sign * i64::from(is_loop),
            Measure::Cost if self.cables.is_empty() => {
                let shifted = self.sign * weight - self.shifts[usize::from(is_loop)];
                if self.step == 1 { shifted } else { shifted / self.step }
            }
            Measure::Cost if is_loop => self.of_amount(self.instance.cost_of_weight(weight)),
            Measure::Cost => self.of_cabled_weight(
                weight,
                if self.sign * weight < 0 { self.cables.len() - 1 } else { 0 },
            ),
        }
    }

    /// What staying out adds to the score.
    #[inline]
    pub(super) fn of_staying_out(&self, node: Node) -> i64 {
        match self.instance.prize_weight(node) {
            prize if prize != 0 && self.counts_cost() => self.of_amount(self.instance.prize(node)),
            _ => 0,
        }
    }

    fn of_amount(&self, amount: Cost) -> i64 {
        self.sign * (amount.millionths() / self.instance.forest_unit.millionths()) as i64
    }

    /// The kinds of cable that bear on the score.
    pub(super) fn cables(&self) -> &'a [Cable] {
        self.cables
    }

    /// The kind of cable that a load takes; the last if none holds it.
    #[inline]
    pub(super) fn kind_for(&self, load: u64) -> usize {
        self.cables[..self.cables.len() - 1].partition_point(|cable| cable.capacity < load)
    }

    /// For a pick of another node.
    pub(super) fn of_cabled_weight(&self, weight: i64, kind: usize) -> i64 {
        self.of_amount(self.instance.cost_of_weight(weight).times(self.cables[kind].price))
    }

    /// The lowest and the highest score of a forest whose cost lies in a range. Only for a cost.
    pub(super) fn within(&self, range: DecimalRange) -> (i64, i64) {
        let (unit, step) = (self.instance.forest_unit.millionths(), i128::from(self.step));
        let above_offset =
            |cost: Cost| i128::from(self.sign) * cost.millionths() - self.offset * unit;
        let floor = |amount: i128| amount.div_euclid(unit * step).clamp(-(1 << 62), 1 << 62) as i64;
        let (best, worst) =
            if self.maximizes() { (range.max, range.min) } else { (range.min, range.max) };
        (
            best.map_or(i64::MIN, |cost| -floor(-above_offset(cost))),
            worst.map_or(i64::MAX, |cost| floor(above_offset(cost))),
        )
    }

    /// What a pick adds to the score; 0 if there is no such arc.
    #[inline]
    pub(super) fn of_pick(&self, node: Node, father: Option<Node>) -> i64 {
        let Some(father) = father else { return self.of_staying_out(node) };
        let arc = self.instance.graph.find_arc(node, father);
        arc.map_or(0, |arc| self.of_arc(arc, father == node))
    }

    /// Each father that a node may pick, with its score.
    #[inline]
    pub(super) fn arcs_from(&self, node: Node) -> impl Iterator<Item = (Node, i64)> {
        let arcs = self.instance.graph.arcs_from(node);
        arcs.map(move |(arc, head)| (head, self.of_arc(arc, head == node)))
    }

    pub(super) fn of_forest(&self, forest: &Forest) -> i64 {
        match self.measure {
            Measure::Nothing => 0,
            Measure::Trees => self.sign * forest.trees as i64,
            Measure::Cost => self.of_value(forest.cost),
        }
    }

    /// The inverse of [`value`](Self::value).
    pub(super) fn of_value(&self, value: Cost) -> i64 {
        let units = i128::from(self.sign) * value.millionths() / self.unit().millionths();
        ((units - self.offset) / i128::from(self.step)) as i64
    }

    fn unit(&self) -> Cost {
        if self.counts_cost() { self.instance.forest_unit } else { Cost::from(1) }
    }

    /// The cost or number of trees that has this score.
    pub(super) fn value(&self, score: i64) -> Cost {
        let value =
            i128::from(self.sign) * (i128::from(score) * i128::from(self.step) + self.offset);
        Cost::from_millionths(value * self.unit().millionths())
    }

    /// The score if every node could take its best option.
    pub(super) fn trivial_bound(&self) -> i64 {
        let best = |node: Node| {
            let outside = self.instance.optional[node].then(|| self.of_staying_out(node));
            self.arcs_from(node).map(|(_, score)| score).chain(outside).min()
        };
        self.instance.graph.metered_nodes(1).filter_map(best).sum()
    }
}
