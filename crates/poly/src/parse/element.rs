//! What a formula is expanded into: polynomials in one variable or two, or series of sines and cosines.

use crate::trigonometric::{MAX_HARMONICS, Series};
use crate::{BiPoly, Coefficient, MAX_DEGREE, Poly, Surface};

/// A sum of sines and cosines that is below this share of its terms is what their rounding left.
const CANCELLED: f64 = 4.0 * f64::EPSILON;

/// A numerator or a denominator.
pub(crate) trait Element: Clone + PartialEq {
    type Scalar: Coefficient;

    /// What is said of a product that is past the limit.
    const LIMIT: &str;

    /// The products of coefficients that one pair of terms costs.
    const PRODUCTS: f64 = 1.0;

    /// Whether a constant that is written as a denominator stays one.
    const KEEPS_DIVISORS: bool = false;

    fn constant(value: Self::Scalar) -> Self;
    fn as_constant(&self) -> Option<Self::Scalar>;
    fn coefficients(&self) -> impl Iterator<Item = &Self::Scalar>;
    fn each(&self, change: impl Fn(&Self::Scalar) -> Self::Scalar) -> Self;
    fn plus(&self, other: &Self) -> Self;

    /// `None` past the limit.
    fn times(&self, other: &Self) -> Option<Self>;

    /// The power, if it takes no products and is within the limit.
    fn free_power(&self, _exponent: usize) -> Option<Self> {
        None
    }

    /// Whether the two are proved equal. Equal enclosures may hold different numbers.
    fn is_same(&self, other: &Self) -> bool {
        self == other && !self.coefficients().any(Coefficient::is_uncertain)
    }
}

impl<T: Coefficient> Element for Poly<T> {
    type Scalar = T;

    const LIMIT: &str = "the degree is past the limit of 8192; give a curve of lower degree";
    const KEEPS_DIVISORS: bool = true;

    fn constant(value: T) -> Self {
        Poly::constant(value)
    }

    fn as_constant(&self) -> Option<T> {
        (self.degree() == 0).then(|| self.coeff(0))
    }

    fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.coeffs().iter()
    }

    fn each(&self, change: impl Fn(&T) -> T) -> Self {
        self.map(change)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Option<Self> {
        (self.degree() + other.degree() <= MAX_DEGREE).then(|| self * other)
    }

    fn free_power(&self, exponent: usize) -> Option<Self> {
        let monomial = || std::iter::repeat_n(T::zero(), exponent).chain([T::one()]).collect();
        (exponent <= MAX_DEGREE && *self == Poly::identity()).then(monomial)
    }
}

impl<T: Coefficient> Element for BiPoly<T> {
    type Scalar = T;

    const LIMIT: &str = "this is past the limit of degree 64 in each variable; give a lower one";

    fn constant(value: T) -> Self {
        Self::new([Poly::constant(value)])
    }

    fn as_constant(&self) -> Option<T> {
        (self.degrees() == (0, 0)).then(|| self.coeff(0, 0))
    }

    fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.rows().iter().flat_map(Poly::coeffs)
    }

    fn each(&self, change: impl Fn(&T) -> T) -> Self {
        self.map(|_, _, c| change(c))
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.degrees(), other.degrees());
        ((a + c).max(b + d) <= Surface::MAX_DEGREE).then(|| self * other)
    }
}

impl<T: Coefficient> Element for Series<T> {
    type Scalar = T;

    const LIMIT: &str = "this is past the limit of 512 harmonics; give fewer";
    const PRODUCTS: f64 = 4.0;

    fn constant(value: T) -> Self {
        Series::constant(value)
    }

    fn as_constant(&self) -> Option<T> {
        (self.harmonics() == 0).then(|| self.cos()[0].clone())
    }

    fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.cos().iter().chain(self.sin())
    }

    fn each(&self, change: impl Fn(&T) -> T) -> Self {
        self.map(change)
    }

    fn plus(&self, other: &Self) -> Self {
        self.zip(other, |a, b| {
            let (scale, sum) = (a.rounded_size(), a + b);
            let sizes = sum.rounded_size().zip(scale);
            if sizes.is_some_and(|(size, scale)| size <= CANCELLED * scale) {
                T::zero()
            } else {
                sum
            }
        })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        (self.harmonics() + other.harmonics() <= MAX_HARMONICS).then(|| Series::times(self, other))
    }
}
