//! Whether changed picks close a circuit, in one visit to each of their ancestors.

use crate::graph::Node;

/// What the last climb through a node learnt of it.
#[derive(Clone, Copy, Default)]
struct Visit {
    climb: u64,
    /// The node or one of its ancestors has a new father.
    moves: bool,
}

pub(super) struct Climbs {
    visits: Vec<Visit>,
    climbs: u64,
    path: Vec<Node>,
    /// After a success, the changed nodes with no changed ancestor.
    pub(super) highest: Vec<Node>,
}

impl Climbs {
    pub(super) fn new(order: usize) -> Self {
        Self {
            visits: vec![Visit::default(); order],
            climbs: 0,
            path: Vec::new(),
            highest: Vec::new(),
        }
    }

    /// Whether each changed node stays out, or reaches a root by the `new` fathers.
    pub(super) fn reach_top(
        &mut self,
        changed: &[Node],
        old: &[Node],
        new: &[Node],
        steps: &mut u64,
    ) -> bool {
        let (top, first_climb) = (Node::new(self.visits.len()), self.climbs + 1);
        self.highest.clear();
        for &start in changed {
            if new[start] > top {
                self.highest.push(start);
                continue;
            }
            self.climbs += 1;
            self.path.clear();
            let mut node = start;
            while node < top && self.visits[node].climb < first_climb {
                self.visits[node].climb = self.climbs;
                self.path.push(node);
                node = new[node];
            }
            *steps += self.path.len() as u64;
            if node > top || (node < top && self.visits[node].climb == self.climbs) {
                return false;
            }
            let mut moves = node < top && self.visits[node].moves;
            for &node in self.path.iter().rev() {
                if !moves && new[node] != old[node] {
                    self.highest.push(node);
                    moves = true;
                }
                self.visits[node].moves = moves;
            }
        }
        true
    }
}
