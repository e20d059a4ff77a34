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
mod blend;
mod children;
mod crossings;
mod current;
mod greedy;
mod lineage;
mod loads;
mod moves;
mod partition;
mod penalties;
mod pool;
mod rebuild;
mod region;
mod route;
mod savings;
mod schedule;
mod start;
mod sweep;
#[cfg(test)]
mod tests;
mod tour;
mod whole;
mod windows;

use super::limits::Limits;
use super::objective::Scores;
use super::points::Geometry;
use crate::graph::Node;
use crate::problem::{Forest, Instance};
use crate::random::Random;
use crate::stop::{STEPS_BETWEEN_POLLS, spend};
use arcs::Arcs;
use best::Best;
use current::Current;
use penalties::{Family, Weights};
use pool::Pool;
use rebuild::Rebuilder;
use route::Route;
use schedule::{Climate, Cycle, STAGES};
use start::Starts;
use windows::Windows;

/// The steps of work that a plain move takes, and that a budget of one move allows.
const STEPS_PER_MOVE: u64 = 16;
/// A hot cycle on a route starts with this many stages that keep every kick.
const WANDERING_STAGES: u32 = 8;
/// A price, in temperatures, at which no rule is broken for gain.
const PROHIBITIVE: f64 = 1e6;

/// From this price on, in regrets, a pick may pass far from both its ends.
const LONG_PICK: f64 = 10.0;
/// The share of a hot cycle's heat that the other cycles start with.
const MILD: f64 = 0.3;
/// The chance that a node which is out of the forest loses its turn.
const SKIP_WHEN_OUT: f64 = 0.9;
/// The pool takes the forest's branches after so many steps for each node.
const STEPS_BETWEEN_SAMPLES: u64 = 200;

/// A local search that runs in slices.
pub(super) struct Annealer<'a> {
    current: Current<'a>,
    rebuilder: Rebuilder,
    route: Option<Route>,
    best: Best,
    weights: Weights,
    starts: Starts,
    cycle: Cycle,
    windows: Windows,
    pool: Option<Pool>,
    /// A forest from elsewhere, and its price, to recombine with the best once this cycle ends.
    rival: Option<(Vec<Node>, i64)>,
    /// The highest price that a range on the cost allows. Dearer forests guide the search all the same.
    ceiling: i64,
    /// The scale of temperatures.
    regret: f64,
    /// Exponential draws, made once.
    allowances: Vec<f64>,
    /// The place in the window from which the last move started.
    turn: usize,
    /// The steps that rebuilding may take before the next small move.
    credit: i64,
    /// The count of steps at which the pool next takes branches.
    next_sample: u64,
    random: Random,
}

impl<'a> Annealer<'a> {
    /// About what one takes.
    pub(super) fn bytes(instance: &Instance) -> u64 {
        (800 * instance.order() + 24 * instance.graph.arc_count()) as u64
    }

    /// Takes time linear in the arcs.
    pub(super) fn new(
        instance: &'a Instance,
        limits: &'a Limits,
        scores: Scores<'a>,
        beyond: Option<&'a Geometry<'a>>,
        seed: u64,
    ) -> Self {
        let mut random = Random::new(seed);
        let arcs = Arcs::new(instance, limits, scores, beyond, &mut random);
        let (route, regret) =
            (Route::new(&arcs, limits, &mut random), arcs.typical_regret(arcs.nodes()));
        let current = Current::new(arcs, limits);
        Self {
            weights: current.weights(),
            rebuilder: Rebuilder::new(&current),
            starts: Starts::new(&current),
            pool: Pool::new(&current, &mut random),
            current,
            route,
            best: Best::new(instance.order()),
            cycle: Cycle::BEFORE_THE_FIRST,
            windows: Windows::new(instance.order()),
            rival: None,
            ceiling: if scores.counts_cost() { scores.within(limits.cost).1 } else { i64::MAX },
            regret,
            allowances: (0..1024).map(|_| random.exponential()).collect(),
            turn: 0,
            credit: 0,
            next_sample: 0,
            random,
        }
    }

    /// Takes a solution found elsewhere. Later cycles start from the better parts of it and the best.
    pub(super) fn adopt(&mut self, forest: &Forest) {
        let arcs = &self.current.arcs;
        let fathers: Vec<_> =
            arcs.nodes().map(|node| arcs.decode(node, forest.fathers[node])).collect();
        let price = arcs.scores.of_forest(forest);
        if self.best.price.is_none() || self.cycle.on_route {
            self.best.take_if_better(&fathers, price);
        } else {
            self.rival = Some((fathers, price));
        }
    }

    /// The current forest must be the best.
    fn recombine(&mut self, rival: &[Node], price: i64) {
        for group in blend::differences(&self.current, rival) {
            let is_planned =
                group.iter().all(|&node| self.current.plan(node, rival[node]).is_some());
            if is_planned && self.current.try_plan_in_full(&self.weights) {
                self.best.follow(&self.current, group.into_iter());
            }
            self.current.drop_plan();
        }
        self.current.steps += 8 * rival.len() as u64;
        self.best.take_if_better(rival, price);
        self.best.restore(&mut self.current);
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
            } else if self.pool.is_some() && self.windows.is_whole() {
                self.anneal(until.min(self.next_sample));
                self.sample();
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

    fn allowance(&mut self) -> f64 {
        self.cycle.temperature * self.allowances[self.random.index(self.allowances.len())]
    }

    /// Says whether there was a move to judge.
    #[inline]
    fn try_move(&mut self, node: Node, rebuilds: bool, allowance: f64) -> bool {
        let Self { current, weights, random, .. } = self;
        current.steps += STEPS_PER_MOVE;
        let planned = if rebuilds {
            let at_stake = weights.at_stake(&current.score.excess, Family::Trees);
            self.rebuilder.propose(current, node, (allowance + at_stake, weights), random)
        } else {
            moves::propose(current, node, random)
        };
        if planned.is_some() && current.try_plan(weights, allowance) {
            self.best.follow(current, current.changed.iter().copied());
        }
        current.drop_plan();
        planned.is_some()
    }

    fn anneal(&mut self, until: u64) {
        let until = until.saturating_sub(self.steps() - self.current.steps);
        while self.current.steps < until {
            // Taking the nodes in turn is kinder to the cache than drawing them.
            self.turn = if self.turn == 0 { self.windows.nodes.len() } else { self.turn } - 1;
            let node = self.windows.nodes[self.turn];
            let rebuilds = self.credit > 0;
            let is_out = self.current.fathers[node] == self.current.arcs.out;
            if is_out && self.random.chance(SKIP_WHEN_OUT) {
                self.current.steps += 2;
                continue;
            }
            let (start, allowance) = (self.current.steps, self.allowance());
            if self.try_move(node, rebuilds, allowance) {
                self.weights.observe(&self.current.score.excess);
                self.cycle.was_feasible |= self.current.score.excess.is_zero();
            }
            let steps = (self.current.steps - start) as i64;
            self.credit += if rebuilds { -steps } else { self.cycle.climate.rebuilding * steps };
        }
    }

    fn sample(&mut self) {
        if self.steps() >= self.next_sample {
            let pool = self.pool.as_mut().filter(|_| self.cycle.stages_left < STAGES * 2 / 3);
            pool.into_iter().for_each(|pool| pool.collect(&mut self.current));
            self.next_sample =
                self.steps() + STEPS_BETWEEN_SAMPLES * self.windows.nodes.len() as u64;
        }
    }

    fn improve_route(&mut self, until: u64) {
        while self.steps() < until {
            let wanders = self.cycle.is_hot && self.cycle.stages_left > STAGES - WANDERING_STAGES;
            let allowance = if wanders { f64::INFINITY } else { self.allowance() };
            let (Some(route), arcs) = (&mut self.route, &self.current.arcs) else { return };
            let mut is_descending = true;
            while is_descending && self.current.steps + route.tour.steps < until {
                is_descending = route.descend(arcs);
            }
            if self.best.is_beaten_by(route.tour.price) {
                self.best.set(route.tour.fathers(), route.tour.price);
                self.best.is_news = true;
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
        self.cycle.temperature *= self.cycle.climate.cooling;
        self.cycle.stage_end = self.steps() + self.cycle.stage_steps;
        self.cycle.was_feasible &= self.cycle.stages_left < STAGES / 2;
        if !self.cycle.on_route {
            // Until there is a solution, rules harden slowly: that anneals the excess itself.
            let factor = if self.best.price.is_some() { 1.1 } else { 1.02 };
            self.weights.adapt(factor, self.cycle.temperature / 4.0);
        }
    }

    /// Makes the current forest the best that the last cycles and the other workers can give.
    fn gather(&mut self) {
        self.best.restore(&mut self.current);
        self.weights.reset(self.regret * PROHIBITIVE);
        self.rival.take().inspect(|(rival, price)| self.recombine(rival, *price));
        if let Some(pool) = self.pool.as_mut().filter(|_| self.windows.is_whole()) {
            pool.recombine(&mut self.current, &mut self.best, &self.weights);
        }
    }

    fn next_cycle(&mut self) {
        let (number, is_solved) = (self.cycle.number + 1, self.best.price.is_some());
        let is_hot = self.windows.sweeps > 1 && self.random.chance(0.5);
        // A hot cycle on a small forest sets out to forget the best.
        let forgets = is_hot && self.windows.is_whole() && self.pool.is_none();
        if is_solved && (!forgets || self.rival.is_some()) {
            self.gather();
        }
        let on_route = match (&mut self.route, self.best.price) {
            (Some(route), Some(price)) if !number.is_multiple_of(5) => {
                route.start(&self.current.arcs, &self.best.fathers, price)
            }
            _ => false,
        };
        if is_solved && self.route.is_none() {
            let size = Climate::of(&self.current, false).window;
            self.windows.open_next(&mut self.current, size, &mut self.random);
        } else {
            self.windows.open_whole();
        }
        let climate = if on_route {
            Climate::ROUTE
        } else {
            Climate::of(&self.current, self.windows.is_whole())
        };
        let regret = self.current.arcs.typical_regret(self.windows.nodes.iter().copied());
        self.rebuilder.set_passing(self.windows.passing(&mut self.current, LONG_PICK * regret));
        let heat = climate.heat * if is_hot { 1.0 } else { MILD };
        // A forest that stays broken is melted down now and then.
        let heat = if is_solved { heat } else { heat * (1 << ((number - 1) % 4)) as f64 };
        let temperature = regret * heat * (0.5 + self.random.fraction());
        // A forest may never be free of all breaches at once, unless none is let in.
        let is_strict = is_solved && !self.cycle.was_feasible && !self.cycle.on_route;
        self.weights.reset(temperature * if is_strict { PROHIBITIVE } else { 3.0 });
        let doublings = (self.windows.sweeps - 1 + climate.doublings.0).min(climate.doublings.1);
        let stage_steps = (self.windows.nodes.len() as u64 * STEPS_PER_MOVE / 4) << doublings;
        self.turn = 0;
        self.cycle = Cycle {
            number,
            climate,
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
