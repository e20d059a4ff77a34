//! The cost propagators against the costs of every solution. Under a fixed limit on the cost, no
//! early optimum can hide a bound that cuts too deep.

use super::{Purpose, Translation};
use crate::problem::{Instance, InstanceBuilder, Nodes, Objective, Range, Rule};
use crate::random::Random;
use crate::search::{Dfs, RandomSelector, Step};
use crate::solver::{Limits, Options, Scores};
use crate::stop::Stop;

const ORDER: usize = 7;

/// A random graph with weights up to `heaviest`, and one family of rules that a bound knows of.
fn instance(seed: u64, heaviest: u64) -> Instance {
    let random = &mut Random::new(seed);
    let mut builder = InstanceBuilder::new();
    let nodes: Vec<_> = (0..ORDER).map(|name| builder.node(&name.to_string())).collect();
    let (undirected, shift) = (random.chance(0.5), random.below(2) * heaviest / 3);
    let weight = |random: &mut Random| random.below(heaviest) as i64 - shift as i64;
    for (position, &node) in nodes.iter().enumerate() {
        if position == 0 || random.chance(0.2) {
            builder.root(node, weight(random));
        }
        for &other in nodes.iter().filter(|&&other| other != node) {
            if undirected && other < node && random.chance(0.6) {
                builder.edge(node, other, weight(random));
            } else if !undirected && random.chance(0.55) {
                builder.arc(node, other, weight(random));
            }
        }
        builder.demand(node, random.below(4));
    }
    let some = Nodes::One(nodes[random.index(ORDER)]);
    match seed % 6 {
        0 => builder.rule(Rule::Children(Nodes::All, Range::new(..=1))),
        1 => builder.rule(Rule::Degree(Nodes::All, Range::new(..=2 + random.below(2)))),
        2 => builder.rule(Rule::Children(some, Range::new(2..))),
        3 => builder.rule(Rule::Capacity(Nodes::All, 3 + random.below(4))),
        4 => builder.rule(Rule::Depth(Nodes::All, Range::new(..=2 + random.below(2)))),
        _ => builder.rule(Rule::Trees(vec![Range::new(1 + random.below(3)..=3)])),
    };
    if random.chance(0.3) {
        // The lower limit makes every solution count, those with idle leaves too.
        builder.rule(Rule::Load(some, Range::new(1..)));
        nodes.iter().filter(|_| random.chance(0.5)).for_each(|&node| _ = builder.optional(node));
    }
    let objective =
        if random.chance(0.8) { Objective::MinimizeCost } else { Objective::MaximizeCost };
    builder.objective(objective);
    builder.build().unwrap()
}

/// The scores of the solutions, in increasing order: all of them, or those within a limit.
fn scores(instance: &Instance, limit: Option<i64>, seed: u64) -> Vec<i64> {
    let purpose = if limit.is_some() { Purpose::Optimum } else { Purpose::Solutions };
    let (limits, options) = (Limits::of(instance), Options::default());
    let scoring = Scores::centred(instance, &limits);
    let mut translation =
        Translation::new(instance, &limits, &scoring, &options, purpose, &Stop::default());
    if let Some((cost, limit)) = translation.score.zip(limit) {
        translation.model.restrict(|state| state.set_max(cost, limit));
    }
    let mut vars = translation.fathers.clone();
    vars.extend(translation.forest().edges().iter().flat_map(|edges| &edges.vars));
    let mut brancher = RandomSelector::new(&mut translation.model, &vars, seed);
    let mut dfs = Dfs::new(&mut translation.model, None);
    let mut scores = Vec::new();
    while dfs.run(&mut translation.model, &mut brancher, u64::MAX) == Step::Solution {
        let score = scoring.of_forest(&instance.check(translation.picks()).unwrap());
        let cost = translation.score.map(|cost| translation.model.state().value(cost));
        assert!(cost.is_none_or(|cost| cost == Some(score)), "seed {seed}");
        scores.push(score);
    }
    scores.sort_unstable();
    scores
}

#[test]
fn a_limit_on_the_cost_keeps_exactly_the_solutions_within_it() {
    let mut solvable = 0;
    for seed in 0..420 {
        let instance = instance(seed, [4, 100, 100, 1_000_000, 1 << 56][seed as usize % 5]);
        let all = scores(&instance, None, seed);
        let Some(&best) = all.first() else { continue };
        solvable += 1;
        for limit in [best - 1, best, all[all.len().min(30) - 1]] {
            let within = &all[..all.partition_point(|&score| score <= limit)];
            assert_eq!(scores(&instance, Some(limit), seed), within, "seed {seed}, limit {limit}");
        }
        let forest = instance.solve(&Options::default()).unwrap().forest.unwrap();
        assert_eq!(
            Scores::centred(&instance, &Limits::of(&instance)).of_forest(&forest),
            best,
            "seed {seed}"
        );
    }
    assert!(solvable > 250, "only {solvable} instances have a solution");
}
