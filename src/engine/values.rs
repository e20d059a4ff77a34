//! Walking through the values of a domain.

use std::collections::BTreeSet;
use std::ops::Range;

use super::IntVar;

/// The set bits in a range of a slice of words.
#[derive(Clone, Debug, Default)]
pub(super) struct Positions<'a> {
    /// The words after the current one, up to the last.
    rest: &'a [u64],
    current: u64,
    /// The position of the current word's lowest bit.
    base: usize,
    last_mask: u64,
}

impl<'a> Positions<'a> {
    #[inline]
    pub(super) fn new(words: &'a [u64], bits: Range<usize>) -> Self {
        if bits.is_empty() {
            return Self::default();
        }
        let (first, last) = (bits.start / 64, (bits.end - 1) / 64);
        let last_mask = u64::MAX >> (63 - (bits.end - 1) % 64);
        let first_mask = u64::MAX << (bits.start % 64);
        let current = words[first] & first_mask & if first == last { last_mask } else { u64::MAX };
        Self { rest: &words[first + 1..last + 1], current, base: first * 64, last_mask }
    }

    #[inline]
    fn next_word(&mut self) -> Option<()> {
        let (&word, rest) = self.rest.split_first()?;
        self.rest = rest;
        self.current = if rest.is_empty() { word & self.last_mask } else { word };
        self.base = self.base.wrapping_add(64);
        Some(())
    }
}

impl Iterator for Positions<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.current == 0 {
            self.next_word()?;
        }
        let position = self.base | self.current.trailing_zeros() as usize;
        self.current &= self.current - 1;
        Some(position)
    }

    #[inline]
    fn fold<B, F: FnMut(B, usize) -> B>(mut self, mut total: B, mut add: F) -> B {
        loop {
            while self.current != 0 {
                total = add(total, self.base | self.current.trailing_zeros() as usize);
                self.current &= self.current - 1;
            }
            if self.next_word().is_none() {
                return total;
            }
        }
    }

    #[inline]
    fn nth(&mut self, mut rank: usize) -> Option<usize> {
        while let Some(beyond) = rank.checked_sub(self.current.count_ones() as usize) {
            rank = beyond;
            self.current = 0;
            self.next_word()?;
        }
        for _ in 0..rank {
            self.current &= self.current.wrapping_sub(1);
        }
        self.next()
    }

    #[inline]
    fn count(mut self) -> usize {
        let mut count = self.current.count_ones() as usize;
        while self.next_word().is_some() {
            count += self.current.count_ones() as usize;
        }
        count
    }

    #[inline]
    fn last(self) -> Option<usize> {
        let mut mask = self.last_mask;
        for (index, word) in self.rest.iter().enumerate().rev() {
            if let Some(bit) = (word & mask).checked_ilog2() {
                return Some(self.base + 64 * (index + 1) + bit as usize);
            }
            mask = u64::MAX;
        }
        Some(self.base + self.current.checked_ilog2()? as usize)
    }
}

/// Values in increasing order. `nth`, `count` and `last` do not visit each one.
#[derive(Clone, Debug)]
pub(super) enum Values<'a> {
    Dense { positions: Positions<'a>, origin: i64 },
    Listed { positions: Positions<'a>, list: &'a [i64] },
    Wide { var: IntVar, min: i64, max: i64, holes: &'a BTreeSet<(IntVar, i64)> },
}

impl Iterator for Values<'_> {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        match self {
            Self::Dense { positions, origin } => {
                Some(origin.wrapping_add(positions.next()? as i64))
            }
            Self::Listed { positions, list } => Some(list[positions.next()?]),
            Self::Wide { .. } => self.nth(0),
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, i64) -> B>(mut self, start: B, add: F) -> B {
        match self {
            Self::Dense { positions, origin } => {
                positions.map(|position| origin.wrapping_add(position as i64)).fold(start, add)
            }
            Self::Listed { positions, list } => positions.map(|at| list[at]).fold(start, add),
            Self::Wide { .. } => std::iter::from_fn(|| self.next()).fold(start, add),
        }
    }

    fn nth(&mut self, rank: usize) -> Option<i64> {
        match self {
            Self::Dense { positions, origin } => Some(*origin + positions.nth(rank)? as i64),
            Self::Listed { positions, list } => Some(list[positions.nth(rank)?]),
            Self::Wide { var, min, max, holes } => {
                let mut value = min.saturating_add_unsigned(rank as u64).min(*max + 1);
                for &(_, hole) in holes.range((*var, *min)..=(*var, i64::MAX)) {
                    if hole > value {
                        break;
                    }
                    value += 1;
                }
                *min = value + 1;
                (value <= *max).then_some(value)
            }
        }
    }

    #[inline]
    fn count(self) -> usize {
        match self {
            Self::Dense { positions, .. } | Self::Listed { positions, .. } => positions.count(),
            Self::Wide { min, max, .. } if min > max => 0,
            Self::Wide { var, min, max, holes } => {
                max.abs_diff(min) as usize + 1 - holes.range((var, min)..=(var, max)).count()
            }
        }
    }

    #[inline]
    fn last(self) -> Option<i64> {
        match self {
            Self::Dense { positions, origin } => Some(origin + positions.last()? as i64),
            Self::Listed { positions, list } => Some(list[positions.last()?]),
            Self::Wide { var, min, max, holes } => {
                (min..=max).rev().find(|&value| !holes.contains(&(var, value)))
            }
        }
    }
}
