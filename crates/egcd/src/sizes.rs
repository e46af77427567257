//! The size of each coefficient in the polynomial's own frame.
//!
//! A polynomial whose roots spread over decades has no one unit. Each coefficient is weighed
//! against the Newton polygon instead, which amounts to the worst case over all units.

use poly::Scalar;
use poly::kernel::{norm, peak};
use poly::noise::{NOISE_LIMIT, envelope, without_strays};

/// Coefficients whose envelope varies by more than this factor are graded.
pub(crate) const GRADED: f64 = 30.0;

/// Sizes are kept above this, so that they can be inverted.
const SMALLEST: f64 = 1e-290;

/// How far an answer may be in the own frame. A gcd has no origin to lose digits to, so this is
/// only a little more than the tolerance.
pub(crate) fn own_limit(tolerance: f64) -> f64 {
    poly::noise::own_limit(tolerance).min(GRADED * tolerance)
}

/// Weights under which the norm of the residuals is their distance in the own frame: the root mean
/// square of each over its own size. `None` if no polynomial is graded, so that the given frame
/// will do. End terms below the relative `noise` may be strays.
pub(crate) fn own_weights<T: Scalar>(polys: &[Vec<T>], noise: f64) -> Option<Vec<Vec<f64>>> {
    let (mut weights, mut is_graded) = (Vec::with_capacity(polys.len()), false);
    for f in polys {
        let (sizes, share) = (own_sizes(f, noise), ((f.len() * polys.len()) as f64).sqrt());
        let floor = peak(f) / GRADED;
        is_graded |= sizes.iter().any(|&size| size < floor);
        weights.push(sizes.iter().map(|size| 1.0 / (size * share)).collect());
    }
    is_graded.then_some(weights)
}

/// The Newton polygon without its strays, and continued along its end edges. A zero or a stray at
/// an end then stands for a root that is small beside the others, in any unit.
pub(crate) fn own_sizes<T: Scalar>(f: &[T], noise: f64) -> Vec<f64> {
    let mut sizes: Vec<f64> = f.iter().map(|c| c.abs()).collect();
    let (kept, highest) = (without_strays(&sizes, noise.min(NOISE_LIMIT)), peak(f));
    if kept.len() < 2 {
        return vec![highest; f.len()];
    }
    let polygon = envelope(&sizes[kept.clone()]);
    sizes[kept.clone()].copy_from_slice(&polygon);
    let continued = |near: f64, far: f64| (near * (near / far)).clamp(SMALLEST, highest);
    for i in (0..kept.start).rev() {
        sizes[i] = continued(sizes[i + 1], sizes[i + 2]);
    }
    for i in kept.end..f.len() {
        sizes[i] = continued(sizes[i - 1], sizes[i - 2]);
    }
    sizes
}

/// The norm of all the residuals under these weights; infinite if it is not a number.
pub(crate) fn weighted_norm<T: Scalar>(residuals: &[Vec<T>], weights: &[Vec<f64>]) -> f64 {
    let pairs = residuals.iter().flatten().zip(weights.iter().flatten());
    let length = norm(&pairs.map(|(&residual, &weight)| residual * weight).collect::<Vec<_>>());
    if length.is_nan() { f64::INFINITY } else { length }
}
