//! The search for a model that names none: the variable of the last conflict, or else the one with
//! the fewest values for its failures; and the value that it had in the best solution.

use crate::engine::{IntVar, Model, State, Trailed};
use crate::random::Random;
use crate::search::{Decision, Goal};

/// A pick looks at this many unfixed variables, so a descent through a large model is not quadratic.
const WINDOW: usize = 1000;
/// Larger domains are split rather than tried value by value.
const FEW_VALUES: u64 = 64;
/// Larger domains wait until all others are fixed: a failure below them could recur without end.
const VAST: u64 = 1 << 40;

/// Variables to pick from, with those known to be fixed in front.
struct Pool {
    vars: Vec<IntVar>,
    fixed: Trailed<usize>,
}

impl Pool {
    fn pick(&mut self, state: &mut State, weights: &[f64]) -> Option<IntVar> {
        let (mut fixed, mut best) = (self.fixed.get(state), None);
        for position in self.fixed.get(state)..self.vars.len() {
            let var = self.vars[position];
            if state.is_fixed(var) {
                self.vars.swap(fixed, position);
                fixed += 1;
            } else if position - fixed >= WINDOW {
                break;
            } else {
                let ratio = state.size(var) as f64 / weights[var];
                best = best.filter(|&(least, _)| least <= ratio).or(Some((ratio, var)));
            }
        }
        self.fixed.set(state, fixed);
        best.map(|(_, var)| var)
    }
}

/// Before one vast variable is searched, all are asked to be small. Else the first would keep its
/// smallest value while the second ran through all of its own.
struct SmallFirst {
    vars: Vec<IntVar>,
    /// The variable being asked, counted from 1; 0 before the first.
    asked: Trailed<usize>,
    /// The magnitude allowed, which grows with each restart.
    radius: i64,
}

impl SmallFirst {
    fn is_under_way(&self, state: &State) -> bool {
        (1..=self.vars.len()).contains(&self.asked.get(state))
    }

    fn decide(&self, state: &mut State) -> Option<Decision> {
        let radius = self.radius;
        let ask = |var| match state.min(var)..state.max(var) {
            range if range.contains(&radius) => Some(Decision::AtMost(var, radius)),
            range if range.contains(&(-radius - 1)) => Some(Decision::AtLeast(var, -radius)),
            _ => None,
        };
        let mut rest = self.asked.get(state).max(1)..=self.vars.len();
        let next = rest.find_map(|count| Some((count, ask(self.vars[count - 1])?)));
        self.asked.set(state, next.map_or(self.vars.len() + 1, |(count, _)| count));
        next.map(|(_, decision)| decision)
    }
}

pub(super) struct Free {
    /// The model's own variables, and then all of them.
    pools: [Pool; 2],
    small_first: SmallFirst,
    goal: Option<Goal>,
    /// By variable: the failures of its constraints and its decisions, as last counted.
    weights: Vec<f64>,
    failed_decisions: Vec<u64>,
    hints: Vec<Option<i64>>,
    last_conflict: Option<IntVar>,
    /// The number of propagations at which the weights are counted again.
    recount_at: u64,
    restarted: bool,
    random: Random,
    /// Whether a variable with no hint takes a random value rather than its smallest.
    scatter: bool,
}

impl Free {
    pub(super) fn new(
        model: &mut Model,
        primary: Vec<IntVar>,
        goal: Option<Goal>,
        seed: u64,
        scatter: bool,
    ) -> Self {
        let len = model.state().vars().len();
        let pools = [primary, model.state().vars().collect()].map(|mut vars: Vec<IntVar>| {
            vars.retain(|&var| goal.as_ref().is_none_or(|goal| goal.var != var));
            Pool { vars, fixed: model.trailed(0) }
        });
        let vars = pools[1].vars.iter().copied().filter(|&var| model.state().size(var) >= VAST);
        let small_first =
            SmallFirst { vars: vars.collect(), asked: model.trailed(0), radius: 1 << 10 };
        Self {
            pools,
            small_first,
            goal,
            weights: vec![1.0; len],
            failed_decisions: vec![0; len],
            hints: vec![None; len],
            last_conflict: None,
            recount_at: 0,
            restarted: false,
            random: Random::new(seed),
            scatter,
        }
    }

    pub(super) fn follow(&mut self, vars: &[IntVar], values: &[i64]) {
        vars.iter().zip(values).for_each(|(&var, &value)| self.hints[var] = Some(value));
    }

    pub(super) fn on_restart(&mut self) {
        (self.restarted, self.recount_at, self.last_conflict) = (true, 0, None);
        self.small_first.radius = self.small_first.radius.saturating_mul(4);
    }

    pub(super) fn on_failure(&mut self, decision: Decision) {
        let var = decision.var();
        self.failed_decisions[var] += 1;
        self.last_conflict = Some(var);
    }

    /// Asks for an objective that is `stride` better than it must be, or at most half way to its bound.
    pub(super) fn probe(&self, state: &State, stride: i64) -> Option<Decision> {
        let &Goal { var, maximize, .. } = self.goal.as_ref()?;
        let (min, max) = (state.min(var), state.max(var));
        let stride = stride.min((max - min + 1) / 2);
        let decision = if maximize {
            Decision::AtLeast(var, min + stride)
        } else {
            Decision::AtMost(var, max - stride)
        };
        (stride > 0).then_some(decision)
    }

    pub(super) fn decide(&mut self, model: &mut Model, primary_first: bool) -> Option<Decision> {
        self.recount(model);
        let state = model.state_mut();
        if self.small_first.is_under_way(state)
            && let Some(decision) = self.small_first.decide(state)
        {
            return Some(decision);
        }
        let is_modest = |state: &State, var| (2..VAST).contains(&state.size(var));
        self.last_conflict = self.last_conflict.filter(|&var| is_modest(state, var));
        let [primary, all] = &mut self.pools;
        let var = self.last_conflict.or_else(|| {
            let first = primary_first.then(|| primary.pick(state, &self.weights)).flatten();
            first.filter(|&var| is_modest(state, var)).or_else(|| all.pick(state, &self.weights))
        });
        match var {
            Some(var) if state.size(var) >= VAST && self.hints[var].is_none() => {
                self.small_first.decide(state).or_else(|| self.split(state, var))
            }
            Some(var) => self.split(state, var),
            None => self.probe(state, i64::MAX),
        }
    }

    /// Counting visits every subscription, so it waits until propagation has done as much work.
    fn recount(&mut self, model: &mut Model) {
        if model.propagations() < self.recount_at {
            return;
        }
        self.recount_at = model.propagations() + 16 * self.weights.len() as u64;
        for var in model.state().vars().filter(|&var| !model.state().is_fixed(var)) {
            let failures = model.weighted_degree(var) + self.failed_decisions[var];
            self.weights[var] = failures as f64 + 0.1 * (1.0 + self.random.fraction());
        }
        if std::mem::take(&mut self.restarted) {
            for pool in &mut self.pools {
                let unfixed = &mut pool.vars[pool.fixed.get(model.state())..];
                unfixed.sort_by(|&a, &b| self.weights[b].total_cmp(&self.weights[a]));
            }
        }
    }

    fn split(&mut self, state: &State, var: IntVar) -> Option<Decision> {
        if let Some(hint) = self.hints[var].filter(|&hint| state.contains(var, hint)) {
            return Some(Decision::Fix(var, hint));
        }
        let (min, max, size) = (state.min(var), state.max(var), state.size(var));
        if size <= FEW_VALUES {
            let rank = if self.scatter { self.random.below(size) } else { 0 };
            return Some(Decision::Fix(var, state.values(var).nth(rank as usize)?));
        }
        // Small magnitudes come first, in blocks that double, so unbounded variables stay modest.
        let block = |near: i64| near.abs().max(FEW_VALUES as i64).min((max - min) / 2);
        Some(match (min, max) {
            (0.., _) => Decision::AtMost(var, min + block(min)),
            (_, ..0) => Decision::AtLeast(var, max - block(max)),
            _ => Decision::AtLeast(var, 0),
        })
    }
}
