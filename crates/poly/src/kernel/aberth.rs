//! All roots at once, by Aberth's iteration.
//!
//! Each estimate z moves by 1/(p′(z)/p(z) − Σ 1/(z − zⱼ)): Newton's step with the other roots
//! divided out. It converges cubically to simple roots, at O(n²) a sweep. The starting points lie
//! on the circles that the Newton polygon predicts (Bini, Numer. Algorithms 13, 1996).

use std::f64::consts::TAU;

use pulp::{Arch, Simd, WithSimd};

use super::approach::approach;
use super::charts::{Orders, Sides, group};
use super::horner::{Horner, Term};
use super::lanes::{Doubles, holds_two};
use super::upper_hull;
use super::{Few, Point, unit_scale};
use crate::{Complex64, Scalar, compiled_once};

/// A cluster of k roots converges only linearly, but is at rounding level long before this.
const MAX_SWEEPS: usize = 200;

/// A root is settled when |p(z)| is below this share of Σ|cᵢ||z|ⁱ, times √n.
const SETTLED: f64 = 4.0 * f64::EPSILON;

/// After a step this small, relative to the root, the next would be below rounding.
const LAST_STEP: f64 = 1e-10;

/// The slack for roots that are wanted only roughly. Single precision is enough for one this wide.
pub const ROUGH_SLACK: f64 = 0.01;

/// The widest angle by which a guess is turned.
const PARTING: f64 = 1e-12;

/// Radii stay within 2^±this, so that squared distances can be formed.
const MAX_LOG_RADIUS: f64 = 490.0;

/// The roots of the form of degree `coeffs.len() - 1`, where zeros at the top are roots at
/// infinity, and whether all converged. The zero form has none.
pub fn roots<T: Scalar>(coeffs: &[T]) -> (Vec<Point>, bool) {
    roots_from(coeffs, &[], 0.0)
}

/// The same, starting from the roots of a like form if it has as many that are neither 0 nor
/// infinite. Where roots crowd along curves, that saves most of the sweeps. An estimate may be
/// left wrong by about the share `slack` of its distance from the others.
pub fn roots_from<T: Scalar>(coeffs: &[T], guesses: &[Point], slack: f64) -> (Vec<Point>, bool) {
    let iterate = compiled_once!(iterate as fn(&[T], &[Point], f64) -> (Vec<Point>, bool));
    iterate(coeffs, guesses, slack)
}

fn iterate<T: Scalar>(coeffs: &[T], guesses: &[Point], slack: f64) -> (Vec<Point>, bool) {
    let mut has_converged = true;
    let Some(first) = coeffs.iter().position(|c| !c.is_zero()) else {
        return (Vec::new(), has_converged);
    };
    let last = coeffs.iter().rposition(|c| !c.is_zero()).unwrap_or(first);
    let mut roots = Vec::with_capacity(coeffs.len() - 1);
    if last > first {
        let scale = unit_scale(coeffs);
        let coeffs: Few<T, 16> = coeffs[first..=last].iter().map(|&c| c * scale).collect();
        let mut estimates = parted(guesses);
        if estimates.len() != last - first {
            estimates = starting_points(&coeffs);
        }
        let (is_whole, roughly) = (estimates.len() == last - first, slack >= ROUGH_SLACK);
        let are_near = is_whole && approach(&coeffs, &mut estimates, roughly);
        has_converged =
            are_near && roughly || is_whole && sweep(&coeffs, &mut estimates, are_near, slack);
        roots.extend(estimates.into_iter().map(Point::new));
        group(&mut roots, |root| root.outside);
    }
    roots.resize(last, Point::new(Complex64::ZERO));
    roots.resize(coeffs.len() - 1, Point::INFINITY);
    (roots, has_converged)
}

/// Sweeps the estimates in double precision, and says whether they settled.
fn sweep<T: Scalar>(coeffs: &[T], estimates: &mut [Complex64], are_near: bool, slack: f64) -> bool {
    let terms = &Orders::new(coeffs.iter().map(|&c| Term::new(c)));
    Arch::new().dispatch(Aberth { terms, estimates, are_near, slack })
}

/// The guesses that are in range, each turned by another trifle so that no two coincide.
fn parted(guesses: &[Point]) -> Vec<Complex64> {
    let turned = |(k, z): (usize, &Point)| {
        z.to_complex() * Complex64::new(1.0, PARTING * (k + 1) as f64 / guesses.len() as f64)
    };
    let mut estimates = Vec::from_iter(guesses.iter().enumerate().map(turned));
    estimates.retain(|z| z.norm_sqr().is_normal());
    estimates
}

fn starting_points<T: Scalar>(coeffs: &[T]) -> Vec<Complex64> {
    // The bits of a float, read as an integer, are its logarithm to within 0.09.
    let log2 = |c: &T| c.size().to_bits() as f64 / (1u64 << 52) as f64;
    let nonzero = coeffs.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let hull = upper_hull(nonzero.map(|(i, c)| (i, log2(c))));
    let mut points = Vec::with_capacity(coeffs.len() - 1);
    // Turning each circle by the golden angle keeps the points off the real axis and apart.
    let golden = Complex64::new(-0.737_368_878_078_319_7, 0.675_490_294_261_523_8);
    let mut phase = Complex64::new(0.8, 0.6);
    for (&(i0, y0), &(i1, y1)) in hull.iter().zip(hull.iter().skip(1)) {
        let count = (i1 - i0) as f64;
        let radius = ((y0 - y1) / count).clamp(-MAX_LOG_RADIUS, MAX_LOG_RADIUS).exp2();
        let turn = if i1 - i0 <= 2 { -Complex64::ONE } else { Complex64::cis(TAU / count) };
        points
            .extend(std::iter::successors(Some(phase * radius), |z| Some(z * turn)).take(i1 - i0));
        phase *= golden;
    }
    points
}

struct Aberth<'a, T> {
    terms: &'a Orders<Term<T>>,
    estimates: &'a mut [Complex64],
    /// Whether every estimate is so near its root that the convergence is cubic.
    are_near: bool,
    slack: f64,
}

impl<T: Scalar> WithSimd for Aberth<'_, T> {
    type Output = bool;

    /// Estimates that still move are kept at the front, so each sweep fills its vectors.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> bool {
        let mut moving = self.estimates.len();
        for _ in 0..MAX_SWEEPS {
            group(&mut self.estimates[..moving], is_outside);
            let (mut next, mut kept) = (0, 0);
            while next < moving {
                next = if holds_two::<S>() && moving - next > S::F64_LANES {
                    self.advance::<S, 2>(simd, next..moving, &mut kept)
                } else {
                    self.advance::<S, 1>(simd, next..moving, &mut kept)
                };
            }
            moving = kept;
            if moving == 0 {
                return true;
            }
        }
        false
    }
}

impl<T: Scalar> Aberth<'_, T> {
    /// Moves the first `N` vectors of estimates in `range`, and returns where it stopped. Those
    /// not yet settled are swapped down to position `kept`.
    #[inline(always)]
    fn advance<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        range: std::ops::Range<usize>,
        kept: &mut usize,
    ) -> usize {
        let end = range.end.min(range.start + N * S::F64_LANES);
        let zero = Doubles::splat(simd, 0.0, 0.0);
        let (one, tiny) = (simd.splat_f64s(1.0), simd.splat_f64s(1e-305));

        let (mut z, mut count_outside) = ([zero; N], 0);
        let mut states = [Horner::new(simd, zero, simd.greater_than_f64s(tiny, one)); N];
        for k in 0..N {
            z[k] = Doubles::from_fn(simd, |lane| {
                let estimate = self.estimates[(range.start + k * S::F64_LANES + lane).min(end - 1)];
                [estimate.re, estimate.im]
            });
            let square = z[k].norm_sqr();
            let outside = simd.greater_than_f64s(square, one);
            count_outside += Doubles::<S>::count_above_one(square);
            let inverse = z[k].conj().scale(simd.div_f64s(one, square));
            states[k] = Horner::new(simd, inverse.where_else(outside, z[k]), outside);
        }

        // The sums share a loop with Horner's rule, so that the divisions run beside the products.
        let mut sums = [Sums::new(simd); N];
        let (low, high) = self.terms.outside_and_inside();
        for state in &mut states {
            state.step_by_side(simd, low[0], high[0]);
        }
        let others = &*self.estimates;
        let (low, high) = (&low[1..=others.len()], &high[1..=others.len()]);
        match Sides::of(count_outside, N * S::F64_LANES, others.len()) {
            Sides::Both => {
                for j in 0..others.len() {
                    for k in 0..N {
                        states[k].step_by_side(simd, low[j], high[j]);
                        sums[k].add(simd, z[k], others[j]);
                    }
                }
            }
            side => {
                let terms = if matches!(side, Sides::Outside) { low } else { high };
                for j in 0..others.len() {
                    for k in 0..N {
                        states[k].step(simd, terms[j]);
                        sums[k].add(simd, z[k], others[j]);
                    }
                }
            }
        }

        let degree = self.estimates.len() as f64;
        let settled = SETTLED * SETTLED * degree;
        for k in 0..N {
            let Horner { w, outside, value, slope, magnitude, .. } = states[k];
            let unit = simd.div_f64s(one, magnitude);
            let (value, slope) = (value.scale(unit), slope.scale(unit));
            // Outside the disc p′/p = w·(n − w·q′/q), for the reversed polynomial q at w = 1/z.
            let minus_w = w.scale(simd.splat_f64s(-1.0));
            let reversed = minus_w.mul_add(slope, value.scale(simd.splat_f64s(degree)));
            let slope = reversed.mul_add(w, zero).where_else(outside, slope);
            let divisor = value.mul_add(sums[k].repulsion, slope);
            let factor = simd.div_f64s(one, divisor.norm_sqr());
            let step = value.mul_add(divisor.conj(), zero).scale(factor);
            let (re, im) = (Doubles::<S>::spill(step.re), Doubles::<S>::spill(step.im));
            let (residual, gain) = (Doubles::<S>::spill(value.norm_sqr()), slope.norm_sqr());
            let gain = Doubles::<S>::spill(simd.mul_f64s(gain, factor));
            let crowding = Doubles::<S>::spill(sums[k].crowding);
            for (lane, i) in (range.start + k * S::F64_LANES..end).take(S::F64_LANES).enumerate() {
                let step = Complex64::new(re[lane], im[lane]);
                let moved = self.estimates[i] - step;
                let is_newtons = (gain[lane] - 1.0).abs() < 1e-3;
                let relative_step = step.l1_norm() / moved.l1_norm();
                let cubic_error = relative_step * step.norm_sqr() * crowding[lane];
                let is_last = is_newtons
                    && (relative_step <= LAST_STEP || (self.are_near && cubic_error <= SETTLED));
                let is_near_enough =
                    (gain[lane] - 1.0).abs() < 0.1 && step.norm_sqr() * crowding[lane] < self.slack;
                let is_settled = residual[lane] <= settled || is_last || is_near_enough;
                // A settled root takes a last step only if that is nearly Newton's. In a cluster
                // the step is rounding noise, and can throw the estimate out again.
                if moved.is_finite() && (!is_settled || is_newtons || is_near_enough) {
                    self.estimates[i] = moved;
                }
                if !is_settled {
                    self.estimates.swap(*kept, i);
                    *kept += 1;
                }
            }
        }
        end
    }
}

#[inline(always)]
fn is_outside(z: Complex64) -> bool {
    z.norm_sqr() > 1.0
}

/// Sums over the other estimates zⱼ, for a vector of estimates z.
#[derive(Clone, Copy)]
struct Sums<S: Simd> {
    /// −Σ 1/(z − zⱼ).
    repulsion: Doubles<S>,
    /// Σ 1/|z − zⱼ|²: one over the square of the room that an estimate has.
    crowding: S::f64s,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let zero = Doubles::splat(simd, 0.0, 0.0);
        Self { repulsion: zero, crowding: zero.re }
    }

    /// An estimate's own term is 0/tiny in the repulsion, and is left out of the crowding.
    #[inline(always)]
    fn add(&mut self, simd: S, z: Doubles<S>, other: Complex64) {
        let (one, tiny) = (simd.splat_f64s(1.0), simd.splat_f64s(1e-305));
        let other = Doubles::splat(simd, other.re, other.im);
        let (re, im) = (simd.sub_f64s(other.re, z.re), simd.sub_f64s(z.im, other.im));
        let square = simd.mul_add_e_f64s(re, re, simd.mul_add_e_f64s(im, im, tiny));
        let inverse = simd.div_f64s(one, square);
        self.repulsion.re = simd.mul_add_e_f64s(re, inverse, self.repulsion.re);
        self.repulsion.im = simd.mul_add_e_f64s(im, inverse, self.repulsion.im);
        let is_another = simd.greater_than_f64s(square, tiny);
        let term = simd.select_f64s(is_another, inverse, simd.splat_f64s(0.0));
        self.crowding = simd.add_f64s(self.crowding, term);
    }
}
