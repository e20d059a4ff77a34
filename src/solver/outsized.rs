//! Solves an instance whose largest costs have stand-ins.
//!
//! The stand-ins settle it if they keep the order of the forests, or if the best forests use none.
//! Otherwise coarser costs may show which of the large ones a best forest needs, and the fine costs
//! then choose the rest. Failing that, the forests are ranked by the coarser costs, until no later
//! rank can beat the best so far.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::time::Instant;

use super::{Options, Outcome, Progress, SolveError, Status, Task};
use crate::problem::{Cost, Forest, Instance, Objective};

/// With more near ties than this, the answer keeps its tiny gap.
const MOST_RANKED: usize = 1 << 12;

struct Run<'a> {
    instance: &'a Instance,
    observe: &'a mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
    /// How many of the best forests are wanted.
    wanted: usize,
    /// In true costs; `ranked` has the best forests so far.
    outcome: Outcome,
    is_stopped: bool,
}

pub(super) fn solve(
    instance: &Instance,
    options: &Options,
    observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let start = Instant::now();
    let stand_in = instance.with_stand_ins(&[]);
    let seeks_cost =
        matches!(instance.objective, Some(Objective::MinimizeCost | Objective::MaximizeCost));
    if !seeks_cost || options.task == Task::Count {
        return solve_regardless(instance, &stand_in, options, observe);
    }
    let wanted = options.best.map_or(1, NonZero::get);
    let mut run = Run { instance, observe, wanted, outcome: Outcome::default(), is_stopped: false };
    let (keeps_order, is_relaxation) =
        (instance.outsized.keeps_order, instance.outsized.is_relaxation);
    let coarse = instance.coarsened();
    let mut goes_on = true;
    if keeps_order || is_relaxation || coarse.is_none() {
        // Other costs would cut the search into other parts.
        goes_on =
            run.stage(&stand_in, options, is_relaxation, keeps_order)? && options.shard.is_none();
    }
    let later = |best| {
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        Options {
            task: Task::Solve,
            gap: None,
            solution_limit: None,
            best,
            time_limit,
            ..options.clone()
        }
    };
    if let Some(coarse) = &coarse {
        if goes_on && is_relaxation && options.best.is_none() {
            goes_on = run.stage(coarse, &later(None), true, false)?
                && !run.settle_links(coarse, || later(None))?;
        }
        let mut ranks = wanted.saturating_add(1);
        while goes_on {
            goes_on =
                run.stage(coarse, &later(NonZero::new(ranks)), true, false)? && ranks < MOST_RANKED;
            ranks = ranks.saturating_mul(4);
        }
    }
    let mut outcome = run.outcome;
    outcome.forest = outcome.ranked.first().cloned();
    outcome.ranked.truncate(options.best.map_or(0, NonZero::get));
    Ok(Outcome { elapsed: start.elapsed(), ..outcome })
}

/// Where no cost is sought, the forests only need their true costs.
fn solve_regardless(
    instance: &Instance,
    stand_in: &Instance,
    options: &Options,
    observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let truly = |forest: &Forest| instance.check(forest.fathers().to_vec());
    let mut rejected = Ok(());
    let mut outcome = stand_in.solve_with(options, |progress| match progress {
        Progress::Solution(forest) => match truly(forest) {
            Ok(forest) => observe(Progress::Solution(&forest)),
            Err(violation) => {
                rejected = Err(violation);
                ControlFlow::Break(())
            }
        },
        other => observe(other),
    })?;
    rejected?;
    for forest in outcome.forest.iter_mut().chain(&mut outcome.ranked) {
        *forest = truly(forest)?;
    }
    Ok(outcome)
}

impl Run<'_> {
    /// Searches with other costs. Returns whether that ran out and yet left the question open.
    fn stage(
        &mut self,
        proxy: &Instance,
        options: &Options,
        is_relaxation: bool,
        keeps_order: bool,
    ) -> Result<bool, SolveError> {
        let mut kept = Ok(());
        let found = proxy.solve_with(options, |progress| {
            match progress {
                Progress::Solution(forest) if kept.is_ok() => kept = self.keep(forest),
                Progress::Bound(bound) if is_relaxation => self.raise(bound),
                _ => {}
            }
            if self.is_stopped || kept.is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        kept?;
        self.outcome.statistics += found.statistics;
        found.forest.iter().chain(&found.ranked).try_for_each(|forest| self.keep(forest))?;
        found.bound.into_iter().filter(|_| is_relaxation).for_each(|bound| self.raise(bound));

        let has_all = options.best.is_some_and(|ranks| found.ranked.len() < ranks.get());
        let last = |outcome: &Outcome| {
            Some(self.rank(outcome.ranked.last().or(outcome.forest.as_ref())?.cost()))
        };
        let is_proved =
            keeps_order || has_all || is_relaxation && last(&self.outcome) <= last(&found);
        match found.status {
            Status::Infeasible => {
                (self.outcome.status, self.outcome.complete) = (Status::Infeasible, true)
            }
            Status::Optimal if is_proved => self.prove(),
            Status::Optimal => return Ok(!self.is_stopped),
            Status::Satisfiable | Status::Unknown => {}
        }
        Ok(false)
    }

    /// Proves the optimum if any better forest has the large links of the best so far, and the best
    /// with them has no others. Among such forests, the links add a constant.
    fn settle_links(
        &mut self,
        coarse: &Instance,
        options: impl Fn() -> Options,
    ) -> Result<bool, SolveError> {
        let Some(best) = self.outcome.ranked.first() else { return Ok(false) };
        let (links, to_beat) = (self.instance.outsized_links(best), self.rank(best.cost()));
        for link in &links {
            let without = coarse.without_arcs(link).solve(&options())?;
            self.outcome.statistics += without.statistics;
            let is_no_better = without.bound.is_some_and(|bound| self.rank(bound) >= to_beat);
            if without.status != Status::Infeasible && !is_no_better {
                return Ok(false);
            }
        }
        let mut favoured = links.concat();
        let found = self.instance.with_stand_ins(&favoured).solve(&options())?;
        self.outcome.statistics += found.statistics;
        let Some(forest) = &found.forest else { return Ok(false) };
        self.keep(forest)?;
        let mut used = self.instance.outsized_links(forest).concat();
        favoured.sort_unstable();
        used.sort_unstable();
        let is_proved = found.status == Status::Optimal && used == favoured;
        if is_proved {
            self.prove();
        }
        Ok(is_proved)
    }

    fn prove(&mut self) {
        (self.outcome.status, self.outcome.complete) = (Status::Optimal, true);
        self.outcome.bound = self.outcome.ranked.first().map(Forest::cost);
    }

    fn keep(&mut self, forest: &Forest) -> Result<(), SolveError> {
        let forest = self.instance.check(forest.fathers().to_vec())?;
        let ranked = &self.outcome.ranked;
        let place =
            ranked.partition_point(|other| self.rank(other.cost()) <= self.rank(forest.cost()));
        if place >= self.wanted || ranked[..place].contains(&forest) {
            return Ok(());
        }
        if place == 0 {
            self.outcome.solutions += 1;
            self.is_stopped |= (self.observe)(Progress::Solution(&forest)).is_break();
        }
        self.outcome.status = Status::Satisfiable;
        self.outcome.ranked.insert(place, forest);
        self.outcome.ranked.truncate(self.wanted);
        Ok(())
    }

    fn raise(&mut self, bound: Cost) {
        if self.outcome.bound.is_none_or(|known| self.rank(known) < self.rank(bound)) {
            self.outcome.bound = Some(bound);
            self.is_stopped |= (self.observe)(Progress::Bound(bound)).is_break();
        }
    }

    /// The lower, the better.
    fn rank(&self, cost: Cost) -> i128 {
        self.instance.cost_sign() * cost.millionths()
    }
}
