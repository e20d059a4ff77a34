//! Weighted arcs and edges.

use std::ops::{Add, AddAssign, Range, Sub};

use crate::graph::Node;
use crate::index::index_type;

index_type! {
    /// The caller's name for a link, which survives the algorithms' reordering.
    pub(crate) struct LinkId
}

/// An exact integer weight.
pub(crate) trait Weight:
    Copy + Default + Ord + Add<Output = Self> + Sub<Output = Self> + AddAssign
{
}

impl Weight for i64 {}
impl Weight for i128 {}

/// An arc, or an edge where direction does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Link<W = i64> {
    pub(crate) tail: Node,
    pub(crate) head: Node,
    pub(crate) weight: W,
    pub(crate) id: LinkId,
}

impl<W: Weight> Link<W> {
    /// A total order, so that no result depends on how a sort breaks ties.
    #[inline]
    pub(super) fn rank(&self) -> (W, LinkId) {
        (self.weight, self.id)
    }
}

/// Where each node's links lie in a slice that is grouped by increasing tail.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    starts: Vec<usize>,
}

impl Rows {
    pub(crate) fn index<W>(&mut self, order: usize, links: &[Link<W>]) {
        self.starts.clear();
        for (position, link) in links.iter().enumerate() {
            self.starts.resize(link.tail.index() + 1, position);
        }
        self.starts.resize(order + 1, links.len());
    }

    #[inline]
    pub(crate) fn order(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn of(&self, tail: Node) -> Range<usize> {
        self.starts[tail]..self.starts[tail.index() + 1]
    }
}

/// Moves the links that `keep` accepts to the front, and counts them.
#[inline]
pub(super) fn move_to_front<W>(
    links: &mut [Link<W>],
    mut keep: impl FnMut(&Link<W>) -> bool,
) -> usize {
    let mut kept = 0;
    for position in 0..links.len() {
        if keep(&links[position]) {
            links.swap(kept, position);
            kept += 1;
        }
    }
    kept
}

/// Sorts at least the `wanted` lightest links into the front, and says how many it sorted.
#[inline]
pub(super) fn sort_lightest<W: Weight>(links: &mut [Link<W>], wanted: usize) -> usize {
    let sorted = if links.len() > 2 * wanted {
        links.select_nth_unstable_by_key(wanted, Link::rank);
        wanted
    } else {
        links.len()
    };
    links[..sorted].sort_unstable_by_key(Link::rank);
    sorted
}
