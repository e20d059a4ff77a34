//! Local search for good solutions under any mix of rules. It proves nothing.
//!
//! Simulated annealing changes a forest that may break rules, at a price that adapts to how often
//! each family of rules is broken. It cools in cycles of growing length, so that a fair solution
//! comes early and better ones with time. Where the solution is one path, most cycles go to an
//! iterated local search made for paths.
//!
//! Budgets count work and not time, and every operation is exactly rounded: a seed gives the same
//! run on every machine.

mod arcs;
mod best;
mod children;
mod circuits;
mod draft;
mod greedy;
mod lineage;
mod loads;
mod moves;
mod penalties;
mod route;
#[cfg(test)]
mod tests;
mod tour;

use super::Instance;
use super::limits::Limits;
use crate::engine::Stop;
use crate::graph::Node;
use crate::random::Random;
use arcs::Arcs;
use best::Best;
use draft::Draft;
use greedy::Growth;
use penalties::Weights;
use route::Route;

/// The steps of work that a plain move takes, and that a budget of one move allows.
const STEPS_PER_MOVE: u64 = 16;
const STEPS_BETWEEN_POLLS: u64 = 1 << 16;
/// A cycle holds this many temperatures, each this fraction of the one before.
const STAGES: u32 = 256;
const COOLING: f64 = 0.988;
/// The length of a stage doubles from cycle to cycle, this many times.
const DOUBLINGS: u64 = 9;
const ROUTE_DOUBLINGS: u64 = 7;
/// A kick changes several arcs, so a route runs this much hotter.
const ROUTE_HEAT: f64 = 4.0;
/// A hot cycle on a route starts with this many stages that keep every kick.
const WANDERING_STAGES: u32 = 8;
/// A price, in temperatures, at which no rule is broken for gain.
const PROHIBITIVE: f64 = 1e6;

/// One cooling.
#[derive(Default)]
struct Cycle {
    number: u64,
    on_route: bool,
    /// It sets out to forget the best solution.
    is_hot: bool,
    temperature: f64,
    stages_left: u32,
    stage_steps: u64,
    /// The count of steps at which the current stage ends.
    stage_end: u64,
    /// The draft was a solution at some time in the colder half.
    was_feasible: bool,
}

/// A local search that runs in slices.
pub(crate) struct Annealer<'a> {
    draft: Draft<'a>,
    route: Option<Route>,
    best: Best,
    weights: Weights,
    cycle: Cycle,
    /// The scale of temperatures.
    regret: f64,
    /// Exponential draws, made once.
    allowances: Vec<f64>,
    /// The node that the last move started from.
    turn: usize,
    random: Random,
}

impl<'a> Annealer<'a> {
    /// Takes time linear in the arcs.
    pub(crate) fn new(instance: &'a Instance, limits: &'a Limits, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let arcs = Arcs::new(instance, limits, &mut random);
        let (route, regret) = (Route::new(&arcs, limits, &mut random), arcs.typical_regret());
        let draft = Draft::new(arcs, limits);
        Self {
            weights: Weights::new(draft.loads.as_ref().map_or(1.0, |loads| loads.typical_demand)),
            draft,
            route,
            best: Best::new(instance.order()),
            cycle: Cycle::default(),
            regret,
            allowances: (0..1024).map(|_| random.exponential()).collect(),
            turn: 0,
            random,
        }
    }

    /// Takes a solution found elsewhere, if it is better. Later cycles start from it.
    pub(crate) fn adopt(&mut self, picks: &[Option<Node>]) {
        let arcs = &self.draft.arcs;
        let fathers = || arcs.nodes().map(|node| arcs.decode(node, picks[node]));
        let prices = arcs.nodes().zip(fathers()).map(|(node, father)| arcs.price(node, father));
        if let Some(price) = prices.sum::<Option<i64>>().filter(|&p| self.best.is_beaten_by(p)) {
            self.best.set(fathers(), price, false);
        }
    }

    /// Works for about as long as `moves` plain moves take, and returns the best solution if it is
    /// better than all those returned or adopted before.
    pub(crate) fn run(&mut self, moves: u64, stop: &Stop) -> Option<Vec<Option<Node>>> {
        if self.cycle.number == 0 {
            self.construct(stop)?;
        }
        let end = self.steps().saturating_add(moves.saturating_mul(STEPS_PER_MOVE));
        let has_objective = self.draft.arcs.instance.objective.is_some();
        while self.steps() < end && (has_objective || self.best.price.is_none()) && !stop.is_due() {
            let until = end.min(self.cycle.stage_end).min(self.steps() + STEPS_BETWEEN_POLLS);
            if self.cycle.on_route {
                self.improve_route(until);
            } else {
                self.anneal(until);
            }
            if self.steps() >= self.cycle.stage_end {
                self.next_stage();
            }
        }
        let arcs = &self.draft.arcs;
        let picks = arcs.nodes().map(|node| arcs.encode(node, self.best.fathers[node]));
        std::mem::take(&mut self.best.is_news).then(|| picks.collect())
    }

    fn steps(&self) -> u64 {
        self.draft.steps + self.route.as_ref().map_or(0, |route| route.tour.steps)
    }

    /// Starts from the greedy forest that breaks the rules least.
    fn construct(&mut self, stop: &Stop) -> Option<()> {
        self.weights.reset(1.0);
        let cheapest = greedy::grow(&self.draft.arcs, self.draft.limits, Growth::Cheapest, stop)?;
        self.draft.replace(&cheapest);
        let first = self.draft.score.excess;
        if !first.is_zero() {
            let other =
                greedy::grow(&self.draft.arcs, self.draft.limits, Growth::Shallowest, stop)?;
            self.draft.replace(&other);
            if self.weights.rise(&first, &self.draft.score.excess) >= 0.0 {
                self.draft.replace(&cheapest);
            }
        }
        self.best.follow(&self.draft, self.draft.arcs.nodes());
        self.next_cycle();
        Some(())
    }

    fn allowance(&mut self) -> f64 {
        self.cycle.temperature * self.allowances[self.random.index(self.allowances.len())]
    }

    fn anneal(&mut self, until: u64) {
        let until = until - (self.steps() - self.draft.steps);
        while self.draft.steps < until {
            self.draft.steps += STEPS_PER_MOVE;
            // Taking the nodes in turn is kinder to the cache than drawing them.
            self.turn = if self.turn == 0 { self.draft.arcs.order() } else { self.turn } - 1;
            if moves::propose(&mut self.draft, Node::new(self.turn), &mut self.random).is_some() {
                let allowance = self.allowance();
                if self.draft.try_plan(&self.weights, allowance) {
                    self.best.follow(&self.draft, self.draft.changed.iter().copied());
                }
                self.weights.observe(&self.draft.score.excess);
                self.cycle.was_feasible |= self.draft.score.excess.is_zero();
            }
            self.draft.drop_plan();
        }
    }

    fn improve_route(&mut self, until: u64) {
        while self.steps() < until {
            let wanders = self.cycle.is_hot && self.cycle.stages_left > STAGES - WANDERING_STAGES;
            let allowance = if wanders { f64::INFINITY } else { self.allowance() * ROUTE_HEAT };
            let (Some(route), arcs) = (&mut self.route, &self.draft.arcs) else { return };
            let mut is_descending = true;
            while is_descending && self.draft.steps + route.tour.steps < until {
                is_descending = route.descend(arcs);
            }
            if self.best.is_beaten_by(route.tour.price) {
                self.best.set(route.tour.fathers(), route.tour.price, true);
                route.tour.steps += arcs.order() as u64 / 4;
            }
            if !is_descending {
                route.kick(arcs, allowance, &mut self.random);
            }
        }
    }

    fn next_stage(&mut self) {
        self.cycle.stages_left -= 1;
        if self.cycle.stages_left == 0 {
            return self.next_cycle();
        }
        self.cycle.temperature *= COOLING;
        self.cycle.stage_end = self.steps() + self.cycle.stage_steps;
        self.cycle.was_feasible &= self.cycle.stages_left < STAGES / 2;
        if !self.cycle.on_route {
            // Until there is a solution, rules harden slowly: that anneals the excess itself.
            let factor = if self.best.price.is_some() { 1.1 } else { 1.02 };
            self.weights.adapt(factor, self.cycle.temperature / 4.0);
        }
    }

    fn next_cycle(&mut self) {
        let number = self.cycle.number + 1;
        // A large forest may never be free of all breaches at once, unless none is let in.
        let is_strict =
            self.best.price.is_some() && !self.cycle.was_feasible && !self.cycle.on_route;
        let is_hot = number > 2 && !is_strict && self.random.chance(0.5);
        let heat = if is_hot {
            1.0
        } else if number == 1 && is_strict {
            0.01
        } else {
            0.3
        };
        let temperature = self.regret * heat * (0.5 + self.random.fraction());
        let on_route = match (&mut self.route, self.best.price) {
            (Some(route), Some(price)) if !number.is_multiple_of(5) => {
                route.start(&self.draft.arcs, &self.best.fathers, price)
            }
            _ => false,
        };
        if !on_route && !is_hot && self.best.price.is_some() {
            self.draft.replace(&self.best.fathers);
        }
        self.weights.reset(temperature * if is_strict { PROHIBITIVE } else { 3.0 });
        let doublings = (number - 1).min(if on_route { ROUTE_DOUBLINGS } else { DOUBLINGS });
        let stage_steps = (self.draft.arcs.order() as u64 * STEPS_PER_MOVE / 4) << doublings;
        self.cycle = Cycle {
            number,
            on_route,
            is_hot,
            temperature,
            stages_left: STAGES,
            stage_steps,
            stage_end: self.steps() + stage_steps,
            was_feasible: false,
        };
    }
}
