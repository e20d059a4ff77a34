//! The complete search that raises the bound and proves the optimum, on as many threads as take part.

use super::race::{Relaxation, Track};
use super::visits_per_turn;
use crate::constraints::forest::{BranchAndCut, Guided};
use crate::engine::Propagation;
use crate::search::portfolio::{Turn, Worker};
use crate::search::{Brancher, Dfs, Goal, Guard, Proof, SharedDfs, Statistics, Step};
use crate::solver::SolveError;
use crate::solver::run::Run;
use crate::solver::shortcuts::Shortcut;
use crate::solver::steiner::Rounding;
use crate::solver::translation::{Purpose, Translation};
use crate::stop::spent;

/// A thread searches depth first for so many failures, and then turns to the lowest bound.
const FAILURES_PER_DIVE: u64 = 30;
/// The search with the better bound gains one more share of its thread after each so many steps of its
/// own, up to a limit. At first a weaker bound may still win by its speed.
const STEPS_PER_LEAD: u64 = 100_000_000;
const LARGEST_LEAD: u64 = 8;

enum Pilot {
    Lagrangian(Guided),
    Linear(Box<BranchAndCut>, Option<Box<Rounding>>),
}

impl Pilot {
    fn brancher(&mut self) -> &mut dyn Brancher {
        match self {
            Self::Lagrangian(guided) => guided,
            Self::Linear(cuts, _) => &mut **cuts,
        }
    }
}

pub(super) struct Prover<'a> {
    run: &'a Run<'a>,
    relaxation: Relaxation,
    track: &'a Track,
    translation: Translation,
    pilot: Pilot,
    goal: Goal,
    search: SharedDfs<'a>,
    /// The score to beat for which the work at the root is done.
    root_is_done_for: Option<i64>,
    end_of_dive: u64,
    steps: u64,
}

impl<'a> Prover<'a> {
    pub(super) fn new(run: &'a Run<'a>, relaxation: Relaxation, thread: usize) -> Option<Self> {
        let seed = run.options.seed.wrapping_add(thread as u64);
        let mut translation = run.translate(match relaxation {
            Relaxation::Lagrangian => Purpose::Optimum,
            Relaxation::Linear => Purpose::Cuts { seed },
        })?;
        let goal = run.board.goal(translation.score?, false);
        let mut dfs = Dfs::new(&mut translation.model, Some(goal.clone()));
        let known = run.known_picks();
        if let Some(values) = known.as_ref().map(|known| translation.values_of(known)) {
            dfs.guard = Guard::new(&mut translation.model, goal.clone(), &values);
        }
        let pilot = match translation.cuts.take() {
            Some(mut cuts) => {
                cuts.known = known.zip(dfs.guard.as_ref().map(|guard| guard.score));
                let rounding = Rounding::new(run.instance, run.limits, &run.scores);
                Pilot::Linear(Box::new(cuts), rounding.map(Box::new))
            }
            None => Pilot::Lagrangian(Guided::new(translation.guide.clone()?)),
        };
        let track = run.race.track(relaxation);
        let search = SharedDfs::new(&track.frontier, thread, dfs);
        Some(Self {
            run,
            relaxation,
            track,
            translation,
            pilot,
            goal,
            search,
            root_is_done_for: None,
            end_of_dive: 0,
            steps: 0,
        })
    }

    /// What it removes here is gone for good, so this comes again after each better solution.
    fn work_at_the_root(&mut self, to_beat: i64) {
        let model = &mut self.translation.model;
        model.restrict(|state| self.goal.demand_improvement(state));
        let propagation = model.fixpoint();
        let goes_on = propagation == Propagation::Fixpoint && self.pilot.brancher().refine(model);
        self.search.dfs.guard.iter().for_each(|guard| guard.check_at_the_root(model));
        // Where its bound is weak, windows would only win it a lead that it cannot keep.
        let is_strong =
            self.relaxation == Relaxation::Lagrangian && Shortcut::Edges.suits(self.run.instance);
        if propagation == Propagation::Fixpoint && is_strong {
            self.search.divide_by_score(model, &self.goal);
        }
        Proof::by_propagation(model, &self.goal).inspect(|&proof| self.post(proof));
        if !goes_on {
            self.root_is_done_for = Some(to_beat);
            self.track.leave_the_root();
        }
    }

    fn post(&self, proof: Proof) {
        self.run.board.raise_bound(proof);
        self.track.record(proof);
    }

    /// Tries the linear program's solution, or a tree near it.
    fn round_off(&mut self) {
        let Pilot::Linear(cuts, rounding) = &mut self.pilot else { return };
        let Some(shares) = cuts.take_shares() else { return };
        if shares.iter().map(|share| share.0).eq(self.run.instance.nodes()) {
            self.run.try_out(shares.iter().map(|share| share.1).collect());
        } else if let Some(rounding) = rounding {
            let picks = rounding.picks(&shares, self.run.board.score_to_beat());
            picks.into_iter().for_each(|picks| self.run.try_out(picks));
        }
    }

    fn dive(&mut self) -> Result<(), SolveError> {
        let Self { run, translation, pilot, search, .. } = self;
        if search.is_at_top() {
            self.end_of_dive = search.dfs.statistics.failures + FAILURES_PER_DIVE;
        }
        let visits = visits_per_turn(translation);
        if search.run_for(&mut translation.model, pilot.brancher(), visits) == Step::Solution {
            run.offer(translation.picks())?;
        } else if search.dfs.statistics.failures >= self.end_of_dive {
            search.give_back(&mut translation.model);
        }
        self.post(self.search.proof());
        Ok(())
    }
}

impl Worker<SolveError> for Prover<'_> {
    fn work(&mut self) -> Result<Turn, SolveError> {
        let (to_beat, start) = (self.run.board.score_to_beat(), spent());
        if matches!(&self.pilot, Pilot::Linear(cuts, _) if cuts.wants_the_root()) {
            self.rest();
            self.root_is_done_for = None;
        }
        if self.search.is_at_top() && self.root_is_done_for != Some(to_beat) {
            self.work_at_the_root(to_beat);
        } else {
            self.dive()?;
        }
        self.round_off();
        self.steps += spent() - start;
        Ok(Turn::Worked)
    }

    fn rest(&mut self) {
        self.search.give_back(&mut self.translation.model);
    }

    fn urgency(&self) -> u64 {
        let lead = (1 + self.steps / STEPS_PER_LEAD).min(LARGEST_LEAD);
        if self.run.race.leads(self.relaxation) { lead } else { 1 }
    }

    fn finish(&mut self) -> Statistics {
        self.search.dfs.statistics
    }
}
