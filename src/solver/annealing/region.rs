//! The part of a forest that a change touches, and whether the change closes a circuit.
//!
//! Climbers start at the old and the new fathers of the changed nodes, and go up the new forest in
//! turns. One ends where another has been. Once a single one is left, nothing above it can differ:
//! the topmost changed node above it would have sent a climber that it could not have met. So a
//! change costs the length of the circuits that it opens, and not the depth of the forest.

use crate::graph::Node;

#[derive(Clone, Copy, Default)]
struct Visit {
    /// The last change that touched the node.
    change: u64,
    /// Its touched children that have not been listed yet.
    waiting: u32,
    /// The node or one of its ancestors has a new father.
    moves: bool,
}

pub(super) struct Region {
    visits: Vec<Visit>,
    change: u64,
    climbers: Vec<Node>,
    touched: Vec<Node>,
    /// After a success, the touched nodes, each before its new father.
    pub(super) upward: Vec<Node>,
}

impl Region {
    pub(super) fn new(order: usize) -> Self {
        let (climbers, touched, upward) = Default::default();
        Self { visits: vec![Visit::default(); order], change: 0, climbers, touched, upward }
    }

    #[inline]
    pub(super) fn contains(&self, node: Node) -> bool {
        self.visits.get(node.index()).is_some_and(|visit| visit.change == self.change)
    }

    #[inline]
    fn touch(&mut self, node: Node) -> bool {
        let is_new = self.visits[node].change != self.change;
        if is_new {
            self.visits[node] = Visit { change: self.change, waiting: 0, moves: false };
            self.touched.push(node);
        }
        is_new
    }

    /// Whether each changed node stays out, or reaches a root by the `new` fathers. With `to_the_top`
    /// the region takes in all the ancestors.
    pub(super) fn find(
        &mut self,
        changed: &[Node],
        [old, new]: [&[Node]; 2],
        to_the_top: bool,
        steps: &mut u64,
    ) -> bool {
        let top = Node::new(self.visits.len());
        self.change += 1;
        self.touched.clear();
        self.climbers.clear();
        changed.iter().for_each(|&node| _ = self.touch(node));
        let mut is_top_reached = to_the_top;
        for father in changed.iter().flat_map(|&node| [old[node], new[node]]) {
            is_top_reached |= father == top;
            if father < top && self.touch(father) {
                self.climbers.push(father);
            }
        }
        let mut turn = 0;
        while self.climbers.len() > usize::from(!is_top_reached) {
            turn = if turn + 1 < self.climbers.len() { turn + 1 } else { 0 };
            let father = new[self.climbers[turn]];
            is_top_reached |= father == top;
            if father < top && self.touch(father) {
                self.climbers[turn] = father;
            } else {
                self.climbers.swap_remove(turn);
            }
        }
        *steps += 2 * self.touched.len() as u64;
        let hangs_on_nothing =
            |&node: &Node| new.get(new[node].index()).is_some_and(|&above| above > top);
        !changed.iter().any(hangs_on_nothing) && self.sort(new)
    }

    /// Peeling leaves reaches every node but those on a circuit.
    fn sort(&mut self, fathers: &[Node]) -> bool {
        for position in 0..self.touched.len() {
            let father = fathers[self.touched[position]];
            if self.contains(father) {
                self.visits[father].waiting += 1;
            }
        }
        self.upward.clear();
        self.upward.extend(self.touched.iter().filter(|&&node| self.visits[node].waiting == 0));
        let mut next = 0;
        while let Some(&node) = self.upward.get(next) {
            next += 1;
            if self.contains(fathers[node]) {
                self.visits[fathers[node]].waiting -= 1;
                self.upward
                    .extend((self.visits[fathers[node]].waiting == 0).then_some(fathers[node]));
            }
        }
        self.upward.len() == self.touched.len()
    }

    /// Visits the changed nodes that have no changed ancestor.
    pub(super) fn for_each_highest(
        &mut self,
        [old, new]: [&[Node]; 2],
        mut visit: impl FnMut(Node),
    ) {
        for &node in self.upward.iter().rev() {
            let is_carried = self.contains(new[node]) && self.visits[new[node]].moves;
            self.visits[node].moves = is_carried || old[node] != new[node];
            if !is_carried && old[node] != new[node] {
                visit(node);
            }
        }
    }
}
