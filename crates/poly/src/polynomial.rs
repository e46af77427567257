use crate::Ring;

/// A dense polynomial in one variable. Coefficients ascend, and the last is never zero.
///
/// Arithmetic works over any [`Ring`]. Norms, roots and compensated evaluation need a
/// [`Scalar`](crate::Scalar); parsing and printing need a [`Coefficient`](crate::Coefficient).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly<T = f64> {
    coeffs: Vec<T>,
}

impl<T> Poly<T> {
    /// The zero polynomial.
    pub const fn zero() -> Self {
        Self { coeffs: Vec::new() }
    }

    /// The coefficients, constant term first. Empty for the zero polynomial.
    pub fn coeffs(&self) -> &[T] {
        &self.coeffs
    }

    /// The coefficients, constant term first, without a copy.
    pub fn into_coeffs(self) -> Vec<T> {
        self.coeffs
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coeffs.len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// The polynomial whose coefficients are `f` of these.
    pub fn map<U: Ring>(&self, f: impl FnMut(&T) -> U) -> Poly<U> {
        self.coeffs.iter().map(f).collect()
    }
}

impl<T: Ring> Poly<T> {
    /// The polynomial with these coefficients, constant term first. Zeros at the top are dropped.
    pub fn new(coeffs: impl Into<Vec<T>>) -> Self {
        let mut coeffs = coeffs.into();
        while coeffs.last().is_some_and(T::is_zero) {
            coeffs.pop();
        }
        Self { coeffs }
    }

    /// A constant polynomial.
    pub fn constant(value: T) -> Self {
        Self::new(vec![value])
    }

    /// The polynomial t.
    pub fn identity() -> Self {
        Self::new(vec![T::zero(), T::one()])
    }

    /// The coefficient of t^`power`, zero past the degree.
    #[inline]
    pub fn coeff(&self, power: usize) -> T {
        self.coeffs.get(power).cloned().unwrap_or_else(T::zero)
    }

    /// The coefficients of t⁰ to t^`degree`, padded with zeros or cut short.
    pub fn padded(&self, degree: usize) -> Vec<T> {
        (0..degree + 1).map(|power| self.coeff(power)).collect()
    }

    /// The value at `t`, by Horner's rule.
    pub fn eval(&self, t: T) -> T {
        self.coeffs.iter().rev().fold(T::zero(), |sum, c| sum * t.clone() + c.clone())
    }

    /// The form vⁿ·p(u/v), which is defined at v = 0 too. n is `degree`, or the degree of p if
    /// that is higher.
    pub fn eval_homogeneous(&self, u: T, v: T, degree: usize) -> T {
        let (mut sum, mut power) = (T::zero(), T::one());
        for i in (0..=degree.max(self.degree())).rev() {
            sum = sum * u.clone() + self.coeff(i) * power.clone();
            power = power * v.clone();
        }
        sum
    }

    /// The derivative.
    pub fn deriv(&self) -> Self {
        let mut power = T::zero();
        let term = |c: &T| {
            power = power.clone() + T::one();
            c.clone() * power.clone()
        };
        self.coeffs.iter().skip(1).map(term).collect()
    }

    /// The polynomial times a constant.
    pub fn scale(&self, factor: T) -> Self {
        self.map(|c| c.clone() * factor.clone())
    }

    /// The polynomial to a power, by repeated squaring.
    pub fn pow(&self, exponent: usize) -> Self {
        let mut result = Self::constant(T::one());
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            result = &result * &result;
            if exponent >> bit & 1 == 1 {
                result = &result * self;
            }
        }
        result
    }

    /// p(`inner`(t)).
    pub fn compose(&self, inner: &Self) -> Self {
        self.compose_homogeneous(inner, &Self::constant(T::one()), 0)
    }

    /// `den`ⁿ·p(`num`/`den`): composition with a rational function, cleared of denominators.
    /// n is `degree`, or the degree of p if that is higher.
    ///
    /// Horner's rule on polynomials, in O(d²) operations for a result of degree d.
    pub fn compose_homogeneous(&self, num: &Self, den: &Self, degree: usize) -> Self {
        let degree = degree.max(self.degree());
        let (mut sum, mut power) = (Self::constant(self.coeff(degree)), Self::constant(T::one()));
        for i in (0..degree).rev() {
            power = den * &power;
            sum = num * &sum + power.scale(self.coeff(i));
        }
        sum
    }
}

impl<T> Default for Poly<T> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<T: Ring> FromIterator<T> for Poly<T> {
    fn from_iter<I: IntoIterator<Item = T>>(coeffs: I) -> Self {
        Self::new(Vec::from_iter(coeffs))
    }
}

impl Poly<crate::Complex64> {
    /// The same polynomial with real coefficients, if it has no others.
    pub fn to_real(&self) -> Option<Poly> {
        self.coeffs().iter().all(|c| c.im == 0.0).then(|| self.map(|c| c.re))
    }
}
