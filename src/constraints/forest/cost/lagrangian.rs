//! The cost bound, after Held and Karp: the [`Relaxation`] with degrees, the number of trees and
//! capacities priced in, and filtering by its reduced costs.
//!
//! The first run tunes the [`Prices`] by a long subgradient ascent. Each later run takes a few steps
//! from the prices of its parent in the search tree. A step costs one minimum tree.

use std::rc::Rc;

use super::prices::Prices;
use super::relaxation::Relaxation;
use super::schedule::StepSchedule;
use super::sum::saturate;
use super::{CostModel, Guide, Hint, Share};
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions, Trailed,
};
use crate::graph::weighted::assignment_prices;
use crate::stop::{Metered, batches, spend, spent};

const FIRST_ASCENT_STEPS: u64 = 400_000_000;
/// A later ascent looks at no more links than this.
const LATER_ASCENT_WORK: usize = 10_000_000;
const ROUNDS_OF_CUTS: usize = 60;
/// New cuts start with no price, which a shorter stride would be slow to raise.
const STRIDE_AFTER_CUTS: f64 = 0.1;
/// This many runs on a path of the search tree count as near its top.
const RUNS_NEAR_TOP: usize = 6;
/// The assignment bound takes up to cubic time.
const MAX_ASSIGNMENT_ORDER: usize = 2000;
/// Beyond this many saved multipliers, a search node starts from its nearest saved ancestor's.
const MAX_SAVED_MULTIPLIERS: usize = 1 << 23;

pub(super) fn post(model: &mut Model, costs: &Rc<CostModel>, guide: &Guide) {
    let lagrangian = Lagrangian {
        costs: Rc::clone(costs),
        guide: guide.clone(),
        relaxation: Relaxation::new(model, costs),
        prices: Prices::new(costs, model.state()),
        saved: Vec::new(),
        saved_len: model.trailed(0),
        usage: Vec::new(),
        last_bound: None,
    };
    model.post(lagrangian);
}

struct Lagrangian {
    costs: Rc<CostModel>,
    guide: Guide,
    relaxation: Relaxation,
    prices: Prices,
    /// The best multipliers of each run on the way to this search node, end to end.
    saved: Vec<f64>,
    saved_len: Trailed<usize>,
    /// For each link, the share of the last ascent's solutions that had it.
    usage: Vec<f64>,
    /// Scaled, as all bounds here are.
    last_bound: Option<i128>,
}

impl Propagator for Lagrangian {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        let CostModel { forest, cost, limits, edges, .. } = &*self.costs;
        self.costs.watch_weights(subscriptions);
        subscriptions.watch(forest.trees, Events::BOUNDS);
        subscriptions.watch(*cost, Events::UPPER_BOUND);
        if let Some(limits) = limits {
            subscriptions.watch_all(&limits.counts, Events::BOUNDS);
        }
        if let Some(edges) = edges {
            subscriptions.watch_all(&edges.vars, Events::INSTANTIATION);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        context.interruptibly(|context| self.run(context))
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }

    fn wakes_itself(&self) -> bool {
        false
    }
}

impl Lagrangian {
    fn run(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.saved.truncate(self.saved_len.get(context));
        self.prices.read_limits(&self.costs, context);
        self.relaxation.gather(context, &self.prices);
        let len = self.prices.multipliers.len();
        match self.saved.len() / len {
            0 => self.first_ascent(context)?,
            runs => {
                self.prices.multipliers.copy_from_slice(&self.saved[(runs - 1) * len..]);
                let start = self.evaluate(context)?;
                let mut schedule =
                    if runs <= RUNS_NEAR_TOP { StepSchedule::NEAR_TOP } else { StepSchedule::DEEP };
                if runs > RUNS_NEAR_TOP && self.last_bound == Some(start) {
                    schedule.steps = StepSchedule::STEPS_AFTER_NO_CHANGE;
                }
                schedule.steps =
                    schedule.steps.min(1 + LATER_ASCENT_WORK / (self.relaxation.links.len() + 1));
                let bound = self.ascend(context, &mut schedule, start)?;
                self.filter(context, bound)?;
            }
        }
        if self.saved.len() < MAX_SAVED_MULTIPLIERS {
            self.saved.extend(&self.prices.multipliers);
            self.saved_len.set(context, self.saved.len());
        }
        Ok(())
    }

    fn first_ascent(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.start_from_assignment()?;
        let mut schedule = StepSchedule::FIRST;
        let last_step = spent() + FIRST_ASCENT_STEPS;
        for round in 0.. {
            let start = self.evaluate(context)?;
            let bound = self.ascend(context, &mut schedule, start)?;
            self.filter(context, bound)?;
            if round < ROUNDS_OF_CUTS && self.prices.find_cuts(&self.shares()) {
                schedule.stride = schedule.stride.max(STRIDE_AFTER_CUTS);
            }
            if schedule.has_converged() || spent() > last_step {
                break;
            }
            self.relaxation.gather(context, &self.prices);
        }
        Ok(())
    }

    fn shares(&self) -> Vec<Share> {
        let links = self.relaxation.links.iter().metered(1);
        let shares = links.map(|link| Share {
            tail: link.tail,
            head: link.head,
            share: self.usage[link.id],
        });
        shares
            .filter(|arc| arc.share > 0.0 && arc.head.index() < self.costs.forest.order())
            .collect()
    }

    /// At the dual prices of the cheapest assignment, the bound is at least that assignment's cost.
    fn start_from_assignment(&mut self) -> Result<(), Conflict> {
        let forest = &self.costs.forest;
        let applies = self.costs.limits.is_some()
            && !forest.has_optional_nodes
            && forest.order() <= MAX_ASSIGNMENT_ORDER;
        if let Some(rows) = self.relaxation.rows().filter(|_| applies) {
            let (arcs, capacities) = (&self.relaxation.links, self.prices.capacities());
            let prices = assignment_prices(arcs, rows, &capacities).ok_or(Conflict)?;
            for (multiplier, price) in self.prices.multipliers.iter_mut().zip(prices) {
                *multiplier = price as f64;
            }
        }
        Ok(())
    }

    /// Goes on from the solution just evaluated, whose bound is `start`. Leaves the relaxation
    /// solved at the best prices found, and returns their bound.
    fn ascend(
        &mut self,
        context: &mut Context<'_>,
        schedule: &mut StepSchedule,
        start: i128,
    ) -> Result<i128, Conflict> {
        self.usage.clear();
        self.usage.resize(self.relaxation.candidates.len(), 0.0);
        let (mut bound, mut best) = (start, start);
        let mut best_multipliers = self.prices.multipliers.clone();
        let target = self.target(context, start);
        for solutions in 1.. {
            self.relaxation.picks().iter().for_each(|pick| self.usage[pick.id] += 1.0);
            if solutions > schedule.steps || schedule.has_converged() {
                self.usage.iter_mut().for_each(|usage| *usage /= solutions as f64);
                break;
            }
            let rise = target.max(best + i128::from(self.relaxation.scale)) - bound;
            if !self.prices.step(schedule.stride * rise as f64) {
                schedule.stride = 0.0;
                self.usage.fill(0.0);
                self.relaxation.picks().iter().for_each(|pick| self.usage[pick.id] = 1.0);
                return Ok(bound);
            }
            bound = self.evaluate(context)?;
            schedule.record(bound > best + (target - best).max(0) / 1000);
            if bound > best {
                best = bound;
                best_multipliers.copy_from_slice(&self.prices.multipliers);
            }
        }
        if self.prices.multipliers != best_multipliers {
            self.prices.multipliers = best_multipliers;
            self.evaluate(context)?;
        }
        Ok(best)
    }

    /// The bound to aim for: a little past the limit, unless that is too far off to mean anything.
    fn target(&self, state: &State, bound: i128) -> i128 {
        let Relaxation { candidates, scale, .. } = &self.relaxation;
        let size = |weight: i64| i128::from(weight.abs());
        let picked: i128 =
            self.relaxation.picks().iter().map(|p| size(candidates[p.id].weight)).sum();
        let all: i128 =
            batches(candidates.len()).flatten().map(|id| size(candidates[id].weight)).sum();
        let plausible = picked / 8 + all / candidates.len().max(1) as i128;
        self.limit(state).min(bound + plausible) + i128::from(*scale) + picked / 1000
    }

    fn limit(&self, state: &State) -> i128 {
        i128::from(state.max(self.costs.cost)) * i128::from(self.relaxation.scale)
    }

    /// Solves the relaxation at the current prices, and raises the cost to its bound.
    fn evaluate(&mut self, context: &mut Context<'_>) -> Result<i128, Conflict> {
        spend(4 * self.prices.multipliers.len());
        let refund = self.prices.publish();
        let picks = self.relaxation.solve(&self.prices).ok_or(Conflict)?;
        let bound = picks.iter().map(|pick| i128::from(pick.weight)).sum::<i128>() - refund;
        let Relaxation { candidates, scale, .. } = &self.relaxation;
        self.prices.count(self.relaxation.picks().iter().map(|p| (p, candidates[p.id].accounts)));
        let rounded_up = -(-bound).div_euclid(i128::from(*scale));
        context.set_min(self.costs.cost, saturate(rounded_up))?;
        Ok(bound)
    }

    /// Filters by the solution just evaluated, and passes it on to the search.
    fn filter(&mut self, state: &mut State, bound: i128) -> Result<(), Conflict> {
        self.last_bound = Some(bound);
        let slack = saturate(self.limit(state) - bound);
        self.relaxation.filter(state, slack)?;
        let hints = self.relaxation.picks().iter().map(|pick| Hint {
            assignment: self.relaxation.candidates[pick.id].assignment,
            usage: self.usage[pick.id],
        });
        self.guide.advice().hints = hints.collect();
        Ok(())
    }
}
