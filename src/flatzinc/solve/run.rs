//! What the searches of one FlatZinc model share.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::{Learning, Options};
use crate::engine::{KeptClauses, Model};
use crate::flatzinc::annotations::Phase;
use crate::flatzinc::translate::Translation;
use crate::flatzinc::{Program, SolveError};
use crate::search::portfolio::{Board, Wanted};
use crate::stop::Stop;

/// A solution is a value for each variable of the program.
pub(super) struct Run<'a> {
    pub(super) program: &'a Program,
    pub(super) options: &'a Options,
    pub(super) board: Board<Vec<i64>>,
    pub(super) stop: Stop,
    /// When the first model was ready.
    pub(super) search_start: OnceLock<Instant>,
    /// The fingerprints of what was listed. Solutions may differ only in what is not printed.
    pub(super) listed: Mutex<FxHashSet<u128>>,
}

impl Run<'_> {
    pub(super) fn translate(&self, learns: bool) -> Translation {
        let mut model = Model::new();
        model.stop = self.stop.clone();
        model.kept_clauses = learns.then(KeptClauses::default);
        let has_cost_bounds = !learns || self.options.learning == Learning::Only;
        let translation = Translation::new(self.program, model, has_cost_bounds);
        self.search_start.get_or_init(Instant::now);
        translation
    }

    /// Whether the model says how to branch, and the user has not freed the search.
    pub(super) fn follows_annotation(&self) -> bool {
        let mut phases = self.program.strategy.phases.iter();
        !self.options.free && phases.any(|phase| matches!(phase, Phase::Branch { .. }))
    }

    /// Checks the solution that a model holds, and posts it.
    pub(super) fn offer(&self, translation: &Translation) -> Result<(), SolveError> {
        let (Self { program, board, .. }, state) = (self, translation.model.state());
        let values: Vec<i64> = translation.vars.iter().map(|&var| state.min(var)).collect();
        if let Some(line) = program.broken_line(&values) {
            return Err(SolveError::Unverified { line });
        }
        let listed = || self.listed.lock().unwrap_or_else(PoisonError::into_inner);
        if board.wanted() != Wanted::Every || listed().insert(fingerprint(program, &values)) {
            board.offer(translation.goal.as_ref().map_or(0, |goal| goal.bound(state)), values);
        }
        Ok(())
    }
}

fn fingerprint(program: &Program, values: &[i64]) -> u128 {
    let vars = program.outputs.iter().flat_map(|output| &output.vars);
    let printed: Vec<i64> = vars.map(|&var| values[var]).collect();
    let [high, low] = [true, false].map(|salt| {
        let mut hasher = DefaultHasher::new();
        (salt, &printed).hash(&mut hasher);
        u128::from(hasher.finish())
    });
    high << 64 | low
}
