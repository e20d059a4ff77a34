//! The best few distinct solutions.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(super) struct Ranking<Solution> {
    /// By score, then by arrival.
    ranked: BTreeMap<(i64, u64), Arc<Solution>>,
    members: FxHashSet<Arc<Solution>>,
    arrivals: u64,
}

impl<Solution> Default for Ranking<Solution> {
    fn default() -> Self {
        Self { ranked: BTreeMap::new(), members: FxHashSet::default(), arrivals: 0 }
    }
}

impl<Solution: Eq + Hash> Ranking<Solution> {
    /// Keeps the best `ranks`, and returns the score that a solution must now beat to be among them.
    pub(super) fn insert(&mut self, score: i64, solution: &Arc<Solution>, ranks: usize) -> i64 {
        if self.members.insert(Arc::clone(solution)) {
            self.arrivals += 1;
            self.ranked.insert((score, self.arrivals), Arc::clone(solution));
        }
        if self.ranked.len() > ranks {
            self.ranked.pop_last().map(|(_, worst)| self.members.remove(&worst));
        }
        let worst = self.ranked.last_key_value().filter(|_| self.ranked.len() == ranks);
        worst.map_or(i64::MAX, |(&(score, _), _)| score)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Arc<Solution>> {
        self.ranked.values()
    }
}
