//! Which heuristic branches, and when the search restarts with the next.

use std::cmp::Reverse;

use super::Options;
use super::free::Free;
use crate::engine::{IntVar, Model, Trailed};
use crate::flatzinc::Program;
use crate::flatzinc::annotations::{Phase, Restarts};
use crate::flatzinc::translate::Translation;
use crate::search::{Brancher, Decision, Dfs, Selector, ValueOrder, VarOrder};

/// A solution that took fewer failures than this suggests asking for a larger step.
const EASY: u64 = 16;

/// The heuristic that goes first. The free search then fixes whatever is left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heuristic {
    Annotated,
    /// The branchers of the tree predicates.
    Guided,
    /// The free search, on the model's own variables first.
    Primary,
    /// The free search, on all variables alike.
    Everything,
}

pub(super) struct Director {
    /// They take turns, each with its own sequence of budgets.
    heuristics: Vec<(Heuristic, Restarts)>,
    turn: usize,
    /// The failures before this turn.
    turn_start: u64,
    annotated: Vec<Box<dyn Brancher>>,
    guided: Vec<Box<dyn Brancher>>,
    free: Free,
    /// How much more than the least improvement the next decision asks for.
    stride: i64,
    probe_next: bool,
    listing: Option<Listing>,
}

/// Once the printed variables are fixed, one way to fix the others is enough.
struct Listing {
    printed: Vec<IntVar>,
    first_unfixed: Trailed<usize>,
    /// The depth at which they were all fixed; 0 before.
    settled_at: Trailed<usize>,
}

impl Director {
    pub(super) fn new(
        program: &Program,
        translation: &mut Translation,
        options: &Options,
        rank: usize,
        listing: bool,
    ) -> Self {
        let seed = options.seed.wrapping_add((rank as u64) << 32);
        let printed = translation.printed(program);
        let own = program.variables.iter().zip(&translation.vars).filter(|pair| !pair.0.auxiliary);
        let primary = if listing { printed.clone() } else { own.map(|pair| *pair.1).collect() };
        let annotated = annotated(program, translation, seed);

        let Translation { model, guides, fathers, goal, .. } = translation;
        let mut guided = std::mem::take(guides);
        if !fathers.is_empty() {
            let orders =
                (VarOrder::DomWdeg, if rank == 0 { ValueOrder::Max } else { ValueOrder::Random });
            guided.push(Box::new(Selector::new(model, fathers, orders, seed)));
        }
        let free = Free::new(model, primary, goal.clone(), seed, rank > 0);
        let mut heuristics = heuristics(program, options.free, !guided.is_empty(), rank);
        let listing = listing.then(|| {
            heuristics = vec![(heuristics[0].0, Restarts::NEVER)];
            Listing { printed, first_unfixed: model.trailed(0), settled_at: model.trailed(0) }
        });
        Self {
            heuristics,
            turn: 0,
            turn_start: 0,
            annotated,
            guided,
            free,
            stride: 0,
            probe_next: false,
            listing,
        }
    }

    fn heuristic(&self) -> (Heuristic, Restarts) {
        self.heuristics[self.turn % self.heuristics.len()]
    }

    /// The failures left in this turn.
    pub(super) fn budget(&self, dfs: &Dfs) -> u64 {
        let whole = self.heuristic().1.budget((self.turn / self.heuristics.len()) as u64);
        whole.saturating_sub(dfs.statistics.failures - self.turn_start)
    }

    pub(super) fn restart(&mut self, model: &mut Model, dfs: &mut Dfs) {
        dfs.restart(model);
        self.free.on_restart();
        (self.turn, self.turn_start, self.stride) = (self.turn + 1, dfs.statistics.failures, 0);
    }

    /// Has the free search try these values first.
    pub(super) fn follow(&mut self, vars: &[IntVar], values: &[i64]) {
        if self.listing.is_none() {
            self.free.follow(vars, values);
        }
    }

    pub(super) fn on_solution(&mut self, model: &mut Model, dfs: &mut Dfs) {
        if let Some(listing) = &self.listing {
            dfs.abandon_below(model, listing.settled_at.get(model.state()));
        } else if matches!(self.heuristic().0, Heuristic::Primary | Heuristic::Everything) {
            let was_easy = dfs.statistics.failures - self.turn_start < EASY;
            self.stride = if was_easy { self.stride.saturating_mul(2).max(1) } else { 0 };
            if was_easy {
                (self.turn_start, self.probe_next) = (dfs.statistics.failures, true);
                dfs.restart(model);
            }
        }
    }
}

fn heuristics(
    program: &Program,
    free: bool,
    has_guides: bool,
    rank: usize,
) -> Vec<(Heuristic, Restarts)> {
    let is_annotated =
        program.strategy.phases.iter().any(|phase| matches!(phase, Phase::Branch { .. }));
    let asked = program.strategy.restarts.filter(|_| !free);
    let (slow, fast) = (Restarts::Geometric(1.5, 100), Restarts::Luby(50));
    match rank {
        0 if is_annotated && !free => {
            vec![(Heuristic::Annotated, asked.unwrap_or(Restarts::NEVER))]
        }
        // The bound of a tree often settles the matter alone, and each restart repeats that proof.
        0 | 1 if has_guides && (rank == 0 || is_annotated && !free) => {
            let long = asked.unwrap_or(Restarts::Geometric(3.0, 2000));
            vec![(Heuristic::Guided, long), (Heuristic::Primary, Restarts::Geometric(3.0, 500))]
        }
        0 if program.strategy.phases.is_empty() => {
            vec![
                (Heuristic::Primary, asked.unwrap_or(slow)),
                (Heuristic::Everything, asked.unwrap_or(slow)),
            ]
        }
        0 => vec![
            (Heuristic::Annotated, slow),
            (Heuristic::Primary, slow),
            (Heuristic::Everything, slow),
        ],
        _ if rank % 2 == 1 => vec![(Heuristic::Primary, fast), (Heuristic::Everything, fast)],
        _ => vec![(
            if rank.is_multiple_of(4) { Heuristic::Primary } else { Heuristic::Everything },
            slow,
        )],
    }
}

pub(super) fn annotated(
    program: &Program,
    translation: &mut Translation,
    seed: u64,
) -> Vec<Box<dyn Brancher>> {
    let brancher = |(phase, offset): (&Phase, u64)| -> Box<dyn Brancher> {
        match phase {
            Phase::Branch { vars, orders, by_occurrence } => {
                let (mut vars, model) = (translation.all(vars), &mut translation.model);
                if *by_occurrence {
                    vars.sort_by_cached_key(|&var| Reverse(model.weighted_degree(var)));
                }
                Box::new(Selector::new(model, &vars, *orders, seed.wrapping_add(offset)))
            }
            Phase::WarmStart(hints) => {
                let hints =
                    hints.iter().map(|&(var, value)| (translation.vars[var], value)).collect();
                Box::new(WarmStart { hints, next: 0 })
            }
        }
    };
    program.strategy.phases.iter().zip(0..).map(brancher).collect()
}

/// Tries each hint once, on the first way down.
struct WarmStart {
    hints: Vec<(IntVar, i64)>,
    next: usize,
}

impl Brancher for WarmStart {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        while let Some(&(var, value)) = self.hints.get(self.next) {
            self.next += 1;
            if !model.state().is_fixed(var) && model.state().contains(var, value) {
                return Some(Decision::Fix(var, value));
            }
        }
        None
    }
}

impl Listing {
    fn observe(&self, model: &mut Model) {
        let (depth, state) = (model.depth(), model.state_mut());
        let first = self.first_unfixed.get(state);
        let fixed = self.printed[first..].iter().take_while(|&&var| state.is_fixed(var)).count();
        self.first_unfixed.set(state, first + fixed);
        if first + fixed == self.printed.len() && self.settled_at.get(state) == 0 {
            self.settled_at.set(state, depth);
        }
    }
}

impl Brancher for Director {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        if let Some(listing) = &self.listing {
            listing.observe(model);
        }
        let heuristic = self.heuristic().0;
        let first = match heuristic {
            Heuristic::Annotated => {
                self.annotated.decide(model).or_else(|| self.guided.decide(model))
            }
            Heuristic::Guided => self.guided.decide(model),
            _ if std::mem::take(&mut self.probe_next) => {
                self.free.probe(model.state(), self.stride)
            }
            _ => None,
        };
        first.or_else(|| self.free.decide(model, heuristic != Heuristic::Everything))
    }

    fn on_failure(&mut self, decision: Decision) {
        self.guided.on_failure(decision);
        self.free.on_failure(decision);
    }
}
