//! Finds two picks that cross, by a sweep from left to right.

use crate::graph::Node;
use crate::graph::geometry::{Position, orientation};
use crate::problem::Instance;

struct Pick {
    ends: [Node; 2],
    left: Position,
    right: Position,
}

impl Pick {
    /// Whether the other's ends lie strictly on opposite sides of this one's line.
    fn parts(&self, other: &Self) -> bool {
        let side = |point| orientation(self.left, self.right, point) as i8;
        side(other.left) * side(other.right) < 0
    }

    fn is_under(&self, other: &Self) -> bool {
        self.left.1.max(self.right.1) < other.left.1.min(other.right.1)
    }
}

/// The children and fathers of two picks that cross.
pub(super) fn find(instance: &Instance, fathers: &[Option<Node>]) -> Option<[[Node; 2]; 2]> {
    let pick = |child: Node| {
        let ends = [child, fathers[child].filter(|&father| father != child)?];
        let (from, to) = (instance.position(ends[0])?, instance.position(ends[1])?);
        let (left, right) = if from.0 <= to.0 { (from, to) } else { (to, from) };
        Some(Pick { ends, left, right })
    };
    let mut picks: Vec<Pick> = instance.nodes().filter_map(pick).collect();
    picks.sort_by(|one, other| one.left.0.total_cmp(&other.left.0));
    picks.iter().enumerate().find_map(|(index, one)| {
        let later = picks[index + 1..].iter().take_while(|other| other.left.0 < one.right.0);
        let mut near = later.filter(|other| !one.is_under(other) && !other.is_under(one));
        near.find(|other| one.parts(other) && other.parts(one)).map(|other| [one.ends, other.ends])
    })
}
