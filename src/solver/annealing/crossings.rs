//! The pairs of picks that cross in a changing forest.

use super::arcs::Arcs;
use crate::graph::Node;
use crate::graph::geometry::SegmentGrid;
use crate::solver::limits::Limits;

pub(super) struct Crossings {
    pub(super) grid: SegmentGrid,
    top: Node,
}

impl Crossings {
    /// With every node out; `None` if picks may cross.
    pub(super) fn new(arcs: &Arcs<'_>, limits: &Limits) -> Option<Self> {
        let positions = || arcs.instance.positions.iter().flatten().copied().collect();
        limits.noncrossing.then(|| Self { grid: SegmentGrid::new(positions()), top: arcs.top })
    }

    /// Follows a change, and returns the rise in crossings. `were_any` says if there were some before.
    pub(super) fn apply(
        &mut self,
        changed: &[Node],
        [old, new]: [&[Node]; 2],
        were_any: bool,
    ) -> i64 {
        let mut rise = 0;
        for &node in changed.iter().filter(|&&node| old[node] < self.top) {
            self.grid.remove([node, old[node]]);
            rise -= if were_any { self.grid.crossing([node, old[node]]).len() as i64 } else { 0 };
        }
        for &node in changed.iter().filter(|&&node| new[node] < self.top) {
            rise += self.grid.crossing([node, new[node]]).len() as i64;
            self.grid.insert([node, new[node]]);
        }
        rise
    }

    pub(super) fn take_back(&mut self, changed: &[Node], [old, new]: [&[Node]; 2]) {
        for &node in changed {
            (new[node] < self.top).then(|| self.grid.remove([node, new[node]]));
            (old[node] < self.top).then(|| self.grid.insert([node, old[node]]));
        }
    }
}
