//! How domains are stored.
//!
//! A domain is the marked values that lie between its bounds. Moving a bound leaves the marks
//! alone, so fixing a variable takes constant time and the values that it removed can still be read.

use std::collections::BTreeSet;

use super::values::{Positions, Values};
use crate::bit_words::set_bits;
use crate::index::index_type;
use crate::prefetch::prefetch;

index_type! {
    /// An integer variable of a [`Model`](super::Model).
    pub struct IntVar
}

impl IntVar {
    /// No value is larger than this, or smaller than its opposite.
    pub const LIMIT: i64 = (1 << 62) - 1;
}

/// An interval up to this wide gets a bit for each value.
const NARROW: u64 = 1024;

/// The part of a domain that propagators read most.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) min: i64,
    pub(super) max: i64,
    pub(super) size: u64,
}

impl Extent {
    #[inline]
    pub(super) fn is_interval(&self) -> bool {
        self.max.abs_diff(self.min) == self.size - 1
    }
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    /// Bit `i` stands for the value `origin + i`.
    Dense { first_word: u32, origin: i64 },
    /// Bit `i` stands for the `i`th value of a sorted list, so memory follows the values.
    Listed { first_word: u32, first_value: u32, len: u32 },
    /// Every value is marked but the holes, so memory does not follow the width.
    Wide,
}

/// Which values of each variable are marked.
#[derive(Debug, Default)]
pub(super) struct Marks {
    layouts: Vec<Layout>,
    words: Vec<u64>,
    listed: Vec<i64>,
    holes: BTreeSet<(IntVar, i64)>,
}

impl Marks {
    pub(super) fn reserve_vars(&mut self, count: usize) {
        self.layouts.reserve(count);
        self.words.reserve(count);
    }

    pub(super) fn add_interval(&mut self, min: i64, max: i64) {
        let width = max.abs_diff(min) + 1;
        let layout = if width > NARROW {
            Layout::Wide
        } else {
            Layout::Dense { first_word: self.allocate(width as usize, u64::MAX), origin: min }
        };
        self.layouts.push(layout);
    }

    /// `items` is not empty, and their values are strictly increasing.
    pub(super) fn add_enumerated<T: Copy>(&mut self, items: &[T], value: impl Fn(T) -> i64) {
        let origin = value(items[0]);
        let position = |item| value(item).wrapping_sub(origin) as u64;
        let span = position(items[items.len() - 1]);
        let layout = if span / 64 < items.len() as u64 {
            let first_word = self.allocate(span as usize + 1, 0);
            set_bits(&mut self.words[first_word as usize..], items, |item| position(item) as usize);
            Layout::Dense { first_word, origin }
        } else {
            let first_value = offset(self.listed.len());
            self.listed.extend(items.iter().copied().map(&value));
            let first_word = self.allocate(items.len(), u64::MAX);
            Layout::Listed { first_word, first_value, len: offset(items.len()) }
        };
        self.layouts.push(layout);
    }

    /// Bit `i` stands for the value `i`.
    pub(super) fn add_bit_set(&mut self, words: &[u64]) {
        self.layouts.push(Layout::Dense { first_word: offset(self.words.len()), origin: 0 });
        self.words.extend_from_slice(words);
    }

    fn allocate(&mut self, bits: usize, fill: u64) -> u32 {
        let first_word = self.words.len();
        self.words.resize(first_word + bits.div_ceil(64), fill);
        offset(first_word)
    }

    /// Here and below, values lie within the variable's first bounds.
    #[inline]
    pub(super) fn is_marked(&self, var: IntVar, value: i64) -> bool {
        match self.layouts[var] {
            Layout::Wide => !self.holes.contains(&(var, value)),
            layout => {
                self.bit(layout, value).is_some_and(|(word, bit)| self.words[word] & bit != 0)
            }
        }
    }

    /// Whether each value that the variable ever had takes memory.
    pub(super) fn is_listed(&self, var: IntVar) -> bool {
        !matches!(self.layouts[var], Layout::Wide)
    }

    /// Says whether the value was marked.
    #[inline]
    pub(super) fn unmark(&mut self, var: IntVar, value: i64) -> bool {
        match self.layouts[var] {
            Layout::Wide => self.holes.insert((var, value)),
            layout => self.bit(layout, value).is_some_and(|(word, bit)| {
                let old = self.words[word];
                self.words[word] = old & !bit;
                old & bit != 0
            }),
        }
    }

    /// Undoes [`unmark`](Self::unmark).
    #[inline]
    pub(super) fn mark(&mut self, var: IntVar, value: i64) {
        match self.bit(self.layouts[var], value) {
            Some((word, bit)) => self.words[word] |= bit,
            None => _ = self.holes.remove(&(var, value)),
        }
    }

    #[inline]
    fn bit(&self, layout: Layout, value: i64) -> Option<(usize, u64)> {
        let (first_word, position) = match layout {
            Layout::Dense { first_word, origin } => (first_word, (value - origin) as usize),
            Layout::Listed { first_word, first_value, len } => {
                (first_word, self.list(first_value, len).binary_search(&value).ok()?)
            }
            Layout::Wide => return None,
        };
        Some((first_word as usize + position / 64, 1 << (position % 64)))
    }

    /// The marked values from `min` to `max`; none if `min > max`.
    #[inline]
    pub(super) fn between(&self, var: IntVar, min: i64, max: i64) -> Values<'_> {
        if min > max {
            return Values::Dense { positions: Positions::default(), origin: 0 };
        }
        match self.layouts[var] {
            Layout::Dense { first_word, origin } => {
                let bits = (min - origin) as usize..(max - origin) as usize + 1;
                let positions = Positions::new(&self.words[first_word as usize..], bits);
                Values::Dense { positions, origin }
            }
            Layout::Listed { first_word, first_value, len } => {
                let list = self.list(first_value, len);
                let bits = list.partition_point(|&v| v < min)..list.partition_point(|&v| v <= max);
                let positions = Positions::new(&self.words[first_word as usize..], bits);
                Values::Listed { positions, list }
            }
            Layout::Wide => Values::Wide { var, min, max, holes: &self.holes },
        }
    }

    #[inline]
    pub(super) fn prefetch_layout(&self, var: IntVar) {
        prefetch(&self.layouts[var]);
    }

    #[inline]
    pub(super) fn prefetch_values(&self, var: IntVar) {
        if let Layout::Listed { first_word, first_value, len } = self.layouts[var] {
            let list = self.list(first_value, len);
            prefetch(&self.words[first_word as usize]);
            prefetch(&list[0]);
            prefetch(&list[list.len() - 1]);
        }
    }

    #[inline]
    fn list(&self, first_value: u32, len: u32) -> &[i64] {
        &self.listed[first_value as usize..][..len as usize]
    }
}

fn offset(len: usize) -> u32 {
    u32::try_from(len).expect("a model holds fewer than 2^32 enumerated values")
}
