//! Integers, Booleans and bit sets that a backtrack restores.

use std::marker::PhantomData;

use super::State;
use super::values::Positions;

/// Words with an undo log.
#[derive(Debug, Default)]
pub(super) struct Trail {
    cells: Vec<u64>,
    undo: Vec<(usize, u64)>,
}

impl Trail {
    pub(super) fn mark(&self) -> usize {
        self.undo.len()
    }

    pub(super) fn undo_to(&mut self, mark: usize) {
        for (cell, old) in self.undo.drain(mark..).rev() {
            self.cells[cell] = old;
        }
    }

    pub(super) fn forget(&mut self) {
        self.undo.clear();
    }

    pub(super) fn add<T: TrailedValue>(&mut self, value: T) -> Trailed<T> {
        self.cells.push(value.to_word());
        Trailed { cell: self.cells.len() - 1, value: PhantomData }
    }

    pub(super) fn add_bit_set(&mut self, capacity: usize) -> TrailedBitSet {
        let first_cell = self.cells.len();
        self.cells.resize(first_cell + capacity.div_ceil(64), 0);
        TrailedBitSet { first_cell, capacity }
    }

    #[inline]
    fn write(&mut self, cell: usize, word: u64) {
        let old = std::mem::replace(&mut self.cells[cell], word);
        if old != word {
            self.undo.push((cell, old));
        }
    }
}

/// What a [`Trailed`] can hold: anything that fits in a word.
pub trait TrailedValue: Copy {
    /// The value as a word.
    fn to_word(self) -> u64;
    /// The value that gave this word.
    fn from_word(word: u64) -> Self;
}

macro_rules! trailed_value {
    ($type:ty, $word:ident => $value:expr) => {
        impl TrailedValue for $type {
            #[inline]
            fn to_word(self) -> u64 {
                self as u64
            }

            #[inline]
            fn from_word($word: u64) -> Self {
                $value
            }
        }
    };
}

trailed_value!(i64, word => word as i64);
trailed_value!(u64, word => word);
trailed_value!(usize, word => word as usize);
trailed_value!(bool, word => word != 0);

/// An integer or Boolean that a backtrack restores. Made by [`Model::trailed`](super::Model::trailed).
#[derive(Clone, Copy, Debug)]
pub struct Trailed<T> {
    cell: usize,
    value: PhantomData<T>,
}

impl<T: TrailedValue> Trailed<T> {
    /// The current value.
    #[inline]
    pub fn get(self, state: &State) -> T {
        T::from_word(state.trail.cells[self.cell])
    }

    /// Changes the value until the search backtracks past this point.
    #[inline]
    pub fn set(self, state: &mut State, value: T) {
        state.trail.write(self.cell, value.to_word());
    }
}

/// A set of small numbers that a backtrack restores. Made by
/// [`Model::trailed_bit_set`](super::Model::trailed_bit_set); a number past its capacity panics.
#[derive(Clone, Copy, Debug)]
pub struct TrailedBitSet {
    first_cell: usize,
    capacity: usize,
}

impl TrailedBitSet {
    /// Whether the number is in the set.
    #[inline]
    pub fn contains(self, state: &State, number: usize) -> bool {
        let (cell, bit) = self.locate(number);
        state.trail.cells[cell] & bit != 0
    }

    /// Adds a number.
    #[inline]
    pub fn insert(self, state: &mut State, number: usize) {
        let (cell, bit) = self.locate(number);
        state.trail.write(cell, state.trail.cells[cell] | bit);
    }

    /// Takes a number out.
    #[inline]
    pub fn remove(self, state: &mut State, number: usize) {
        let (cell, bit) = self.locate(number);
        state.trail.write(cell, state.trail.cells[cell] & !bit);
    }

    /// The numbers, in increasing order.
    pub fn iter(self, state: &State) -> impl Iterator<Item = usize> + '_ {
        Positions::new(&state.trail.cells[self.first_cell..], 0..self.capacity)
    }

    #[inline]
    fn locate(self, number: usize) -> (usize, u64) {
        assert!(number < self.capacity, "a number is past the capacity of a trailed bit set");
        (self.first_cell + number / 64, 1 << (number % 64))
    }
}
