//! The ratio test of the dual simplex method, with flips between bounds (Maros) and Harris's
//! tolerance. It costs a pass over the breakpoints, and a heap of those that the step can reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A reduced cost may have the wrong sign by this much.
pub(super) const DUAL_TOLERANCE: f64 = 1e-9;
/// A shorter step is taken rather than a pivot below this share of the largest one passed.
const STABILITY: f64 = 0.02;

/// The step at which a variable's reduced cost changes sign.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breakpoint {
    pub(super) variable: usize,
    pub(super) step: f64,
    /// The magnitude of its entry in the pivot row.
    pub(super) size: f64,
    /// What passing it takes off the slope of the objective.
    pub(super) drop: f64,
}

pub(super) enum Choice {
    /// This variable enters the basis, and those that were passed go to their other bounds.
    Enter(Breakpoint),
    /// The objective still rises at this slope after the last breakpoint.
    Unbounded { last_step: f64, slope: f64 },
}

pub(super) fn choose(
    breakpoints: &[Breakpoint],
    mut slope: f64,
    tolerance: f64,
    passed: &mut Vec<Breakpoint>,
) -> Choice {
    let with_tolerance = |point: &Breakpoint| point.step + DUAL_TOLERANCE / point.size;
    let barriers = breakpoints.iter().filter(|point| point.drop >= slope);
    let longest = barriers.map(with_tolerance).fold(f64::INFINITY, f64::min);
    // No step is negative, so their bits are in their order.
    let near = breakpoints.iter().enumerate().filter(|(_, point)| point.step <= longest);
    let mut heap: BinaryHeap<_> = near.map(|(at, p)| Reverse((p.step.to_bits(), at))).collect();
    let mut ascending = std::iter::from_fn(|| Some(breakpoints[heap.pop()?.0.1]));

    passed.clear();
    let mut best = loop {
        let Some(point) = ascending.next() else {
            return Choice::Unbounded { last_step: passed.last().map_or(0.0, |p| p.step), slope };
        };
        slope -= point.drop;
        if slope <= tolerance {
            break point;
        }
        passed.push(point);
    };
    let mut limit = with_tolerance(&best);
    while let Some(point) = ascending.next().filter(|point| point.step <= limit) {
        limit = limit.min(with_tolerance(&point));
        best = if point.size > best.size { point } else { best };
    }
    let largest = passed.iter().fold(0.0, |most, point| point.size.max(most));
    while best.size < STABILITY * largest
        && let Some(earlier) = passed.pop()
    {
        best = earlier;
    }
    // A tie with the step need not flip.
    while passed.pop_if(|point| with_tolerance(point) >= best.step).is_some() {}
    Choice::Enter(best)
}
