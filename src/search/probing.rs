//! Branch and bound that is optimistic first.
//!
//! Filtering by reduced costs is only as strong as the limit on the cost is tight. So each round
//! assumes a score close to the bound, and either finds the optimum there or raises the bound past
//! it. The rounds grow geometrically, so those that fail cost little beside the last.

use std::sync::atomic::Ordering;

use super::{Brancher, Dfs, Goal, Statistics, Step};
use crate::engine::{Model, Propagation};

/// A round this short says nothing of how fast the effort grows.
const SHORT_ROUND: u64 = 50;

#[derive(Clone, Copy, Debug)]
struct Round {
    /// The worst score sought.
    target: i64,
    first_visit: u64,
}

pub(crate) struct Probing {
    goal: Goal,
    dfs: Dfs,
    round: Option<Round>,
    /// No score below this is left to find.
    floor: i64,
    /// How many scores the next round takes in.
    width: i64,
    last_visits: u64,
}

impl Probing {
    pub(crate) fn new(model: &mut Model, goal: Goal) -> Self {
        let (dfs, floor) = (Dfs::new(model, Some(goal.clone())), goal.bound(model.state()));
        Self { goal, dfs, round: None, floor, width: 0, last_visits: 0 }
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
        if step != Step::Exhausted {
            return step;
        }
        self.dfs.leave(model);
        model.backtrack_to(0);
        self.round = None;
        self.floor = round.target + 1;
        let visits = self.dfs.statistics.visits() - round.first_visit;
        if visits < SHORT_ROUND.max(3 * self.last_visits) {
            self.width = self.width.saturating_mul(2);
        }
        self.last_visits = visits;
        Step::Paused
    }

    fn open_round(&mut self, model: &mut Model) -> Result<Round, Step> {
        if self.floor >= self.goal.to_beat.load(Ordering::Relaxed) {
            return Err(Step::Exhausted);
        }
        model.restrict(|state| self.goal.demand_improvement(state));
        let propagation = model.fixpoint();
        self.floor = self.floor.max(self.goal.bound(model.state()));
        let worst = self.goal.worst(model.state());
        if propagation == Propagation::Failed || self.floor > worst {
            return Err(Step::Exhausted);
        } else if propagation == Propagation::Interrupted {
            return Err(Step::Stopped);
        }
        if self.width == 0 {
            self.width = 1 + (worst - self.floor).min(self.floor.abs() / 20) / 200;
        }
        let is_last = self.width.saturating_mul(2) > worst - self.floor;
        let target = if is_last { worst } else { self.floor + self.width - 1 };
        log::debug!(
            "probing scores from {} to {target} after {} visits",
            self.floor,
            self.dfs.statistics.visits()
        );
        model.push_level();
        model.restrict(|state| self.goal.demand(state, target));
        Ok(*self.round.insert(Round { target, first_visit: self.dfs.statistics.visits() }))
    }

    /// No solution that beats the score to beat scores lower than this.
    pub(crate) fn bound(&self) -> i64 {
        let in_round = self.round.map(|round| self.dfs.bound().min(round.target + 1));
        in_round.map_or(self.floor, |bound| bound.max(self.floor))
    }

    pub(crate) fn statistics(&self) -> Statistics {
        self.dfs.statistics
    }
}
