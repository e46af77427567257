//! The first sweeps of Aberth's iteration, in single precision.
//!
//! Most sweeps only bring the estimates near their roots, which takes few digits. A vector holds
//! twice as many of those, and divides them sooner.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use super::charts::{self, Orders, Sides};
use super::lanes::{Singles, holds_two};
use crate::{Complex64, Scalar};

/// Below this degree the vectors would be half empty.
const MIN_DEGREE: usize = 10;

/// The coefficients are multiplied by this, to use more of the range of `f32`.
const LIFT: f64 = (1u64 << 60) as f64;

/// Smaller numbers are dropped, before their products underflow.
const NEGLIGIBLE: f64 = 1e-20;

/// End coefficients, and the estimates and their inverses, are at least this, so that none of that is felt.
const LEAST: f64 = 1e-12;

/// A value below this share of its terms is rounding, and only double precision can go on from there.
const ROUNDING: f32 = f32::EPSILON;

/// Estimates that have not arrived by then are left to double precision.
const MAX_SWEEPS: usize = 30;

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
    let is_in_range = |z: &Complex64| (LEAST..1.0 / LEAST).contains(&z.l1_norm());
    if degree < MIN_DEGREE
        || LIFT * coeffs[0].size().min(coeffs[degree].size()) < LEAST
        || !estimates.iter().all(is_in_range)
    {
        return false;
    }
    let single =
        |z: Complex64| [z.re, z.im].map(|x| if x.abs() < NEGLIGIBLE { 0.0 } else { x as f32 });
    let term = |c: &T| {
        let [re, im] = single(c.to_complex() * LIFT);
        Term { re, im, size: re.abs() + im.abs() }
    };
    let coeffs = Orders::new(coeffs.iter().map(term));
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

/// A coefficient and its size.
#[derive(Clone, Copy)]
struct Term {
    re: f32,
    im: f32,
    size: f32,
}

struct Sweeps<'a> {
    coeffs: &'a Orders<Term>,
    estimates: &'a mut [[f32; 2]],
    /// Relative to the size of an estimate.
    last_step: f32,
}

impl WithSimd for Sweeps<'_> {
    type Output = bool;

    /// Estimates that still move are kept at the front.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> bool {
        let (mut moving, mut arrived) = (self.estimates.len(), 0);
        for _ in 0..MAX_SWEEPS {
            charts::group(&mut self.estimates[..moving], |[x, y]| x * x + y * y > 1.0);
            let (mut next, mut kept) = (0, 0);
            while next < moving {
                next = if holds_two::<S>() && moving - next > S::F32_LANES {
                    self.advance::<S, 2>(simd, next..moving, &mut kept, &mut arrived)
                } else {
                    self.advance::<S, 1>(simd, next..moving, &mut kept, &mut arrived)
                };
            }
            moving = kept;
            if moving == 0 {
                break;
            }
        }
        arrived == self.estimates.len()
    }
}

impl Sweeps<'_> {
    /// Moves the first `N` vectors of estimates in `range`, and returns where it stopped. Those that have
    /// `arrived` are counted, and those that go on are swapped down to position `kept`.
    #[inline(always)]
    fn advance<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        range: Range<usize>,
        kept: &mut usize,
        arrived: &mut usize,
    ) -> usize {
        let end = range.end.min(range.start + N * S::F32_LANES);
        let (one, tiny) = (simd.splat_f32s(1.0), simd.splat_f32s(1e-30));
        let zero = Singles::splat(simd, 0.0, 0.0);
        let (mut z, mut w, mut outside) =
            ([zero; N], [zero; N], [simd.greater_than_f32s(tiny, one); N]);
        let (mut radius, mut count_outside) = ([one; N], 0);
        for k in 0..N {
            z[k] = Singles::from_fn(simd, |lane| {
                self.estimates[(range.start + k * S::F32_LANES + lane).min(end - 1)]
            });
            let square = z[k].norm_sqr();
            outside[k] = simd.greater_than_f32s(square, one);
            count_outside += Singles::<S>::count_above_one(square);
            w[k] = z[k].conj().scale(simd.div_f32s(one, square)).where_else(outside[k], z[k]);
            radius[k] = simd.sqrt_f32s(w[k].norm_sqr());
        }

        let (others, last) = (&*self.estimates, self.estimates.len());
        let (low, high) = self.coeffs.outside_and_inside();
        let (mut value, mut slope, mut repulsion) = ([zero; N], [zero; N], [zero; N]);
        let mut magnitude = [one; N];
        for k in 0..N {
            (value[k], magnitude[k]) = by_side(simd, outside[k], &low[0], &high[0]);
        }
        let (low, high) = (&low[1..=last], &high[1..=last]);
        match Sides::of(count_outside, N * S::F32_LANES, last) {
            Sides::Both => {
                for j in 0..last {
                    for k in 0..N {
                        let (term, size) = by_side(simd, outside[k], &low[j], &high[j]);
                        slope[k] = slope[k].mul_add(w[k], value[k]);
                        value[k] = value[k].mul_add(w[k], term);
                        magnitude[k] = simd.mul_add_e_f32s(magnitude[k], radius[k], size);
                        repel(simd, &mut repulsion[k], z[k], &others[j]);
                    }
                }
            }
            side => {
                let terms = if matches!(side, Sides::Outside) { low } else { high };
                for j in 0..last {
                    let size = simd.splat_f32s(terms[j].size);
                    for k in 0..N {
                        slope[k] = slope[k].mul_add(w[k], value[k]);
                        value[k] =
                            value[k].mul_add(w[k], Singles::splat(simd, terms[j].re, terms[j].im));
                        magnitude[k] = simd.mul_add_e_f32s(magnitude[k], radius[k], size);
                        repel(simd, &mut repulsion[k], z[k], &others[j]);
                    }
                }
            }
        }

        for k in 0..N {
            let unit = simd.div_f32s(one, magnitude[k]);
            let (value, slope) = (value[k].scale(unit), slope[k].scale(unit));
            let minus_w = w[k].scale(simd.splat_f32s(-1.0));
            let reversed = minus_w.mul_add(slope, value.scale(simd.splat_f32s(last as f32)));
            let slope = reversed.mul_add(w[k], zero).where_else(outside[k], slope);
            let divisor = value.mul_add(repulsion[k], slope);
            let against = simd.div_f32s(simd.splat_f32s(-1.0), divisor.norm_sqr());
            let moved = value.mul_add(divisor.conj().scale(against), z[k]);

            // Two estimates that crowd each other take small steps too, so Newton's must also be small.
            let least = simd.min_f32s(divisor.norm_sqr(), slope.norm_sqr());
            let limit = simd.mul_f32s(simd.splat_f32s(self.last_step.powi(2)), z[k].norm_sqr());
            let is_near = simd.less_than_f32s(value.norm_sqr(), simd.mul_f32s(limit, least));
            let is_rounding =
                simd.less_than_f32s(value.norm_sqr(), simd.splat_f32s(ROUNDING.powi(2)));
            let is_resolved = simd.not_m32s(is_rounding);
            let is_finite = simd.less_than_f32s(moved.norm_sqr(), simd.splat_f32s(f32::INFINITY));
            let moves = simd.and_m32s(is_finite, simd.or_m32s(is_near, is_resolved));
            let moved = moved.where_else(moves, z[k]);
            let (re, im) = (Singles::<S>::spill(moved.re), Singles::<S>::spill(moved.im));
            let is_near = Singles::<S>::spill(simd.select_f32s(is_near, one, zero.re));
            let is_resolved = Singles::<S>::spill(simd.select_f32s(is_resolved, one, zero.re));
            let first = range.start + k * S::F32_LANES;
            for (lane, i) in (first..end).take(S::F32_LANES).enumerate() {
                self.estimates[i] = self.estimates[*kept];
                self.estimates[*kept] = [re[lane], im[lane]];
                *kept += usize::from(is_resolved[lane] > is_near[lane]);
                *arrived += usize::from(is_near[lane] > 0.0);
            }
        }
        end
    }
}

/// The value and the size of `low` in the lanes that are outside the disc, and of `high` in the rest.
#[inline(always)]
fn by_side<S: Simd>(simd: S, outside: S::m32s, low: &Term, high: &Term) -> (Singles<S>, S::f32s) {
    let value = Singles::splat(simd, low.re, low.im)
        .where_else(outside, Singles::splat(simd, high.re, high.im));
    (value, simd.select_f32s(outside, simd.splat_f32s(low.size), simd.splat_f32s(high.size)))
}

/// Adds −1/(z − `other`) to the sum. An estimate's own term is 0/tiny.
#[inline(always)]
fn repel<S: Simd>(simd: S, sum: &mut Singles<S>, z: Singles<S>, other: &[f32; 2]) {
    let other = Singles::splat(simd, other[0], other[1]);
    let (re, im) = (simd.sub_f32s(other.re, z.re), simd.sub_f32s(z.im, other.im));
    let square = simd.mul_add_e_f32s(re, re, simd.mul_add_e_f32s(im, im, simd.splat_f32s(1e-30)));
    let inverse = simd.div_f32s(simd.splat_f32s(1.0), square);
    sum.re = simd.mul_add_e_f32s(re, inverse, sum.re);
    sum.im = simd.mul_add_e_f32s(im, inverse, sum.im);
}
