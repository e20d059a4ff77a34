//! Rests a redundant filter for as long as it finds nothing.

const LONGEST_REST: u32 = 64;

/// The rest between two tries doubles after each fruitless one.
#[derive(Debug, Default)]
pub(super) struct Backoff {
    rest: u32,
    rested: u32,
}

impl Backoff {
    pub(super) fn is_due(&mut self) -> bool {
        self.rested += 1;
        self.rested > self.rest
    }

    pub(super) fn record(&mut self, fruitful: bool) {
        self.rest = if fruitful { 0 } else { (2 * self.rest + 1).min(LONGEST_REST) };
        self.rested = 0;
    }
}
