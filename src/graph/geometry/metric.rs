//! Distance functions, each with its rounding to a whole number of units.

/// `x`, `y` and `z`; on a sphere, the two angles.
pub(crate) type Point = [f64; 3];

const EARTH_RADIUS: f64 = 6_371_008.8;
const TSPLIB_EARTH_RADIUS: f64 = 6378.388;
const MILLION: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Metric {
    /// In millionths.
    Euclidean,
    /// In millionths of a metre, between a longitude and a latitude in degrees.
    Geographic,
    // The others are TSPLIB's, in whole numbers.
    Rounded,
    Ceiling,
    Manhattan,
    Maximum,
    PseudoEuclidean,
    /// In kilometres, between a latitude and a longitude as `DDD.MM`, degrees and minutes.
    DegreesAndMinutes,
}

impl Metric {
    /// Its unit, in millionths.
    pub(crate) fn unit(self) -> i128 {
        if matches!(self, Self::Euclidean | Self::Geographic) { 1 } else { 1_000_000 }
    }

    /// A whole number of units.
    #[inline]
    pub(crate) fn between(self, one: Point, other: Point) -> f64 {
        match self {
            Self::Geographic => (haversine(one, other) * EARTH_RADIUS * MILLION).round(),
            Self::DegreesAndMinutes => degrees_and_minutes(one, other),
            _ => self.across([0, 1, 2].map(|axis| (one[axis] - other[axis]).abs())),
        }
    }

    /// No two of these points are farther apart.
    pub(crate) fn diameter(self, points: impl Iterator<Item = Point> + Clone) -> f64 {
        let extent = |axis: usize| {
            let along = points.clone().map(|point| self.embed(point)[axis]);
            let (low, high) = along.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
            (high - low).max(0.0)
        };
        let on_sphere = matches!(self, Self::Geographic | Self::DegreesAndMinutes);
        let distance = self.across([0, 1, 2].map(extent));
        if on_sphere { distance * 1.01 + MILLION / self.unit() as f64 * 2.0 } else { distance }
    }

    /// Where a point lies in space: on the unit sphere if it is a pair of angles.
    pub(crate) fn embed(self, point: Point) -> Point {
        let [longitude, latitude] = match self {
            Self::Geographic => [point[0].to_radians(), point[1].to_radians()],
            Self::DegreesAndMinutes => [tsplib_radians(point[1]), tsplib_radians(point[0])],
            _ => return point,
        };
        let ((y, x), (z, radius)) = (libm::sincos(longitude), libm::sincos(latitude));
        [x * radius, y * radius, z]
    }

    /// At most the distance of any two points that, [in space](Self::embed), are at least so far
    /// apart on each axis. Off a sphere it is their distance if they are just that far apart.
    #[inline]
    pub(crate) fn across(self, [x, y, z]: Point) -> f64 {
        let square = x * x + y * y + z * z;
        // A cast rounds down too, and takes no call to the C library.
        let floor = |value: f64| if value < 1e18 { value as i64 as f64 } else { value };
        let nearest = |distance: f64| floor(distance + 0.5);
        // The margin covers the errors of both ways to an angle, which are largest near 0 and π.
        let angle = |margin: f64| {
            (2.0 * libm::asin((square.sqrt() / 2.0).min(1.0)) * (1.0 - 1e-7) - margin).max(0.0)
        };
        match self {
            Self::Euclidean => nearest(square.sqrt() * MILLION),
            Self::Geographic => (angle(1e-14) * EARTH_RADIUS * MILLION).floor(),
            Self::Rounded => nearest(square.sqrt()),
            Self::Ceiling => square.sqrt().ceil(),
            Self::Manhattan => nearest(x + y + z),
            Self::Maximum => nearest(x.max(y).max(z)),
            Self::PseudoEuclidean => (square / 10.0).sqrt().ceil(),
            Self::DegreesAndMinutes => (angle(1e-7) * TSPLIB_EARTH_RADIUS + 1.0).floor(),
        }
    }
}

/// The angle between two places. `libm` gives the same digits on every machine.
fn haversine(one: Point, other: Point) -> f64 {
    let half_sine = |axis: usize| libm::sin((one[axis] - other[axis]).abs().to_radians() / 2.0);
    let cosines = libm::cos(one[1].to_radians()) * libm::cos(other[1].to_radians());
    let square = half_sine(1) * half_sine(1) + cosines * half_sine(0) * half_sine(0);
    2.0 * libm::asin(square.sqrt().min(1.0))
}

fn tsplib_radians(angle: f64) -> f64 {
    #[allow(clippy::approx_constant, reason = "the published distances depend on this value")]
    const PI: f64 = 3.141592;
    PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0
}

fn degrees_and_minutes(one: Point, other: Point) -> f64 {
    let (one, other) = (one.map(tsplib_radians), other.map(tsplib_radians));
    let q1 = (one[1] - other[1]).cos();
    let (q2, q3) = ((one[0] - other[0]).cos(), (one[0] + other[0]).cos());
    let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    (TSPLIB_EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
}
