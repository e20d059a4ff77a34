//! Arcs that wait to have their names looked up together.
//!
//! Among a million names nearly every look-up misses the cache. Made back to back, and not one a
//! line, the misses overlap.

use super::draft::Draft;
use super::error::{Place, Result};
use crate::graph::Node;
use crate::problem::Cost;

const CAPACITY: usize = 128;

/// An arc but for its ends.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) cost: Cost,
    pub(super) both: bool,
    pub(super) place: Place,
}

#[derive(Default)]
pub(super) struct ArcQueue {
    links: Vec<Link>,
    /// Two names an arc, and where each starts and ends.
    text: String,
    spans: Vec<(usize, usize)>,
}

impl ArcQueue {
    /// True once it is time to [`drain`](Self::drain).
    #[inline]
    pub(super) fn push(&mut self, ends: [&str; 2], link: Link) -> bool {
        for name in ends {
            self.spans.push((self.text.len(), self.text.len() + name.len()));
            self.text.push_str(name);
        }
        self.links.push(link);
        self.links.len() == CAPACITY
    }

    /// Declares the new names in their order, and hands each arc to `add`.
    pub(super) fn drain(
        &mut self,
        draft: &mut Draft,
        mut add: impl FnMut(&mut Draft, [Node; 2], Link) -> Result<()>,
    ) -> Result<()> {
        let name = |&(start, end): &(usize, usize)| &self.text[start..end];
        let found = draft.builder.names.find_all(self.spans.iter().map(name));
        for (index, link) in self.links.drain(..).enumerate() {
            let mut node =
                |end: usize| found[end].map_or_else(|| draft.node(name(&self.spans[end])), Ok);
            let ends = node(2 * index).and_then(|from| Ok([from, node(2 * index + 1)?]));
            ends.and_then(|ends| add(draft, ends, link)).map_err(|fault| fault.at(link.place))?;
        }
        self.text.clear();
        self.spans.clear();
        Ok(())
    }
}
