//! At no time do the running tasks use more than the capacity.
//!
//! Time-tabling: the parts of the tasks that run whatever their start make a profile, and a task is
//! pushed past the steps that have no room for it. O(tasks²) at worst. A reason names one instant where
//! it can (Schutt, Feydy, Stuckey and Wallace, Constraints 2011), so a push goes a duration at a time.

use super::Task;
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};
use crate::stop::spend;

/// A task clears in one push a step that is so many times longer than it.
const LONG_STEP: i64 = 8;

impl Model {
    /// Each task comes with what it uses. That and the capacity are not negative.
    pub(crate) fn cumulative(&mut self, mut tasks: Vec<(Task, IntVar)>, capacity: IntVar) {
        let mut sizes =
            tasks.iter().flat_map(|(task, usage)| [task.duration, *usage]).chain([capacity]);
        self.restrict(|state| sizes.try_for_each(|var| state.set_min(var, 0)));
        let state = self.state();
        tasks.retain(|(task, usage)| state.max(task.duration) > 0 && state.max(*usage) > 0);
        self.post(Cumulative { tasks, capacity, profile: Profile::default() });
    }
}

/// The bounds of a task's start, with the least that it lasts and uses.
#[derive(Clone, Copy)]
struct Block {
    earliest: i64,
    latest: i64,
    duration: i64,
    usage: i64,
}

impl Block {
    /// Whether it runs from `first` to `last` whatever its start.
    #[inline]
    fn covers(&self, first: i64, last: i64) -> bool {
        self.latest <= first && last < self.earliest + self.duration
    }

    /// Whether a task that starts within these bounds must meet a step that has no room for it.
    #[inline]
    fn hits(&self, step: &Step, capacity: i64) -> bool {
        self.latest <= step.last
            && step.first < self.earliest + self.duration
            && step.height + i128::from(self.usage) > capacity.into()
    }
}

/// Instants at which the same tasks are sure to run.
#[derive(Clone, Copy)]
struct Step {
    first: i64,
    last: i64,
    height: i128,
}

#[derive(Default)]
struct Profile {
    blocks: Vec<Block>,
    /// In order, with none of no height.
    steps: Vec<Step>,
    events: Vec<(i64, i64)>,
}

impl Profile {
    fn build(&mut self, tasks: &[(Task, IntVar)], bounds: impl Fn(IntVar) -> (i64, i64)) {
        spend(6 * tasks.len());
        self.blocks.clear();
        self.events.clear();
        for &(task, usage) in tasks {
            let ((earliest, latest), duration, usage) =
                (bounds(task.start), bounds(task.duration).0, bounds(usage).0);
            self.blocks.push(Block { earliest, latest, duration, usage });
            if latest < earliest + duration && usage > 0 {
                self.events.extend([(latest, usage), (earliest + duration, -usage)]);
            }
        }
        self.events.sort_unstable_by_key(|event| event.0);
        self.steps.clear();
        let mut height = 0;
        for pair in self.events.windows(2) {
            height += i128::from(pair[0].1);
            if pair[0].0 < pair[1].0 && height > 0 {
                self.steps.push(Step { first: pair[0].0, last: pair[1].0 - 1, height });
            }
        }
    }
}

struct Cumulative {
    tasks: Vec<(Task, IntVar)>,
    capacity: IntVar,
    profile: Profile,
}

impl Cumulative {
    fn push(&self, state: &mut State, start: IntVar, block: Block) -> Result<(), Conflict> {
        let (capacity, duration, steps) =
            (state.max(self.capacity), block.duration, &self.profile.steps);
        let blocks = |step: &Step, at: i64| {
            spend(1);
            Block { earliest: at, latest: at, ..block }.hits(step, capacity)
                && !block.covers(step.first, step.last)
        };
        let is_long =
            |step: &Step| step.last.abs_diff(step.first) / LONG_STEP as u64 > duration as u64;
        for step in &steps[steps.partition_point(|step| step.last < block.earliest)..] {
            if step.first >= state.min(start) + duration {
                break;
            }
            while blocks(step, state.min(start)) {
                let next = if is_long(step) { i64::MAX } else { state.min(start) + duration };
                state.set_min(start, next.min(step.last + 1))?;
            }
        }
        for step in
            steps[..steps.partition_point(|step| step.first < block.latest + duration)].iter().rev()
        {
            if step.last < state.max(start) {
                break;
            }
            while blocks(step, state.max(start)) {
                let end = if is_long(step) { step.first } else { step.first.max(state.max(start)) };
                state.set_max(start, end - duration)?;
            }
        }
        Ok(())
    }

    /// Cites that a task starts from `earliest` to `latest`, and what it lasts and uses.
    fn cite_task(&self, reason: &mut Reason<'_>, position: usize, (earliest, latest): (i64, i64)) {
        let ((task, usage), block) = (self.tasks[position], self.profile.blocks[position]);
        reason.cite(Atom::AtLeast(task.start, earliest));
        reason.cite(Atom::AtMost(task.start, latest));
        reason.cite(Atom::AtLeast(task.duration, block.duration));
        reason.cite(Atom::AtLeast(usage, block.usage));
    }

    /// Cites the fewest tasks that, with `extra`, pass the capacity from `first` to `last`.
    fn cite_crowd(&self, reason: &mut Reason<'_>, (first, last): (i64, i64), extra: i64) -> bool {
        let blocks = &self.profile.blocks;
        let mut running: Vec<usize> =
            (0..blocks.len()).filter(|&at| blocks[at].covers(first, last)).collect();
        running.sort_unstable_by_key(|&at| -blocks[at].usage);
        let (mut height, capacity) = (i128::from(extra), i128::from(reason.max(self.capacity)));
        for position in running {
            if height <= capacity {
                height += i128::from(blocks[position].usage);
                self.cite_task(reason, position, (last + 1 - blocks[position].duration, first));
            }
        }
        reason.cite_if_true([Atom::AtMost(
            self.capacity,
            (height - 1).min(IntVar::LIMIT.into()) as i64,
        )])
    }
}

impl Propagator for Cumulative {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for &(task, usage) in &self.tasks {
            subscriptions.watch(task.start, Events::BOUNDS);
            subscriptions.watch_all(&[task.duration, usage], Events::LOWER_BOUND);
        }
        subscriptions.watch(self.capacity, Events::UPPER_BOUND);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.profile.build(&self.tasks, |var| (context.min(var), context.max(var)));
        let peak = self.profile.steps.iter().map(|step| step.height).max().unwrap_or(0);
        let peak = i64::try_from(peak).or(Err(Conflict))?;
        context.set_min(self.capacity, peak)?;
        for (&(task, _), &block) in self.tasks.iter().zip(&self.profile.blocks) {
            if block.duration > 0 && block.earliest < block.latest {
                context.set_min(self.capacity, block.usage)?;
                if block.usage + peak > context.max(self.capacity) {
                    self.push(context, task.start, block)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        self.profile.build(&self.tasks, |var| reason.bounds(var));
        let (Profile { blocks, steps, .. }, capacity) = (&self.profile, reason.max(self.capacity));
        let mut overloaded = steps.iter().filter(|step| step.height > capacity.into());
        // The instant nearest to an assumed bound asks the least of that task's other bound.
        let instant = match reason.assumed() {
            Some(Atom::AtLeast(..)) => overloaded.next_back().map(|step| step.last),
            Some(_) => overloaded.next().map(|step| step.first),
            None => overloaded.next().map(|step| step.first.midpoint(step.last)),
        };
        if let Some(instant) = instant {
            return self.cite_crowd(reason, (instant, instant), 0);
        }
        for (position, block) in blocks.iter().enumerate().filter(|(_, block)| block.duration > 0) {
            let (task, usage) = self.tasks[position];
            if block.usage > capacity {
                let sizes = [Atom::AtLeast(task.duration, 1), Atom::AtLeast(usage, capacity + 1)];
                return reason.cite_if_true(sizes)
                    && reason.cite_if_true([Atom::AtMost(self.capacity, capacity)]);
            }
            let end = block.earliest + block.duration;
            if end <= block.latest && steps.iter().any(|step| block.hits(step, capacity)) {
                self.cite_task(reason, position, (block.earliest, block.latest));
                return self.cite_crowd(reason, (end - 1, block.latest), block.usage);
            }
        }
        false
    }
}
