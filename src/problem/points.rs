//! The complete graph on points, which is never stored unless it is asked for.

use super::builder::check_magnitudes;
use super::{BuildError, Instance};
use crate::graph::geometry::{Metric, Point};
use crate::graph::{Digraph, Node};

/// What the edge between two nodes with positions costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distances {
    /// Their distance in the plane, to 6 decimals.
    Euclidean,
    /// The same to the nearest whole number, as TSPLIB's `EUC_2D`.
    Rounded,
    /// Their distance in metres on a sphere of radius 6,371,008.8 m, with x the longitude and y the
    /// latitude in degrees.
    Geographic,
}

impl Distances {
    pub(crate) fn metric(self) -> Metric {
        match self {
            Self::Euclidean => Metric::Euclidean,
            Self::Rounded => Metric::Rounded,
            Self::Geographic => Metric::Geographic,
        }
    }

    /// Whether a position makes sense.
    pub(crate) fn accepts(self, (x, y): (f64, f64)) -> bool {
        self != Self::Geographic || (x.abs() <= 360.0 && y.abs() <= 90.0)
    }
}

/// Every two nodes that have a site are joined by an edge.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    pub(crate) metric: Metric,
    /// Stops at the last node that has one.
    pub(crate) sites: Vec<Option<Point>>,
}

impl Points {
    #[inline]
    pub(crate) fn site(&self, node: Node) -> Option<Point> {
        *self.sites.get(node.index())?
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> + Clone {
        (0..self.sites.len()).map(Node::new).filter(|&node| self.sites[node].is_some())
    }

    /// In the metric's units.
    #[inline]
    pub(crate) fn distance(&self, one: Node, other: Node) -> Option<i64> {
        (one != other).then_some(self.metric.between(self.site(one)?, self.site(other)?) as i64)
    }

    /// Each pair once, with its distance in millionths.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (Node, Node, i128)> {
        let later =
            |one| self.nodes().filter(move |&other| other > one).map(move |other| (one, other));
        let length = |one, other| Some(i128::from(self.distance(one, other)?) * self.metric.unit());
        self.nodes()
            .flat_map(later)
            .filter_map(move |(one, other)| Some((one, other, length(one, other)?)))
    }

    /// A circuit through the nodes, over which each reaches what it does in the complete graph.
    pub(crate) fn circuit(&self) -> impl Iterator<Item = (Node, Node)> {
        self.nodes().zip(self.nodes().cycle().skip(1)).filter(|(one, next)| one != next)
    }
}

impl Instance {
    /// The weight of the arc that counts, whether it is stated or joins two points.
    #[inline]
    pub(crate) fn weight_between(&self, child: Node, father: Node) -> Option<i64> {
        let stated = self.graph.find_arc(child, father).map(|arc| self.weight(arc));
        let Some(points) = &self.points else { return stated };
        let measured = points.distance(child, father).map(|distance| distance * self.distance_unit);
        let both = stated.into_iter().chain(measured);
        if self.dearest_counts { both.max() } else { both.min() }
    }

    /// The arcs of the complete graph, of which a few may be counted twice.
    pub(crate) fn full_arc_count(&self) -> u64 {
        let points = self.points.as_ref().map_or(0, |points| points.nodes().count() as u64);
        self.graph.arc_count() as u64 + points * points.saturating_sub(1)
    }

    /// The stated arcs with these between points, which come in increasing order.
    pub(crate) fn graph_with<Heads: Iterator<Item = Node>>(
        &self,
        heads: impl Fn(Node) -> Heads,
    ) -> Digraph {
        Digraph::from_rows(self.graph.nodes().map(|tail| {
            let mut row: Vec<Node> =
                heads(tail).chain(self.graph.successors(tail).iter().copied()).collect();
            row.sort();
            row.dedup();
            row
        }))
    }

    pub(crate) fn complete_graph(&self, points: &Points) -> Digraph {
        self.graph_with(|tail| {
            let others = if points.site(tail).is_some() { usize::MAX } else { 0 };
            points.nodes().filter(move |&head| head != tail).take(others)
        })
    }

    /// A digraph of linear size in which each node reaches the same nodes.
    pub(crate) fn skeleton(&self) -> Option<Digraph> {
        let mut next = vec![None; self.order()];
        self.points.as_ref()?.circuit().for_each(|(node, following)| next[node] = Some(following));
        Some(self.graph_with(|tail| next[tail].into_iter()))
    }

    /// The same instance with only these of its arcs, all of them stored.
    pub(crate) fn with_arcs(&self, graph: Digraph) -> Result<Self, BuildError> {
        let row = |tail| graph.successors(tail).iter().map(move |&head| (tail, head));
        let weight =
            |(tail, head)| self.weight_between(tail, head).expect("the arcs are the instance's");
        let mut weights = Vec::with_capacity(graph.arc_count());
        weights.extend(graph.metered_nodes(4).flat_map(row).map(weight));
        let stored = self.with_stored_arcs(graph, weights);
        stored.check_magnitudes().map(|()| stored)
    }

    pub(crate) fn check_magnitudes(&self) -> Result<(), BuildError> {
        check_magnitudes(self)
    }
}
