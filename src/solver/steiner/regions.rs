//! The reductions that rest on each node's nearest terminals (Polzin and Vahdati Daneshmand). A pass
//! costs one Dijkstra search that labels each node a few times, and a sort of the edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Edge, EdgeId, Network};
use crate::graph::{DisjointSets, Node};
use crate::stop::{Metered, spend};

const NEAREST: usize = 3;

/// A terminal, and the length of a way from it with the tolls of all its nodes.
#[derive(Clone, Copy, Debug)]
struct Base {
    terminal: Node,
    distance: i64,
}

/// For each node, so many terminals, the nearest first.
fn nearest_terminals(network: &Network, count: usize) -> Vec<Vec<Base>> {
    let mut bases: Vec<Vec<Base>> = vec![Vec::new(); network.order()];
    // The best offers so far keep the queue short on dense graphs.
    let mut offers = bases.clone();
    let mut queue: BinaryHeap<_> =
        network.terminals().map(|node| Reverse((0, node, node))).collect();
    while let Some(Reverse((distance, node, terminal))) = queue.pop() {
        spend(20);
        if bases[node].len() == count || bases[node].iter().any(|base| base.terminal == terminal) {
            continue;
        }
        bases[node].push(Base { terminal, distance });
        for step in
            network.steps(node).iter().filter(|step| !network.is_terminal(step.to)).metered(3)
        {
            let (distance, known) =
                (distance + step.cost + network.toll(step.to), &mut offers[step.to]);
            let own = known.iter().position(|base| base.terminal == terminal);
            let rival = own.or((known.len() == count).then_some(count - 1));
            if rival.is_none_or(|at| distance < known[at].distance) {
                rival.inspect(|&at| _ = known.remove(at));
                known.insert(
                    known.partition_point(|base| base.distance <= distance),
                    Base { terminal, distance },
                );
                queue.push(Reverse((distance, step.to, terminal)));
            }
        }
    }
    bases
}

/// An edge goes if a chain of terminals joins its ends by ways that are all shorter than it.
pub(super) fn remove_long_edges(network: &mut Network) {
    let bases = nearest_terminals(network, NEAREST);
    let mut edges: Vec<(EdgeId, Edge)> = network.edges().collect();
    let link = |(_, edge): &(EdgeId, Edge)| {
        let (one, other) = (bases[edge.ends[0]].first()?, bases[edge.ends[1]].first()?);
        (one.terminal != other.terminal).then_some((
            one.distance + edge.cost + other.distance,
            one.terminal,
            other.terminal,
        ))
    };
    let mut links: Vec<_> = edges.iter().metered(30).filter_map(link).collect();
    links.sort_unstable_by_key(|link| Reverse(link.0));
    edges.sort_by_key(|(_, edge)| edge.cost);
    let mut chains = DisjointSets::new(network.order());
    for (id, Edge { ends, cost, .. }) in edges.into_iter().metered(10) {
        while let Some((_, one, other)) = links.pop_if(|link| link.0 < cost) {
            chains.join(one, other);
        }
        let near = |end: Node| {
            bases[end].iter().filter(|base| base.distance < cost).map(|base| base.terminal)
        };
        if near(ends[0])
            .any(|one| near(ends[1]).any(|other| chains.find(one) == chains.find(other)))
        {
            network.remove_edge(id);
        }
    }
}

/// The cheapest edge out of a terminal's region is taken, if the whole way over it to the next terminal
/// costs no more than the second cheapest: the short links test.
pub(super) fn take_short_links(network: &mut Network) {
    let bases = nearest_terminals(network, 1);
    // By terminal: the cheapest edge with its cost, the way's length and its end; and the second's cost.
    let mut cheapest = vec![None; network.order()];
    let mut second = vec![i64::MAX; network.order()];
    for (id, Edge { ends, cost, .. }) in network.edges() {
        let (&[one], &[other]) = (&bases[ends[0]][..], &bases[ends[1]][..]) else { continue };
        for (own, far) in
            [(one, other), (other, one)].into_iter().filter(|_| one.terminal != other.terminal)
        {
            let link = (cost, one.distance + cost + other.distance, id, far.terminal);
            let old = cheapest[own.terminal].replace(link);
            if let Some(old) = old {
                cheapest[own.terminal] = Some(old.min(link));
                second[own.terminal] = second[own.terminal].min(old.max(link).0);
            }
        }
    }
    let mut has_changed = vec![false; network.order()];
    for terminal in network.all_nodes() {
        if let Some((_, length, edge, far)) = cheapest[terminal]
            && length <= second[terminal]
            && !(has_changed[terminal] || has_changed[far])
            && network.has_edge(edge)
        {
            (has_changed[terminal], has_changed[far]) = (true, true);
            let merged = network.contract(edge);
            network.make_terminal(merged);
        }
    }
}
