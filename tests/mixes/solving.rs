//! Counts, optima, bounds and domains.

use std::collections::HashSet;
use std::num::NonZero;
use std::ops::ControlFlow;

use treesolve::problem::{Forest, Options, Outcome, Progress, Shard, Status, Strategy, Task};
use treesolve::{Interface, TreePropagator, formats};

use crate::random_mix::{Mix, brute_force, mixes};

const STRATEGIES: [Strategy; 4] =
    [Strategy::Auto, Strategy::Random, Strategy::FirstFail, Strategy::DomWdeg];

fn options(mix: &Mix, task: Task, strategy: Strategy) -> Options {
    let mut options = Options::default();
    (options.task, options.strategy, options.seed) = (task, strategy, mix.seed);
    options
}

/// The outcome and the solutions reported on the way. No bound may cut off the optimum.
fn run(mix: &Mix, options: &Options) -> (Outcome, Vec<Forest>) {
    let (mut reported, mut bounds) = (Vec::new(), Vec::new());
    let outcome = mix.instance.solve_with(options, |progress| {
        match progress {
            Progress::Solution(forest) => reported.push(forest.clone()),
            Progress::Bound(bound) => bounds.push(bound),
            _ => {}
        }
        ControlFlow::Continue(())
    });
    let outcome = outcome.unwrap_or_else(|error| panic!("{error}: {options:?} on {mix}"));
    // A shard's bounds speak for its part alone.
    let best =
        if options.shard.is_some() { mix.best(&outcome.forest) } else { mix.best(&mix.solutions) };
    for bound in bounds.into_iter().chain(outcome.bound) {
        let cuts_off = best.is_some_and(|best| mix.is_better(best, bound));
        assert!(!cuts_off, "the bound {bound} is false: {options:?} on {mix}");
    }
    (outcome, reported)
}

fn assert_count(mix: &Mix, options: &Options) {
    let (outcome, _) = run(mix, options);
    let expected = (mix.solutions.len() as u64, true);
    assert_eq!((outcome.solutions, outcome.complete), expected, "{options:?} on {mix}");
}

fn assert_answer(mix: &Mix, options: &Options) {
    let (outcome, _) = run(mix, options);
    let best = mix.best(&mix.solutions);
    let status = match (best, mix.instance.objective()) {
        (None, _) => Status::Infeasible,
        (_, None) => Status::Satisfiable,
        _ => Status::Optimal,
    };
    assert_eq!((outcome.status, mix.best(&outcome.forest)), (status, best), "{options:?} on {mix}");
    if status == Status::Optimal {
        assert_eq!(outcome.bound, best, "{options:?} on {mix}");
    }
}

#[test]
fn the_mixes_are_varied() {
    let counts: Vec<usize> = mixes(0..200).take(200).map(|mix| mix.solutions.len()).collect();
    assert!(counts.iter().filter(|&&count| count == 0).count() > 20);
    assert!(counts.iter().filter(|&&count| count > 10).count() > 40);
}

#[test]
fn every_strategy_counts_and_optimises() {
    for mix in mixes(0..1500) {
        for strategy in STRATEGIES {
            assert_count(&mix, &options(&mix, Task::Count, strategy));
            assert_answer(&mix, &options(&mix, Task::Solve, strategy));
        }
    }
}

#[test]
fn every_propagator_counts_and_optimises() {
    for mix in mixes(1000..1200) {
        for (propagator, interface) in [
            (TreePropagator::Witness, Interface::Snapshot),
            (TreePropagator::Dominator, Interface::Events),
            (TreePropagator::Pluggable, Interface::Events),
            (TreePropagator::Adhoc, Interface::Events),
        ] {
            let mut options = options(&mix, Task::Count, Strategy::Auto);
            (options.propagator, options.interface) = (propagator, interface);
            assert_count(&mix, &options);
            options.task = Task::Solve;
            assert_answer(&mix, &options);
        }
    }
}

#[test]
fn two_threads_count_and_optimise() {
    for (mix, strategy) in
        mixes(2000..2300).zip([Strategy::Auto, Strategy::Random].into_iter().cycle())
    {
        let mut options = options(&mix, Task::Count, strategy);
        options.threads = NonZero::new(2);
        assert_count(&mix, &options);
        options.task = Task::Solve;
        assert_answer(&mix, &options);
    }
}

#[test]
fn enumeration_gives_every_solution_or_ever_better_ones() {
    for (mix, strategy) in mixes(3000..3500).zip(STRATEGIES.into_iter().cycle()) {
        let (_, mut reported) = run(&mix, &options(&mix, Task::Enumerate, strategy));
        if mix.instance.objective().is_some() {
            let improves = |a: &Forest, b: &Forest| mix.is_better(mix.value(b), mix.value(a));
            assert!(reported.is_sorted_by(improves), "{strategy:?} on {mix}");
            assert_eq!(mix.best(&reported), mix.best(&mix.solutions), "{strategy:?} on {mix}");
        } else {
            let mut expected = mix.solutions.clone();
            expected.sort_by(|a, b| a.fathers().cmp(b.fathers()));
            reported.sort_by(|a, b| a.fathers().cmp(b.fathers()));
            assert_eq!(reported, expected, "{strategy:?} on {mix}");
        }
    }
}

#[test]
fn the_best_few_are_distinct_and_none_is_missed() {
    for (mix, strategy) in
        mixes(8000..8800).zip([Strategy::Auto, Strategy::DomWdeg].into_iter().cycle())
    {
        let mut options = options(&mix, Task::Solve, strategy);
        let ranks = 1 + mix.seed as usize % 7;
        (options.best, options.threads) =
            (NonZero::new(ranks), NonZero::new(1 + mix.seed as usize % 3 / 2));
        if mix.instance.objective().is_none() {
            assert!(mix.instance.solve(&options).is_err());
            continue;
        }
        let mut expected: Vec<_> = mix.solutions.iter().map(|forest| mix.value(forest)).collect();
        expected.sort_by(|&a, &b| mix.is_better(b, a).cmp(&mix.is_better(a, b)));
        expected.truncate(ranks);
        let (outcome, _) = run(&mix, &options);
        let values: Vec<_> = outcome.ranked.iter().map(|forest| mix.value(forest)).collect();
        assert_eq!((values, outcome.complete), (expected, true), "{options:?} on {mix}");
        assert_eq!(
            outcome.ranked.iter().collect::<HashSet<_>>().len(),
            outcome.ranked.len(),
            "{mix}"
        );
        assert_eq!(outcome.forest.as_ref(), outcome.ranked.first(), "{mix}");
    }
}

#[test]
fn a_run_stops_within_its_gap() {
    let mut stopped_early = 0;
    for mix in mixes(9000..9400) {
        let mut options = options(&mix, Task::Solve, Strategy::Auto);
        options.gap = Some(0.3);
        let (outcome, _) = run(&mix, &options);
        if let Some((forest, bound)) = outcome.forest.zip(outcome.bound) {
            let gap = mix.value(&forest).gap(bound);
            assert!(gap <= 0.3 && (gap == 0.0) == (outcome.status == Status::Optimal), "{mix}");
            stopped_early += usize::from(gap > 0.0);
        }
    }
    assert!(stopped_early > 10);
}

#[test]
fn a_mix_is_written_and_read_back_whole() {
    for mix in mixes(10_000..10_400) {
        let mut text = Vec::new();
        formats::write_tree(&mix.builder, &mut text).unwrap();
        assert_eq!(
            brute_force(&crate::read(str::from_utf8(&text).unwrap())),
            mix.solutions,
            "{mix}"
        );
    }
}

#[test]
fn a_run_cut_short_claims_only_what_is_true() {
    for mix in mixes(4000..4400) {
        let mut options = options(&mix, Task::Enumerate, Strategy::Auto);
        options.solution_limit = NonZero::new(1);
        let (outcome, reported) = run(&mix, &options);
        assert_eq!(reported.len(), mix.solutions.len().min(1), "{mix}");
        if outcome.status == Status::Optimal {
            assert_eq!(mix.best(&outcome.forest), mix.best(&mix.solutions), "{mix}");
        }
    }
}

#[test]
fn shards_add_up() {
    for (mix, strategy) in mixes(5000..5400).zip(STRATEGIES.into_iter().cycle()) {
        let parts = 2 + (mix.seed % 5) as u32;
        let shards = |task| {
            let mut options = options(&mix, task, strategy);
            let outcomes = (1..=parts).map(|part| {
                options.shard = Shard::new(part, parts);
                run(&mix, &options).0
            });
            outcomes.collect::<Vec<_>>()
        };
        let count: u64 = shards(Task::Count).iter().map(|outcome| outcome.solutions).sum();
        assert_eq!(count, mix.solutions.len() as u64, "{strategy:?} on {mix}");
        let best = mix.best(shards(Task::Solve).iter().flat_map(|outcome| &outcome.forest));
        assert_eq!(best, mix.best(&mix.solutions), "{strategy:?} on {mix}");
    }
}

#[test]
fn propagation_keeps_every_solution() {
    for mix in mixes(6000..6500) {
        let domains = mix.instance.propagate(&Options::default()).unwrap();
        for forest in &mix.solutions {
            let domains = domains.as_ref().unwrap_or_else(|| panic!("refuted: {mix}"));
            assert!((domains.trees.0..=domains.trees.1).contains(&forest.trees()), "{mix}");
            let mut picks = domains.fathers.iter().zip(forest.fathers());
            assert!(picks.all(|(domain, pick)| domain.contains(pick)), "{mix}");
        }
    }
}
