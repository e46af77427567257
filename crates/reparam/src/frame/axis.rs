//! A change of parameter t = origin + unit·s.

use poly::kernel::{Composed, zeros};
use poly::{Curve, Poly, RationalFunction, Scalar};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Axis<T> {
    pub(crate) origin: T,
    /// In a frame it is a power of two, so that a change of unit alone is exact.
    pub(crate) unit: f64,
}

impl<T: Scalar> Axis<T> {
    pub(crate) fn given() -> Self {
        Self { origin: T::zero(), unit: 1.0 }
    }

    pub(super) fn is_given(&self) -> bool {
        self.origin.is_zero() && self.unit == 1.0
    }

    /// The most bits by which each power of t can change a coefficient's size.
    pub(super) fn bits(&self) -> f64 {
        (self.origin.abs() + self.unit).log2().abs().max(self.unit.log2().abs())
    }

    /// The coefficients in s of a polynomial in t, each rounded once.
    pub(super) fn enter(&self, coeffs: &[T]) -> Vec<T> {
        if self.origin.is_zero() || coeffs.is_empty() {
            let (mut scaled, mut power) = (coeffs.to_vec(), 1.0);
            for c in &mut scaled {
                (*c, power) = (*c * power, power * self.unit);
            }
            return scaled;
        }
        let (line, one) = ([self.origin, self.unit.into()], [T::one(), T::zero()]);
        Composed::new(coeffs, coeffs.len() - 1, &line, &one).rounded(0)
    }

    /// The same for each part of a curve.
    pub(crate) fn enter_curve(&self, curve: &Curve<T>) -> Result<Curve<T>, poly::Error> {
        let entered = |x: &RationalFunction<T>| {
            let [num, den] = x.parts().map(|part| Poly::new(self.enter(part.coeffs())));
            RationalFunction::new(num, den)
        };
        Curve::new(curve.coords().iter().map(entered).collect::<Result<Vec<_>, _>>()?)
    }

    /// The sizes that those coefficients would have if no terms cancelled.
    pub(super) fn enter_without_cancelling(&self, coeffs: &[T]) -> Vec<f64> {
        let (origin, mut sizes) = (self.origin.abs(), zeros::<f64>(coeffs.len()));
        for (done, c) in coeffs.iter().rev().enumerate() {
            let mut carried = c.abs();
            for size in &mut sizes[..=done] {
                (*size, carried) = (*size * origin + carried, *size * self.unit);
            }
        }
        sizes
    }

    /// The coefficients in t of a polynomial in s.
    pub(super) fn leave(&self, coeffs: &[T]) -> Vec<T> {
        let unit = 1.0 / self.unit;
        Self { origin: -self.origin * unit, unit }.enter(coeffs)
    }
}
