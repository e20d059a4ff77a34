//! Which literal recent conflicts have met most (VSIDS, by Moskewicz and others), and which way it
//! last went (Pipatsrisawat and Darwiche, SAT 2007). A binary heap: each step is logarithmic.

use super::literals::{Lit, Literals, Pair};

/// Each conflict counts this much more than the one before.
const RECENCY: f64 = 1.0 / 0.95;
const RESCALE_AT: f64 = 1e100;

#[derive(Clone, Copy, Debug)]
struct Record {
    score: f64,
    /// Its place in the heap.
    place: Option<u32>,
    last_true: Lit,
}

#[derive(Debug)]
pub(super) struct Activity {
    records: Vec<Record>,
    /// It holds every open pair that has a score, and perhaps others.
    heap: Vec<Pair>,
    bump: f64,
}

impl Activity {
    pub(super) fn new() -> Self {
        Self { records: Vec::new(), heap: Vec::new(), bump: 1.0 }
    }

    /// Takes in the literals made since the last call.
    pub(super) fn cover(&mut self, literals: &Literals) {
        let new = (self.records.len()..literals.capacity() / 2).map(Pair::new);
        self.records.extend(new.map(|pair| Record {
            score: 0.0,
            place: None,
            last_true: pair.lit(),
        }));
    }

    /// A conflict has met this true literal.
    pub(super) fn bump(&mut self, lit: Lit) {
        let record = &mut self.records[lit.pair()];
        record.score += self.bump;
        if let Some(place) = record.place {
            self.rise(place as usize, lit.pair());
        }
    }

    pub(super) fn end_conflict(&mut self) {
        self.bump *= RECENCY;
        if self.bump > RESCALE_AT {
            self.records.iter_mut().for_each(|record| record.score /= self.bump);
            self.bump = 1.0;
        }
    }

    /// A literal that was true is open again.
    #[inline]
    pub(super) fn reopen(&mut self, lit: Lit) {
        let record = &mut self.records[lit.pair()];
        record.last_true = lit;
        if record.place.is_none() && record.score > 0.0 {
            self.heap.push(lit.pair());
            self.rise(self.heap.len() - 1, lit.pair());
        }
    }

    /// The open literal of the highest score, the way that it last went.
    pub(super) fn most_active(&mut self, literals: &Literals) -> Option<Lit> {
        loop {
            let top = *self.heap.first()?;
            if literals.is_open(top.lit()) {
                return Some(self.records[top].last_true);
            }
            self.records[top].place = None;
            if let Some(last) = self.heap.pop().filter(|&last| last != top) {
                self.sink_from_top(last);
            }
        }
    }

    #[inline]
    fn put(&mut self, place: usize, pair: Pair) {
        self.heap[place] = pair;
        self.records[pair].place = Some(place as u32);
    }

    #[inline]
    fn score_at(&self, place: usize) -> f64 {
        self.records[self.heap[place]].score
    }

    fn rise(&mut self, mut place: usize, pair: Pair) {
        while place > 0 && self.score_at((place - 1) / 2) < self.records[pair].score {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, pair);
    }

    fn sink_from_top(&mut self, pair: Pair) {
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let (left, right) = (2 * place + 1, (2 * place + 2).min(self.heap.len() - 1));
            let child = if self.score_at(right) > self.score_at(left) { right } else { left };
            if self.score_at(child) <= self.records[pair].score {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, pair);
    }
}
