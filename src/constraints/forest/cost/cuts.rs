//! The cuts that are priced into the bound at one time: capacity cuts, and the rows of other rules.

use std::rc::Rc;

use super::capacity_cuts::{CapacityCut, CapacityCuts};
use super::{ArcRow, CostModel, Separator, Share};
use crate::engine::State;
use crate::graph::Node;
use crate::graph::weighted::Link;
use crate::stop::spend;

const WORDS: usize = 8;
/// The most cuts at one time.
pub(super) const SLOTS: usize = 64 * WORDS;

/// A set of slots.
pub(super) type Slots = [u64; WORDS];
pub(super) const ALL_SLOTS: Slots = [u64::MAX; WORDS];

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cut {
    Capacity(CapacityCut),
    Row(ArcRow),
}

impl Cut {
    /// Both ends of each link that it counts are among these.
    fn nodes(&self) -> Vec<Node> {
        match self {
            Self::Capacity(cut) => cut.members.clone(),
            Self::Row(row) => row.arcs.iter().flat_map(|&(tail, head)| [tail, head]).collect(),
        }
    }
}

pub(super) struct Cuts {
    capacities: Option<CapacityCuts>,
    separators: Vec<Rc<dyn Separator>>,
    /// The links are edges, whose direction means nothing.
    undirected: bool,
    slots: Vec<Option<Cut>>,
    /// For each node, then the exit, the slots whose cut has it.
    masks: Vec<Slots>,
    rows: Slots,
}

impl Cuts {
    /// `None` if no rule has any.
    pub(super) fn new(costs: &CostModel, state: &State) -> Option<Self> {
        let capacities = CapacityCuts::new(&costs.forest, state);
        let mut separators = costs.forest.separators.borrow().clone();
        separators.retain(|separator| separator.suits_subgradients());
        (capacities.is_some() || !separators.is_empty()).then(|| Self {
            capacities,
            separators,
            undirected: costs.edges.is_some(),
            slots: vec![None; SLOTS],
            masks: vec![[0; WORDS]; costs.forest.order() + 1],
            rows: Slots::default(),
        })
    }

    /// Visits those of some slots whose cut may count a link, each with the link's coefficient.
    #[inline]
    pub(super) fn for_each_around(
        &self,
        link: &Link,
        among: &Slots,
        mut visit: impl FnMut(usize, i64),
    ) {
        let (one, other) = (&self.masks[link.tail], &self.masks[link.head]);
        for word in 0..WORDS {
            let mut both = one[word] & other[word] & among[word];
            while both != 0 {
                let bit = both.trailing_zeros() as usize;
                let slot = 64 * word + bit;
                if self.rows[word] >> bit & 1 == 1
                    && let Some(Cut::Row(row)) = &self.slots[slot]
                {
                    visit(slot, row.coefficient(link.tail, link.head));
                } else {
                    visit(slot, 1);
                }
                both &= both - 1;
            }
        }
    }

    #[inline]
    pub(super) fn most_links(&self, slot: usize) -> i64 {
        match &self.slots[slot] {
            None => 0,
            Some(Cut::Capacity(cut)) => cut.most_links,
            Some(Cut::Row(row)) => row.most,
        }
    }

    /// Puts cuts that these shares break in place of cuts with no price, and counts them.
    pub(super) fn separate(&mut self, shares: &[Share], prices: &[f64]) -> usize {
        let mut rows = Vec::new();
        self.separators.iter().for_each(|separator| separator.separate(shares, &mut rows));
        rows.retain(|row| !self.undirected || row.is_undirected());
        let of_loads =
            self.capacities.as_ref().map(|cuts| cuts.separate(shares)).into_iter().flatten();

        let mut free = (0..SLOTS).filter(|&slot| prices[slot] == 0.0);
        free.clone().for_each(|slot| self.place(slot, None));
        let mut added = 0;
        for cut in rows.into_iter().map(Cut::Row).chain(of_loads.map(Cut::Capacity)) {
            spend(SLOTS);
            if !self.slots.iter().flatten().any(|known| *known == cut) {
                let Some(slot) = free.next() else { break };
                self.place(slot, Some(cut));
                added += 1;
            }
        }
        added
    }

    fn place(&mut self, slot: usize, cut: Option<Cut>) {
        let (word, bit) = (slot / 64, 1 << (slot % 64));
        self.slots[slot]
            .iter()
            .flat_map(Cut::nodes)
            .for_each(|node| self.masks[node][word] &= !bit);
        cut.iter().flat_map(Cut::nodes).for_each(|node| self.masks[node][word] |= bit);
        self.rows[word] &= !bit;
        self.rows[word] |= if matches!(cut, Some(Cut::Row(_))) { bit } else { 0 };
        self.slots[slot] = cut;
    }
}
