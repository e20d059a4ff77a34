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
mod crossings;
mod current;
mod greedy;
mod lineage;
mod loads;
mod moves;
mod penalties;
mod region;
mod route;
#[cfg(test)]
mod tests;
mod tour;
mod whole;

use super::limits::Limits;
use super::objective::Scores;
use crate::graph::Node;
use crate::problem::{Forest, Instance};
use crate::random::Random;
use crate::stop::{STEPS_BETWEEN_POLLS, spend};
use arcs::Arcs;
use best::Best;
use current::Current;
use greedy::Growth;
use penalties::Weights;
use route::Route;

/// The steps of work that a plain move takes, and that a budget of one move allows.
const STEPS_PER_MOVE: u64 = 16;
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
    /// The current forest was a solution at some time in the colder half.
    was_feasible: bool,
}

/// A local search that runs in slices.
pub(super) struct Annealer<'a> {
    current: Current<'a>,
    route: Option<Route>,
    best: Best,
    weights: Weights,
    cycle: Cycle,
    /// The highest price that a range on the cost allows. Dearer forests guide the search all the same.
    ceiling: i64,
    /// The scale of temperatures.
    regret: f64,
    /// Exponential draws, made once.
    allowances: Vec<f64>,
    /// The node that the last move started from.
    turn: usize,
    random: Random,
}

impl<'a> Annealer<'a> {
    /// About what one takes, with the heap of its greedy start.
    pub(super) fn bytes(instance: &Instance) -> u64 {
        (400 * instance.order() + 40 * instance.graph.arc_count()) as u64
    }

    /// Takes time linear in the arcs.
    pub(super) fn new(
        instance: &'a Instance,
        limits: &'a Limits,
        scores: Scores<'a>,
        seed: u64,
    ) -> Self {
        let mut random = Random::new(seed);
        let arcs = Arcs::new(instance, limits, scores, &mut random);
        let (route, regret) = (Route::new(&arcs, limits, &mut random), arcs.typical_regret());
        let current = Current::new(arcs, limits);
        Self {
            weights: current.weights(),
            current,
            route,
            best: Best::new(instance.order()),
            cycle: Cycle::default(),
            ceiling: if scores.counts_cost() { scores.within(limits.cost).1 } else { i64::MAX },
            regret,
            allowances: (0..1024).map(|_| random.exponential()).collect(),
            turn: 0,
            random,
        }
    }

    /// Takes a solution found elsewhere, if it is better. Later cycles start from it.
    pub(super) fn adopt(&mut self, forest: &Forest) {
        let arcs = &self.current.arcs;
        let price = arcs.scores.of_forest(forest);
        if self.best.is_beaten_by(price) {
            self.best.set(
                arcs.nodes().map(|node| arcs.decode(node, forest.fathers[node])),
                price,
                false,
            );
        }
    }

    /// Works for about as long as `moves` plain moves take, and says whether it has any forest to
    /// work on.
    pub(super) fn run(&mut self, moves: u64) -> bool {
        if self.cycle.number == 0 {
            return self.construct().is_some();
        }
        let end = self.steps().saturating_add(moves.saturating_mul(STEPS_PER_MOVE));
        let has_objective = self.current.arcs.instance.objective.is_some();
        let is_solved = |this: &Self| this.best.price.is_some_and(|price| price <= this.ceiling);
        while self.steps() < end && (has_objective || !is_solved(self)) {
            let start = self.steps();
            let until = end.min(self.cycle.stage_end).min(self.steps() + STEPS_BETWEEN_POLLS);
            if self.cycle.on_route {
                self.improve_route(until);
            } else {
                self.anneal(until);
            }
            if self.steps() >= self.cycle.stage_end {
                self.next_stage();
            }
            spend((self.steps() - start) as usize);
        }
        true
    }

    /// The best solution, if it is better than all those returned or adopted before.
    pub(super) fn news(&mut self) -> Option<Vec<Option<Node>>> {
        let arcs = &self.current.arcs;
        let picks = arcs.nodes().map(|node| arcs.encode(node, self.best.fathers[node]));
        (std::mem::take(&mut self.best.is_news) && self.best.price <= Some(self.ceiling))
            .then(|| picks.collect())
    }

    fn steps(&self) -> u64 {
        self.current.steps + self.route.as_ref().map_or(0, |route| route.tour.steps)
    }

    /// Starts from the greedy forest that breaks the rules least.
    fn construct(&mut self) -> Option<()> {
        self.weights.reset(1.0);
        let cheapest = greedy::grow(&self.current.arcs, self.current.limits, Growth::Cheapest)?;
        self.current.replace(&cheapest);
        let first = self.current.score.excess;
        if !first.is_zero() {
            let other = greedy::grow(&self.current.arcs, self.current.limits, Growth::Shallowest)?;
            self.current.replace(&other);
            if self.weights.rise(&first, &self.current.score.excess) >= 0.0 {
                self.current.replace(&cheapest);
            }
        }
        self.best.follow(&self.current, self.current.arcs.nodes());
        self.next_cycle();
        Some(())
    }

    fn allowance(&mut self) -> f64 {
        self.cycle.temperature * self.allowances[self.random.index(self.allowances.len())]
    }

    fn anneal(&mut self, until: u64) {
        let until = until - (self.steps() - self.current.steps);
        while self.current.steps < until {
            self.current.steps += STEPS_PER_MOVE;
            // Taking the nodes in turn is kinder to the cache than drawing them.
            self.turn = if self.turn == 0 { self.current.arcs.order() } else { self.turn } - 1;
            if moves::propose(&mut self.current, Node::new(self.turn), &mut self.random).is_some() {
                let allowance = self.allowance();
                if self.current.try_plan(&self.weights, allowance) {
                    self.best.follow(&self.current, self.current.changed.iter().copied());
                }
                self.weights.observe(&self.current.score.excess);
                self.cycle.was_feasible |= self.current.score.excess.is_zero();
            }
            self.current.drop_plan();
        }
    }

    fn improve_route(&mut self, until: u64) {
        while self.steps() < until {
            let wanders = self.cycle.is_hot && self.cycle.stages_left > STAGES - WANDERING_STAGES;
            let allowance = if wanders { f64::INFINITY } else { self.allowance() * ROUTE_HEAT };
            let (Some(route), arcs) = (&mut self.route, &self.current.arcs) else { return };
            let mut is_descending = true;
            while is_descending && self.current.steps + route.tour.steps < until {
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
                route.start(&self.current.arcs, &self.best.fathers, price)
            }
            _ => false,
        };
        if !on_route && !is_hot && self.best.price.is_some() {
            self.current.replace(&self.best.fathers);
        }
        self.weights.reset(temperature * if is_strict { PROHIBITIVE } else { 3.0 });
        let doublings = (number - 1).min(if on_route { ROUTE_DOUBLINGS } else { DOUBLINGS });
        let stage_steps = (self.current.arcs.order() as u64 * STEPS_PER_MOVE / 4) << doublings;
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
