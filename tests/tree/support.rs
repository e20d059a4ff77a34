//! Seeded draws, and small models.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use treesolve::{IntVar, Interface, Model, TreePropagator};

pub const PROPAGATORS: [TreePropagator; 2] = [TreePropagator::Witness, TreePropagator::Dominator];

pub struct Dice(Pcg64Mcg);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// A domain for each node, none of them empty, with about `percent` of the arcs.
    pub fn domains(&mut self, order: usize, percent: usize) -> Vec<Vec<i64>> {
        let mut domain = || {
            let sure = self.below(order);
            (0..order)
                .filter(|&head| head == sure || self.percent(percent))
                .map(|h| h as i64)
                .collect()
        };
        (0..order).map(|_| domain()).collect()
    }
}

/// A model with one `tree` constraint.
pub struct TreeModel {
    pub model: Model,
    pub trees: IntVar,
    pub fathers: Vec<IntVar>,
}

impl TreeModel {
    pub fn new(domains: &[Vec<i64>], trees: &[i64], propagator: TreePropagator) -> Self {
        let mut model = Model::new();
        let trees = model.enumerated_var(trees.iter().copied());
        let fathers: Vec<_> = domains.iter().map(|d| model.enumerated_var(d.clone())).collect();
        model.tree_with(trees, &fathers, propagator, Interface::Events);
        Self { model, trees, fathers }
    }

    /// The solutions and the failures of a whole random search.
    pub fn count(&mut self, seed: u64) -> (usize, u64) {
        let mut search = self.model.search().seed(seed).branch_randomly(&self.fathers);
        (search.by_ref().count(), search.statistics().failures)
    }
}
