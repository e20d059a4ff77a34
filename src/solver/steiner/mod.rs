//! Steiner and prize-collecting trees: reduce, search what is left, and map its trees back.
//!
//! A reduction keeps an optimal tree, unless the best one found so far is optimal. With no terminal,
//! the trees that hold the likeliest root are searched first, and that node is then dropped.

mod ascent;
mod blocks;
mod local_tests;
mod network;
mod regions;
mod rounding;
mod shrink;
mod subsets;
#[cfg(test)]
mod tests;
mod translation;
mod trees;
mod walks;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self::network::{Network, Tree};
pub(super) use self::rounding::Rounding;
use self::shrink::Remainder;
pub(super) use self::subsets::{Advance, Subsets};
use self::translation::{Extract, Source, whole};
use self::trees::plain_tree;
use self::walks::Walks;
use super::limits::Limits;
use super::objective::Scores;
use super::run::{Job, Observer};
use super::{Method, Options, Outcome, Progress, SolveError, Status, Strategy, Task};
use crate::graph::Node;
use crate::memory::has_room_for;
use crate::problem::{Cost, Forest, Instance};
use crate::random::Random;
use crate::stop::Stop;

/// A block is left in place if its proof takes more steps.
const STEPS_FOR_A_BLOCK: u64 = 100_000_000;
/// About what three networks and an ascent take.
const BYTES_PER_NODE: usize = 500;
const BYTES_PER_ARC: usize = 250;

#[derive(Clone, Copy)]
enum Effort {
    /// To the end. The trees that the network lacks score at least so much.
    Whole { elsewhere: i64 },
    /// On one thread, and for good trees only.
    Steps(u64),
}

struct Reducer<'a> {
    instance: &'a Instance,
    scores: Scores<'a>,
    source: &'a Source,
    options: &'a Options,
    /// Also due once the caller has had enough.
    stop: Stop,
    has_had_enough: Arc<AtomicBool>,
    observe: Observer<'a>,
    random: Random,
    outcome: Outcome,
    to_beat: i64,
    bound: i64,
}

/// `None` if the instance or the task is not one for reductions.
pub(super) fn solve(
    instance: &Instance,
    options: &Options,
    stop: &Stop,
    observe: Observer<'_>,
) -> Option<Result<Outcome, SolveError>> {
    let wants_one =
        options.task != Task::Count && options.best.is_none() && options.shard.is_none();
    let is_asked =
        wants_one && options.strategy == Strategy::Auto && options.uses(Method::Reductions);
    let bytes = BYTES_PER_NODE * instance.order() + BYTES_PER_ARC * instance.graph.arc_count();
    (is_asked && instance.optional.contains(&true) && has_room_for(bytes as u64)).then_some(())?;
    let limits = stop.guard(|| Limits::of(instance)).ok()?;
    let (scores, has_had_enough) = (Scores::of(instance, &limits), Arc::<AtomicBool>::default());
    let source = &stop.guard(|| Source::new(instance, &limits, &scores)).ok()??;
    let stop = stop.clone().on(Arc::clone(&has_had_enough));
    let mut reducer = Reducer {
        instance,
        scores,
        source,
        options,
        stop: stop.clone(),
        has_had_enough,
        observe,
        random: Random::new(options.seed),
        outcome: Outcome::default(),
        to_beat: i64::MAX,
        bound: i64::MIN,
    };
    Some(stop.guard(|| reducer.run()).unwrap_or(Ok(())).map(|()| reducer.into_outcome()))
}

impl Reducer<'_> {
    fn run(&mut self) -> Result<(), SolveError> {
        let mut network = self.source.network.clone();
        self.raise_bound(self.scores.trivial_bound());
        if let Some(root) = network.nodes().max_by_key(|&node| network.worth(node))
            && let Some(tree) = plain_tree(&network, root)
        {
            self.offer(&network, &tree)?;
        }
        let mut rest = self.shrink(&mut network)?;
        while let Some(Remainder { bound, root }) = rest.take() {
            self.raise_bound(bound);
            let (mut part, mut left) = (network.clone(), Some(Remainder { bound, root }));
            if network.terminal_count() == 0 {
                part.make_terminal(root);
                left = self.shrink(&mut part)?;
                let followers = Walks::new(network.order()).followers(&network, root);
                followers.into_iter().chain([root]).for_each(|node| network.remove_node(node));
                rest = self.shrink(&mut network)?;
            }
            let elsewhere = rest.as_ref().map_or(i64::MAX, |rest| rest.bound);
            if let Some(Remainder { bound, root }) = left {
                self.raise_bound(bound.min(elsewhere));
                if !self.search(&mut part, root, Effort::Whole { elsewhere })? {
                    return Ok(());
                }
            }
            rest = rest.filter(|rest| rest.bound < self.to_beat);
        }
        self.raise_bound(i64::MAX);
        Ok(())
    }

    /// Searches a network with the whole portfolio, and says whether that ran to its end.
    fn search(
        &mut self,
        network: &mut Network,
        root: Node,
        effort: Effort,
    ) -> Result<bool, SolveError> {
        if !self.fold_blocks(network, root)? {
            return Ok(true);
        }
        let nodes =
            [root].into_iter().chain(network.nodes().filter(|&node| node != root)).collect();
        let Some(extract) = Extract::new(network, nodes) else { return Ok(false) };
        log::debug!(
            "searching {} nodes and {} edges",
            extract.instance.order(),
            network.edge_count()
        );
        let start = plain_tree(network, root);
        start.iter().try_for_each(|tree| self.offer(network, tree))?;
        let earlier = Outcome {
            forest: start.and_then(|tree| extract.forest(network, &tree)),
            solutions: 1,
            ..Outcome::default()
        };
        let offset = network.constant - extract.prizes;
        let job = Job {
            earlier: Some(&earlier),
            to_beat: (self.to_beat < i64::MAX).then(|| Cost::from(self.to_beat - offset)),
            ..Job::new(&extract.instance)
        };
        let ((options, stop), mut ending) = (self.terms(effort), Ok(()));
        let outcome = job
            .run(&options, &stop, &mut |progress| {
                match progress {
                    Progress::Bound(bound) => {
                        if let Effort::Whole { elsewhere } = effort {
                            self.raise_bound(elsewhere.min(whole(bound) + offset));
                        }
                    }
                    // A forest that has been found must not be lost to the stop.
                    Progress::Solution(forest) if ending.is_ok() => {
                        let offer = || self.offer(network, &extract.tree(network, forest));
                        ending = Stop::default().guard(offer).unwrap_or(Ok(()));
                    }
                    Progress::Solution(_) => {}
                }
                let goes_on = ending.is_ok() && !self.has_had_enough.load(Ordering::Relaxed);
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?
            .outcome;
        self.outcome.statistics += outcome.statistics;
        ending.map(|()| outcome.complete)
    }

    /// An optimal forest, if one thread proves one soon.
    fn solve_briefly(&mut self, instance: &Instance) -> Result<Option<Forest>, SolveError> {
        let (options, stop) = self.terms(Effort::Steps(STEPS_FOR_A_BLOCK));
        let outcome =
            Job::new(instance).run(&options, &stop, &mut |_| ControlFlow::Continue(()))?.outcome;
        self.outcome.statistics += outcome.statistics;
        Ok(outcome.forest.filter(|_| outcome.complete))
    }

    fn terms(&self, effort: Effort) -> (Options, Stop) {
        let options = Options {
            task: Task::Solve,
            solution_limit: None,
            known_forest: None,
            ..self.options.clone()
        };
        match effort {
            Effort::Whole { .. } => (options, self.stop.clone()),
            Effort::Steps(steps) => {
                (Options { threads: None, ..options }, self.stop.clone().after_steps(steps))
            }
        }
    }

    /// Checks the forest that a tree stands for, and reports it if it is the best so far.
    fn offer(&mut self, network: &Network, tree: &Tree) -> Result<(), SolveError> {
        if network.score(tree) < self.to_beat && !self.has_had_enough.load(Ordering::Relaxed) {
            let forest = self.instance.check(self.source.picks(network, tree))?;
            self.to_beat = self.scores.of_forest(&forest);
            assert!(
                self.to_beat <= network.score(tree),
                "a tree scores no more than its reduced form"
            );
            self.outcome.solutions += 1;
            self.tell(Progress::Solution(&forest));
            self.outcome.forest = Some(forest);
            if self
                .options
                .solution_limit
                .is_some_and(|limit| self.outcome.solutions >= limit.get())
            {
                self.has_had_enough.store(true, Ordering::Relaxed);
            }
        }
        Ok(())
    }

    /// No tree that beats the best so far scores lower. After a tree has been passed over, nothing counts.
    fn raise_bound(&mut self, bound: i64) {
        let bound = bound.min(self.to_beat);
        if bound > self.bound && !self.has_had_enough.load(Ordering::Relaxed) {
            self.bound = bound;
            if bound < i64::MAX {
                self.tell(Progress::Bound(self.scores.value(bound)));
            }
        }
    }

    fn tell(&mut self, progress: Progress<'_>) {
        // The stop must not cut the caller's code short.
        let answer = Stop::default().guard(|| (self.observe)(progress));
        if answer != Ok(ControlFlow::Continue(())) {
            self.has_had_enough.store(true, Ordering::Relaxed);
        }
    }

    fn into_outcome(self) -> Outcome {
        let complete = self.bound >= self.to_beat;
        let status = match (&self.outcome.forest, complete) {
            (Some(_), true) => Status::Optimal,
            (Some(_), false) => Status::Satisfiable,
            (None, true) => Status::Infeasible,
            (None, false) => Status::Unknown,
        };
        let is_finite = i64::MIN < self.bound && self.bound < i64::MAX;
        Outcome {
            status,
            complete,
            bound: is_finite.then(|| self.scores.value(self.bound)),
            ..self.outcome
        }
    }
}
