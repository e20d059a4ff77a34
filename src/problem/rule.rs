//! The side constraints, as stated.

use std::fmt;
use std::ops::{Bound, RangeBounds};

use super::{Cost, Custom, Decimal};
use crate::graph::Node;

/// The whole numbers from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The smallest number allowed.
    pub min: u64,
    /// The largest number allowed; `u64::MAX` sets no limit.
    pub max: u64,
}

impl Range {
    pub(crate) const ANY: Self = Self { min: 0, max: u64::MAX };
    const EMPTY: Self = Self { min: 1, max: 0 };

    /// From a Rust range, such as `..=2` or `1..`.
    pub fn new(range: impl RangeBounds<u64>) -> Self {
        let min = match range.start_bound() {
            Bound::Included(&min) => Some(min),
            Bound::Excluded(&below) => below.checked_add(1),
            Bound::Unbounded => Some(0),
        };
        let max = match range.end_bound() {
            Bound::Included(&max) => Some(max),
            Bound::Excluded(&above) => above.checked_sub(1),
            Bound::Unbounded => Some(u64::MAX),
        };
        min.zip(max).map_or(Self::EMPTY, |(min, max)| Self { min, max })
    }

    pub(crate) fn contains(self, value: u64) -> bool {
        self.min <= value && value <= self.max
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }
}

/// As a `.tree` file writes it: `3`, `1..3`, `..3` or `2..`.
impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (min, max) if min == max => write!(out, "{min}"),
            (min, u64::MAX) => write!(out, "{min}.."),
            (0, max) => write!(out, "..{max}"),
            (min, max) => write!(out, "{min}..{max}"),
        }
    }
}

/// The decimal numbers from `min` to `max`, both included. `None` sets no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DecimalRange {
    /// The smallest number allowed.
    pub min: Option<Decimal>,
    /// The largest number allowed.
    pub max: Option<Decimal>,
}

impl DecimalRange {
    pub(crate) fn contains(self, value: Decimal) -> bool {
        self.min.is_none_or(|min| min <= value) && self.max.is_none_or(|max| value <= max)
    }
}

impl From<Range> for DecimalRange {
    fn from(Range { min, max }: Range) -> Self {
        let end = |value, is_open: bool| (!is_open).then(|| Decimal::from_whole(value));
        Self { min: end(min, min == 0 && max > 0), max: end(max, max == u64::MAX) }
    }
}

/// As a `.tree` file writes it: `3`, `-1.5..3`, `..3` or `2..`.
impl fmt::Display for DecimalRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |end: Option<Decimal>| end.map_or(String::new(), |value| value.to_string());
        match self.min {
            Some(min) if self.min == self.max => write!(out, "{min}"),
            _ => write!(out, "{}..{}", end(self.min), end(self.max)),
        }
    }
}

/// Whom a statement is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nodes {
    /// Every node, those declared later included.
    All,
    /// One node.
    One(Node),
}

impl Nodes {
    pub(crate) fn among(self, order: usize) -> impl Iterator<Item = Node> {
        let indices = match self {
            Self::All => 0..order,
            Self::One(node) => node.index()..node.index() + 1,
        };
        indices.map(Node::new)
    }
}

impl From<Node> for Nodes {
    fn from(node: Node) -> Self {
        Self::One(node)
    }
}

/// A constraint on the forest. Ranges and capacities do not apply to a node that stays out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The number of trees lies in one of these ranges. With no such rule it is at least 1.
    Trees(Vec<Range>),
    /// How many other nodes pick the node.
    Children(Nodes, Range),
    /// Its children, plus 1 unless the node is a root.
    Degree(Nodes, Range),
    /// The number of arcs from the node to its root.
    Depth(Nodes, Range),
    /// The demand of the node and of all below it.
    Load(Nodes, Range),
    /// The node's load is at most this, unless it is a root.
    Capacity(Nodes, u64),
    /// Both nodes are in the forest, and the second is a proper ancestor of the first.
    Precedes(Node, Node),
    /// Neither node is a proper ancestor of the other.
    Incomparable(Node, Node),
    /// [`Load`](Self::Load) with decimals.
    DecimalLoad(Nodes, DecimalRange),
    /// [`Capacity`](Self::Capacity) with decimals.
    DecimalCapacity(Nodes, Decimal),
    /// A kind of cable. Once there is one, a pick of another node costs its arc's cost times the
    /// lowest price among the kinds that hold the node's load, and some kind must hold it.
    Cable {
        /// The most load that it holds.
        capacity: Decimal,
        /// From 0.
        price: Decimal,
    },
    /// No two picks, drawn as straight segments, meet in one point that is interior to both.
    Noncrossing,
    /// The node is in the forest, even if it is optional or has a prize.
    Terminal(Nodes),
    /// One of the two nodes picks the other.
    Require(Node, Node),
    /// The cost of the forest.
    Cost(DecimalRange),
    /// The costs of the arcs from the node up to its root, before cable prices, sum to at most this.
    Reach(Nodes, Cost),
    /// A [`Constraint`](super::Constraint) of the user's own. No file can state it.
    Custom(Custom),
}
