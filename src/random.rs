//! The one source of randomness.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

/// A seeded generator whose draws are the same on every machine and in every release.
///
/// PCG's stream is fixed by its definition. The seeding and the distributions of `rand` may change
/// between its versions, so the few that we need are spelled out here.
#[derive(Clone, Debug)]
pub(crate) struct Random(Pcg64Mcg);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        // The generator ignores its lowest state bit, and close states give related streams.
        let high = scramble(seed);
        let low = scramble(high);
        Self(Pcg64Mcg::new(u128::from(high) << 64 | u128::from(low)))
    }

    /// A uniform number in `0..bound`, by Lemire's multiply-and-reject. `bound` must be positive.
    #[inline]
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.0.next_u64()) * u128::from(bound);
            let low = product as u64;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// A uniform position in a non-empty collection of this length.
    #[inline]
    pub(crate) fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    /// A uniform number in `[0, 1)`.
    #[inline]
    pub(crate) fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    #[inline]
    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// An exponential number of mean 1. The system's logarithm differs between machines, so this
    /// keeps to exactly rounded operations.
    #[inline]
    pub(crate) fn exponential(&mut self) -> f64 {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        let (bits, one) = ((1.0 - self.fraction()).to_bits(), 1f64.to_bits());
        let halvings = (one >> FRACTION_BITS) - (bits >> FRACTION_BITS);
        let mantissa = f64::from_bits(bits & ((1 << FRACTION_BITS) - 1) | one);
        halvings as f64 * std::f64::consts::LN_2 - log_ratio((mantissa - 1.0) / (mantissa + 1.0))
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}

/// One step of SplitMix64.
fn scramble(seed: u64) -> u64 {
    let mut bits = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// `ln((1 + z) / (1 - z))`, to ten digits for `z` up to a third.
#[inline]
pub(crate) fn log_ratio(z: f64) -> f64 {
    2.0 * z * (0..10).rev().fold(0.0, |sum, term| sum * z * z + 1.0 / f64::from(2 * term + 1))
}
