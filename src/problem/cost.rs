//! Exact decimal costs.

use std::fmt;

/// An exact decimal number with six places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost {
    millionths: i128,
}

impl Cost {
    const ONE: i128 = 1_000_000;

    pub(crate) const fn from_millionths(millionths: i128) -> Self {
        Self { millionths }
    }

    pub(crate) const fn millionths(self) -> i128 {
        self.millionths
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
