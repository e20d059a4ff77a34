//! On which side of a line a point lies, exactly.
//!
//! A coordinate means the shortest decimal that reads as its `f64`, which is what the user wrote if
//! that had at most 15 digits. So (0.1, 0.1), (0.2, 0.2) and (0.3, 0.3) are in line, although their
//! binary neighbours, on which Shewchuk's predicates work, are not. Floating point answers unless it
//! is too close to call, and whole numbers answer the rest.

use std::cmp::Ordering;

use num_bigint::BigInt;

pub(crate) type Position = (f64, f64);

/// `Greater` if the way from `a` through `b` to `c` turns left, and `Equal` if they are in line.
#[inline]
pub(crate) fn orientation(a: Position, b: Position, c: Position) -> Ordering {
    let ((bx, by), (cx, cy)) = ((b.0 - a.0, b.1 - a.1), (c.0 - a.0, c.1 - a.1));
    let determinant = bx * cy - by * cx;
    let largest =
        [a.0, a.1, b.0, b.1, c.0, c.1].into_iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    // Each difference is within this of that of the decimals, with room for the products' rounding.
    let slip = 8.0 * f64::EPSILON * largest;
    let error = slip * (bx.abs() + by.abs() + cx.abs() + cy.abs() + slip) + f64::MIN_POSITIVE;
    if determinant.abs() > error { determinant.total_cmp(&0.0) } else { exactly(a, b, c) }
}

fn exactly(a: Position, b: Position, c: Position) -> Ordering {
    let shares = |axis: fn(Position) -> f64| axis(a) == axis(b) && axis(a) == axis(c);
    if a == b || a == c || b == c || shares(|p| p.0) || shares(|p| p.1) {
        return Ordering::Equal;
    }
    let coordinates = [a.0, a.1, b.0, b.1, c.0, c.1];
    if coordinates.iter().all(|x| x.fract() == 0.0 && x.abs() < 1e15) {
        let [ax, ay, bx, by, cx, cy] = coordinates.map(|x| i128::from(x as i64));
        return ((bx - ax) * (cy - ay)).cmp(&((by - ay) * (cx - ax)));
    }
    let decimals = coordinates.map(decimal);
    let finest = decimals.iter().map(|decimal| decimal.1).min().unwrap_or(0);
    let whole = |(digits, power): (i64, i32)| BigInt::from(10).pow(power.abs_diff(finest)) * digits;
    let [ax, ay, bx, by, cx, cy] = decimals.map(whole);
    ((bx - &ax) * (cy - &ay)).cmp(&((by - ay) * (cx - ax)))
}

/// The digits of a finite number, and the power of ten that they count.
fn decimal(number: f64) -> (i64, i32) {
    let text = format!("{number:e}");
    let (digits, power) = text.split_once('e').expect("a finite number has an exponent");
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let read = "Rust writes at most 17 digits";
    (digits.replace('.', "").parse().expect(read), power.parse::<i32>().expect(read) - places)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn decimals_turn_as_the_whole_numbers_that_they_scale() {
        let (random, mut in_line) = (&mut Random::new(0), 0);
        for _ in 0..20_000 {
            let (offset, power) = (
                [0, 5_700_576_000, 99_999_999_999_000][random.index(3)],
                [0, -1, -3, -90, 60][random.index(5)],
            );
            let [ax, ay, bx, by, cx, cy] = [(); 6].map(|()| random.below(5) as i64);
            let read = |whole: i64| format!("{}e{power}", whole + offset).parse::<f64>().unwrap();
            let expected = ((bx - ax) * (cy - ay)).cmp(&((by - ay) * (cx - ax)));
            let [a, b, c] = [(ax, ay), (bx, by), (cx, cy)].map(|(x, y)| (read(x), read(y)));
            assert_eq!(orientation(a, b, c), expected, "{a:?} {b:?} {c:?}");
            in_line += usize::from(expected == Ordering::Equal);
        }
        assert!(in_line > 2000);
    }
}
