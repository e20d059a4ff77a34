//! The best solution so far.

use super::current::Current;
use crate::graph::Node;

/// Copies from the current forest only the picks that changed, so that a long descent stays linear.
pub(super) struct Best {
    pub(super) fathers: Vec<Node>,
    /// `None` until there is a solution.
    pub(super) price: Option<i64>,
    /// It was found here, and has not been handed out.
    pub(super) is_news: bool,
    /// The nodes at which the current forest may differ.
    stale: Vec<Node>,
    is_stale: Vec<bool>,
}

impl Best {
    pub(super) fn new(order: usize) -> Self {
        let (fathers, is_stale) = (vec![Node::default(); order], vec![false; order]);
        Self { fathers, price: None, is_news: false, stale: Vec::new(), is_stale }
    }

    #[inline]
    pub(super) fn is_beaten_by(&self, price: i64) -> bool {
        self.price.is_none_or(|best| price < best)
    }

    /// Takes the current forest, in which these nodes have changed, if it is as good a solution.
    #[inline]
    pub(super) fn follow(&mut self, current: &Current<'_>, changed: impl Iterator<Item = Node>) {
        self.mark(changed);
        if current.score.excess.is_zero()
            && self.price.is_none_or(|best| current.score.price <= best)
        {
            for node in self.stale.drain(..) {
                (self.fathers[node], self.is_stale[node]) = (current.fathers[node], false);
            }
            self.is_news |= self.is_beaten_by(current.score.price);
            self.price = Some(current.score.price);
        }
    }

    /// Makes the current forest the best, at the cost of their differences.
    pub(super) fn restore(&mut self, current: &mut Current<'_>) {
        for node in self.stale.drain(..) {
            current.plan(node, self.fathers[node]).expect("the picks are arcs");
            self.is_stale[node] = false;
        }
        current.try_plan(&current.weights(), f64::INFINITY);
        current.drop_plan();
    }

    /// Takes a solution that the caller knows of, if it is better.
    pub(super) fn take_if_better(&mut self, fathers: &[Node], price: i64) {
        if self.is_beaten_by(price) {
            self.set(fathers.iter().copied(), price);
            self.is_news = false;
        }
    }

    /// Takes a solution from elsewhere than the current forest.
    pub(super) fn set(&mut self, fathers: impl Iterator<Item = Node>, price: i64) {
        self.fathers.clear();
        self.fathers.extend(fathers);
        self.price = Some(price);
        self.mark((0..self.fathers.len()).map(Node::new));
    }

    #[inline]
    pub(super) fn mark(&mut self, nodes: impl Iterator<Item = Node>) {
        self.stale.extend(nodes.filter(|&node| !std::mem::replace(&mut self.is_stale[node], true)));
    }
}
