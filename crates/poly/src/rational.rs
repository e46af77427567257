use crate::kernel::{Point, eval_at};
use crate::{Coefficient, Complex64, Error, Poly, Scalar};

/// A ratio of polynomials with finite coefficients and a nonzero denominator.
///
/// It is kept as given: no common factor is cancelled, and `==` compares coefficients.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction<T = f64> {
    num: Poly<T>,
    den: Poly<T>,
}

impl<T> RationalFunction<T> {
    /// The numerator.
    pub fn num(&self) -> &Poly<T> {
        &self.num
    }

    /// The denominator.
    pub fn den(&self) -> &Poly<T> {
        &self.den
    }

    /// The numerator and the denominator.
    pub fn parts(&self) -> [&Poly<T>; 2] {
        [&self.num, &self.den]
    }

    /// The higher of the two degrees; 0 if the numerator is zero.
    pub fn degree(&self) -> usize {
        if self.num.is_zero() { 0 } else { self.num.degree().max(self.den.degree()) }
    }

    /// Whether the denominator is a constant.
    pub fn is_polynomial(&self) -> bool {
        self.den.degree() == 0
    }

    /// The function whose coefficients are `f` of these. Fails as [`new`](Self::new) does.
    pub fn map<U: Coefficient>(
        &self,
        mut f: impl FnMut(&T) -> U,
    ) -> Result<RationalFunction<U>, Error> {
        RationalFunction::new(self.num.map(&mut f), self.den.map(f))
    }
}

impl<T: Coefficient> RationalFunction<T> {
    /// `num`/`den`. Fails if `den` is zero or a coefficient is not finite.
    pub fn new(num: Poly<T>, den: Poly<T>) -> Result<Self, Error> {
        if !num.coeffs().iter().chain(den.coeffs()).all(T::is_finite) {
            return Err(Error::NotFinite);
        }
        if den.is_zero() {
            return Err(Error::ZeroDenominator);
        }
        Ok(Self { num, den })
    }

    /// `num`/1. Fails if a coefficient is not finite.
    pub fn polynomial(num: Poly<T>) -> Result<Self, Error> {
        Self::new(num, Poly::constant(T::one()))
    }

    /// The function t.
    pub fn identity() -> Self {
        Self { num: Poly::identity(), den: Poly::constant(T::one()) }
    }

    /// This function of `inner`, cleared of denominators. Fails on overflow, or if `inner` is a
    /// constant at a pole.
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        let degree = self.num.degree().max(self.den.degree());
        let [num, den] =
            self.parts().map(|part| part.compose_homogeneous(&inner.num, &inner.den, degree));
        Self::new(num, den)
    }

    /// The derivative, over the square of the denominator. Fails on overflow.
    pub fn deriv(&self) -> Result<Self, Error> {
        Self::new(self.wronskian(), &self.den * &self.den)
    }

    /// The numerator of the derivative.
    pub(crate) fn wronskian(&self) -> Poly<T> {
        self.num.deriv() * &self.den - &self.num * self.den.deriv()
    }
}

impl<T: Scalar> RationalFunction<T> {
    /// The value at `t`, which may be infinite. It is not finite at a pole.
    ///
    /// For |t| > 1 both parts are evaluated reversed at 1/t, so high degrees do not overflow.
    pub fn eval(&self, t: T) -> T {
        let [num, den] = self.eval_projective(t.to_complex()).map(T::from_complex);
        num.quotient(&den)
    }

    /// The numerator and the denominator at `t`, both divided by tⁿ when |t| > 1, where n is the
    /// higher of their degrees.
    pub fn eval_projective(&self, t: Complex64) -> [Complex64; 2] {
        let degree = self.num.degree().max(self.den.degree());
        self.parts().map(|part| eval_at(part.coeffs(), degree, Point::new(t)))
    }
}

impl RationalFunction<Complex64> {
    /// For a function whose imaginary parts are all zero. It reuses the storage.
    pub(crate) fn into_real_parts(self) -> RationalFunction {
        let real = |part: Poly<Complex64>| part.into_coeffs().into_iter().map(|c| c.re).collect();
        RationalFunction { num: real(self.num), den: real(self.den) }
    }
}
