//! Trees with no positions: each root on top, each father centred over its children, and the trees
//! packed on shelves.

use std::cmp::Reverse;

use super::layout::{Mark, Point, is_labelled, move_to};
use crate::formats::output::shape::Shape;
use crate::graph::Node;

/// A longer path winds from side to side.
const LONGEST_STRAIGHT_PATH: usize = 12;

struct Spacing {
    between_siblings: f64,
    between_levels: f64,
    between_trees: f64,
}

/// Places trees from `top` down, and gives their size.
pub(super) fn place(
    shape: &Shape,
    mut trees: Vec<&[Node]>,
    top: f64,
    points: &mut [Point],
) -> Point {
    let spacing = if is_labelled(shape) {
        Spacing { between_siblings: 10.0, between_levels: 56.0, between_trees: 28.0 }
    } else {
        Spacing { between_siblings: 1.0, between_levels: 16.0, between_trees: 14.0 }
    };
    let mut widths = vec![Widths::default(); points.len()];
    trees.sort_by_key(|tree| Reverse(tree.len()));
    let mut sizes = Vec::new();
    for tree in &trees {
        let is_path = tree.last().is_some_and(|&last| shape.depth[last] as usize + 1 == tree.len());
        if is_path && tree.len() > LONGEST_STRAIGHT_PATH {
            wind(shape, tree, &spacing, points);
        } else {
            hang(shape, tree, &spacing, &mut widths, points);
        }
        sizes.push(move_to(shape, tree, Point::default(), points));
    }

    let gap = spacing.between_trees;
    let area: f64 = sizes.iter().map(|size| (size.x + gap) * (size.y + gap)).sum();
    let shelf_width =
        sizes.iter().map(|size| size.x).fold((2.0 * area).sqrt().max(600.0), f64::max);
    let (mut corner, mut total) = (Point::default(), Point::default());
    for (tree, size) in trees.iter().zip(sizes) {
        if corner.x + size.x > shelf_width {
            corner = Point { x: 0.0, y: total.y + gap };
        }
        move_to(shape, tree, Point { x: corner.x, y: top + corner.y }, points);
        total = Point { x: total.x.max(corner.x + size.x), y: total.y.max(corner.y + size.y) };
        corner.x += size.x + gap;
    }
    total
}

#[derive(Clone, Copy, Default)]
struct Widths {
    /// Of the strip that the node's subtree has to itself.
    strip: f64,
    of_children: f64,
    /// Where the next child's strip starts.
    free: f64,
}

fn hang(
    shape: &Shape,
    tree: &[Node],
    spacing: &Spacing,
    widths: &mut [Widths],
    points: &mut [Point],
) {
    for &node in tree.iter().rev() {
        let own = Mark::of(shape, node).width + spacing.between_siblings;
        widths[node].strip = widths[node].of_children.max(own);
        if let Some(father) = shape.above(node) {
            widths[father].of_children += widths[node].strip;
        }
    }
    // A wide tree gets taller levels, or its arcs would lie flat.
    let levels = tree.iter().map(|&node| shape.depth[node]).max().unwrap_or(0).max(1);
    let level = (widths[tree[0]].strip / 3.0 / f64::from(levels)).max(spacing.between_levels);
    for &node in tree {
        let Widths { strip, of_children, .. } = widths[node];
        let left = shape.above(node).map_or(0.0, |father| widths[father].free);
        if let Some(father) = shape.above(node) {
            widths[father].free += strip;
        }
        widths[node].free = left + (strip - of_children) / 2.0;
        points[node] = Point { x: left + strip / 2.0, y: level * f64::from(shape.depth[node]) };
    }
}

fn wind(shape: &Shape, path: &[Node], spacing: &Spacing, points: &mut [Point]) {
    let widest = path.iter().map(|&node| Mark::of(shape, node).width).fold(0.0, f64::max);
    let step = Point { x: widest + spacing.between_trees, y: spacing.between_levels };
    let columns = (1.6 * path.len() as f64 * step.y / step.x).sqrt().ceil() as usize;
    for (rank, &node) in path.iter().enumerate() {
        let (row, column) = (rank / columns, rank % columns);
        let column = if row % 2 == 0 { column } else { columns - 1 - column };
        points[node] = Point { x: column as f64 * step.x, y: row as f64 * step.y };
    }
}
