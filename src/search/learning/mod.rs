//! Lazy clause generation (Ohrimenko, Stuckey and Codish, Constraints 2009).
//!
//! A failure is [analysed](analysis) into a clause, and the search jumps back to the first level at
//! which that clause prunes. It branches by [activity], toward the best solution if there is one, and
//! restarts by Luby's sequence.

mod activity;
mod analysis;
#[cfg(test)]
pub(crate) mod audit;
mod clauses;
mod given;
mod literals;

use std::sync::atomic::Ordering;

use self::activity::Activity;
use self::analysis::{Analysis, Sources};
use self::clauses::{Clauses, Worth};
use self::literals::Literals;
use super::{Brancher, Goal, Proof, Statistics, Step, luby};
use crate::engine::{Atom, Cause, History, IntVar, Model, Premise, Propagation, State, Trailed};

const FAILURES_PER_LUBY_UNIT: u64 = if cfg!(test) { 4 } else { 100 };
/// The caller's brancher leads in the first round, and in one of so many after it.
const ROUNDS_PER_LEAD: u64 = if cfg!(test) { 2 } else { 8 };
/// A solution that took fewer failures than this suggests asking for a larger step.
const EASY: u64 = 16;
/// Literals that no clause holds are dropped once so many have been made.
const SPARE_LITERALS: usize = if cfg!(test) { 16 } else { 1 << 17 };
const VISITS_BETWEEN_POLLS: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Starting,
    Searching,
    AtSolution,
    Exhausted,
}

/// Why propagation ended short of a fixpoint.
enum Halt {
    Failure(Cause),
    Interrupted,
}

/// Searches below the model's state at the first [run](Self::run_for), and can return to it.
#[derive(Debug)]
pub(crate) struct Learner {
    pub(crate) goal: Option<Goal>,
    pub(crate) statistics: Statistics,
    /// The caller's brancher always goes first, and not only in some rounds.
    pub(crate) obeys_brancher: bool,
    /// One solution is enough for each way to fix these variables, though another may still come.
    pub(crate) distinct_on: Option<Vec<IntVar>>,
    phase: Phase,
    /// The model's depth when the search began. The root is one deeper.
    base: usize,
    history: History,
    literals: Literals,
    clauses: Clauses,
    activity: Activity,
    analysis: Analysis,
    /// By variable: its value in the best solution.
    hints: Vec<Option<i64>>,
    /// The variables before this one are fixed, the objective aside.
    first_unfixed: Trailed<usize>,
    /// The position in Luby's sequence, and the count of failures at which it moves on.
    round: u64,
    round_ends_at: u64,
    /// The score to beat that the root knows of.
    to_beat: i64,
    /// The goal's bound at the last fixpoint of the root.
    bound: i64,
    /// How much more than the least improvement the first decision asks for.
    stride: i64,
    failures_at_solution: u64,
    /// The number of pairs of literals at which the unused ones next go.
    sweep_at: usize,
}

impl Learner {
    /// The model must get no more variables.
    pub(crate) fn new(model: &mut Model, goal: Option<Goal>) -> Self {
        Self {
            goal,
            statistics: Statistics::default(),
            obeys_brancher: false,
            distinct_on: None,
            phase: Phase::Starting,
            base: 0,
            history: History::new(model.state()),
            literals: Literals::new(model.state()),
            clauses: Clauses::default(),
            activity: Activity::new(),
            analysis: Analysis::default(),
            hints: vec![None; model.state().vars().len()],
            first_unfixed: model.trailed(0),
            round: 0,
            round_ends_at: FAILURES_PER_LUBY_UNIT,
            to_beat: i64::MAX,
            bound: i64::MIN,
            stride: 0,
            failures_at_solution: 0,
            sweep_at: SPARE_LITERALS,
        }
    }

    /// Goes on until the next solution, or for at most `visits` more decisions and failures.
    pub(crate) fn run_for(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        visits: u64,
    ) -> Step {
        let propagations = model.propagations();
        let step = self.explore(model, brancher, self.statistics.visits().saturating_add(visits));
        self.statistics.propagations += model.propagations() - propagations;
        step
    }

    /// Has the search try these values first: those of a solution found elsewhere.
    pub(crate) fn follow(&mut self, vars: &[IntVar], values: &[i64]) {
        vars.iter().zip(values).for_each(|(&var, &value)| self.hints[var] = Some(value));
    }

    /// What it has shown so far, if it searches the whole model.
    pub(crate) fn proof(&self) -> Option<Proof> {
        let bound = if self.phase == Phase::Exhausted { i64::MAX } else { self.bound };
        (self.base == 0).then_some(Proof(bound))
    }

    /// Returns the model to where the search found it.
    pub(crate) fn leave(self, model: &mut Model) {
        if self.phase != Phase::Starting {
            model.backtrack_to(self.base);
        }
    }

    fn explore(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        last_visit: u64,
    ) -> Step {
        loop {
            let visits = self.statistics.visits();
            match self.phase {
                Phase::Exhausted => return Step::Exhausted,
                Phase::AtSolution => self.leave_solution(model),
                Phase::Starting => {
                    if self.start(model) == Propagation::Interrupted {
                        return Step::Stopped;
                    }
                }
                Phase::Searching if visits >= last_visit => return Step::Paused,
                _ if visits.is_multiple_of(VISITS_BETWEEN_POLLS) && model.stop.is_due() => {
                    return Step::Stopped;
                }
                Phase::Searching => match self.propagate(model) {
                    Err(Halt::Interrupted) => return Step::Stopped,
                    Err(Halt::Failure(cause)) => {
                        self.statistics.failures += 1;
                        let last = self.history.decisions_before(self.history.now()).last();
                        last.inspect(|decision| brancher.on_failure(decision.atom));
                        self.learn(model, Some(cause));
                    }
                    Ok(()) => {
                        if self.restart_if_due(model) {
                            continue;
                        }
                        let Some(decision) = self.decide(model, brancher) else {
                            self.phase = Phase::AtSolution;
                            return Step::Solution;
                        };
                        self.descend(model, decision);
                    }
                },
            }
        }
    }

    fn start(&mut self, model: &mut Model) -> Propagation {
        self.base = model.depth();
        let outcome = model.fixpoint();
        match outcome {
            Propagation::Interrupted => {}
            Propagation::Failed => {
                self.statistics.failures += 1;
                self.phase = Phase::Exhausted;
            }
            Propagation::Fixpoint => {
                // What is learned of the root must not outlive the search.
                model.push_level();
                self.literals.skip_log(model.state());
                given::load(model, &mut self.clauses, &mut self.literals);
                self.activity.cover(&self.literals);
                self.history.record(model.state(), Cause::Unknown);
                self.phase = Phase::Searching;
            }
        }
        outcome
    }

    /// The clauses reach their fixpoint before each run of a propagator.
    fn propagate(&mut self, model: &mut Model) -> Result<(), Halt> {
        let Self { clauses, history, literals, .. } = self;
        if model.has_failed() {
            return Err(Halt::Failure(Cause::Unknown));
        }
        loop {
            let outcome = clauses.propagate(model.state_mut(), history, literals);
            outcome.map_err(|clause| Halt::Failure(Cause::Clause(clause)))?;
            if model.replay_long_log(history) {
                literals.skip_log(model.state());
            }
            let Some((id, ending)) = model.run_next() else { return Ok(()) };
            history.record(model.state(), Cause::Propagator(id));
            match ending {
                Some(Propagation::Failed) => return Err(Halt::Failure(Cause::Propagator(id))),
                Some(_) => return Err(Halt::Interrupted),
                None => {}
            }
        }
    }

    fn descend(&mut self, model: &mut Model, decision: Atom) {
        self.statistics.nodes += 1;
        model.push_level();
        model.restrict(|state| decision.apply(state));
        self.history.record_decision(model.state(), decision);
    }

    fn backtrack_to(&mut self, model: &mut Model, level: usize) {
        let from = self.history.level();
        if level < from {
            model.backtrack_to(self.base + 1 + level);
            self.history.backtrack_to(level);
            self.literals.backtrack(model.state(), (from, level), |lit| self.activity.reopen(lit));
        }
    }

    /// Learns a clause from a failure or else against a solution, jumps back, and lets it prune.
    fn learn(&mut self, model: &mut Model, failure: Option<Cause>) {
        let Self { history, clauses, literals, analysis, activity, .. } = self;
        if history.level() > 0 {
            let sources = &mut Sources { model, history, clauses, literals };
            match (failure, &self.distinct_on) {
                (Some(cause), _) => sources.explain_failure(cause, &mut analysis.pending),
                (None, None) => analysis.pending.extend(history.decisions_before(history.now())),
                (None, Some(vars)) => {
                    let state = sources.model.state();
                    let fixed = |&var| history.premise(state, Atom::Fix(var, state.min(var)));
                    analysis.pending.extend(vars.iter().filter_map(fixed));
                }
            }
            analysis.run(sources);
        }
        let Some(point) = analysis.nogood.first().filter(|_| history.level() > 0) else {
            return self.phase = Phase::Exhausted;
        };
        let consequence = point.atom.negation();
        for premise in &analysis.met {
            let lit = literals.of_true(premise.atom, history.level_of(premise.moment));
            activity.cover(literals);
            activity.bump(lit);
        }
        activity.end_conflict();

        let levels: Vec<usize> =
            analysis.nogood.iter().map(|p| history.level_of(p.moment)).collect();
        let negate = |(premise, &level): (&Premise, _)| !literals.of_true(premise.atom, level);
        let lits: Box<[_]> = analysis.nogood.iter().zip(&levels).map(negate).collect();
        let glue = levels.chunk_by(|a, b| a == b).count();
        let worth = if failure.is_some() { Worth::of_glue(glue) } else { Worth::Essential };
        let cause = match lits.len() {
            1 => Cause::Unknown,
            _ => Cause::Clause(clauses.add(lits, worth, literals)),
        };
        self.backtrack_to(model, levels.get(1).copied().unwrap_or(0));
        model.restrict(|state| consequence.apply(state));
        self.history.record(model.state(), cause);
    }

    /// A better score rules the solution out, or else a clause against its decisions does.
    fn leave_solution(&mut self, model: &mut Model) {
        self.phase = Phase::Searching;
        let state = model.state();
        let is_beaten = |goal: &Goal| goal.to_beat.load(Ordering::Relaxed) <= goal.bound(state);
        if !self.goal.as_ref().is_some_and(is_beaten) {
            return self.learn(model, None);
        }
        state.vars().for_each(|var| self.hints[var] = state.value(var));
        let was_easy = self.statistics.failures - self.failures_at_solution < EASY;
        self.stride = if was_easy { self.stride.saturating_mul(2).max(1) } else { 0 };
        self.failures_at_solution = self.statistics.failures;
    }

    /// At a fixpoint: says whether it has changed the domains.
    fn restart_if_due(&mut self, model: &mut Model) -> bool {
        let to_beat =
            self.goal.as_ref().map_or(i64::MAX, |goal| goal.to_beat.load(Ordering::Relaxed));
        let is_over = self.statistics.failures >= self.round_ends_at;
        if is_over {
            (self.round, self.stride) = (self.round + 1, 0);
            self.round_ends_at =
                self.statistics.failures + FAILURES_PER_LUBY_UNIT * luby(self.round);
        }
        let is_crowded = self.clauses.is_full() || self.literals.pair_count() > self.sweep_at;
        if is_crowded || is_over && !self.obeys_brancher || to_beat < self.to_beat {
            self.statistics.restarts += u64::from(self.history.level() > 0);
            self.backtrack_to(model, 0);
        }
        if is_crowded {
            self.make_room();
        }
        let Some(goal) = self.goal.as_ref().filter(|_| self.history.level() == 0) else {
            return false;
        };
        self.bound = goal.bound(model.state());
        let is_news = std::mem::replace(&mut self.to_beat, to_beat) > to_beat;
        if is_news {
            model.restrict(|state| goal.demand(state, to_beat - 1));
            self.history.record(model.state(), Cause::Unknown);
        }
        is_news
    }

    fn make_room(&mut self) {
        self.clauses.reduce(&self.literals);
        if self.literals.pair_count() > self.sweep_at {
            let mut is_used = vec![false; self.literals.capacity() / 2];
            self.clauses.lits().for_each(|lit| is_used[lit.pair()] = true);
            self.literals.retain(|pair| is_used[pair]);
            self.sweep_at = self.literals.pair_count() + SPARE_LITERALS;
        }
    }

    fn decide(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
    ) -> Option<Atom> {
        if self.obeys_brancher {
            return brancher.decide(model).or_else(|| self.own_decision(model.state_mut()));
        }
        let leads = self.round.is_multiple_of(ROUNDS_PER_LEAD);
        (self.probe(model.state()))
            .or_else(|| leads.then(|| brancher.decide(model))?)
            .or_else(|| self.own_decision(model.state_mut()))
    }

    /// At the root, asks for a score `stride` better than it must be, or half way to the bound.
    fn probe(&self, state: &State) -> Option<Atom> {
        let goal = self.goal.as_ref().filter(|_| self.history.level() == 0)?;
        let stride = self.stride.min((goal.worst(state) - goal.bound(state) + 1) / 2);
        (stride > 0).then(|| goal.at_most(goal.worst(state) - stride))
    }

    fn own_decision(&mut self, state: &mut State) -> Option<Atom> {
        if let Some(lit) = self.activity.most_active(&self.literals) {
            let atom = self.literals.atom(lit);
            let var = atom.var();
            return Some(match (atom, self.hints[var]) {
                // To take a value decides more than to remove it.
                (Atom::Fix(_, value) | Atom::Remove(_, value), hint)
                    if hint.is_none_or(|hint| !state.contains(var, hint)) =>
                {
                    Atom::Fix(var, value)
                }
                (_, Some(hint)) if !atom.admits(hint) => atom.negation(),
                _ => atom,
            });
        }
        let objective = self.goal.as_ref().map(|goal| goal.var);
        let mut rest = (self.first_unfixed.get(state)..state.vars().len()).map(IntVar::new);
        let Some(var) = rest.find(|&var| !state.is_fixed(var) && Some(var) != objective) else {
            let goal = self.goal.as_ref().filter(|goal| !state.is_fixed(goal.var))?;
            return Some(goal.at_most(goal.bound(state)));
        };
        self.first_unfixed.set(state, var.index());
        let near = self.hints[var].map(|hint| hint.clamp(state.min(var), state.max(var)));
        let value = near.filter(|&value| state.contains(var, value));
        Some(Atom::Fix(var, value.unwrap_or(state.min(var))))
    }
}
