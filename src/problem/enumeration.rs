//! Listing and counting solutions.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};

use super::limits::Limits;
use super::race::brancher;
use super::translation::{Purpose, Translation};
use super::{Forest, Instance, Options, Outcome, Progress, Shard, SolveError, Status, Task};
use crate::engine::Stop;
use crate::search::{Dfs, Statistics, Step};

/// Threads take parts from a common pile, since parts differ in size.
const PARTS_PER_THREAD: u32 = 8;

#[derive(Default)]
struct Tally {
    solutions: u64,
    forest: Option<Forest>,
    unfinished: bool,
    statistics: Statistics,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.solutions += other.solutions;
        self.forest = self.forest.take().or(other.forest);
        self.unfinished |= other.unfinished;
        self.statistics += other.statistics;
    }
}

pub(super) fn enumerate(
    instance: &Instance,
    options: &Options,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
) -> Result<Outcome, SolveError> {
    let limits = Limits::of(instance);
    let shares_work = options.task == Task::Count && options.solution_limit.is_none();
    let tally = if shares_work && options.thread_count() > 1 {
        count_in_parallel(instance, &limits, options, stop)?
    } else {
        walk(instance, &limits, options, stop, observe)?
    };
    let Tally { solutions, forest, unfinished, statistics } = tally;
    let status = match (solutions, unfinished) {
        (0, false) => Status::Infeasible,
        (0, true) => Status::Unknown,
        _ => Status::Satisfiable,
    };
    let elapsed = Default::default();
    Ok(Outcome {
        status,
        forest,
        bound: None,
        solutions,
        complete: !unfinished,
        statistics,
        elapsed,
    })
}

fn walk(
    instance: &Instance,
    limits: &Limits,
    options: &Options,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
) -> Result<Tally, SolveError> {
    let mut translation = Translation::new(instance, limits, options, Purpose::Solutions, stop);
    let mut brancher = brancher(instance, limits, &mut translation, options.strategy, options.seed);
    let mut dfs = Dfs::new(&mut translation.model, None);
    let limit = options.solution_limit.map_or(u64::MAX, NonZero::get);
    let (mut solutions, mut forest) = (0, None);
    let unfinished = loop {
        let step = dfs.run(&mut translation.model, &mut *brancher, u64::MAX);
        if step != Step::Solution {
            break step != Step::Exhausted;
        }
        solutions += 1;
        if options.task != Task::Count || forest.is_none() {
            let found = forest.insert(instance.check(translation.picks())?);
            if options.task != Task::Count && observe(Progress::Solution(found)).is_break() {
                break true;
            }
        }
        if solutions == limit {
            break true;
        }
    };
    Ok(Tally { solutions, forest, unfinished, statistics: dfs.statistics })
}

fn count_in_parallel(
    instance: &Instance,
    limits: &Limits,
    options: &Options,
    stop: &Stop,
) -> Result<Tally, SolveError> {
    let parts = PARTS_PER_THREAD * options.thread_count() as u32;
    let next_part = AtomicU32::new(1);
    let count_parts = || {
        let mut tally = Tally::default();
        while !tally.unfinished
            && let Some(shard) = Shard::new(next_part.fetch_add(1, Ordering::Relaxed), parts)
        {
            let part = instance.part(shard);
            tally.add(walk(&part, limits, options, stop, &mut |_| ControlFlow::Continue(()))?);
        }
        Ok::<_, SolveError>(tally)
    };
    std::thread::scope(|scope| {
        let others: Vec<_> =
            (1..options.thread_count()).map(|_| scope.spawn(count_parts)).collect();
        let mut tally = count_parts()?;
        for other in others {
            tally.add(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(tally)
    })
}
