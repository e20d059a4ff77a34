//! TSPLIB's distance functions, with its roundings.

use crate::formats::error::{Result, Shown, bail};

pub(super) type Point = [f64; 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Metric {
    Euclidean,
    Ceiling,
    Manhattan,
    Maximum,
    PseudoEuclidean,
    Geographical,
}

impl Metric {
    /// The metric of an EDGE_WEIGHT_TYPE, and how many coordinates it takes.
    pub(super) fn named(name: &str) -> Result<(Self, usize)> {
        let metric = match name {
            "EUC_2D" | "EUC_3D" => Self::Euclidean,
            "CEIL_2D" => Self::Ceiling,
            "MAN_2D" | "MAN_3D" => Self::Manhattan,
            "MAX_2D" | "MAX_3D" => Self::Maximum,
            "ATT" => Self::PseudoEuclidean,
            "GEO" => Self::Geographical,
            _ => bail!(
                "the EDGE_WEIGHT_TYPE {} is not supported; EXPLICIT, EUC_2D, EUC_3D, CEIL_2D, \
                 MAN_2D, MAN_3D, MAX_2D, MAX_3D, ATT and GEO are",
                Shown(name)
            ),
        };
        Ok((metric, if name.ends_with("3D") { 3 } else { 2 }))
    }

    /// A whole number.
    pub(super) fn between(self, one: Point, other: Point) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| (one[axis] - other[axis]).abs());
        let square = x * x + y * y + z * z;
        let nearest = |distance: f64| (distance + 0.5).floor();
        match self {
            Self::Euclidean => nearest(square.sqrt()),
            Self::Ceiling => square.sqrt().ceil(),
            Self::Manhattan => nearest(x + y + z),
            Self::Maximum => nearest(x.max(y).max(z)),
            Self::PseudoEuclidean => (square / 10.0).sqrt().ceil(),
            Self::Geographical => geographical(one, other),
        }
    }

    /// Where to draw a point: GEO gives the latitude first.
    pub(super) fn on_map(self, [x, y, _]: Point) -> (f64, f64) {
        if self == Self::Geographical { (y, x) } else { (x, y) }
    }
}

/// Coordinates are `DDD.MM`, degrees and minutes.
fn geographical(one: Point, other: Point) -> f64 {
    #[allow(clippy::approx_constant, reason = "the published distances depend on this value")]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS: f64 = 6378.388;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let (one, other) = (one.map(radians), other.map(radians));
    let q1 = (one[1] - other[1]).cos();
    let (q2, q3) = ((one[0] - other[0]).cos(), (one[0] + other[0]).cos());
    let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    (EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
}
