//! Evaluation on the Riemann sphere: outside the unit disc, the reversed polynomial at 1/z.

use pulp::{Arch, Simd, WithSimd};

use super::Point;
use crate::{Complex64, Scalar};

/// The most `f64` lanes in a vector of any supported processor.
pub(super) const WIDEST: usize = 8;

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

/// A vector of complex numbers, real and imaginary parts apart.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub(super) re: S::f64s,
    pub(super) im: S::f64s,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(super) fn splat(simd: S, z: Complex64) -> Self {
        Self { re: simd.splat_f64s(z.re), im: simd.splat_f64s(z.im) }
    }

    /// self·b + c.
    #[inline(always)]
    pub(super) fn mul_add(self, simd: S, b: Self, c: Self) -> Self {
        let re = simd.mul_add_e_f64s(self.re, b.re, c.re);
        let im = simd.mul_add_e_f64s(self.re, b.im, c.im);
        Self {
            re: simd.negate_mul_add_e_f64s(self.im, b.im, re),
            im: simd.mul_add_e_f64s(self.im, b.re, im),
        }
    }

    #[inline(always)]
    pub(super) fn select(simd: S, mask: S::m64s, yes: Self, no: Self) -> Self {
        Self {
            re: simd.select_f64s(mask, yes.re, no.re),
            im: simd.select_f64s(mask, yes.im, no.im),
        }
    }

    #[inline(always)]
    pub(super) fn norm_sqr(self, simd: S) -> S::f64s {
        simd.mul_add_e_f64s(self.re, self.re, simd.mul_f64s(self.im, self.im))
    }

    #[inline(always)]
    pub(super) fn scale(self, simd: S, factor: S::f64s) -> Self {
        Self { re: simd.mul_f64s(self.re, factor), im: simd.mul_f64s(self.im, factor) }
    }

    #[inline(always)]
    pub(super) fn conj(self, simd: S) -> Self {
        Self { re: self.re, im: simd.neg_f64s(self.im) }
    }
}

/// The first vector of a slice that holds at least one.
#[inline(always)]
pub(super) fn load<S: Simd>(values: &[f64]) -> S::f64s {
    S::as_simd_f64s(values).0[0]
}

/// The lanes of a vector, then zeros.
#[inline(always)]
pub(super) fn spill<S: Simd>(vector: S::f64s) -> [f64; WIDEST] {
    let mut values = [0.0; WIDEST];
    S::as_mut_simd_f64s(&mut values).0[0] = vector;
    values
}

/// Horner's rule under way at one vector of points.
#[derive(Clone, Copy)]
pub(super) struct Horner<S: Simd> {
    pub(super) w: Lanes<S>,
    pub(super) outside: S::m64s,
    radius: S::f64s,
    pub(super) value: Lanes<S>,
    pub(super) slope: Lanes<S>,
    /// Σ|cᵢ||w|ⁱ, the scale of the value's rounding error.
    pub(super) magnitude: S::f64s,
}

impl<S: Simd> Horner<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, w: Lanes<S>, outside: S::m64s) -> Self {
        let zero = Lanes::splat(simd, Complex64::ZERO);
        let radius = simd.sqrt_f64s(w.norm_sqr(simd));
        Self { w, outside, radius, value: zero, slope: zero, magnitude: zero.re }
    }

    /// Takes in the next coefficient: `low` outside the disc, and `high` inside it.
    #[inline(always)]
    pub(super) fn step<T: Scalar>(&mut self, simd: S, low: T, high: T) {
        let (low, high) =
            (Lanes::splat(simd, low.to_complex()), Lanes::splat(simd, high.to_complex()));
        let c = Lanes::select(simd, self.outside, low, high);
        let size = simd.add_f64s(simd.abs_f64s(c.re), simd.abs_f64s(c.im));
        self.slope = self.slope.mul_add(simd, self.w, self.value);
        self.value = self.value.mul_add(simd, self.w, c);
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
            let [mut re, mut im, mut outside] = [[0.0; WIDEST]; 3];
            for (lane, point) in points.iter().enumerate() {
                (re[lane], im[lane], outside[lane]) =
                    (point.w.re, point.w.im, point.outside.into());
            }
            let w = Lanes { re: load::<S>(&re), im: load::<S>(&im) };
            let outside = simd.greater_than_f64s(load::<S>(&outside), simd.splat_f64s(0.5));
            let mut state = Horner::new(simd, w, outside);
            for (&low, &high) in self.coeffs.iter().zip(self.coeffs.iter().rev()) {
                state.step(simd, low, high);
            }
            let Horner { value, slope, .. } = state;
            let (value_re, value_im) = (spill::<S>(value.re), spill::<S>(value.im));
            let (slope_re, slope_im) = (spill::<S>(slope.re), spill::<S>(slope.im));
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
