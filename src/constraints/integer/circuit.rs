//! The successors of the nodes form one circuit.
//!
//! That is a permutation in which every node leads to node 0, so it is posted as all-different
//! with `tree`, whose dominators rule out the short circuits.

use crate::engine::{IntVar, Model};

impl Model {
    /// Node `i` is followed by node `successors[i]`, counted from 0, on one circuit through all
    /// the nodes. No node follows itself, so a single node has no circuit.
    pub fn circuit(&mut self, successors: &[IntVar]) {
        let Some((_, others)) = successors.split_first() else { return };
        for (node, &successor) in (0..).zip(successors) {
            self.confine(successor, 0, successors.len());
            self.restrict(|state| state.remove(successor, node));
        }
        self.all_different(successors);
        let fathers = [&[self.constant(0)], others].concat();
        let one = self.constant(1);
        self.tree(one, &fathers);
    }
}
