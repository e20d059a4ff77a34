//! Where each node is drawn.

use super::marks::Point;
use super::{map, tidy};
use crate::formats::output::shape::Shape;
use crate::graph::Node;

const GAP_UNDER_MAP: f64 = 40.0;

pub(super) struct Layout {
    pub(super) points: Vec<Point>,
    pub(super) size: Point,
}

impl Layout {
    /// A map of the trees that have a node with a position, and below it the others.
    pub(super) fn new(shape: &Shape) -> Self {
        let left_out: Vec<_> = shape.left_out().collect();
        let has_position =
            |tree: &&[Node]| tree.iter().any(|&node| shape.instance.position(node).is_some());
        let (mapped, others): (Vec<_>, Vec<_>) =
            shape.trees().chain(left_out.chunks(1)).partition(has_position);
        let mut points = vec![Point::default(); shape.instance.order()];
        let map = map::place(shape, &mapped, &mut points);
        let top =
            if mapped.is_empty() || others.is_empty() { map.y } else { map.y + GAP_UNDER_MAP };
        let rest = tidy::place(shape, others, top, &mut points);
        Self { points, size: Point { x: map.x.max(rest.x), y: top + rest.y } }
    }
}
