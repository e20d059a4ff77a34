//! `z = x ∘ y` for products, quotients, remainders and powers.
//!
//! An operation only says what it makes of two intervals of one sign each. That bounds `z`, and a
//! galloping search cuts from `x` and `y` the ends whose image misses `z`. A run costs a few
//! images, and the logarithm of what it cuts.

use super::interval::{INFINITY, Interval};
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, State, Subscriptions,
};

const ZERO: Interval = Interval::new(0, 0);
const SIGNS: [Interval; 3] = [Interval::new(-INFINITY, -1), ZERO, Interval::new(1, INFINITY)];

impl Model {
    /// `result = x * y`.
    pub fn times(&mut self, x: IntVar, y: IntVar, result: IntVar) {
        if x == y {
            return self.post_unary(x, result, |x| product(x, x));
        }
        self.post(Arithmetic { x, y, result, operation: product, is_product: true });
    }

    /// `result = x / y`, rounded toward zero. `y` is not zero.
    pub fn divide(&mut self, x: IntVar, y: IntVar, result: IntVar) {
        self.restrict(|state| state.remove(y, 0));
        self.post(Arithmetic { x, y, result, operation: quotient, is_product: false });
    }

    /// `result = x % y`, which has the sign of `x`. `y` is not zero.
    pub fn remainder(&mut self, x: IntVar, y: IntVar, result: IntVar) {
        self.restrict(|state| state.remove(y, 0));
        self.post(Arithmetic { x, y, result, operation: remainder, is_product: false });
    }

    /// `result` is `x` to the power `y`. For a negative `y` that is `1 / x^-y` rounded toward
    /// zero, and `x` is not zero.
    pub fn power(&mut self, x: IntVar, y: IntVar, result: IntVar) {
        self.post(Arithmetic { x, y, result, operation: power, is_product: false });
    }

    /// `result = |x|`.
    pub fn abs(&mut self, x: IntVar, result: IntVar) {
        self.post_unary(x, result, magnitude);
    }

    fn post_unary(
        &mut self,
        x: IntVar,
        result: IntVar,
        function: impl Fn(Interval) -> Interval + 'static,
    ) {
        let y = self.constant(1);
        self.post(Arithmetic {
            x,
            y,
            result,
            operation: move |x, _| function(x),
            is_product: false,
        });
    }
}

fn magnitude(x: Interval) -> Interval {
    x.negated_if(x.min < 0)
}

fn product(x: Interval, y: Interval) -> Interval {
    let (a, b) = (magnitude(x), magnitude(y));
    let times =
        |a: i128, b: i128| (a as u128).saturating_mul(b as u128).min(INFINITY as u128) as i128;
    Interval::new(times(a.min, b.min), times(a.max, b.max)).negated_if((x.min < 0) != (y.min < 0))
}

fn quotient(x: Interval, y: Interval) -> Interval {
    if y == ZERO {
        return Interval::EMPTY;
    }
    let (a, b) = (magnitude(x), magnitude(y));
    Interval::new(a.min / b.max, a.max / b.min).negated_if((x.min < 0) != (y.min < 0))
}

fn remainder(x: Interval, y: Interval) -> Interval {
    let (a, b) = (magnitude(x), magnitude(y));
    let Interval { min: times, max } = quotient(a, b);
    let rest = if times == max {
        Interval::new(a.min - times * b.max, a.max - times * b.min)
    } else {
        Interval::new(0, a.max.min(b.max - 1))
    };
    rest.negated_if(x.min < 0)
}

fn power(x: Interval, y: Interval) -> Interval {
    let base = magnitude(x);
    let raise =
        |base: i128, exponent: i128| base.saturating_pow(exponent.min(127) as u32).min(INFINITY);
    let size = match y.min {
        0.. => Interval::new(raise(base.min, y.min), raise(base.max, y.max)),
        _ if x == ZERO => return Interval::EMPTY,
        _ => Interval::new((base.max == 1).into(), (base.min == 1).into()),
    };
    if x.min < 0 && y.min != y.max {
        return Interval::new(-size.max, size.max);
    }
    size.negated_if(x.min < 0 && y.min % 2 != 0)
}

struct Arithmetic<Operation> {
    x: IntVar,
    y: IntVar,
    result: IntVar,
    operation: Operation,
    /// Positive factors are then bounded by a division, with no search.
    is_product: bool,
}

impl<Operation: Fn(Interval, Interval) -> Interval> Arithmetic<Operation> {
    /// The part of `result` that `x` and `y` may reach, and whether they can reach nothing else.
    #[inline]
    fn image(&self, x: Interval, y: Interval, result: Interval) -> (Interval, bool) {
        let (mut image, mut is_inside) = (Interval::EMPTY, true);
        for x_sign in signs(x) {
            for y_sign in signs(y) {
                let whole = (self.operation)(x_sign.meet(x), y_sign.meet(y));
                let reached = whole.meet(result);
                is_inside &= reached == whole && !reached.is_empty();
                if !reached.is_empty() {
                    image = image.join(reached);
                }
            }
        }
        (image, is_inside)
    }
}

/// The signs that the interval holds.
#[inline]
fn signs(interval: Interval) -> &'static [Interval] {
    let position = |end: i128| (end.signum() + 1) as usize;
    &SIGNS[position(interval.min)..=position(interval.max)]
}

/// What one factor of a positive product can be.
fn factor(product: Interval, other: Interval) -> Interval {
    Interval::new((product.min - 1) / other.max + 1, product.max / other.min)
}

/// The bounds of `var` less the ends that `misses` rules out.
fn shave(state: &State, var: IntVar, misses: impl Fn(Interval) -> bool) -> Interval {
    let whole = Interval::of(state, var);
    let (min, max) = (i128::from(state.min(var)), i128::from(state.max(var)));
    let low = gallop(max - min, |count| misses(Interval::new(whole.min, min + count - 1)));
    let high = gallop(max - min, |count| misses(Interval::new(max - count + 1, whole.max)));
    Interval::new(min + low, max - high)
}

/// A large count, at most `most`, for which `holds` is true; or else zero.
fn gallop(most: i128, holds: impl Fn(i128) -> bool) -> i128 {
    let (mut count, mut step, mut growing) = (0, 1, true);
    while step > 0 {
        if count + step <= most && holds(count + step) {
            count += step;
        } else {
            growing = false;
        }
        step = if growing { step * 2 } else { step / 2 };
    }
    count
}

impl<Operation: Fn(Interval, Interval) -> Interval> Propagator for Arithmetic<Operation> {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&[self.x, self.y, self.result], Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let read = |var| Interval::of(context, var);
        let (x, y) = (read(self.x), read(self.y));
        let (result, is_inside) = self.image(x, y, read(self.result));
        if is_inside || result.is_empty() {
            return result.impose(context, self.result);
        }
        let (new_x, new_y) = if self.is_product && x.min > 0 && y.min > 0 {
            (factor(result, y), factor(result, x))
        } else {
            let misses = |x, y| self.image(x, y, result).0.is_empty();
            (
                shave(context, self.x, |end| misses(end, y)),
                shave(context, self.y, |end| misses(x, end)),
            )
        };
        new_x.impose(context, self.x)?;
        new_y.impose(context, self.y)?;
        result.impose(context, self.result)
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let vars = [self.x, self.y, self.result];
        let misses = |ends: [[i64; 2]; 3]| {
            let [x, y, result] = ends.map(|[min, max]| Interval::new(min.into(), max.into()));
            self.image(x, y, result).0.is_empty()
        };
        let mut ends = vars.map(|var| reason.bounds(var).into());
        if !misses(ends) {
            return reason.cite_domains(vars);
        }
        for (place, var) in vars.into_iter().enumerate() {
            let given: [i64; 2] = reason.given_bounds(var).into();
            for side in 0..2 {
                let mut wider = ends;
                wider[place][side] = given[side];
                ends = if wider != ends && misses(wider) { wider } else { ends };
            }
            reason.cite(Atom::AtLeast(var, ends[place][0]));
            reason.cite(Atom::AtMost(var, ends[place][1]));
        }
        true
    }
}
