//! The cost bound: the [`Relaxation`] with degrees and the number of trees priced in, and filtering
//! by its reduced costs.
//!
//! The first run tunes the [`Prices`] by a long subgradient ascent. Each later run takes a few steps
//! from the prices of its parent in the search tree. A step costs one minimum tree.

use std::rc::Rc;

use super::prices::Prices;
use super::relaxation::Relaxation;
use super::sum::saturate;
use super::{CostModel, Guide, Hint};
use crate::engine::{
    Conflict, Context, Events, Model, Priority, Propagator, State, Subscriptions, Trailed,
};
use crate::graph::weighted::{Unfinished, assignment_prices};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    thread_local!(static CACHE: std::cell::RefCell<Vec<(String, f64)>> = Default::default());
    CACHE.with_borrow_mut(|c| {
        if let Some(e) = c.iter().find(|e| e.0 == name) {
            return e.1;
        }
        let v = std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default);
        c.push((name.into(), v));
        v
    })
}

/// The first ascent filters after this many steps, to go on with fewer links.
const STEPS_BETWEEN_FILTERINGS: usize = 60;
/// The first ascent looks at no more links than this.
const FIRST_ASCENT_WORK: u64 = 200_000_000;
/// The assignment bound takes up to cubic time.
const MAX_ASSIGNMENT_ORDER: usize = 2000;
/// Beyond this many saved multipliers, a search node starts from its nearest saved ancestor's.
const MAX_SAVED_MULTIPLIERS: usize = 1 << 23;

pub(super) fn post(model: &mut Model, costs: &Rc<CostModel>, guide: &Guide) {
    let lagrangian = Lagrangian {
        costs: Rc::clone(costs),
        guide: guide.clone(),
        relaxation: Relaxation::new(model, costs),
        prices: Prices::new(costs),
        saved: Vec::new(),
        saved_len: model.trailed(0),
        usage: Vec::new(),
    };
    model.post(lagrangian);
}

/// The pace of a subgradient ascent.
#[derive(Clone, Copy, Debug)]
struct Pace {
    /// The share of the way to the target that a step aims for.
    stride: f64,
    /// The ascent ends below this stride.
    shortest: f64,
    /// Steps without a better bound before the stride is halved.
    patience: usize,
    stalled: usize,
}

impl Pace {
    fn record(&mut self, improved: bool) {
        self.stalled = if improved { 0 } else { self.stalled + 1 };
        if self.stalled >= self.patience {
            (self.stride, self.stalled) = (self.stride / 2.0, 0);
        }
    }

    fn is_spent(&self) -> bool {
        self.stride < self.shortest
    }
}

struct Lagrangian {
    costs: Rc<CostModel>,
    guide: Guide,
    relaxation: Relaxation,
    prices: Prices,
    /// The best multipliers of each run on the way to this search node, end to end.
    saved: Vec<f64>,
    saved_len: Trailed<usize>,
    /// For each link, the share of this run's solutions that had it.
    usage: Vec<f64>,
}

impl Propagator for Lagrangian {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        let CostModel { forest, cost, limits, edges, .. } = &*self.costs;
        subscriptions.watch_all(&forest.fathers, Events::REMOVAL);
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
        match self.run(context) {
            Err(Unfinished::Infeasible) => Err(Conflict),
            Ok(()) | Err(Unfinished::Stopped) => Ok(()),
        }
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }

    fn wakes_itself(&self) -> bool {
        false
    }
}

impl Lagrangian {
    fn run(&mut self, context: &mut Context<'_>) -> Result<(), Unfinished> {
        self.saved.truncate(self.saved_len.get(context));
        self.prices.read_limits(&self.costs, context);
        self.relaxation.gather(context, &self.prices);
        match self.saved.len().checked_sub(self.prices.multipliers.len()) {
            Some(parent) => {
                self.prices.multipliers.copy_from_slice(&self.saved[parent..]);
                let mut pace = Pace {
                    stride: tune("NS", 1.0),
                    shortest: tune("NMIN", 0.1),
                    patience: tune("NP", 4.0) as usize,
                    stalled: 0,
                };
                self.ascend_and_filter(context, &mut pace, tune("NI", 30.0) as usize)?;
            }
            None => self.first_ascent(context)?,
        }
        if self.saved.len() < MAX_SAVED_MULTIPLIERS {
            self.saved.extend(&self.prices.multipliers);
            self.saved_len.set(context, self.saved.len());
        }
        Ok(())
    }

    fn first_ascent(&mut self, context: &mut Context<'_>) -> Result<(), Unfinished> {
        self.start_from_assignment(context)?;
        let mut pace = Pace {
            stride: 1.0,
            shortest: tune("RMIN", 1e-3),
            patience: tune("RP", 15.0) as usize,
            stalled: 0,
        };
        let last_work = self.guide.advice().work + FIRST_ASCENT_WORK;
        loop {
            self.ascend_and_filter(context, &mut pace, STEPS_BETWEEN_FILTERINGS)?;
            if pace.is_spent() || self.guide.advice().work > last_work {
                return Ok(());
            }
            self.relaxation.gather(context, &self.prices);
        }
    }

    /// At the dual prices of the cheapest assignment, the bound is at least that assignment's cost.
    fn start_from_assignment(&mut self, context: &mut Context<'_>) -> Result<(), Unfinished> {
        let forest = &self.costs.forest;
        let applies = self.costs.limits.is_some()
            && !forest.has_optional_nodes
            && forest.order() <= MAX_ASSIGNMENT_ORDER;
        if let Some((arcs, rows)) = self.relaxation.arcs().filter(|_| applies) {
            let capacities = self.prices.capacities();
            let prices = assignment_prices(arcs, rows, &capacities, || context.should_stop())?;
            self.prices.multipliers = prices.into_iter().map(|price| price as f64).collect();
        }
        Ok(())
    }

    fn ascend_and_filter(
        &mut self,
        context: &mut Context<'_>,
        pace: &mut Pace,
        steps: usize,
    ) -> Result<(), Unfinished> {
        let bound = self.ascend(context, pace, steps)?;
        let slack = saturate(self.scaled_limit(context) - bound);
        let regrets = self.relaxation.filter(context, slack).or(Err(Unfinished::Infeasible))?;
        self.advise(context, &regrets);
        Ok(())
    }

    /// Leaves the relaxation solved at the best prices found, and returns their bound.
    fn ascend(
        &mut self,
        context: &mut Context<'_>,
        pace: &mut Pace,
        steps: usize,
    ) -> Result<i128, Unfinished> {
        self.usage.clear();
        self.usage.resize(self.relaxation.candidates.len(), 0.0);
        let mut best = self.evaluate(context)?;
        let mut best_multipliers = self.prices.multipliers.clone();
        let target = self.target(context, best);
        let (mut bound, mut solutions) = (best, 0);
        loop {
            self.relaxation.picks().iter().for_each(|pick| self.usage[pick.id] += 1.0);
            solutions += 1;
            if solutions > steps || pace.is_spent() {
                break;
            }
            if !self.prices.step(
                pace.stride * (target.max(best + self.relaxation.scale as i128) - bound) as f64,
            ) {
                pace.stride = 0.0;
                self.usage.fill(solutions as f64);
                (best, best_multipliers) = (bound, self.prices.multipliers.clone());
                break;
            }
            bound = self.evaluate(context)?;
            pace.record(bound > best + (target - best) / 1000);
            if bound > best {
                best = bound;
                best_multipliers.copy_from_slice(&self.prices.multipliers);
            }
        }
        self.usage.iter_mut().for_each(|usage| *usage /= solutions as f64);
        if self.prices.multipliers != best_multipliers {
            self.prices.multipliers = best_multipliers;
            self.evaluate(context)?;
        }
        Ok(best)
    }

    /// The bound to aim for: just past the limit, unless that is too far off to mean anything.
    fn target(&self, state: &State, bound: i128) -> i128 {
        let Relaxation { candidates, scale, .. } = &self.relaxation;
        let size = |weight: i64| i128::from(weight.abs());
        let picked: i128 =
            self.relaxation.picks().iter().map(|p| size(candidates[p.id].weight)).sum();
        let all: i128 = candidates.iter().map(|candidate| size(candidate.weight)).sum();
        let plausible = picked / 8 + all / candidates.len().max(1) as i128;
        self.scaled_limit(state).min(bound + plausible)
            + i128::from(*scale)
            + (picked as f64 * tune("OV", 0.001)) as i128
    }

    fn scaled_limit(&self, state: &State) -> i128 {
        i128::from(state.max(self.costs.cost)) * i128::from(self.relaxation.scale)
    }

    /// Solves the relaxation at the current prices, and raises the cost to its bound.
    fn evaluate(&mut self, context: &mut Context<'_>) -> Result<i128, Unfinished> {
        let links = self.relaxation.candidates.len() as u64;
        if links > 10_000 && context.should_stop() {
            return Err(Unfinished::Stopped);
        }
        self.guide.advice().work += links + 4 * self.costs.forest.order() as u64;
        let refund = self.prices.publish();
        let picks = self.relaxation.solve(&self.prices, context)?;
        let bound = picks.iter().map(|pick| i128::from(pick.weight)).sum::<i128>() - refund;
        let Relaxation { candidates, scale, .. } = &self.relaxation;
        self.prices.count(self.relaxation.picks().iter().map(|pick| candidates[pick.id].accounts));
        let rounded_up = -(-bound).div_euclid(i128::from(*scale));
        context.set_min(self.costs.cost, saturate(rounded_up)).or(Err(Unfinished::Infeasible))?;
        Ok(bound)
    }

    fn advise(&self, state: &State, regrets: &[i64]) {
        let hints = &mut self.guide.advice().hints;
        hints.clear();
        for (pick, &regret) in self.relaxation.picks().iter().zip(regrets) {
            let candidate = self.relaxation.candidates[pick.id];
            if !state.is_fixed(candidate.literal.var) {
                hints.push(Hint {
                    literal: candidate.literal,
                    tail: pick.tail,
                    usage: self.usage[pick.id],
                    regret: regret as f64 / self.relaxation.scale as f64,
                    is_contested: self.prices.is_crowded(candidate.accounts),
                });
            }
        }
    }
}
