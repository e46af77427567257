//! Evaluation on the Riemann sphere: outside the unit disc, the reversed polynomial at 1/z.

use pulp::{Arch, Simd, WithSimd};

use super::Point;
use super::lanes::Doubles;
use crate::{Complex64, Scalar};

/// A polynomial's value and derivative in a point's own chart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    pub value: Complex64,
    pub slope: Complex64,
}

/// The value at one point, as a form of the given degree, which is at least the polynomial's.
pub fn eval_at<T: Scalar>(coeffs: &[T], degree: usize, at: Point) -> Complex64 {
    let step = |sum: Complex64, c: &T| sum * at.w + c.to_complex();
    if !at.outside {
        return coeffs.iter().rev().fold(Complex64::ZERO, step);
    }
    (coeffs.len()..=degree).fold(coeffs.iter().fold(Complex64::ZERO, step), |sum, _| sum * at.w)
}

/// Horner's rule under way at one vector of points.
#[derive(Clone, Copy)]
pub(super) struct Horner<S: Simd> {
    pub(super) w: Doubles<S>,
    pub(super) outside: S::m64s,
    radius: S::f64s,
    pub(super) value: Doubles<S>,
    pub(super) slope: Doubles<S>,
    /// Σ|cᵢ||w|ⁱ, the scale of the value's rounding error.
    pub(super) magnitude: S::f64s,
}

impl<S: Simd> Horner<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, w: Doubles<S>, outside: S::m64s) -> Self {
        let zero = Doubles::splat(simd, [0.0; 2]);
        let radius = simd.sqrt_f64s(w.norm_sqr());
        Self { w, outside, radius, value: zero, slope: zero, magnitude: zero.re }
    }

    /// Takes in the next coefficient: `low` outside the disc, and `high` inside it.
    #[inline(always)]
    pub(super) fn step<T: Scalar>(&mut self, simd: S, low: T, high: T) {
        let (low, high) = (low.to_complex(), high.to_complex());
        let c = Doubles::splat(simd, [low.re, low.im])
            .where_else(self.outside, Doubles::splat(simd, [high.re, high.im]));
        // pulp's own `abs_f64s` is not always inlined, which can halve the speed of a whole search.
        let unsigned = simd.splat_f64s(f64::from_bits(u64::MAX >> 1));
        let size = simd.add_f64s(simd.and_f64s(c.re, unsigned), simd.and_f64s(c.im, unsigned));
        self.slope = self.slope.mul_add(self.w, self.value);
        self.value = self.value.mul_add(self.w, c);
        self.magnitude = simd.mul_add_e_f64s(self.magnitude, self.radius, size);
    }
}

struct Sampler<'a, T> {
    coeffs: &'a [T],
    points: &'a [Point],
    samples: &'a mut Vec<Sample>,
}

impl<T: Scalar> WithSimd for Sampler<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for points in self.points.chunks(S::F64_LANES) {
            let point = |lane: usize| points[lane.min(points.len() - 1)];
            let w = Doubles::from_fn(simd, |lane| [point(lane).w.re, point(lane).w.im]);
            let side = Doubles::from_fn(simd, |lane| [point(lane).outside.into(), 0.5]);
            let outside = simd.greater_than_f64s(side.re, side.im);
            let mut state = Horner::new(simd, w, outside);
            for (&low, &high) in self.coeffs.iter().zip(self.coeffs.iter().rev()) {
                state.step(simd, low, high);
            }
            let Horner { value, slope, .. } = state;
            let (value_re, value_im) =
                (Doubles::<S>::spill(value.re), Doubles::<S>::spill(value.im));
            let (slope_re, slope_im) =
                (Doubles::<S>::spill(slope.re), Doubles::<S>::spill(slope.im));
            self.samples.extend((0..points.len()).map(|lane| Sample {
                value: Complex64::new(value_re[lane], value_im[lane]),
                slope: Complex64::new(slope_re[lane], slope_im[lane]),
            }));
        }
    }
}

/// Appends the samples at `points` of the form whose degree is `coeffs.len() - 1`.
pub fn sample<T: Scalar>(coeffs: &[T], points: &[Point], samples: &mut Vec<Sample>) {
    Arch::new().dispatch(Sampler { coeffs, points, samples });
}
