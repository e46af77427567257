//! What a coefficient must be able to do, from bare ring operations up to floating point.

use std::fmt::Debug;
use std::iter::Sum;
use std::ops::{AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_complex::Complex64;
use num_traits::{One, Zero};

use crate::kernel::{Floats, FloatsMut, two_sum};

/// Anything that adds, subtracts and multiplies. It is all that polynomial arithmetic needs.
pub trait Ring: Clone + Zero + One + Sub<Output = Self> + Neg<Output = Self> {}

impl<T: Clone + Zero + One + Sub<Output = T> + Neg<Output = T>> Ring for T {}

/// A field whose elements can be read and written: the coefficients of a curve.
pub trait Coefficient: Ring + PartialEq + Debug {
    /// Reads an unsigned decimal such as `12`, `.5` or `1e-3`. `None` if it cannot be held.
    fn from_decimal(text: &str) -> Option<Self>;

    /// The number as one factor of a product, with a leading `-` if it is negative.
    /// The expression parser reads it back unchanged.
    fn to_factor(&self) -> String;

    /// `self / divisor` for a nonzero divisor, free of needless overflow.
    fn quotient(&self, divisor: &Self) -> Self;

    /// The square root of −1, if the field has one.
    fn imaginary_unit() -> Option<Self> {
        None
    }

    /// False for NaN and the infinities.
    fn is_finite(&self) -> bool {
        true
    }

    /// The number's size in machine words, by which the parser limits its work.
    fn words(&self) -> usize {
        1
    }

    /// The absolute value, if the type rounds.
    #[doc(hidden)]
    fn rounded_size(&self) -> Option<f64> {
        None
    }

    /// Whether the number only encloses a value, so that an equal one may stand for another.
    #[doc(hidden)]
    fn is_uncertain(&self) -> bool {
        false
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl Sealed for super::Complex64 {}
}

/// A floating-point coefficient: `f64` or [`Complex64`]. The trait is sealed.
pub trait Scalar:
    Coefficient
    + Copy
    + Send
    + Sync
    + 'static
    + From<f64>
    + Mul<f64, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + Sum
    + sealed::Sealed
{
    /// Whether the type has an imaginary part.
    const IS_COMPLEX: bool;

    /// The number as a complex one.
    fn to_complex(self) -> Complex64;

    /// The nearest number of this type: `f64` keeps the real part.
    fn from_complex(z: Complex64) -> Self;

    /// The complex conjugate.
    fn conj(self) -> Self;

    /// The absolute value.
    fn abs(self) -> f64;

    /// The square of the absolute value.
    fn abs_sqr(self) -> f64;

    /// |re| + |im|: within √2 of the absolute value, and much cheaper.
    #[doc(hidden)]
    fn size(self) -> f64;

    /// `self + a·b` with fused roundings.
    #[doc(hidden)]
    fn add_product(self, a: Self, b: Self) -> Self;

    /// `self + a·b` rounded, and the error of that rounding.
    #[doc(hidden)]
    fn add_product_wide(self, a: Self, b: Self) -> (Self, Self);

    #[doc(hidden)]
    fn floats(values: &[Self]) -> Floats<'_>;

    #[doc(hidden)]
    fn floats_mut(values: &mut [Self]) -> FloatsMut<'_>;
}

impl Coefficient for f64 {
    fn rounded_size(&self) -> Option<f64> {
        Some(f64::abs(*self))
    }

    fn from_decimal(text: &str) -> Option<Self> {
        let value: f64 = text.parse().ok()?;
        let mut digits = text.bytes().take_while(|b| !matches!(b, b'e' | b'E'));
        let underflowed = value == 0.0 && digits.any(|b| matches!(b, b'1'..=b'9'));
        (value.is_finite() && !underflowed).then_some(value)
    }

    fn to_factor(&self) -> String {
        if *self == 0.0 || (1e-4..1e15).contains(&f64::abs(*self)) {
            format!("{self}")
        } else {
            format!("{self:e}")
        }
    }

    #[inline(always)]
    fn quotient(&self, divisor: &Self) -> Self {
        self / divisor
    }

    #[inline(always)]
    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }
}

impl Coefficient for Complex64 {
    fn rounded_size(&self) -> Option<f64> {
        Some(self.norm())
    }

    fn from_decimal(text: &str) -> Option<Self> {
        f64::from_decimal(text).map(Self::from)
    }

    fn to_factor(&self) -> String {
        if self.im == 0.0 {
            return self.re.to_factor();
        }
        if self.re == 0.0 {
            return format!("{}*i", self.im.to_factor());
        }
        let sign = if self.im < 0.0 { '-' } else { '+' };
        format!("({} {sign} {}*i)", self.re.to_factor(), self.im.abs().to_factor())
    }

    #[inline]
    fn quotient(&self, divisor: &Self) -> Self {
        if divisor.im == 0.0 {
            return self / divisor.re;
        }
        let scale = divisor.l1_norm();
        (self / scale) / (divisor / scale)
    }

    fn imaginary_unit() -> Option<Self> {
        Some(Self::I)
    }

    #[inline(always)]
    fn is_finite(&self) -> bool {
        Complex64::is_finite(*self)
    }
}

impl Scalar for f64 {
    const IS_COMPLEX: bool = false;

    #[inline(always)]
    fn to_complex(self) -> Complex64 {
        self.into()
    }
    #[inline(always)]
    fn from_complex(z: Complex64) -> Self {
        z.re
    }
    #[inline(always)]
    fn conj(self) -> Self {
        self
    }
    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }
    #[inline(always)]
    fn abs_sqr(self) -> f64 {
        self * self
    }
    #[inline(always)]
    fn size(self) -> f64 {
        f64::abs(self)
    }
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        a.mul_add(b, self)
    }
    #[inline(always)]
    fn add_product_wide(self, a: Self, b: Self) -> (Self, Self) {
        let product = a * b;
        let (sum, error) = two_sum(self, product);
        (sum, error + a.mul_add(b, -product))
    }
    #[inline(always)]
    fn floats(values: &[Self]) -> Floats<'_> {
        Floats::Real(values)
    }
    #[inline(always)]
    fn floats_mut(values: &mut [Self]) -> FloatsMut<'_> {
        FloatsMut::Real(values)
    }
}

impl Scalar for Complex64 {
    const IS_COMPLEX: bool = true;

    #[inline(always)]
    fn to_complex(self) -> Complex64 {
        self
    }
    #[inline(always)]
    fn from_complex(z: Complex64) -> Self {
        z
    }
    #[inline(always)]
    fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }
    #[inline(always)]
    fn abs(self) -> f64 {
        let square = self.norm_sqr();
        if square.is_normal() { square.sqrt() } else { self.norm() }
    }
    #[inline(always)]
    fn abs_sqr(self) -> f64 {
        self.norm_sqr()
    }
    #[inline(always)]
    fn size(self) -> f64 {
        self.l1_norm()
    }
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        Self::new(
            self.re.add_product(a.re, b.re).add_product(-a.im, b.im),
            self.im.add_product(a.re, b.im).add_product(a.im, b.re),
        )
    }
    #[inline(always)]
    fn add_product_wide(self, a: Self, b: Self) -> (Self, Self) {
        let (re, e0) = self.re.add_product_wide(a.re, b.re);
        let (re, e1) = re.add_product_wide(-a.im, b.im);
        let (im, e2) = self.im.add_product_wide(a.re, b.im);
        let (im, e3) = im.add_product_wide(a.im, b.re);
        (Self::new(re, im), Self::new(e0 + e1, e2 + e3))
    }
    #[inline(always)]
    fn floats(values: &[Self]) -> Floats<'_> {
        Floats::Complex(values)
    }
    #[inline(always)]
    fn floats_mut(values: &mut [Self]) -> FloatsMut<'_> {
        FloatsMut::Complex(values)
    }
}
