//! Where a denominator vanishes, in a rectangle or on an interval.

use crate::Error;
use crate::patch::{Patch, WORK_FACTOR};
use crate::supremum::{MAX_HALVINGS, MAX_WORK};

/// A zero is isolated to this share of its coordinates.
const RESOLUTION: f64 = 4.0 * f64::EPSILON;

/// Expanding a patch costs about this many halvings.
const EXPANSION_COST: usize = 8;

/// The first place where a function cannot be told from zero, or `None` if it is proved to have no zero.
///
/// `expand` encloses the function on a rectangle. That is done afresh on each half, since halving keeps the
/// rounding of the whole, which in a long box would pass for a zero. No side is cut below `least_width`.
pub(crate) fn first_zero(
    ranges: [[f64; 2]; 2],
    least_width: f64,
    expand: impl Fn([[f64; 2]; 2]) -> Patch,
) -> Result<Option<[f64; 2]>, Error> {
    let (mut open, mut work) = (vec![ranges], 0);
    for _ in 0..MAX_HALVINGS {
        let Some(ranges) = open.pop() else { return Ok(None) };
        let patch = expand(ranges);
        if patch.has_one_sign() {
            continue;
        }
        let variation = [0, 1].map(|axis| {
            let [low, high] = ranges[axis];
            let is_narrow = high - low <= RESOLUTION * high.abs() + least_width;
            if is_narrow { 0.0 } else { patch.variation(axis) }
        });
        work += EXPANSION_COST * patch.cost();
        if work > WORK_FACTOR * MAX_WORK || !patch.is_finite() {
            break;
        }
        if variation == [0.0; 2] {
            return Ok(Some(ranges.map(|[low, high]| low.midpoint(high))));
        }
        let axis = usize::from(variation[1] > variation[0]);
        let [low, high] = ranges[axis];
        for half in [[low.midpoint(high), high], [low, low.midpoint(high)]] {
            let mut part = ranges;
            part[axis] = half;
            open.push(part);
        }
    }
    Err(Error::Unproved)
}
