//! The first sweeps of Aberth's iteration, in single precision.
//!
//! Most sweeps only bring the estimates near their roots, which takes few digits. A vector holds
//! twice as many of those, and divides them sooner.

use pulp::{Arch, Simd, WithSimd};

use super::charts::{self, Orders, Sides};
use super::lanes::{Singles, WIDEST, holds_two};
use crate::{Complex64, Scalar};

/// Below this degree the vectors would be half empty.
const MIN_DEGREE: usize = 10;

/// With end coefficients below this share of the largest, squares of values would underflow.
const MIN_END: f64 = 1e-12;

/// Smaller coefficients are dropped, before their products underflow.
const NEGLIGIBLE: f64 = 1e-20;

/// Estimates that have not arrived by then are left to double precision.
const MAX_SWEEPS: usize = 12;

/// An estimate has arrived after a step this small, in units of its size over the degree. That is
/// about a thousandth of the distance between evenly spread roots.
const LAST_STEP: f32 = 0.01;

/// The same where the roots are wanted only roughly. Were it much wider, the steps that rounding
/// causes in a cluster would pass by chance.
const ROUGH_LAST_STEP: f32 = 0.1;

/// Moves the estimates toward the roots, and says whether all have come near. The largest
/// coefficient is about 1.
pub(super) fn approach<T: Scalar>(
    coeffs: &[T],
    estimates: &mut [Complex64],
    roughly: bool,
) -> bool {
    let degree = estimates.len();
    if degree < MIN_DEGREE || coeffs[0].size().min(coeffs[degree].size()) < MIN_END {
        return false;
    }
    let single =
        |z: Complex64| [z.re, z.im].map(|x| if x.abs() < NEGLIGIBLE { 0.0 } else { x as f32 });
    let coeffs = Orders::new(coeffs.iter().map(|c| single(c.to_complex())));
    let mut rough: Vec<[f32; 2]> = estimates.iter().map(|&z| single(z)).collect();
    let last_step = if roughly { ROUGH_LAST_STEP } else { LAST_STEP } / degree as f32;
    let have_arrived =
        Arch::new().dispatch(Sweeps { coeffs: &coeffs, estimates: &mut rough, last_step });
    // Each is turned by a different trifle, since two that coincide would never part.
    for (k, (&[re, im], estimate)) in rough.iter().zip(estimates).enumerate() {
        let nudge = k as f64 * f64::from(f32::EPSILON) / (16 * degree) as f64;
        *estimate = Complex64::new(re.into(), im.into()) * Complex64::new(1.0, nudge);
    }
    have_arrived
}

#[derive(Clone, Copy, Default)]
struct Step {
    aberth: [f32; 2],
    /// The square of the length of Newton's step.
    newton_square: f32,
}

struct Sweeps<'a> {
    coeffs: &'a Orders<[f32; 2]>,
    estimates: &'a mut [[f32; 2]],
    /// Relative to the size of an estimate.
    last_step: f32,
}

impl WithSimd for Sweeps<'_> {
    type Output = bool;

    /// Estimates that still move are kept at the front.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let mut moving = self.estimates.len();
        let width = S::F32_LANES * if holds_two::<S>() { 2 } else { 1 };
        for _ in 0..MAX_SWEEPS {
            charts::group(&mut self.estimates[..moving], |[x, y]| x * x + y * y > 1.0);
            let mut kept = 0;
            for first in (0..moving).step_by(width) {
                let group = &self.estimates[first..moving.min(first + width)];
                let (count, mut steps) = (group.len(), [Step::default(); 2 * WIDEST]);
                if holds_two::<S>() && count > S::F32_LANES {
                    self.steps::<S, 2>(simd, group, &mut steps);
                } else {
                    self.steps::<S, 1>(simd, group, &mut steps);
                }
                for (i, Step { aberth: [re, im], newton_square }) in
                    (first..first + count).zip(steps)
                {
                    let ([x, y], square) = (self.estimates[i], re * re + im * im);
                    if square.is_finite() {
                        self.estimates[i] = [x - re, y - im];
                    }
                    // Two estimates that crowd each other take small steps too, wherever they are.
                    let limit = self.last_step * self.last_step * (x * x + y * y);
                    if !(square <= limit && newton_square <= limit) {
                        self.estimates.swap(kept, i);
                        kept += 1;
                    }
                }
            }
            moving = kept;
            if moving == 0 {
                return true;
            }
        }
        false
    }
}

impl Sweeps<'_> {
    /// Aberth's step for each estimate of a group that fills at most `N` vectors.
    #[inline(always)]
    fn steps<S: Simd, const N: usize>(&self, simd: S, group: &[[f32; 2]], steps: &mut [Step]) {
        let (one, tiny) = (simd.splat_f32s(1.0), simd.splat_f32s(1e-30));
        let zero = Singles::splat(simd, [0.0; 2]);
        let (mut z, mut w, mut outside) =
            ([zero; N], [zero; N], [simd.greater_than_f32s(tiny, one); N]);
        let mut count_outside = 0;
        for k in 0..N {
            z[k] = Singles::from_fn(simd, |lane| {
                group[(k * S::F32_LANES + lane).min(group.len() - 1)]
            });
            let square = z[k].norm_sqr();
            outside[k] = simd.greater_than_f32s(square, one);
            count_outside += Singles::<S>::count_above_one(square);
            w[k] = z[k].conj().scale(simd.div_f32s(one, square)).where_else(outside[k], z[k]);
        }

        let (others, last) = (&*self.estimates, self.estimates.len());
        let (low, high) = self.coeffs.outside_and_inside();
        let (mut value, mut slope, mut repulsion) = ([zero; N], [zero; N], [zero; N]);
        for k in 0..N {
            value[k] =
                Singles::splat(simd, low[0]).where_else(outside[k], Singles::splat(simd, high[0]));
        }
        let (low, high) = (&low[1..=last], &high[1..=last]);
        match Sides::of(count_outside, N * S::F32_LANES, last) {
            Sides::Both => {
                for j in 0..last {
                    let (low, high) = (Singles::splat(simd, low[j]), Singles::splat(simd, high[j]));
                    for k in 0..N {
                        slope[k] = slope[k].mul_add(w[k], value[k]);
                        value[k] = value[k].mul_add(w[k], low.where_else(outside[k], high));
                        repel(simd, &mut repulsion[k], z[k], others[j]);
                    }
                }
            }
            side => {
                let coeffs = if matches!(side, Sides::Outside) { low } else { high };
                for j in 0..last {
                    for k in 0..N {
                        slope[k] = slope[k].mul_add(w[k], value[k]);
                        value[k] = value[k].mul_add(w[k], Singles::splat(simd, coeffs[j]));
                        repel(simd, &mut repulsion[k], z[k], others[j]);
                    }
                }
            }
        }

        for k in 0..N {
            let minus_w = w[k].scale(simd.splat_f32s(-1.0));
            let reversed = minus_w.mul_add(slope[k], value[k].scale(simd.splat_f32s(last as f32)));
            let slope = reversed.mul_add(w[k], zero).where_else(outside[k], slope[k]);
            let divisor = value[k].mul_add(repulsion[k], slope);
            let step = value[k]
                .mul_add(divisor.conj(), zero)
                .scale(simd.div_f32s(one, divisor.norm_sqr()));
            let newton_squares =
                Singles::<S>::spill(simd.div_f32s(value[k].norm_sqr(), slope.norm_sqr()));
            let (re, im) = (Singles::<S>::spill(step.re), Singles::<S>::spill(step.im));
            for lane in 0..S::F32_LANES {
                steps[k * S::F32_LANES + lane] =
                    Step { aberth: [re[lane], im[lane]], newton_square: newton_squares[lane] };
            }
        }
    }
}

/// Adds −1/(z − `other`) to the sum. An estimate's own term is 0/tiny.
#[inline(always)]
fn repel<S: Simd>(simd: S, sum: &mut Singles<S>, z: Singles<S>, other: [f32; 2]) {
    let other = Singles::splat(simd, other);
    let (re, im) = (simd.sub_f32s(other.re, z.re), simd.sub_f32s(z.im, other.im));
    let square = simd.mul_add_e_f32s(re, re, simd.mul_add_e_f32s(im, im, simd.splat_f32s(1e-30)));
    let inverse = simd.div_f32s(simd.splat_f32s(1.0), square);
    sum.re = simd.mul_add_e_f32s(re, inverse, sum.re);
    sum.im = simd.mul_add_e_f32s(im, inverse, sum.im);
}
