//! The image of an interval under a rational function, enclosed.

use std::ops::RangeInclusive;

use num_traits::One;
use poly::check_interval;
use poly::{Image, RationalFunction};

use crate::Error;
use crate::ball::Ball;
use crate::difference::{Ratio, cells, enclose};
use crate::queue::Queue;
use crate::supremum::Cell;

/// An end is tightened to within this share of a value that is attained.
const ACCURACY: f64 = 1e-13;

/// The halvings for one end. Each gains two bits, so only an end at 0 can use them up.
const MAX_HALVINGS: usize = 400;

const EVERYTHING: Image = Image::new(f64::NEG_INFINITY, f64::INFINITY);

/// An arc that is proved to hold R(t) for every t in the interval, whose ends may be infinite. Its
/// ends are about 1e-13 outside the true ones.
///
/// Without a pole, they are the extremes of the Bernstein enclosure of R. With one, a value c that
/// R seems to miss is taken from [`RationalFunction::image`], and 1/(R − c) is enclosed instead.
/// If that fails too, the arc is the whole line. It costs O(n²) a halving.
///
/// # Errors
///
/// [`Error::Poly`] for an interval that is empty.
///
/// ```
/// assert!(bounds::image(&"1/t".parse()?, -1.0..=1.0)?.passes_through_infinity());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn image(r: &RationalFunction, interval: RangeInclusive<f64>) -> Result<Image, Error> {
    image_of_rounded(r, 0.0, interval)
}

/// The same for every function whose coefficients are within the relative `error` of these.
#[doc(hidden)]
pub fn image_of_rounded(
    r: &RationalFunction,
    error: f64,
    interval: RangeInclusive<f64>,
) -> Result<Image, Error> {
    let (low, high) = check_interval(&interval)?;
    let estimate = r.image(interval)?;
    let ratio = enclose(r).map(|part| part.map(|c| c.widened(error * c.upper_abs())));
    let missed = match [estimate.start(), estimate.end()] {
        [f64::NEG_INFINITY, f64::INFINITY] => None,
        [f64::NEG_INFINITY, end] => Some(end + end.abs().max(1.0)),
        [start, f64::INFINITY] => Some(start - start.abs().max(1.0)),
        [start, end] => (start > end).then(|| start.midpoint(end)),
    };
    let Some(missed) = missed.map(Ball::from) else {
        let [start, end] = range(&ratio, low, high);
        return Ok(if (end - start).is_finite() { Image::new(start, end) } else { EVERYTHING });
    };
    let [num, den] = ratio;
    let [least, most] = range(&[den.clone(), num - den.scale(missed)], low, high);
    let back = |value: f64| missed + Ball::one() / value.into();
    let start = if most > 0.0 { back(most).lower() } else { f64::NEG_INFINITY };
    let end = if least < 0.0 { back(least).upper() } else { f64::INFINITY };
    let is_apart = start > end || start.is_infinite() || end.is_infinite();
    Ok(if (most - least).is_finite() && is_apart { Image::new(start, end) } else { EVERYTHING })
}

/// Bounds on the ratio from below and from above.
fn range([num, den]: &Ratio, low: f64, high: f64) -> [f64; 2] {
    // Powers of t have their extreme at 0, and it is found exactly if a cell ends there.
    let middle = 0_f64.clamp(low, high);
    let halves = [[low, middle], [middle, high]];
    let most = |num| {
        let ratio = [[num, den.clone()]];
        let parts = halves.iter().filter(|[start, end]| start < end || low == high);
        maximum(parts.flat_map(|&[start, end]| cells(&ratio, start, end)).collect())
    };
    [-most(-num) + 0.0, most(num.clone()) + 0.0]
}

/// An upper bound on the one ratio of these cells; infinite if its denominator may vanish.
fn maximum(mut new: Vec<Cell>) -> f64 {
    let (mut queue, mut seen, mut bound) = (Queue::new(), f64::NEG_INFINITY, f64::INFINITY);
    for _ in 0..MAX_HALVINGS {
        for cell in new {
            let [num, den] = &cell.ratios[0];
            let ratios: Vec<Ball> = num.0.iter().zip(&den.0).map(|(&a, &b)| a / b).collect();
            seen = seen.max(ratios[0].lower()).max(ratios[ratios.len() - 1].lower());
            let most = ratios.iter().map(|ratio| ratio.upper()).fold(f64::NEG_INFINITY, f64::max);
            queue.push(if den.sign().is_some() { most } else { f64::INFINITY }, cell);
        }
        let Some((highest, cell)) = queue.pop() else { break };
        bound = highest;
        if bound.is_finite() && bound - seen <= ACCURACY * seen.abs().min(f64::MAX) {
            break;
        }
        new = cell.halves().into();
    }
    bound
}
