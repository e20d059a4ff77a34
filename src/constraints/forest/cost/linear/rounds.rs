//! When the cuts at a search node have stopped paying.

/// A round counts as progress once the objective has gained this share of the gap.
const GAIN_AT_THE_ROOT: f64 = 0.02;
const GAIN_BELOW: f64 = 0.05;
/// Rounds without progress. A degenerate program takes many before its objective moves.
const PATIENCE_AT_THE_ROOT: u32 = 20;
const PATIENCE_BELOW: u32 = 1;
/// Whole picks give nothing to branch on, so their cuts get longer.
const PATIENCE_WITH_WHOLE_PICKS: u32 = 100;
/// Solves that end early with no better bound. The floats may be going in circles.
const PATIENCE_WITH_PAUSES: u32 = 50;

pub(super) struct Rounds {
    is_first_node: bool,
    /// The objective at the last progress, and the rounds since.
    mark: f64,
    stalled: u32,
    /// The best bound of a solve that ended early, and the solves since.
    paused_at: i128,
    pauses: u32,
    are_over: bool,
}

impl Rounds {
    pub(super) fn new(is_first_node: bool) -> Self {
        Self {
            is_first_node,
            mark: f64::NEG_INFINITY,
            stalled: 0,
            paused_at: i128::MIN,
            pauses: 0,
            are_over: false,
        }
    }

    /// Notes a solve, and says whether to look for cuts.
    pub(super) fn record(&mut self, objective: f64, most: i64, is_whole: bool) -> bool {
        let (gain, patience) = if self.is_first_node {
            (GAIN_AT_THE_ROOT, PATIENCE_AT_THE_ROOT)
        } else {
            (GAIN_BELOW, PATIENCE_BELOW)
        };
        self.pauses = 0;
        // With no solution to beat, the gap means nothing.
        let gap = (most as f64 - objective).min(objective.abs() / 10.0).max(0.1);
        if objective >= self.mark + gain * gap {
            (self.mark, self.stalled) = (objective, 0);
        } else {
            self.stalled += 1;
        }
        self.stalled < if is_whole { PATIENCE_WITH_WHOLE_PICKS } else { patience }
    }

    pub(super) fn record_pause(&mut self, bound: i128) {
        self.pauses = if bound > self.paused_at { 0 } else { self.pauses + 1 };
        self.paused_at = self.paused_at.max(bound);
        self.are_over = self.pauses >= PATIENCE_WITH_PAUSES;
    }

    pub(super) fn end_if(&mut self, is_over: bool) {
        self.are_over = is_over;
    }

    pub(super) fn are_over(&self) -> bool {
        self.are_over
    }
}
