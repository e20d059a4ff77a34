//! Bentley's k-d tree, for searches that prune by what they know of each cell as well as by distance.
//!
//! It is built in O(n log n). Points are known by their *slot* in its own order, which keeps
//! neighbours together in memory.

use std::ops::Range;

use super::{Metric, Point};
use crate::graph::Node;
use crate::index::index_type;
use crate::stop::spend;

const LEAF: usize = 8;

index_type! {
    /// A box of the tree. Cell `c` has the halves `2c` and `2c + 1`.
    pub(crate) struct Cell
}

#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub(crate) node: Node,
    point: Point,
    /// As [`Metric::embed`] gives it.
    pub(crate) place: Point,
}

#[derive(Clone, Default)]
pub(crate) struct Extent {
    pub(crate) low: Point,
    pub(crate) high: Point,
    slots: Range<usize>,
}

impl Extent {
    #[inline]
    fn gaps(&self, from: Point) -> Point {
        [0, 1, 2]
            .map(|axis| (self.low[axis] - from[axis]).max(from[axis] - self.high[axis]).max(0.0))
    }
}

pub(crate) struct KdTree {
    metric: Metric,
    pub(crate) sites: Vec<Site>,
    extents: Vec<Extent>,
}

/// What a walk from one site is looking for.
pub(crate) trait Quest {
    /// Whether a cell, with no site nearer than `distance`, may hold anything wanted.
    fn enters(&self, cell: Cell, extent: &Extent, distance: i64) -> bool;

    fn meets(&mut self, slot: usize, distance: i64);
}

impl KdTree {
    pub(crate) fn new(metric: Metric, points: impl Iterator<Item = (Node, Point)>) -> Self {
        let mut sites: Vec<Site> =
            points.map(|(node, point)| Site { node, point, place: metric.embed(point) }).collect();
        let leaves = sites.len().div_ceil(LEAF).next_power_of_two();
        let mut extents = vec![Extent::default(); 2 * leaves];
        extents[1].slots = 0..sites.len();
        for cell in 1..2 * leaves {
            let slots = extents[cell].slots.clone();
            let inside = &mut sites[slots.clone()];
            spend(3 * inside.len());
            let end = |start, pick: fn(f64, f64) -> f64| {
                inside.iter().fold([start; 3], |end: Point, site| {
                    [0, 1, 2].map(|axis| pick(end[axis], site.place[axis]))
                })
            };
            let (low, high) = (end(f64::MAX, f64::min), end(f64::MIN, f64::max));
            (extents[cell].low, extents[cell].high) = (low, high);
            if cell < leaves {
                let axis = (0..3)
                    .max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b])))
                    .unwrap_or(0);
                let half = inside.len() / 2;
                inside.select_nth_unstable_by(half, |a, b| {
                    a.place[axis].total_cmp(&b.place[axis]).then(a.node.cmp(&b.node))
                });
                extents[2 * cell].slots = slots.start..slots.start + half;
                extents[2 * cell + 1].slots = slots.start + half..slots.end;
            } else {
                inside.sort_unstable_by_key(|site| site.node);
            }
        }
        Self { metric, sites, extents }
    }

    #[inline]
    pub(crate) fn distance(&self, one: usize, other: usize) -> i64 {
        self.metric.between(self.sites[one].point, self.sites[other].point) as i64
    }

    /// No two sites are farther apart.
    pub(crate) fn diameter(&self) -> i64 {
        self.metric.diameter(self.sites.iter().map(|site| site.point)) as i64
    }

    /// By cell: the values of its slots, merged.
    pub(crate) fn summaries<T: Copy + Default>(
        &self,
        of_slot: impl Fn(usize) -> T,
        merge: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        spend(self.sites.len());
        let mut summaries = vec![T::default(); self.extents.len()];
        for cell in (1..self.extents.len()).rev() {
            summaries[cell] = match summaries.get(2 * cell..2 * cell + 2) {
                Some(&[one, other]) => merge(one, other),
                _ => self.extents[cell]
                    .slots
                    .clone()
                    .map(&of_slot)
                    .reduce(&merge)
                    .unwrap_or_default(),
            };
        }
        summaries
    }

    /// Meets the other sites in the cells that the quest enters, the nearer half of each first.
    pub(crate) fn walk(&self, from: usize, quest: &mut impl Quest) {
        self.walk_within(1, from, quest);
    }

    /// Walks from the slot's own leaf outward, until all that is left is `radius` away or more.
    pub(super) fn walk_outward<Q: Quest>(
        &self,
        from: usize,
        quest: &mut Q,
        radius: impl Fn(&Q) -> i64,
    ) {
        let (place, whole) = (self.sites[from].place, &self.extents[1]);
        let clearance = |extent: &Extent| {
            let axes = (0..3).filter(|&axis| whole.low[axis] < whole.high[axis]);
            let margins = axes
                .map(|axis| (place[axis] - extent.low[axis]).min(extent.high[axis] - place[axis]));
            self.metric.across([margins.reduce(f64::min).unwrap_or(0.0), 0.0, 0.0]) as i64
        };
        let mut cell = self.cells_around(from).last().map_or(1, Cell::index);
        self.walk_within(cell, from, quest);
        while cell > 1 && clearance(&self.extents[cell]) < radius(quest) {
            self.walk_within(cell ^ 1, from, quest);
            cell /= 2;
        }
    }

    #[inline]
    fn walk_within(&self, top: usize, from: usize, quest: &mut impl Quest) {
        let place = self.sites[from].place;
        let away = |cell: usize| (cell, self.metric.across(self.extents[cell].gaps(place)) as i64);
        let (mut pending, mut len, mut steps) = ([away(top); u32::BITS as usize + 1], 1, 0);
        while len > 0 {
            len -= 1;
            let (cell, distance) = pending[len];
            let extent = &self.extents[cell];
            steps += 4;
            if !quest.enters(Cell::new(cell), extent, distance) {
                continue;
            }
            if 2 * cell < self.extents.len() {
                let (one, other) = (away(2 * cell), away(2 * cell + 1));
                pending[len..len + 2].copy_from_slice(&if one.1 <= other.1 {
                    [other, one]
                } else {
                    [one, other]
                });
                len += 2;
            } else {
                steps += 2 * LEAF;
                for slot in extent.slots.clone().filter(|&slot| slot != from) {
                    quest.meets(slot, self.distance(from, slot));
                }
            }
        }
        spend(steps);
    }

    /// The slots of the `count` nearest sites that `wanted` accepts, with their distances, in cells
    /// that `may_hold` accepts.
    pub(crate) fn nearest(
        &self,
        from: usize,
        count: usize,
        may_hold: impl Fn(Cell, &Extent) -> bool,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<(i64, usize)> {
        let mut quest = Nearest { found: Vec::with_capacity(count + 1), count, may_hold, wanted };
        self.walk(from, &mut quest);
        quest.found
    }

    /// The cells that hold a slot, from the largest on.
    fn cells_around(&self, slot: usize) -> impl Iterator<Item = Cell> {
        let half = move |&cell: &usize| {
            Some(2 * cell + usize::from(slot >= self.extents.get(2 * cell)?.slots.end))
        };
        std::iter::successors(Some(1), half).map(Cell::new)
    }

    /// The slots in the middle of the cells around a slot, from the smallest cell on.
    pub(crate) fn hubs(&self, slot: usize) -> impl Iterator<Item = usize> + use<> {
        let middle =
            |cell: Cell| self.extents[cell].slots.start.midpoint(self.extents[cell].slots.end);
        let hubs: Vec<usize> =
            self.cells_around(slot).map(middle).take_while(|&hub| hub != slot).collect();
        hubs.into_iter().rev()
    }
}

struct Nearest<MayHold, Wanted> {
    /// By increasing distance.
    found: Vec<(i64, usize)>,
    count: usize,
    may_hold: MayHold,
    wanted: Wanted,
}

impl<MayHold, Wanted> Nearest<MayHold, Wanted> {
    #[inline]
    fn is_near(&self, distance: i64) -> bool {
        self.found.get(self.count - 1).is_none_or(|last| distance < last.0)
    }
}

impl<MayHold: Fn(Cell, &Extent) -> bool, Wanted: Fn(usize) -> bool> Quest
    for Nearest<MayHold, Wanted>
{
    #[inline]
    fn enters(&self, cell: Cell, extent: &Extent, distance: i64) -> bool {
        self.is_near(distance) && (self.may_hold)(cell, extent)
    }

    #[inline]
    fn meets(&mut self, slot: usize, distance: i64) {
        if self.is_near(distance) && (self.wanted)(slot) {
            self.found
                .insert(self.found.partition_point(|other| other.0 <= distance), (distance, slot));
            self.found.truncate(self.count);
        }
    }
}
