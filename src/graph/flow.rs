//! Flows from one source after another to a growing set of sinks, by shortest augmenting paths.
//!
//! A source that has been served becomes a sink, as in Hao and Orlin's algorithm, so later searches
//! stay short. Earlier flows can stay: none of them ends inside a cut that has no sink.

use super::Node;
use crate::stop::spend;

/// Less room than this on an arc is none.
const EMPTY: f64 = 1e-7;
const WIDE: f64 = 0.06;

#[derive(Debug, Default)]
pub(crate) struct Flows {
    /// The arcs out of each node. An arc and its reverse differ in the lowest bit.
    arcs: Vec<Vec<usize>>,
    heads: Vec<Node>,
    rooms: Vec<f64>,
    is_sink: Vec<bool>,
    /// The nodes that the last search reached, and the arc to each but the source.
    reached: Vec<Node>,
    came_by: Vec<Option<usize>>,
}

impl Flows {
    /// Begins a network with no arcs and one sink.
    pub(crate) fn reset(&mut self, order: usize, sink: Node) {
        spend(2 * order);
        self.forget_search();
        self.arcs.resize_with(order, Vec::new);
        self.arcs.iter_mut().for_each(Vec::clear);
        self.heads.clear();
        self.rooms.clear();
        self.is_sink.clear();
        self.is_sink.resize(order, false);
        self.came_by.resize(order, None);
        self.make_sink(sink);
    }

    pub(crate) fn add_arc(&mut self, tail: Node, head: Node, capacity: f64) {
        spend(4);
        self.arcs[tail].push(self.heads.len());
        self.arcs[head].push(self.heads.len() + 1);
        self.heads.extend([head, tail]);
        self.rooms.extend([capacity, 0.0]);
    }

    pub(crate) fn make_sink(&mut self, node: Node) {
        self.is_sink[node] = true;
    }

    /// Sends as much of an amount as it can, and returns what is left. If that is more than the
    /// tolerance, [`source_side`](Self::source_side) is the smallest set with a minimum cut.
    pub(crate) fn send(&mut self, source: Node, amount: f64, tolerance: f64) -> f64 {
        // The wide paths come first, or many narrow ones would be filled for nothing.
        [WIDE, EMPTY]
            .into_iter()
            .fold(amount, |left, room| self.send_over(room, source, left, tolerance))
    }

    fn send_over(&mut self, least_room: f64, source: Node, mut amount: f64, tolerance: f64) -> f64 {
        while amount > tolerance
            && let Some(sink) = self.search(source, least_room)
        {
            let before = |node: Node| self.came_by[node].filter(|_| node != source);
            let path = || std::iter::successors(before(sink), |&arc| before(self.heads[arc ^ 1]));
            let sent = path().fold(amount, |least, arc| least.min(self.rooms[arc]));
            for arc in path() {
                self.rooms[arc] -= sent;
                self.rooms[arc ^ 1] += sent;
            }
            amount -= sent;
        }
        amount
    }

    pub(crate) fn source_side(&self) -> &[Node] {
        &self.reached
    }

    pub(crate) fn is_on_source_side(&self, node: Node) -> bool {
        self.came_by[node].is_some()
    }

    fn forget_search(&mut self) {
        self.reached.drain(..).for_each(|node| self.came_by[node] = None);
    }

    /// The nearest sink.
    fn search(&mut self, source: Node, least_room: f64) -> Option<Node> {
        self.forget_search();
        self.reached.push(source);
        self.came_by[source] = Some(usize::MAX);
        for next in 0.. {
            let node = *self.reached.get(next)?;
            if self.is_sink[node] {
                return Some(node);
            }
            spend(2 + self.arcs[node].len());
            for &arc in self.arcs[node].iter().filter(|&&arc| self.rooms[arc] > least_room) {
                if self.came_by[self.heads[arc]].is_none() {
                    self.came_by[self.heads[arc]] = Some(arc);
                    self.reached.push(self.heads[arc]);
                }
            }
        }
        None
    }
}
