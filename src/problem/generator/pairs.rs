//! Independent trials at a cost that follows the successes.

use std::ops::Range;

use crate::random::{Random, log_ratio};

/// From this probability on, one draw for each trial is the cheaper way.
const DENSE: f64 = 0.25;

/// An endless row of trials with one probability of success.
pub(super) struct Trials<'a> {
    probability: f64,
    /// `-ln(1 - probability)`: an exponential draw divided by it is a geometric one.
    rate: f64,
    failures_ahead: usize,
    random: &'a mut Random,
}

impl<'a> Trials<'a> {
    pub(super) fn new(probability: f64, random: &'a mut Random) -> Self {
        let rate = log_ratio(probability / (2.0 - probability));
        let mut trials = Self { probability, rate, failures_ahead: 0, random };
        trials.failures_ahead = trials.draw_failures();
        trials
    }

    /// Makes one trial for each number, and reports those that succeed.
    pub(super) fn run(&mut self, mut numbers: Range<usize>, mut success: impl FnMut(usize)) {
        while self.failures_ahead < numbers.len() {
            success(numbers.start + self.failures_ahead);
            numbers.start += self.failures_ahead + 1;
            self.failures_ahead = self.draw_failures();
        }
        self.failures_ahead -= numbers.len();
    }

    fn draw_failures(&mut self) -> usize {
        if self.probability >= DENSE {
            (0..).take_while(|_| !self.random.chance(self.probability)).count()
        } else if self.rate > 0.0 {
            (self.random.exponential() / self.rate) as usize
        } else {
            usize::MAX
        }
    }
}
