//! Weighted arcs and edges.

use std::ops::{Add, AddAssign, Range, Sub};

use crate::graph::Node;
use crate::index::index_type;
use crate::stop::{batches, spend};

/// A sort cannot poll, so none is longer than this.
const LONGEST_SORT: usize = 1 << 15;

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
        for position in batches(links.len()).flatten() {
            self.starts.resize(links[position].tail.index() + 1, position);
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

/// The links turned round, and grouped by their new tails, which are below `order`.
pub(crate) fn turned(links: &[Link], order: usize) -> Vec<Link> {
    let mut next = vec![0; order + 1];
    batches(links.len()).flatten().for_each(|position| next[links[position].head.index() + 1] += 1);
    (0..order).for_each(|node| next[node + 1] += next[node]);
    let mut turned = vec![Link::default(); links.len()];
    for link in batches(links.len()).flat_map(|positions| &links[positions]) {
        turned[next[link.head]] = Link { tail: link.head, head: link.tail, ..*link };
        next[link.head] += 1;
    }
    turned
}

/// Moves the links that `keep` accepts to the front, and counts them.
#[inline]
pub(super) fn move_to_front<W>(
    links: &mut [Link<W>],
    mut keep: impl FnMut(&Link<W>) -> bool,
) -> usize {
    let mut kept = 0;
    for positions in batches(links.len()) {
        for position in positions {
            if keep(&links[position]) {
                links.swap(kept, position);
                kept += 1;
            }
        }
    }
    kept
}

/// Sorts at least the `wanted` lightest links into the front, and says how many it sorted.
#[inline]
pub(super) fn sort_lightest<W: Weight>(links: &mut [Link<W>], wanted: usize) -> usize {
    if links.len() > LONGEST_SORT {
        return sort_in_pieces(links, wanted);
    }
    let sorted = if links.len() > 2 * wanted {
        links.select_nth_unstable_by_key(wanted, Link::rank);
        wanted
    } else {
        links.len()
    };
    links[..sorted].sort_unstable_by_key(Link::rank);
    spend(links.len() / 2 + 4 * sorted);
    sorted
}

/// Quicksort, down to pieces that are too short to need a poll.
#[cold]
fn sort_in_pieces<W: Weight>(links: &mut [Link<W>], wanted: usize) -> usize {
    const SAMPLES: usize = 101;
    let (mut sorted, mut ends) = (0, vec![links.len()]);
    while let Some(&end) = ends.last().filter(|_| sorted < wanted) {
        let piece = &mut links[sorted..end];
        if piece.len() <= LONGEST_SORT {
            sorted += sort_lightest(piece, piece.len());
            ends.pop();
        } else {
            let mut samples: [_; SAMPLES] =
                std::array::from_fn(|at| piece[at * (piece.len() / SAMPLES)].rank());
            let pivot = *samples.select_nth_unstable(SAMPLES / 2).1;
            ends.push(sorted + move_to_front(piece, |link| link.rank() < pivot));
        }
    }
    sorted
}
