//! Wong's dual ascent: a lower bound on the lightest links that lead some nodes to the exit.
//!
//! The nodes that a terminal reaches over links of weight 0 form a set that every solution leaves.
//! The lightest way out is paid for, and taken off every way out. Narrow cuts go first, since they
//! use up the least weight. What remains on a link is its reduced cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Link, Rows};
use crate::graph::Node;
use crate::stop::spend;

/// One value serves many computations.
#[derive(Clone, Debug, Default)]
pub(crate) struct DualAscent {
    /// The terminals still to be connected, by the width of their last cut.
    queue: BinaryHeap<Reverse<(usize, Node)>>,
    /// Terminals that are sure to grow until they reach the exit.
    is_leading: Vec<bool>,
    /// Which growth last reached each node.
    reached: Vec<u64>,
    growth: u64,
    /// The set, its terminal first, and how many of its nodes have had their links looked at.
    members: Vec<Node>,
    spread: usize,
    /// The positions of the links that leave the set.
    cut: Vec<usize>,
}

impl DualAscent {
    /// Returns the bound, and leaves reduced costs in the links, whose weights are not negative.
    ///
    /// A node may stay unconnected at its penalty, which is also reduced. `None` forbids that,
    /// and there is no bound if such a node cannot reach the exit.
    pub(crate) fn run(
        &mut self,
        links: &mut [Link],
        rows: &Rows,
        penalties: &mut [Option<i64>],
    ) -> Option<i128> {
        self.run_and_tell(links, rows, penalties, |_, _| {})
    }

    /// Also tells each set that is paid for, its terminal first, with the payment.
    pub(crate) fn run_and_tell(
        &mut self,
        links: &mut [Link],
        rows: &Rows,
        penalties: &mut [Option<i64>],
        mut tell: impl FnMut(&[Node], i64),
    ) -> Option<i128> {
        let nodes = (0..rows.order()).map(Node::new);
        self.reached.resize(rows.order() + 1, 0);
        self.is_leading.clear();
        self.is_leading.extend(penalties.iter().map(Option::is_none));
        self.queue.clear();
        let terminals = nodes.filter(|&node| penalties[node] != Some(0));
        self.queue.extend(terminals.map(|node| Reverse((rows.of(node).len(), node))));

        let mut bound = 0;
        while let Some(Reverse((_, terminal))) = self.queue.pop() {
            bound += self.grow(terminal, links, rows, &mut penalties[terminal], &mut tell)?;
        }
        Some(bound)
    }

    /// Grows one terminal's set for as long as its cut is about the narrowest.
    fn grow(
        &mut self,
        terminal: Node,
        links: &mut [Link],
        rows: &Rows,
        penalty: &mut Option<i64>,
        tell: &mut impl FnMut(&[Node], i64),
    ) -> Option<i128> {
        let narrowest = self.queue.peek().map_or(usize::MAX, |next| next.0.0 + next.0.0 / 4);
        let was_leading = std::mem::take(&mut self.is_leading[terminal]);
        self.growth += 1;
        self.cut.clear();
        self.members.clear();
        self.spread = 0;
        self.reach(terminal);
        let mut paid = 0;
        while *penalty != Some(0) && self.spread(links, rows) {
            if self.cut.len() > narrowest {
                self.is_leading[terminal] = was_leading;
                self.queue.push(Reverse((self.cut.len(), terminal)));
                break;
            }
            let ways_out = self.cut.iter().map(|&position| links[position].weight);
            let step = ways_out.chain(*penalty).min()?;
            tell(&self.members, step);
            paid += i128::from(step);
            *penalty = penalty.map(|penalty| penalty - step);
            for index in 0..self.cut.len() {
                let link = &mut links[self.cut[index]];
                link.weight -= step;
                if link.weight == 0 {
                    self.reach(link.head);
                }
            }
        }
        Some(paid)
    }

    /// Closes the set under free links. False if that connects it: to the exit, or to a terminal
    /// that will get there.
    fn spread(&mut self, links: &[Link], rows: &Rows) -> bool {
        while let Some(&node) = self.members.get(self.spread) {
            self.spread += 1;
            if node.index() == rows.order() || self.is_leading[node] {
                return false;
            }
            spend(1 + rows.of(node).len());
            for position in rows.of(node) {
                match links[position] {
                    Link { weight: 0, head, .. } => self.reach(head),
                    _ => self.cut.push(position),
                }
            }
        }
        spend(self.cut.len());
        self.cut.retain(|&position| self.reached[links[position].head] != self.growth);
        true
    }

    #[inline]
    fn reach(&mut self, node: Node) {
        if std::mem::replace(&mut self.reached[node], self.growth) != self.growth {
            self.members.push(node);
        }
    }
}
