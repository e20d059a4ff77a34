//! Each reduction alone against brute force, with ties, free edges and prizes of both signs.

use super::ascent::Ascent;
use super::network::{Network, Tree};
use super::trees::span;
use super::walks::Walks;
use super::{local_tests, regions};
use crate::graph::Node;
use crate::random::Random;

fn network(seed: u64) -> Network {
    let random = &mut Random::new(seed);
    let (order, density) = (2 + random.index(8), [0.3, 0.45, 0.8][random.index(3)]);
    let (least, costs) = [(0, 2), (0, 4), (1, 3), (1, 20)][random.index(4)];
    let (prized, terminals) = ([0.0, 0.3, 0.9][random.index(3)], [0.0, 0.2, 0.5][random.index(3)]);
    let prize =
        |_| if random.chance(prized) { random.below(3 * costs) as i64 - costs as i64 } else { 0 };
    let mut network = Network::new((0..order).map(prize).collect());
    for one in network.all_nodes() {
        for other in network.all_nodes().filter(|&other| other < one) {
            if random.chance(density) {
                network.add_edge([one, other], least + random.below(costs) as i64);
            }
        }
        if random.chance(terminals) {
            network.make_terminal(one);
        }
    }
    network
}

/// The cheapest tree on just these nodes.
fn spanning(network: &Network, members: &[bool]) -> Option<Tree> {
    let hung = span(network, network.nodes().find(|&node| members[node])?, members.to_vec());
    let is_whole = hung.len() == members.iter().filter(|&&member| member).count();
    let (nodes, steps): (Vec<Node>, Vec<_>) = hung.into_iter().unzip();
    let edges = steps.into_iter().flatten().map(|step| step.edge).collect();
    (is_whole && network.terminals().all(|node| members[node])).then_some(Tree { nodes, edges })
}

fn best(network: &Network) -> Option<(i64, Tree)> {
    let sets = (1..1_usize << network.order())
        .map(|set| (0..network.order()).map(|at| set >> at & 1 == 1).collect::<Vec<_>>());
    let trees = sets.filter_map(|members| spanning(network, &members));
    trees.map(|tree| (network.score(&tree), tree)).min_by_key(|rated| rated.0)
}

/// The reduction gets the optimum, and returns the least score of the trees that it has set aside.
fn assert_keeps_an_optimum(reduce: impl Fn(&mut Network, i64) -> i64) {
    let mut changed = 0;
    for seed in 0..1500 {
        let whole = network(seed);
        let Some((optimum, _)) = best(&whole) else { continue };
        let mut reduced = whole.clone();
        let aside = reduce(&mut reduced, optimum);
        changed += usize::from(
            reduced.edge_count() < whole.edge_count() || reduced.nodes().count() < whole.order(),
        );
        let left = best(&reduced);
        assert_eq!(left.as_ref().map_or(aside, |left| left.0.min(aside)), optimum, "seed {seed}");
        if let Some((score, tree)) = left {
            let expanded =
                spanning(&whole, &reduced.expand(&tree)).expect("the nodes are connected");
            assert!(whole.score(&expanded) <= score, "seed {seed}");
        }
    }
    assert!(changed > 100, "{changed}");
}

fn assert_sets_nothing_aside(reduce: impl Fn(&mut Network)) {
    assert_keeps_an_optimum(|network, _| {
        reduce(network);
        i64::MAX
    });
}

fn best_single_node(network: &Network) -> i64 {
    let alone = network.nodes().filter(|_| network.terminal_count() == 0);
    alone.map(|node| network.constant - network.prize(node)).min().unwrap_or(i64::MAX)
}

#[test]
fn local_tests_keep_an_optimum() {
    assert_keeps_an_optimum(|network, _| {
        let mut aside = i64::MAX;
        local_tests::apply(network, |network, node| {
            aside = aside.min(network.constant - network.prize(node))
        });
        aside
    });
}

#[test]
fn walks_keep_an_optimum() {
    assert_sets_nothing_aside(|network| Walks::new(network.order()).remove_long_edges(network));
    assert_sets_nothing_aside(|network| Walks::new(network.order()).take_nearest(network));
    assert_keeps_an_optimum(|network, _| {
        let aside = best_single_node(network);
        Walks::new(network.order()).bypass_forks(network, 1000);
        aside
    });
}

#[test]
fn regions_keep_an_optimum() {
    assert_sets_nothing_aside(regions::remove_long_edges);
    assert_sets_nothing_aside(regions::take_short_links);
}

#[test]
fn a_root_that_has_been_searched_takes_its_followers_along() {
    assert_keeps_an_optimum(|network, _| {
        let root = network.nodes().max_by_key(|&node| network.prize(node));
        let Some(root) = root.filter(|_| network.terminal_count() == 0) else { return i64::MAX };
        let mut part = network.clone();
        part.make_terminal(root);
        let followers = Walks::new(network.order()).followers(network, root);
        followers.into_iter().chain([root]).for_each(|node| network.remove_node(node));
        best(&part).unwrap().0
    });
}

#[test]
fn reduced_costs_keep_an_optimum_when_the_score_to_beat_is_just_above_it() {
    assert_keeps_an_optimum(|network, optimum| {
        let (aside, terminal) = (best_single_node(network), network.terminals().last());
        let ascent = Ascent::new(network, terminal, |_, _| {}).unwrap();
        let prized = network.nodes().filter(|&node| network.worth(node) > 0);
        if let Some(root) = terminal.or(prized.min_by_key(|&node| ascent.bound_with(node))) {
            assert!(ascent.bound_with(root) <= optimum);
            ascent.reduce(network, root, optimum + 1);
        }
        aside
    });
}
