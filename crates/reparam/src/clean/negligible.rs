//! Coordinates that are only rounding, as in a plane curve that was turned in space and back.
//!
//! The distance weighs each coordinate against itself, so such a one would block every reduction.

use poly::kernel::{Few, convolve};
use poly::noise::envelope;
use poly::{Curve, Poly, RationalFunction, Scalar};

/// A coordinate is negligible below this share of another coordinate.
const SHARE: f64 = 1e-13;

/// The coordinates that are negligible, from the size of each.
pub(crate) fn among(sizes: &[f64]) -> Vec<usize> {
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    (0..sizes.len()).filter(|&k| 0.0 < sizes[k] && sizes[k] <= SHARE * largest).collect()
}

/// The curve with its negligible coordinates made zero, and the coordinates that were; `None` if there is none.
pub(crate) fn cleared<T: Scalar>(p: &Curve<T>) -> Option<(Curve<T>, Vec<usize>)> {
    let coords = p.coords();
    let size = |x: &RationalFunction<T>| x.num().norm_inf() / x.den().norm_inf();
    let mut zeroed = among(&Few::<f64>::from_iter(coords.iter().map(size)));
    zeroed.retain(|&k| coords.iter().any(|other| is_lost_in(&coords[k], other, coords.len() > 2)));
    if zeroed.is_empty() {
        return None;
    }
    let mut coords = coords.to_vec();
    for &k in &zeroed {
        coords[k] = RationalFunction::new(Poly::zero(), coords[k].den().clone()).ok()?;
    }
    Some((Curve::new(coords).ok()?, zeroed))
}

/// Whether each term of `x` is negligible beside the Newton polygon of `other`, and so in any unit of t.
/// In space it may also have lower powers than `other`. In the plane that would be all its shape.
fn is_lost_in<T: Scalar>(
    x: &RationalFunction<T>,
    other: &RationalFunction<T>,
    is_in_space: bool,
) -> bool {
    if other.num().is_zero() {
        return false;
    }
    let sizes = |p: &Poly<T>| Vec::from_iter(p.coeffs().iter().map(|c| c.abs()));
    let (small, large) = if x.den() == other.den() {
        (sizes(x.num()), sizes(other.num()))
    } else {
        let product = |a: &Poly<T>, b: &Poly<T>| convolve(&sizes(a), &sizes(b));
        (product(x.num(), other.den()), product(other.num(), x.den()))
    };
    let lowest = |sizes: &[f64]| sizes.iter().position(|&size| size > 0.0);
    small.len() <= large.len()
        && (is_in_space || lowest(&small) >= lowest(&large))
        && small.iter().zip(envelope(&large)).all(|(&size, bound)| size <= SHARE * bound)
}
