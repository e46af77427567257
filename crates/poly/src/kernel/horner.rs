//! Evaluation on the Riemann sphere: outside the unit disc, the reversed polynomial at 1/z.

use pulp::{Arch, Simd, WithSimd};

use super::Point;
use super::charts::Sides;
use super::lanes::Doubles;
use crate::{Complex64, Scalar, compiled_once};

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
        let zero = Doubles::splat(simd, 0.0, 0.0);
        let radius = simd.sqrt_f64s(w.norm_sqr());
        Self { w, outside, radius, value: zero, slope: zero, magnitude: zero.re }
    }

    /// Takes in the next term, where all the points are on one side.
    #[inline(always)]
    pub(super) fn step<T: Scalar>(&mut self, simd: S, term: Term<T>) {
        self.take(simd, term.splat(simd), simd.splat_f64s(term.size));
    }

    /// Takes in `low` outside the disc, and `high` inside it.
    #[inline(always)]
    pub(super) fn step_by_side<T: Scalar>(&mut self, simd: S, low: Term<T>, high: Term<T>) {
        let size =
            simd.select_f64s(self.outside, simd.splat_f64s(low.size), simd.splat_f64s(high.size));
        self.take(simd, low.splat(simd).where_else(self.outside, high.splat(simd)), size);
    }

    #[inline(always)]
    fn take(&mut self, simd: S, coefficient: Doubles<S>, size: S::f64s) {
        self.slope = self.slope.mul_add(self.w, self.value);
        self.value = self.value.mul_add(self.w, coefficient);
        self.magnitude = simd.mul_add_e_f64s(self.magnitude, self.radius, size);
    }
}

/// A coefficient and its size.
#[derive(Clone, Copy)]
pub(super) struct Term<T> {
    value: T,
    size: f64,
}

impl<T: Scalar> Term<T> {
    #[inline(always)]
    pub(super) fn new(value: T) -> Self {
        Self { value, size: value.size() }
    }

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> Doubles<S> {
        let value = self.value.to_complex();
        Doubles::splat(simd, value.re, value.im)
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
            let last = self.coeffs.len().saturating_sub(1);
            let count_outside = points.iter().filter(|point| point.outside).count();
            match Sides::of(count_outside, points.len(), self.points.len()) {
                Sides::Outside => {
                    for &low in self.coeffs {
                        state.step(simd, Term::new(low));
                    }
                }
                Sides::Inside => {
                    for &high in self.coeffs.iter().rev() {
                        state.step(simd, Term::new(high));
                    }
                }
                Sides::Both => {
                    for (i, &low) in self.coeffs.iter().enumerate() {
                        state.step_by_side(simd, Term::new(low), Term::new(self.coeffs[last - i]));
                    }
                }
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
    fn run<T: Scalar>(sampler: Sampler<'_, T>) {
        Arch::new().dispatch(sampler);
    }
    compiled_once!(run as fn(Sampler<'_, T>))(Sampler { coeffs, points, samples });
}
