//! Trees with no positions: each root on top, each father centred over its children, and the trees
//! packed on shelves.

use std::cmp::Reverse;

use super::marks::{Mark, Point, is_labelled, move_to};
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
        Spacing { between_siblings: 16.0, between_levels: 56.0, between_trees: 28.0 }
    } else {
        Spacing { between_siblings: 3.0, between_levels: 16.0, between_trees: 14.0 }
    };
    trees.sort_by_key(|tree| Reverse(tree.len()));
    let mut sizes = Vec::new();
    for tree in &trees {
        let is_path = tree.last().is_some_and(|&last| shape.depth[last] as usize + 1 == tree.len());
        if is_path && tree.len() > LONGEST_STRAIGHT_PATH {
            wind(shape, tree, &spacing, points);
        } else {
            hang(shape, tree, &spacing, points);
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

/// How far some subtrees reach to the left and right on each level, the deepest level first.
struct Outline {
    levels: Vec<(f64, f64)>,
    /// To be added to all of them, so that moving an outline takes no time.
    shift: f64,
}

impl Outline {
    /// Pushes `next` up against the right side and absorbs it; gives how far it moved. The time
    /// follows the shallower of the two, which makes the whole layout linear.
    fn join(&mut self, mut next: Self, gap: f64) -> f64 {
        let facing = self.levels.iter().rev().zip(next.levels.iter().rev());
        let overlap = facing.map(|(own, other)| own.1 - other.0).fold(f64::MIN, f64::max);
        let distance = overlap + self.shift - next.shift + gap;
        next.shift += distance;
        if next.levels.len() > self.levels.len() {
            std::mem::swap(self, &mut next);
        }
        let apart = next.shift - self.shift;
        for (own, other) in self.levels.iter_mut().rev().zip(next.levels.iter().rev()) {
            *own = (own.0.min(other.0 + apart), own.1.max(other.1 + apart));
        }
        distance
    }
}

/// Reingold and Tilford's layout: from the leaves up, subtrees stand as close as their outlines let
/// them. Until the last pass, `x` counts from the node's father.
fn hang(shape: &Shape, tree: &[Node], spacing: &Spacing, points: &mut [Point]) {
    let mut done: Vec<(Node, Outline)> = Vec::new();
    let mut children = Vec::new();
    for &node in tree.iter().rev() {
        let mut outline = Outline { levels: Vec::new(), shift: 0.0 };
        while let Some((child, next)) = done.pop_if(|top| shape.above(top.0) == Some(node)) {
            if children.is_empty() {
                outline = next;
            } else {
                points[child].x = outline.join(next, spacing.between_siblings);
            }
            children.push(child);
        }
        let middle = children.last().map_or(0.0, |&last| points[last].x / 2.0);
        children.drain(..).for_each(|child| points[child].x -= middle);
        outline.shift -= middle;
        let reach = Mark::of(shape, node).width / 2.0;
        outline.levels.push((-reach - outline.shift, reach - outline.shift));
        done.push((node, outline));
    }
    // A wide tree gets taller levels, or its arcs would lie flat.
    let levels = done.pop().map_or(Vec::new(), |(_, outline)| outline.levels);
    let width = levels.iter().map(|level| level.1 - level.0).fold(0.0, f64::max);
    let height = (width / 2.5 / levels.len() as f64).max(spacing.between_levels);
    for &node in tree {
        points[node].x += shape.above(node).map_or(0.0, |father| points[father].x);
        points[node].y = height * f64::from(shape.depth[node]);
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
