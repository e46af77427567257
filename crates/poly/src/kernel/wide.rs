//! Polynomials in compensated arithmetic: about 32 digits.

use crate::{Scalar, vectorized};

/// a + b rounded, and the exact error of that rounding (Knuth).
#[inline(always)]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// A polynomial whose coefficients are each an unevaluated sum of a rounded value and its error.
#[derive(Clone, Debug)]
pub struct WidePoly<T> {
    /// The rounded values, then the errors: one allocation.
    halves: Vec<T>,
}

impl<T: Scalar> WidePoly<T> {
    /// These coefficients, padded with zeros to `len`.
    #[inline]
    pub fn new(coeffs: &[T], len: usize) -> Self {
        let mut halves = Vec::with_capacity(2 * len);
        halves.extend_from_slice(coeffs);
        halves.resize(2 * len, T::zero());
        Self { halves }
    }

    /// The first `len` coefficients as rounded values and errors.
    #[inline(always)]
    pub fn head(&self, len: usize) -> (&[T], &[T]) {
        let (high, low) = self.halves.split_at(self.halves.len() / 2);
        (&high[..len], &low[..len])
    }

    /// Adds the product of a wide polynomial and a plain one. Call it inside `vectorized!`.
    #[inline(always)]
    pub fn add_wide_product(&mut self, wide: (&[T], &[T]), plain: &[T]) {
        let half = self.halves.len() / 2;
        let (high, low) = self.halves.split_at_mut(half);
        for (shift, &factor) in plain.iter().enumerate() {
            if factor.is_zero() {
                continue;
            }
            let sums = high[shift..].iter_mut().zip(&mut low[shift..]);
            for ((high, low), (&x, &x_error)) in sums.zip(wide.0.iter().zip(wide.1)) {
                let (sum, error) = high.add_product_wide(factor, x);
                (*high, *low) = (sum, *low + error.add_product(factor, x_error));
            }
        }
    }

    /// Adds the product of two plain polynomials.
    pub fn add_product(&mut self, a: &[T], b: &[T]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let exact = vec![T::zero(); long.len()];
        vectorized!(self.add_wide_product((long, &exact), short));
    }

    /// The coefficients, each rounded once.
    #[inline]
    pub fn round(mut self) -> Vec<T> {
        let half = self.halves.len() / 2;
        let (high, low) = self.halves.split_at_mut(half);
        high.iter_mut().zip(low).for_each(|(high, low)| *high += *low);
        self.halves.truncate(half);
        self.halves
    }
}
