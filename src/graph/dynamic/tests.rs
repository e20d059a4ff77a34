use std::collections::BTreeSet;

use super::DynamicDigraph;
use crate::graph::{Digraph, Node};
use crate::random::Random;

/// The same digraph in plain sets, where nothing is kept up to date.
struct Plain {
    heads: Vec<BTreeSet<Node>>,
    fathers: Vec<Option<Node>>,
}

impl Plain {
    fn successors(&self, tail: Node) -> BTreeSet<Node> {
        self.fathers[tail].map_or_else(|| self.heads[tail].clone(), |father| [father].into())
    }

    fn reach(&self, start: Node) -> Vec<bool> {
        let mut seen = vec![false; self.heads.len()];
        let mut pending = vec![start];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                pending.extend(self.successors(node));
            }
        }
        seen
    }
}

fn change_at_random(
    graph: &Digraph,
    plain: &mut Plain,
    dynamic: &mut DynamicDigraph,
    random: &mut Random,
) {
    let tail = Node::new(random.index(graph.order()));
    let heads = graph.successors(tail);
    if heads.is_empty() {
        return;
    }
    let head = heads[random.index(heads.len())];
    if plain.fathers[tail].take().is_some() {
        dynamic.unfix(tail);
    } else if plain.heads[tail].insert(head) {
        dynamic.restore_arc(tail, head);
    } else if random.chance(0.2) {
        plain.fathers[tail] = Some(head);
        dynamic.fix(tail, head);
    } else {
        plain.heads[tail].remove(&head);
        dynamic.remove_arc(tail, head);
    }
}

fn assert_same(graph: &Digraph, plain: &Plain, dynamic: &DynamicDigraph) {
    let reach: Vec<_> = graph.nodes().map(|node| plain.reach(node)).collect();
    let mut components = BTreeSet::new();
    for node in graph.nodes() {
        assert!(dynamic.successors(node).iter().eq(plain.successors(node)));
        let tails = graph.nodes().filter(|&tail| dynamic.successors(tail).contains(node));
        assert!(dynamic.predecessors(node).iter().eq(tails));

        let reached: Vec<_> = graph.nodes().filter(|&other| reach[node][other]).collect();
        assert_eq!(dynamic.reach(node).iter().collect::<Vec<_>>(), reached);
        let component: Vec<_> = reached.iter().copied().filter(|&v| reach[v][node]).collect();
        assert_eq!(sorted(dynamic.component(node)), component);
        assert_eq!(dynamic.is_in_sink(node), component == reached);
        components.insert(component);
    }
    assert_eq!(dynamic.components().count(), components.len());
    assert_eq!(dynamic.components().map(sorted).collect::<BTreeSet<_>>(), components);
}

fn sorted(nodes: &[Node]) -> Vec<Node> {
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    nodes
}

#[test]
fn components_and_closure_equal_recomputation_over_random_changes() {
    let orders = (1..=12).cycle().take(96).chain([30, 63, 64, 65, 130]);
    for (seed, order) in (0..).zip(orders) {
        let mut random = Random::new(seed);
        // Around the degree at which components form and fall apart.
        let arc_count = order * (2 + random.index(4));
        let mut node = || Node::new(random.index(order));
        let graph = Digraph::new(order, (0..arc_count).map(|_| (node(), node())));
        let heads = graph.nodes().map(|tail| graph.successors(tail).iter().copied().collect());
        let mut plain = Plain { heads: heads.collect(), fathers: vec![None; order] };
        let mut dynamic = DynamicDigraph::new(&graph);
        for _ in 0..60 {
            for _ in 0..random.index(3 + order / 4) {
                change_at_random(&graph, &mut plain, &mut dynamic, &mut random);
            }
            dynamic.update();
            assert_same(&graph, &plain, &dynamic);
        }
    }
}
