//! Gauss–Newton refinement of a divisor and its cofactors.
//!
//! Rounding changes each coefficient by a share of its own size. So while the residual can be
//! brought to rounding level with each coefficient weighted by that size, those weights give by
//! far the most accurate divisor. Otherwise the data are noisy, and the distance itself is
//! minimised.

use poly::Scalar;
use poly::kernel::{convolve, norm};
use poly::noise::envelope;

use crate::factors::{Factors, Unknowns, even_weights};
use crate::sizes::{GRADED, weighted_norm};

/// Near a true common divisor a few steps suffice; far from one, convergence is linear.
const MAX_STEPS: usize = 40;

/// Halvings of a step before it is given up.
const MAX_HALVINGS: usize = 8;

/// A step that lowers the residual by less than this share is the last.
const STALL: f64 = 1e-4;

/// The leading coefficient is the one held at 1 if it is at least this share of the largest.
const LEADING_SHARE: f64 = 1e-3;

/// Weights of one over each coefficient's size, if any of the polynomials is graded.
pub(crate) fn graded_weights<T: Scalar>(polys: &[Vec<T>]) -> Option<Vec<Vec<f64>>> {
    let sizes = |f: &Vec<T>| envelope(&f.iter().map(|c| c.abs()).collect::<Vec<_>>());
    let invert = |sizes: Vec<f64>| sizes.into_iter().map(|size| 1.0 / size).collect::<Vec<_>>();
    let weights: Vec<Vec<f64>> = polys.iter().map(sizes).map(invert).collect();
    weights.iter().flatten().any(|&weight| weight > GRADED).then_some(weights)
}

/// Whether rounding the factors to `f64` could account for the whole distance.
pub(crate) fn at_rounding_level<T: Scalar>(polys: &[Vec<T>], factors: &Factors<T>) -> bool {
    let sizes = |f: &Vec<T>| f.iter().map(|c| c.abs()).collect::<Vec<_>>();
    let divisor = sizes(&factors.divisor);
    let growth = |(f, u)| norm(&convolve(&divisor, &sizes(u))) / norm::<T>(Vec::as_slice(f));
    let growth = polys.iter().zip(&factors.cofactors).map(growth).fold(1.0, f64::max);
    factors.distance(polys) <= f64::EPSILON * growth.min(1e3)
}

/// Moves the factors to a local minimum of the distance. They never get farther, beyond rounding.
/// A descent that is too slow to come within `goal` is given up.
pub(crate) fn refine<T: Scalar>(polys: &[Vec<T>], mut start: Factors<T>, goal: f64) -> Factors<T> {
    let goal = goal * (polys.len() as f64).sqrt();
    let pin = pin(&mut start);
    if let Some(weights) = graded_weights(polys) {
        let graded = descend(polys, &weights, start.clone(), pin, GRADED * goal);
        if at_rounding_level(polys, &graded) {
            return graded;
        }
        if graded.distance(polys) < start.distance(polys) {
            start = graded;
        }
    }
    descend(polys, &even_weights(polys), start, pin, goal)
}

/// The same for the norm under these weights.
pub(crate) fn refine_weighted<T: Scalar>(
    polys: &[Vec<T>],
    weights: &[Vec<f64>],
    mut start: Factors<T>,
    goal: f64,
) -> Factors<T> {
    let pin = pin(&mut start);
    descend(polys, weights, start, pin, goal)
}

/// Scales one coefficient of the divisor to 1, to be held there, and returns its power.
fn pin<T: Scalar>(factors: &mut Factors<T>) -> usize {
    let (top, largest) = (factors.divisor.len() - 1, factors.largest());
    let leads = factors.divisor[top].abs() >= LEADING_SHARE * factors.divisor[largest].abs();
    let pin = if leads { top } else { largest };
    factors.set_to_one(pin);
    pin
}

fn descend<T: Scalar>(
    polys: &[Vec<T>],
    weights: &[Vec<f64>],
    start: Factors<T>,
    pin: usize,
    goal: f64,
) -> Factors<T> {
    let assess = |factors: Factors<T>| {
        let residuals = factors.residuals(polys);
        (weighted_norm(&residuals, weights), residuals, factors)
    };
    let (mut cost, mut residuals, mut factors) = assess(start);
    let rounding = f64::EPSILON * assess(factors.moved(&factors, -1.0)).0;
    for steps_left in (0..MAX_STEPS).rev() {
        let step = factors.step(&residuals, weights, Unknowns::AllBut(pin));
        // At rounding level the residual no longer tells better from worse, but the step still
        // does: it is computed from an accurate residual.
        let acceptable = cost.max(rounding);
        let Some(next) = (0..MAX_HALVINGS)
            .map(|halvings| assess(factors.moved(&step, 0.5_f64.powi(halvings as i32))))
            .find(|next| next.0 <= acceptable)
        else {
            break;
        };
        let stalled = next.0 >= (1.0 - STALL) * cost;
        let is_hopeless = next.0 * (next.0 / cost).powi(steps_left as i32) > goal.max(rounding);
        let converged = norm(&step.divisor) <= 4.0 * f64::EPSILON * norm(&factors.divisor);
        (cost, residuals, factors) = next;
        if converged || is_hopeless || (stalled && cost > rounding) {
            break;
        }
    }
    factors
}
