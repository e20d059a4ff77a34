//! The paper's search: a uniform unfixed variable, then a uniform value.

use super::{Brancher, Decision};
use crate::engine::{IntVar, Model, State, Trailed};
use crate::prefetch::{CACHED_RECORDS, prefetch};
use crate::random::Random;

/// Draws that hit fixed variables before the candidates are thinned out.
const MISSES_BEFORE_THINNING: usize = 16;

/// Candidates keep their first order and values are drawn by rank, so a pick never depends on the
/// order of removals: equally strong propagators walk the same tree.
pub(crate) struct RandomSelector {
    /// Ever shorter copies of the list, end to end. The current one holds every unfixed variable.
    candidates: Vec<IntVar>,
    start: Trailed<usize>,
    end: Trailed<usize>,
    random: Random,
}

impl RandomSelector {
    pub(crate) fn new(model: &mut Model, vars: &[IntVar], seed: u64) -> Self {
        let (start, end) = (model.trailed(0), model.trailed(vars.len()));
        Self { candidates: vars.to_vec(), start, end, random: Random::new(seed) }
    }

    /// The next draws are known, so what they will read is fetched in three rounds as they come near.
    fn look_ahead(&self, model: &Model) {
        let (state, mut scout) = (model.state(), self.random.clone());
        let candidates = &self.candidates[self.start.get(state)..self.end.get(state)];
        if candidates.len() >= CACHED_RECORDS {
            let drawn: [_; 16] =
                std::array::from_fn(|_| &candidates[scout.index(candidates.len())]);
            drawn[10..].iter().for_each(|&var| prefetch(var));
            drawn[4..10].iter().for_each(|&&var| model.prefetch_var(var));
            drawn[..4].iter().for_each(|&&var| state.prefetch_values(var));
        }
    }

    fn pick_var(&mut self, state: &mut State) -> Option<IntVar> {
        loop {
            let (start, end) = (self.start.get(state), self.end.get(state));
            if start == end {
                return None;
            }
            for _ in 0..MISSES_BEFORE_THINNING.min(end - start) {
                let var = self.candidates[start + self.random.index(end - start)];
                if !state.is_fixed(var) {
                    return Some(var);
                }
            }
            self.candidates.truncate(end);
            for position in start..end {
                let var = self.candidates[position];
                if !state.is_fixed(var) {
                    self.candidates.push(var);
                }
            }
            self.start.set(state, end);
            self.end.set(state, self.candidates.len());
        }
    }
}

impl Brancher for RandomSelector {
    fn decide(&mut self, model: &mut Model) -> Option<Decision> {
        let state = model.state_mut();
        let var = self.pick_var(state)?;
        let rank = self.random.below(state.size(var)) as usize;
        let value = state.values(var).nth(rank)?;
        self.look_ahead(model);
        Some(Decision::Fix(var, value))
    }
}
