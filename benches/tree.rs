//! The `tree` constraint under three loads: one descent, enumeration, and probing with backtracks.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use treesolve::tree::{Dominator, Plugin, Pruning, TreeCount, Witness};
use treesolve::{Digraph, Interface, Model, Node, TreePropagator};

const PROPAGATORS: [TreePropagator; 2] = [TreePropagator::Witness, TreePropagator::Dominator];

/// Each arc between two nodes with a chance of `percent`, and loops on the first `roots` nodes.
fn random_digraph(order: usize, percent: u32, roots: usize) -> Digraph {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let pairs = (0..order).flat_map(|tail| (0..order).map(move |head| (tail, head)));
    let arcs =
        pairs.filter(
            |&(tail, head)| {
                if tail == head { tail < roots } else { random.next_u32() % 100 < percent }
            },
        );
    Digraph::new(order, arcs.map(|(tail, head)| (Node::new(tail), Node::new(head))))
}

/// Builds the model, and finds this many solutions by random search.
fn solve(graph: &Digraph, propagator: TreePropagator, solutions: usize) {
    let mut model = Model::new();
    let trees = model.int_var(1..=graph.order() as i64);
    let heads = |tail| graph.successors(tail).iter().map(|head| head.index() as i64);
    let fathers: Vec<_> = graph.nodes().map(|tail| model.enumerated_var(heads(tail))).collect();
    model.tree_with(trees, &fathers, propagator, Interface::Events);
    assert_eq!(model.search().branch_randomly(&fathers).take(solutions).count(), solutions);
}

fn search(criterion: &mut Criterion) {
    let descents = [(100, 75), (200, 25), (200, 75), (1000, 1)].map(|cell| ("descent", cell, 1));
    for (name, (order, percent), solutions) in
        descents.into_iter().chain([("enumerate", (50, 20), 10_000)])
    {
        let graph = random_digraph(order, percent, order * percent as usize / 100);
        let mut group = criterion.benchmark_group(format!("{name}/{order}x{percent}%"));
        for propagator in PROPAGATORS {
            group.bench_function(
                BenchmarkId::from_parameter(format!("{propagator:?}")),
                |bencher| {
                    bencher.iter(|| solve(&graph, propagator, solutions));
                },
            );
        }
    }
}

/// What branch and bound asks of a plug-in: one node is fixed, many lose an arc, and all comes back.
fn probe(plugin: &mut impl Plugin, graph: &Digraph, random: &mut Pcg64Mcg) {
    let mut changes = Vec::new();
    // Node 0, the root, has lost its other arcs for good.
    for tail in graph.nodes().skip(1 + random.next_u32() as usize % 10).step_by(10) {
        let heads = graph.successors(tail);
        let head = heads[random.next_u32() as usize % heads.len()];
        if changes.is_empty() {
            plugin.fix(tail, head);
            changes.push(Pruning::Fix(tail, head));
        } else {
            plugin.remove_arc(tail, head);
            changes.push(Pruning::Remove(tail, head));
        }
    }
    black_box(plugin.filter(ONE_TREE, &mut changes).is_ok());
    for change in changes.into_iter().rev() {
        match change {
            Pruning::Remove(tail, head) => plugin.restore_arc(tail, head),
            Pruning::Fix(tail, _) => plugin.unfix(tail),
        }
    }
    plugin.back_at_fixpoint();
}

const ONE_TREE: TreeCount = TreeCount { min: 1, max: 1 };

fn probe_with<P: Plugin>(criterion: &mut Criterion, name: &str, make: fn(Digraph) -> P) {
    for (order, percent) in [(100, 75), (1000, 1)] {
        let graph = random_digraph(order, percent, 1);
        let (mut plugin, mut random) = (make(graph.clone()), Pcg64Mcg::seed_from_u64(2));
        let mut prunings = Vec::new();
        plugin.filter(ONE_TREE, &mut prunings).expect("every node reaches the root");
        assert_eq!(prunings, [Pruning::Fix(Node::new(0), Node::new(0))]);
        criterion.bench_function(&format!("probe/{order}x{percent}%/{name}"), |bencher| {
            bencher.iter(|| probe(&mut plugin, &graph, &mut random));
        });
    }
}

fn probing(criterion: &mut Criterion) {
    probe_with(criterion, "Witness", Witness::new);
    probe_with(criterion, "Dominator", Dominator::new);
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = search, probing
}
criterion_main!(benches);
