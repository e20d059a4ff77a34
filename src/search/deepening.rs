//! Branch and bound by iterative deepening on the score, as in Korf's IDA*.
//!
//! Filtering by reduced costs is only as strong as the limit on the cost is tight. So each round
//! assumes a score close to the bound, and either finds the optimum there or raises the bound past
//! it. The rounds grow geometrically, so those that fail cost little beside the last.

use std::sync::atomic::Ordering;

use super::{Brancher, Dfs, Goal, Proof, Statistics, Step};
use crate::engine::{Model, Propagation};

/// A round this short says nothing of how fast the effort grows.
const SHORT_ROUND: u64 = 50;
/// The next round is wider unless this one took this many times the effort of the last.
const GROWTH: u64 = 3;
/// A round that takes this many times the effort of the last is given up for a narrower one.
const RUNAWAY: u64 = 20;

#[derive(Clone, Copy, Debug)]
struct Round {
    /// The worst score sought.
    target: i64,
    first_visit: u64,
}

pub(crate) struct Deepening {
    goal: Goal,
    dfs: Dfs,
    round: Option<Round>,
    /// No score below this is left to find.
    floor: i64,
    /// How many scores the next round takes in; unknown before the first bound.
    width: Option<i64>,
    /// The effort of the last round.
    last_visits: u64,
}

impl Deepening {
    pub(crate) fn new(model: &mut Model, goal: Goal) -> Self {
        let (dfs, floor) = (Dfs::new(model, Some(goal.clone())), goal.bound(model.state()));
        Self { goal, dfs, round: None, floor, width: None, last_visits: 0 }
    }

    /// As [`Dfs::run_for`].
    pub(crate) fn run_for(
        &mut self,
        model: &mut Model,
        brancher: &mut (impl Brancher + ?Sized),
        visits: u64,
    ) -> Step {
        let round = match self.round.map_or_else(|| self.open_round(model), Ok) {
            Ok(round) => round,
            Err(end) => return end,
        };
        let step = self.dfs.run_for(model, brancher, visits);
        let visits = self.dfs.statistics.visits() - round.first_visit;
        let width = self.width.unwrap_or(1);
        if step == Step::Exhausted {
            let is_cheap = visits < SHORT_ROUND.max(GROWTH * self.last_visits);
            self.width = Some(if is_cheap { width.saturating_mul(2) } else { width });
        } else if step == Step::Paused && self.has_run_away(round, visits) {
            self.width = Some(((round.target - self.bound()) / 4).max(1));
        } else {
            return step;
        }
        self.floor = self.bound();
        self.last_visits = visits;
        self.round = None;
        self.dfs.leave(model);
        model.backtrack_to(0);
        Step::Paused
    }

    fn has_run_away(&self, round: Round, visits: u64) -> bool {
        let can_narrow = round.target > self.bound();
        let ends_the_search = round.target + 1 >= self.goal.to_beat.load(Ordering::Relaxed);
        can_narrow && !ends_the_search && visits > RUNAWAY * self.last_visits.max(SHORT_ROUND)
    }

    fn open_round(&mut self, model: &mut Model) -> Result<Round, Step> {
        if self.floor >= self.goal.to_beat.load(Ordering::Relaxed) {
            return Err(Step::Exhausted);
        }
        model.restrict(|state| self.goal.demand_improvement(state));
        let propagation = model.fixpoint();
        self.floor = self.floor.max(self.goal.bound(model.state()));
        let gap = self.goal.worst(model.state()) - self.floor;
        if propagation == Propagation::Failed || gap < 0 {
            self.floor = i64::MAX;
            return Err(Step::Exhausted);
        } else if propagation == Propagation::Interrupted {
            return Err(Step::Stopped);
        }
        // A two-hundredth of the gap, which is taken to be at most a twentieth of the score.
        let width = *self.width.get_or_insert(1 + gap.min(self.floor.abs() / 20) / 200);
        let target = self.floor + if width.saturating_mul(2) > gap { gap } else { width - 1 };
        log::debug!("searching the scores from {} to {target}", self.floor);
        model.push_level();
        model.restrict(|state| self.goal.demand(state, target));
        Ok(*self.round.insert(Round { target, first_visit: self.dfs.statistics.visits() }))
    }

    pub(crate) fn proof(&self) -> Proof {
        Proof(self.bound())
    }

    fn bound(&self) -> i64 {
        let in_round = self.round.map(|round| self.dfs.bound().min(round.target + 1));
        in_round.map_or(self.floor, |bound| bound.max(self.floor))
    }

    pub(crate) fn statistics(&self) -> Statistics {
        self.dfs.statistics
    }
}
