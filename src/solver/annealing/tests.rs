use super::*;
use crate::problem::{
    Cost, Generator, InstanceBuilder, Nodes, Objective, RandomCosts, Range, Rule,
};

fn priced(order: usize, density: f64, seed: u64) -> InstanceBuilder {
    let costs = Some(RandomCosts::Uniform(-20..=100));
    let (undirected, roots) = (seed.is_multiple_of(2), Some(1 + seed as usize % 3));
    let generator = Generator { seed, costs, undirected, roots, ..Generator::new(order, density) };
    generator.generate().unwrap()
}

fn slice(annealer: &mut Annealer<'_>, moves: u64) -> Option<Vec<Option<Node>>> {
    while annealer.cycle.number == 0 && annealer.run(0) {}
    annealer.run(moves);
    annealer.news()
}

/// A few rules of any kind on a small graph.
fn mixed(seed: u64) -> Instance {
    let (order, random) = (9, &mut Random::new(seed));
    let mut builder = priced(order, 0.7, seed);
    for _ in 0..random.below(6) {
        let [one, other] = [(); 2].map(|()| Node::new(random.index(order)));
        let (at_most, at_least) =
            (Range::new(..=2 + random.below(3)), Range::new(random.below(3)..));
        match random.below(11) {
            0 => builder.rule(Rule::Trees(vec![Range::new(1..=1), Range::new(3..=3)])),
            1 | 2 => builder.rule(Rule::Children(Nodes::All, Range::new(..=1))),
            3 => builder
                .rule(Rule::Degree(Nodes::All, at_most))
                .rule(Rule::Degree(one.into(), at_least)),
            4 => builder
                .rule(Rule::Depth(Nodes::All, at_most))
                .rule(Rule::Depth(one.into(), at_least)),
            5 => builder.rule(Rule::Capacity(Nodes::All, at_most.max)).demand(one, 2),
            6 => builder.rule(Rule::Load(one.into(), Range::new(2..=3))),
            7 => builder.rule(Rule::Precedes(one, other)),
            8 => builder.rule(Rule::Incomparable(one, other)),
            9 => builder.optional(one).optional(other),
            _ => builder.optional(Nodes::All),
        };
    }
    builder.build().unwrap()
}

#[test]
fn the_running_score_agrees_with_a_fresh_one_and_with_the_checker() {
    let mut verdicts = [0, 0];
    for seed in 0..300 {
        let instance = mixed(seed);
        let limits = Limits::of(&instance);
        let mut annealer =
            Annealer::new(&instance, &limits, Scores::of(&instance, &limits), None, seed);
        for _ in 0..20 {
            if let Some(picks) = slice(&mut annealer, 300) {
                let cost = instance.check(picks).unwrap().cost();
                assert_eq!(Some(cost), annealer.best.price.map(|p| instance.cost_of_weight(p)));
            }
            let Current { arcs, fathers, score, .. } = &annealer.current;
            let mut fresh =
                Annealer::new(&instance, &limits, Scores::of(&instance, &limits), None, seed)
                    .current;
            fresh.replace(fathers);
            assert_eq!(*score, fresh.score, "seed {seed}");
            let picks = arcs.nodes().map(|node| arcs.encode(node, fathers[node])).collect();
            assert_eq!(instance.check(picks).is_ok(), score.excess.is_zero(), "seed {seed}");
            verdicts[usize::from(score.excess.is_zero())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

fn anneal(instance: &Instance, slices: u64, moves: u64) -> Option<crate::problem::Forest> {
    let limits = Limits::of(instance);
    let mut annealer = Annealer::new(instance, &limits, Scores::of(instance, &limits), None, 0);
    let found = (0..slices).filter_map(|_| slice(&mut annealer, moves));
    found.map(|picks| instance.check(picks).unwrap()).reduce(|_, later| later)
}

#[test]
fn a_planted_path_is_found_among_dearer_arcs() {
    let random = &mut Random::new(5);
    let mut builder = InstanceBuilder::new();
    let nodes: Vec<Node> = (0..30).map(|node| builder.node(&node.to_string())).collect();
    // Every path through all the nodes pays each toll but the leaf's, which is 0.
    let tolls: Vec<i64> =
        (0..30).map(|node| if node == 0 { 0 } else { random.below(90) as i64 }).collect();
    for (&tail, &head) in nodes.iter().flat_map(|a| nodes.iter().map(move |b| (a, b))) {
        let detour = if head.index() == tail.index() + 1 { 0 } else { 1 + random.below(30) as i64 };
        if tail != head {
            builder.arc(tail, head, tolls[head] + detour);
        }
    }
    nodes[1..].iter().for_each(|&node| _ = builder.rule(Rule::Precedes(nodes[0], node)));
    nodes.windows(9).for_each(|run| _ = builder.rule(Rule::Precedes(run[0], run[8])));
    builder.root(nodes[29], 0).rule(Rule::Children(Nodes::All, Range::new(..=1)));
    builder.objective(Objective::MinimizeCost);
    let forest = anneal(&builder.build().unwrap(), 1, 300_000).unwrap();
    assert_eq!(forest.cost(), Cost::from(tolls.iter().sum::<i64>()));
}

#[test]
fn paths_keep_to_limits_that_differ_for_a_root() {
    for seed in 0..30 {
        let mut builder = priced(7, 1.0, seed);
        builder.root(Nodes::All, 0).rule(Rule::Trees(vec![Range::new(1..=1)]));
        builder.rule(Rule::Children(Nodes::All, Range::new(..=1)));
        builder.rule(Rule::Degree(Node::new(3).into(), Range::new(..=1)));
        builder.rule(Rule::Degree(Node::new(4).into(), Range::new(2..)));
        assert_eq!(anneal(&builder.build().unwrap(), 50, 500).unwrap().trees(), 1);
    }
}

#[test]
fn every_objective_is_followed() {
    for (objective, trees, cost) in [
        (Objective::MinimizeTrees, 2, None),
        (Objective::MaximizeTrees, 6, None),
        (Objective::MinimizeCost, 6, Some(0)),
        (Objective::MaximizeCost, 2, Some(4)),
    ] {
        let mut builder = InstanceBuilder::new();
        let nodes: Vec<Node> = (0..6).map(|node| builder.node(&node.to_string())).collect();
        nodes.windows(2).for_each(|pair| _ = builder.edge(pair[0], pair[1], 1));
        builder.root(Nodes::All, 0).rule(Rule::Depth(Nodes::All, Range::new(..=1)));
        builder.objective(objective);
        let forest = anneal(&builder.build().unwrap(), 1, 20_000).unwrap();
        assert_eq!(forest.trees(), trees);
        assert!(cost.is_none_or(|cost| forest.cost() == Cost::from(cost)));
    }
}

#[test]
fn a_seed_gives_one_run() {
    let mut builder = priced(40, 0.5, 3);
    builder.rule(Rule::Capacity(Nodes::All, 5));
    let instance = builder.build().unwrap();
    assert_eq!(anneal(&instance, 5, 2000).unwrap(), anneal(&instance, 5, 2000).unwrap());
}

#[test]
fn only_what_beats_an_adopted_solution_is_news() {
    let instance = priced(8, 1.0, 3).build().unwrap();
    let best = anneal(&instance, 1, 100_000).unwrap();
    let limits = Limits::of(&instance);
    let mut annealer = Annealer::new(&instance, &limits, Scores::of(&instance, &limits), None, 1);
    annealer.adopt(&best);
    assert_eq!(slice(&mut annealer, 50_000), None);
}

/// Spokes of `length` nodes, each a full branch, with cheap rungs between them that tempt a greedy start.
fn wheel(spokes: usize, length: usize) -> Instance {
    let mut builder = InstanceBuilder::new();
    let hub = builder.node("hub");
    let nodes: Vec<Node> =
        (0..spokes * length).map(|node| builder.node(&node.to_string())).collect();
    for (index, &node) in nodes.iter().enumerate() {
        let is_first = index % length == 0;
        builder.arc(node, hub, if is_first { 20 } else { 60 });
        if !is_first {
            builder.edge(node, nodes[index - 1], 10);
        }
        if index % length == length - 1 {
            builder.edge(node, nodes[(index + length) % nodes.len()], 9);
        }
    }
    builder.root(hub, 0).rule(Rule::Capacity(Nodes::All, length as u64));
    builder.objective(Objective::MinimizeCost);
    builder.build().unwrap()
}

#[test]
fn a_large_forest_is_mended_window_by_window() {
    let (spokes, length) = (150, 4);
    let forest = anneal(&wheel(spokes, length), 4, 500_000).unwrap();
    assert!(forest.cost() <= Cost::from(spokes as i64 * 50));
}

#[test]
fn the_pool_joins_the_good_branches_of_two_poor_forests() {
    let instance = wheel(6, 4);
    let limits = Limits::of(&instance);
    let mut annealer = Annealer::new(&instance, &limits, Scores::of(&instance, &limits), None, 0);
    let Annealer { current, best, pool: Some(pool), weights, .. } = &mut annealer else { panic!() };
    // Half of the spokes are paths, and the others stars.
    for parity in [0, 1] {
        let father = |node: usize| match node.checked_sub(1) {
            None => current.arcs.top,
            Some(index) if index % 4 > 0 && index / 4 % 2 == parity => Node::new(node - 1),
            Some(_) => Node::new(0),
        };
        current.replace(&Vec::from_iter((0..instance.order()).map(father)));
        best.follow(current, current.arcs.nodes());
        pool.collect(current);
    }
    current.steps += 1 << 30;
    weights.reset(PROHIBITIVE);
    pool.recombine(current, best, weights);
    assert_eq!(instance.check(annealer.news().unwrap()).unwrap().cost(), Cost::from(6 * 50));
}
