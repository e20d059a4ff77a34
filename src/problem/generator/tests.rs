use super::*;
use crate::problem::{Cost, Instance};

fn instance(generator: &Generator) -> Instance {
    generator.generate().unwrap().build().unwrap()
}

fn raw(order: usize, density: f64) -> Generator {
    Generator { raw: true, ..Generator::new(order, density) }
}

#[test]
fn arcs_come_at_the_density() {
    for (order, density) in [(9, 0.0), (9, 1.0), (200, 0.75), (300, 0.2), (20_000, 0.0001)] {
        let mean = (order * order) as f64 * density;
        let arcs = instance(&raw(order, density)).graph().arc_count() as f64;
        assert!((arcs - mean).abs() <= 4.0 * (mean * (1.0 - density)).sqrt(), "{arcs} for {mean}");
    }
}

#[test]
fn every_pair_is_as_likely() {
    let mut drawn = [[0; 4]; 4];
    for seed in 0..4000 {
        let graph = instance(&Generator { seed, ..raw(4, 0.1) }).graph;
        for tail in graph.nodes() {
            graph.successors(tail).iter().for_each(|head| drawn[tail.index()][head.index()] += 1);
        }
    }
    assert!(drawn.as_flattened().iter().all(|count| (330..470).contains(count)), "{drawn:?}");
}

#[test]
fn exponential_draws_match_the_logarithm() {
    let (mut ours, mut plain) = (Random::new(1), Random::new(1));
    for _ in 0..1000 {
        assert!((ours.exponential() + (1.0 - plain.fraction()).ln()).abs() < 1e-9);
    }
}

#[test]
fn only_rootless_sink_components_gain_a_loop() {
    for seed in 0..50 {
        let before = instance(&Generator { seed, ..raw(12, 0.1) }).graph;
        let after = instance(&Generator { seed, ..Generator::new(12, 0.1) }).graph;
        let reached = |from: Node| {
            let mut seen = vec![from];
            for _ in 0..12 {
                seen.extend(seen.clone().iter().flat_map(|&node| before.successors(node)));
                seen.sort_unstable();
                seen.dedup();
            }
            seen
        };
        for node in before.nodes() {
            let ahead = reached(node);
            let rootless_sink =
                ahead.iter().all(|&n| reached(n) == ahead && before.find_arc(n, n).is_none());
            let gained = after.successors(node).len() - before.successors(node).len();
            assert_eq!(gained, usize::from(rootless_sink && ahead[0] == node));
        }
    }
}

#[test]
fn costs_and_limits_leave_the_arcs_alone() {
    let plain = Generator { undirected: true, roots: Some(2), ..Generator::new(30, 0.4) };
    let costs = Some(RandomCosts::Uniform(-3..=3));
    let rich = instance(&Generator { costs, max_degree: Some(2..=3), ..plain.clone() });
    assert_eq!(rich.graph, instance(&plain).graph);
    assert_eq!(rich.rules().len(), 30);
    for tail in rich.graph.nodes() {
        assert_eq!(rich.cost(tail, tail).is_some(), tail.index() < 2);
        for &head in rich.graph.successors(tail) {
            assert_eq!(rich.cost(tail, head), rich.cost(head, tail));
            assert!((Cost::from(-3)..=Cost::from(3)).contains(&rich.cost(tail, head).unwrap()));
        }
    }
}

#[test]
fn distances_follow_the_positions() {
    let placed = instance(&Generator { costs: Some(RandomCosts::Distance), ..raw(8, 1.0) });
    for (one, other) in placed.graph.nodes().zip(placed.graph.nodes().skip(1)) {
        let (a, b) = (placed.position(one).unwrap(), placed.position(other).unwrap());
        assert_eq!(placed.cost(one, other).unwrap().to_f64(), (a.0 - b.0).hypot(a.1 - b.1).round());
    }
}

#[test]
fn absurd_settings_are_refused() {
    assert_eq!(raw(0, 0.5).validate(), Err(GenerateError::Order));
    assert_eq!(raw(usize::MAX, 0.0).validate(), Err(GenerateError::Order));
    assert_eq!(raw(5, f64::NAN).validate(), Err(GenerateError::Density));
    assert!(matches!(raw(1_000_000, 0.5).validate(), Err(GenerateError::TooManyArcs(_))));
}
