//! Top terms that are surely noise, and so must not set the curve's own frame.
//!
//! Such terms have roots far out, which would pass for the scale of the curve. They are told from
//! terms that are small because of the unit by the cliff before them, and by lying level after it.

use poly::kernel::peak;
use poly::{Poly, RationalFunction, Scalar};

/// The step down to noise is this much steeper than the step before it, and than any within it.
const CLIFF: f64 = 1e-3;

/// Terms within this factor of one part's noise are noise in another.
const SAME_LEVEL: f64 = 4.0;

/// The coordinates without top terms below the relative `noise` that lie so; `None` if there are none.
pub(crate) fn trimmed<T: Scalar>(
    coords: &[RationalFunction<T>],
    noise: f64,
) -> Option<Vec<RationalFunction<T>>> {
    let parts = coords.iter().flat_map(RationalFunction::parts).map(Poly::coeffs);
    let floors = parts.map(|coeffs| peak(&coeffs[kept(coeffs, noise)..]) / peak(coeffs));
    let floor = floors.filter(|&floor| floor > 0.0).reduce(f64::max)?;
    // One cliff shows the level of the noise in the parts whose own terms fall too low for one.
    let trim = |p: &Poly<T>| match kept(p.coeffs(), noise) {
        count if count < p.coeffs().len() => Poly::new(&p.coeffs()[..count]),
        _ => Poly::new(&p.coeffs()[..above(p.coeffs(), noise.min(SAME_LEVEL * floor))]),
    };
    let mut trimmed = Vec::with_capacity(coords.len());
    for x in coords {
        let [mut num, mut den] = x.parts().map(trim);
        // Noise has made constants differ that were one, which would keep the coordinates apart.
        if let [constant] = *den.coeffs() {
            (num, den) = (num.map(|c| c.quotient(&constant)), Poly::constant(T::one()));
        }
        trimmed.push(RationalFunction::new(num, den).ok()?);
    }
    Some(trimmed)
}

/// The number of coefficients up to the last that exceeds this share of the largest.
fn above<T: Scalar>(coeffs: &[T], share: f64) -> usize {
    let level = share * peak(coeffs);
    coeffs.iter().rposition(|c| c.abs() > level).map_or(coeffs.len(), |last| last + 1)
}

/// The number of coefficients before a cliff down to noise, or else of all.
fn kept<T: Scalar>(coeffs: &[T], noise: f64) -> usize {
    let is_cliff = |&count: &usize| {
        let (head, tail) = coeffs.split_at(count);
        let (edge, floor) = (head[count - 1].abs(), peak(tail));
        if count > 1 && floor > CLIFF * edge {
            return false;
        }
        let below = head.iter().rev().skip(1).zip(1..).filter(|(c, _)| !c.is_zero());
        let slope =
            below.map(|(c, steps)| (edge / c.abs()).powf(1.0 / steps as f64)).reduce(f64::min);
        // A constant has no slope, so one term after it may as well be that of another unit.
        let is_steep = slope.map_or(tail.len() > 1, |slope| floor <= CLIFF * edge * slope.min(1.0));
        let fall = (tail[tail.len() - 1].abs() / floor).powf(1.0 / (tail.len() - 1).max(1) as f64);
        let is_level = fall * fall > floor / edge && tail.iter().all(|c| !c.is_zero());
        is_steep && is_level
    };
    (above(coeffs, noise)..coeffs.len()).find(is_cliff).unwrap_or(coeffs.len())
}
