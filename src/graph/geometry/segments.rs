//! Whether two segments cross, and a grid that finds those near one in about the time of its length.

use std::cmp::Ordering;

use super::{Position, orientation};
use crate::graph::Node;

type Segment = [Position; 2];

/// Whether they meet in one point that is interior to both.
#[inline]
pub(crate) fn crosses([a, b]: Segment, [c, d]: Segment) -> bool {
    let apart = |axis: fn(Position) -> f64| {
        axis(a).max(axis(b)) <= axis(c).min(axis(d)) || axis(c).max(axis(d)) <= axis(a).min(axis(b))
    };
    let parts = |[from, to]: Segment, [one, other]: Segment| {
        let side = orientation(from, to, one);
        side != Ordering::Equal && side.reverse() == orientation(from, to, other)
    };
    !(apart(|p| p.0) || apart(|p| p.1) || a == c || a == d || b == c || b == d)
        && parts([a, b], [c, d])
        && parts([c, d], [a, b])
}

/// Segments between nodes, each listed in the cells that it passes.
pub(crate) struct SegmentGrid {
    positions: Vec<Position>,
    /// In cells, from the grid's corner.
    scaled: Vec<Position>,
    side: usize,
    cells: Vec<Vec<[Node; 2]>>,
    found: Vec<[Node; 2]>,
    /// The segments looked at so far.
    pub(crate) steps: u64,
}

impl SegmentGrid {
    pub(crate) fn new(positions: Vec<Position>) -> Self {
        let side = (positions.len() / 6).isqrt().max(1);
        let scale = |axis: fn(&Position) -> f64| {
            let (low, high) = positions
                .iter()
                .map(axis)
                .fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
            // Where rounding could misplace a point by much of a cell, one cell holds them all.
            let is_fine = high - low > 1e-9 * low.abs().max(high.abs()).max(1e-100) * side as f64;
            move |x: f64| if is_fine { (x - low) / (high - low) * side as f64 } else { 0.0 }
        };
        let (x, y) = (scale(|p| p.0), scale(|p| p.1));
        let scaled = positions.iter().map(|p| (x(p.0), y(p.1))).collect();
        Self {
            positions,
            scaled,
            side,
            cells: vec![Vec::new(); side * side],
            found: Vec::new(),
            steps: 0,
        }
    }

    pub(crate) fn insert(&mut self, ends: [Node; 2]) {
        self.cells_under(ends).for_each(|cell| self.cells[cell].push(ends));
    }

    /// Takes out a segment that was inserted with its ends in this order.
    pub(crate) fn remove(&mut self, ends: [Node; 2]) {
        for cell in self.cells_under(ends) {
            let listed = &mut self.cells[cell];
            listed.iter().position(|&other| other == ends).map(|place| listed.swap_remove(place));
        }
    }

    pub(crate) fn crosses(&self, one: [Node; 2], other: [Node; 2]) -> bool {
        crosses(one.map(|end| self.positions[end]), other.map(|end| self.positions[end]))
    }

    /// The segments that cross this one.
    pub(crate) fn crossing(&mut self, ends: [Node; 2]) -> &[[Node; 2]] {
        let segment = |ends: [Node; 2]| ends.map(|end| self.positions[end]);
        self.found.clear();
        for cell in self.cells_under(ends) {
            self.steps += 2 + self.cells[cell].len() as u64;
            let listed = self.cells[cell].iter();
            self.found.extend(listed.filter(|&&other| crosses(segment(ends), segment(other))));
        }
        self.found.sort_unstable();
        self.found.dedup();
        &self.found
    }

    /// Column by column, with a margin for rounding.
    #[inline]
    fn cells_under(&self, ends: [Node; 2]) -> impl Iterator<Item = usize> + use<> {
        const MARGIN: f64 = 1e-3;
        let [one, other] = ends.map(|end| self.scaled[end]);
        let (left, right) = if one.0 <= other.0 { (one, other) } else { (other, one) };
        let side = self.side;
        let span = move |a: f64, b: f64| {
            ((a.min(b) - MARGIN) as usize).min(side - 1)
                ..((a.max(b) + MARGIN) as usize + 1).min(side)
        };
        let height = move |x: f64| match x {
            _ if x <= left.0 => left.1,
            _ if x >= right.0 => right.1,
            _ => left.1 + (right.1 - left.1) * (x - left.0) / (right.0 - left.0),
        };
        span(left.0, right.0).flat_map(move |column| {
            let (from, to) = (column as f64 - 2.0 * MARGIN, column as f64 + 1.0 + 2.0 * MARGIN);
            span(height(from), height(to)).map(move |row| column * side + row)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn touching_and_running_along_are_no_crossing() {
        let level = [(0.0, 0.0), (4.0, 0.0)];
        assert!(crosses(level, [(1.0, -1.0), (1.0, 1.0)]));
        for other in [[(1.0, 0.0), (1.0, 1.0)], [(1.0, 0.0), (6.0, 0.0)], [(2.0, 0.0); 2], level] {
            assert!(!crosses(level, other) && !crosses(other, level));
        }
    }

    #[test]
    fn the_grid_finds_what_a_scan_does() {
        for seed in 0..30 {
            let random = &mut Random::new(seed);
            let mut coordinate = || random.below(3 + seed) as f64 / 10.0;
            let positions: Vec<Position> = (0..200).map(|_| (coordinate(), coordinate())).collect();
            let mut segments: Vec<_> =
                (0..150).map(|from| [from, random.index(200)].map(Node::new)).collect();
            let mut grid = SegmentGrid::new(positions.clone());
            segments.iter().for_each(|&ends| grid.insert(ends));
            segments.drain(100..).for_each(|ends| grid.remove(ends));
            let drawn = |ends: [Node; 2]| ends.map(|end| positions[end]);
            for &ends in &segments {
                let scanned = segments.iter().filter(|&&other| crosses(drawn(ends), drawn(other)));
                assert!(grid.crossing(ends).iter().eq(scanned), "seed {seed}");
            }
        }
    }
}
