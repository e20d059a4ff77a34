//! How long the steps of a subgradient ascent are, and when it ends.

#[derive(Clone, Copy, Debug)]
pub(super) struct StepSchedule {
    /// The share of the way to the target that a step aims for.
    pub(super) stride: f64,
    /// The ascent has converged below this stride.
    shortest: f64,
    /// Steps without a better bound before the stride is halved.
    patience: usize,
    stalled: usize,
    /// The most steps before the next filtering.
    pub(super) steps: usize,
}

impl StepSchedule {
    /// Repeated until it converges, with filtering and new cuts in between.
    pub(super) const FIRST: Self = Self::new(1.0, 0.001, 15, 60);
    /// Near the top of the search tree a better bound saves the most.
    pub(super) const NEAR_TOP: Self = Self::new(0.6, 0.01, 10, 200);
    pub(super) const DEEP: Self = Self::new(0.6, 0.1, 4, 40);
    /// When nothing that the last run relied on has changed.
    pub(super) const STEPS_AFTER_NO_CHANGE: usize = 8;

    const fn new(stride: f64, shortest: f64, patience: usize, steps: usize) -> Self {
        Self { stride, shortest, patience, stalled: 0, steps }
    }

    pub(super) fn record(&mut self, improved: bool) {
        self.stalled = if improved { 0 } else { self.stalled + 1 };
        if self.stalled >= self.patience {
            (self.stride, self.stalled) = (self.stride / 2.0, 0);
        }
    }

    pub(super) fn has_converged(&self) -> bool {
        self.stride < self.shortest
    }
}
