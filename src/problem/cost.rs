//! Exact decimal costs.

use std::fmt;
use std::str::FromStr;

/// An exact decimal number with six places.
///
/// ```
/// use treesolve::problem::Cost;
///
/// let cost: Cost = "-12.50".parse()?;
/// assert_eq!(cost.to_string(), "-12.5");
/// assert!(cost < Cost::from(3));
/// # Ok::<(), treesolve::problem::ParseCostError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost {
    millionths: i128,
}

/// The same number where it is no cost: a demand, a capacity or a price.
pub type Decimal = Cost;

/// Why a text is not a [`Cost`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseCostError {
    /// It is not a decimal number.
    #[error("not a decimal number")]
    Malformed,
    /// Its magnitude is 10^22 or more.
    #[error("too large: a cost must stay below 10^22")]
    TooLarge,
}

impl Cost {
    pub(crate) const ONE: i128 = 1_000_000;
    const PLACES: i64 = 6;
    /// 2^32 such costs still add up within 128 bits.
    const LIMIT: i128 = 10_i128.pow(28);

    /// The cost that a decimal number names, and whether digits were lost in rounding it.
    pub(crate) fn parse_rounding(text: &str) -> Result<(Self, bool), ParseCostError> {
        if let Ok(whole) = text.parse::<i64>() {
            return Ok((Self::from(whole), false));
        }
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| ParseCostError::Malformed)?;
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return Err(ParseCostError::Malformed);
        }
        let mut places_left = whole.len() as i64 + i64::from(exponent) + Self::PLACES;
        let (mut magnitude, mut rounded) = (0, false);
        let mut digits = digits().map(|digit| i128::from(digit - b'0'));
        while let Some(digit) = digits.next().or((places_left > 0 && magnitude > 0).then_some(0)) {
            match places_left {
                1.. => magnitude = magnitude * 10 + digit,
                0 => magnitude += i128::from(digit >= 5),
                _ => {}
            }
            rounded |= places_left <= 0 && digit != 0;
            places_left -= 1;
            if magnitude >= Self::LIMIT {
                return Err(ParseCostError::TooLarge);
            }
        }
        let sign = if number.starts_with('-') { -1 } else { 1 };
        Ok((Self::from_millionths(sign * magnitude), rounded))
    }

    pub(crate) const fn from_millionths(millionths: i128) -> Self {
        Self { millionths }
    }

    pub(crate) const fn millionths(self) -> i128 {
        self.millionths
    }

    pub(crate) fn from_whole(whole: u64) -> Self {
        Self::from_millionths(i128::from(whole) * Self::ONE)
    }

    /// The number, if it is whole, from 0, and fits.
    pub(crate) fn to_whole(self) -> Option<u64> {
        u64::try_from(self.millionths / Self::ONE).ok().filter(|_| self.millionths % Self::ONE == 0)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self::from_millionths(self.millionths + other.millionths)
    }

    /// The product to 6 decimals, a half away from zero.
    pub(crate) fn times(self, other: Self) -> Self {
        let product = self.millionths * other.millionths;
        Self::from_millionths((product + product.signum() * Self::ONE / 2) / Self::ONE)
    }

    /// The distance to a bound, as a share of the larger of their magnitudes.
    pub fn gap(self, bound: Self) -> f64 {
        let larger = self.millionths.abs().max(bound.millionths.abs()).max(1);
        (self.millionths - bound.millionths).abs() as f64 / larger as f64
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.millionths as f64 / Self::ONE as f64
    }
}

impl From<i64> for Cost {
    fn from(whole: i64) -> Self {
        Self::from_millionths(i128::from(whole) * Self::ONE)
    }
}

/// Reads `12`, `-0.5` or `1.2e3`. Digits past the sixth place are rounded, a half away from zero.
impl FromStr for Cost {
    type Err = ParseCostError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse_rounding(text).map(|(cost, _)| cost)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = self.millionths.unsigned_abs();
        let (whole, fraction) = (magnitude / Self::ONE as u128, magnitude % Self::ONE as u128);
        let sign = if self.millionths < 0 { "-" } else { "" };
        write!(out, "{sign}{whole}")?;
        if fraction != 0 {
            write!(out, ".{}", format!("{fraction:06}").trim_end_matches('0'))?;
        }
        Ok(())
    }
}

pub(crate) fn greatest_common_divisor(mut a: u128, mut b: u128) -> u128 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
