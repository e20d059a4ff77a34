//! How finely the columns tell loads apart.

use std::rc::Rc;

use crate::constraints::forest::cost::CostModel;
use crate::constraints::forest::load::LoadVars;
use crate::engine::State;
use crate::graph::Node;

/// Loads are told apart only as finely as this many columns allow.
const COLUMNS_FOR_LOADS: usize = 60_000;
/// Into how many parts the loads may be cut. Those with many divisors suit the cuts' roundings.
const PARTS: [i64; 8] = [1, 2, 4, 6, 12, 24, 60, 120];
/// In nodes of the mean demand.
const TIGHT_BRANCH: u64 = 8;
/// The coefficients of the cuts on larger loads would not fit.
const LARGEST_TOTAL: u64 = 1 << 24;

/// The loads that index the columns.
pub(super) struct Index {
    pub(super) loads: Rc<LoadVars>,
    /// The most that any node carries to another.
    pub(super) capacity: i64,
    /// The last load of each part, in increasing order.
    pub(super) ends: Vec<i64>,
}

impl Index {
    pub(super) fn new(costs: &CostModel, state: &State) -> Option<Self> {
        let (forest, all) = (&costs.forest, costs.forest.loads.borrow());
        let is_priced = |loads: &&Rc<LoadVars>| {
            costs.cables.as_ref().is_none_or(|cables| cables.loads == loads.vars)
        };
        let loads = Rc::clone(all.iter().find(is_priced)?);
        let total = Some(loads.demands.iter().sum::<u64>()).filter(|&sum| sum <= LARGEST_TOTAL)?;
        let children = forest.nodes().filter(|&node| forest.roles(state, node).child);
        let capacity = children.map(|node| loads.ranges(state, node).max_as_child).max()?;
        let capacity = capacity.clamp(1, total.max(1)) as i64;
        let parts = (COLUMNS_FOR_LOADS as u64 / forest.value_count(state)) as i64;
        let parts = parts.min(2 * forest.order() as i64);
        let parts = PARTS
            .into_iter()
            .rfind(|&some| some <= parts)
            .filter(|_| parts < capacity)
            .unwrap_or(parts.clamp(1, capacity));
        let mut ends: Vec<i64> = (1..=parts).map(|part| capacity * part / parts).collect();
        ends.extend((parts == capacity && loads.demands.contains(&0)).then_some(0));
        let kinds = costs.cables.iter().flat_map(|cables| &cables.capacities);
        ends.extend(kinds.map(|&most| most.min(capacity as u64) as i64));
        ends.sort_unstable();
        ends.dedup();
        Some(Self { loads, capacity, ends })
    }

    /// The least and the most load of a node that picks this father.
    pub(super) fn range(&self, state: &State, node: Node, father: Node) -> [i64; 2] {
        let ranges = self.loads.ranges(state, node);
        let least = ranges.min.max(self.loads.demands[node]) as i64;
        let room = state.max(self.loads.vars[father]) - self.loads.demands[father] as i64;
        [
            least,
            if father == node {
                ranges.max_as_root as i64
            } else {
                room.min(ranges.max_as_child as i64)
            },
        ]
    }

    /// A range cut at the ends of the parts. One that passes the last end stays whole.
    pub(super) fn cut(&self, [least, most]: [i64; 2]) -> impl Iterator<Item = [i32; 2]> {
        let inner = self.ends.iter().copied().filter(move |end| (least..most).contains(end));
        let ends = inner.filter(move |_| most <= self.capacity).chain([most.max(least)]);
        ends.scan(least, |start, end| Some([std::mem::replace(start, end + 1) as i32, end as i32]))
    }

    /// Whether loads set prices, or a branch holds so few nodes that a program on arcs would be weak.
    pub(super) fn loads_matter(costs: &CostModel, state: &State) -> bool {
        let is_tight = |index: Index| {
            index.capacity as u64 * costs.forest.order() as u64
                <= TIGHT_BRANCH * index.loads.demands.iter().sum::<u64>()
        };
        costs.cables.is_some() || Index::new(costs, state).is_some_and(is_tight)
    }
}
