//! Trees at their nodes' own positions, to one scale on both axes, with y upward.

use super::marks::{Point, is_labelled, move_to};
use crate::formats::output::shape::Shape;
use crate::graph::Node;

const GOLDEN_ANGLE: f64 = 2.399_963;

/// Places trees that each have a node with a position, and gives the size of the map.
pub(super) fn place(shape: &Shape, trees: &[&[Node]], points: &mut [Point]) -> Point {
    let nodes = trees.concat();
    let place = shape.places();
    let positions = || nodes.iter().filter_map(|&node| place(node));
    let Some(origin) = positions().next() else { return Point::default() };
    let extent = |axis: fn((f64, f64)) -> f64| {
        positions().map(axis).fold(f64::MIN, f64::max)
            - positions().map(axis).fold(f64::MAX, f64::min)
    };
    let (width, height) = (extent(|p| p.0), extent(|p| p.1));
    let span = width.max(height).max(1e-100);
    // Each node gets about a square of this side, also on a long, thin map.
    let room = if is_labelled(shape) { 120.0 } else { 40.0 };
    let slenderness = (span / width.min(height).max(1e-100)).clamp(1.0, 4.0);
    let scale = room * (nodes.len() as f64 * slenderness).sqrt() / span;

    let mut is_placed = vec![false; points.len()];
    for &node in &nodes {
        if let Some((x, y)) = place(node) {
            points[node] = Point { x: (x - origin.0) * scale, y: (origin.1 - y) * scale };
            is_placed[node] = true;
        }
    }
    // A node with no position goes beside a child that has a place, or else beside its father.
    let arcs = || nodes.iter().filter_map(|&node| Some((node, shape.above(node)?)));
    let neighbours = arcs().rev().chain(arcs().map(|(child, father)| (father, child)));
    for (anchor, node) in neighbours {
        if is_placed[anchor] && !is_placed[node] {
            let (sine, cosine) = (node.index() as f64 * GOLDEN_ANGLE).sin_cos();
            let Point { x, y } = points[anchor];
            points[node] = Point { x: x + cosine * room / 2.0, y: y + sine * room / 2.0 };
            is_placed[node] = true;
        }
    }
    move_to(shape, &nodes, Point::default(), points)
}
