//! The figures that stand for nodes, and their sizes.

use crate::formats::output::label;
use crate::formats::output::shape::Shape;
use crate::graph::Node;

/// Past this many nodes, names show only as tooltips.
const MOST_LABELLED: usize = 150;
const LONGEST_LABEL: usize = 28;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

/// The figure that stands for a node.
pub(super) struct Mark {
    pub(super) label: Option<String>,
    pub(super) width: f64,
    pub(super) height: f64,
}

pub(super) fn is_labelled(shape: &Shape) -> bool {
    shape.instance.order() <= MOST_LABELLED
}

impl Mark {
    pub(super) fn of(shape: &Shape, node: Node) -> Self {
        if !is_labelled(shape) {
            let side = if shape.fathers[node] == Some(node) { 10.0 } else { 6.0 };
            return Self { label: None, width: side, height: side };
        }
        let label = label(shape.instance.name(node), LONGEST_LABEL);
        let width = (label.chars().map(advance).sum::<f64>() + 10.0).max(20.0);
        Self { label: Some(label), width, height: 20.0 }
    }
}

/// About how wide a character is in a 12-pixel sans-serif font.
fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | ' ' | '.' | ',' | '-' | '\'' => 4.5,
        'm' | 'w' | 'M' | 'W' | '@' | '\u{1100}'.. => 12.0,
        _ if character.is_uppercase() => 9.0,
        _ => 7.0,
    }
}

/// Moves nodes so that their marks start at `corner`, and gives the size of all of them.
pub(super) fn move_to(shape: &Shape, nodes: &[Node], corner: Point, points: &mut [Point]) -> Point {
    let mut low = Point { x: f64::INFINITY, y: f64::INFINITY };
    let mut high = Point { x: f64::NEG_INFINITY, y: f64::NEG_INFINITY };
    for &node in nodes {
        let (Point { x, y }, mark) = (points[node], Mark::of(shape, node));
        low = Point { x: low.x.min(x - mark.width / 2.0), y: low.y.min(y - mark.height / 2.0) };
        high = Point { x: high.x.max(x + mark.width / 2.0), y: high.y.max(y + mark.height / 2.0) };
    }
    for &node in nodes {
        points[node].x += corner.x - low.x;
        points[node].y += corner.y - low.y;
    }
    Point { x: high.x - low.x, y: high.y - low.y }
}
