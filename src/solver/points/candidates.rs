//! Which edges between points a search gets.

use super::Geometry;
use crate::graph::geometry::{Cell, Extent, Quest};
use crate::graph::weighted::{Link, SpanningTree};
use crate::graph::{Digraph, Node};
use crate::solver::limits::Limits;

const NEAREST_ROOTS: usize = 3;
/// Under limits on depth or reach, a node may skip to so many levels of hubs.
const HUB_LEVELS: usize = 8;

type Edges = Vec<(Node, Node)>;

impl Geometry<'_> {
    /// The stated arcs, and these edges with those of the spanning tree.
    pub(super) fn graph(&self, edges: Edges) -> Digraph {
        let edges = || {
            edges
                .iter()
                .copied()
                .chain(self.spanning_tree.iter().map(|link| (link.tail, link.head)))
        };
        let both_ways =
            Digraph::new(self.instance.order(), edges().flat_map(|(a, b)| [(a, b), (b, a)]));
        self.instance.graph_with(|tail| both_ways.successors(tail).iter().copied())
    }

    /// The edges that good forests are mostly made of: to so many nearest neighbours, to the nearest
    /// in each quadrant, which bridge the gaps between clusters, and the longer ones that rules call for.
    pub(super) fn likely_edges(&self, limits: &Limits, neighbours: usize) -> Edges {
        let (tree, instance) = (&self.tree, self.instance);
        let is_root = |slot: usize| {
            instance.graph.find_arc(tree.sites[slot].node, tree.sites[slot].node).is_some()
        };
        let has_root = tree.summaries(is_root, |one, other| one || other);
        let is_shallow = limits.depth.is_some() || limits.reach.is_some();
        let wants_roots = is_shallow || limits.load.is_some() || limits.capacity.is_some();

        let named = limits.required.iter().chain(&limits.precedes).copied();
        let mut edges: Edges = named
            .filter(|&(one, other)| {
                instance.points.as_ref().is_some_and(|p| p.distance(one, other).is_some())
            })
            .collect();
        for (slot, site) in tree.sites.iter().enumerate() {
            let mut near = tree.nearest(slot, neighbours, |_, _| true, |_| true);
            for sides in [[false, false], [false, true], [true, false], [true, true]] {
                let spans = |low: [f64; 3], high: [f64; 3]| {
                    (0..2).all(|axis| {
                        if sides[axis] {
                            high[axis] > site.place[axis]
                        } else {
                            low[axis] <= site.place[axis]
                        }
                    })
                };
                let is_inside =
                    |other: usize| spans(tree.sites[other].place, tree.sites[other].place);
                if !near.iter().any(|&(_, other)| is_inside(other)) {
                    near.extend(tree.nearest(
                        slot,
                        1,
                        |_, extent| spans(extent.low, extent.high),
                        is_inside,
                    ));
                }
            }
            if wants_roots {
                near.extend(tree.nearest(slot, NEAREST_ROOTS, |cell, _| has_root[cell], is_root));
            }
            let hubs = tree.hubs(slot).take(if is_shallow { HUB_LEVELS } else { 0 });
            // The order of the slots is a path, so no limit on degrees lacks a solution.
            let previous = slot.checked_sub(1).filter(|_| limits.bear_on_children());
            let others = near.into_iter().map(|(_, other)| other).chain(hubs).chain(previous);
            edges.extend(others.map(|other| (site.node, tree.sites[other].node)));
        }
        edges
    }

    /// The edges that are longer by less than `slack` than the longest on the spanning tree's path
    /// between their ends, unless there are more than `most`.
    ///
    /// Where all else is undirected, that longest edge or a shorter one can take any edge's place. So
    /// a forest with any other edge costs at least `slack` more than the cheapest with no rules.
    pub(super) fn edges_within(&self, slack: i64, most: usize) -> Option<Edges> {
        // The tree spans slots here, the last of which stands for the exit.
        let mut slots = vec![Node::default(); self.instance.order()];
        self.tree
            .sites
            .iter()
            .enumerate()
            .for_each(|(slot, site)| slots[site.node] = Node::new(slot));
        let on_slots =
            |link: &Link| Link { tail: slots[link.tail], head: slots[link.head], ..*link };
        let (mut links, mut tree): (Vec<Link>, _) =
            (self.spanning_tree.iter().map(on_slots).collect(), SpanningTree::default());
        let longest = tree.solve(links.len(), &[], &mut links)?.last()?.weight;
        tree.prepare_reduced_costs();

        let (mut edges, mut quest) =
            (Edges::new(), Within { radius: longest.saturating_add(slack), found: Vec::new() });
        for (slot, site) in self.tree.sites.iter().enumerate() {
            self.tree.walk(slot, &mut quest);
            let is_close = |&(other, weight): &(usize, i64)| {
                let link = Link {
                    tail: Node::new(slot),
                    head: Node::new(other),
                    weight,
                    ..Link::default()
                };
                other < slot && tree.reduced_cost(&link).is_some_and(|extra| extra < slack)
            };
            edges.extend(
                quest
                    .found
                    .drain(..)
                    .filter(is_close)
                    .map(|(other, _)| (site.node, self.tree.sites[other].node)),
            );
            (edges.len() <= most).then_some(())?;
        }
        Some(edges)
    }
}

struct Within {
    radius: i64,
    found: Vec<(usize, i64)>,
}

impl Quest for Within {
    fn enters(&self, _: Cell, _: &Extent, distance: i64) -> bool {
        distance < self.radius
    }

    fn meets(&mut self, slot: usize, distance: i64) {
        self.found.extend((distance < self.radius).then_some((slot, distance)));
    }
}
