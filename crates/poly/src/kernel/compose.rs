//! Composition in compensated arithmetic.

use super::zeros;
use crate::{Scalar, compiled_once, unrolled, vectorized};

/// Coefficients that are summed side by side, in registers.
const BLOCK: usize = 8;

/// Σ fᵢ·numⁱ·den^(m−i) for each of several forms f, to about 32 digits.
#[derive(Clone, Debug)]
pub struct Composed<T> {
    /// For each form, and then for the power of `den`: a row of rounded values and one of errors.
    /// A row is a block of zeros and then whole blocks, so no loop has a remainder.
    rows: Vec<T>,
    stride: usize,
    /// The coefficients of one result.
    len: usize,
}

impl<T: Scalar> Composed<T> {
    /// By Horner's rule, in O(n²) for each result of degree n. `forms` holds `order` + 1
    /// coefficients for each, and `num` and `den` have the same number as each other.
    pub fn new(forms: &[T], order: usize, num: &[T], den: &[T]) -> Self {
        let compose =
            compiled_once!(Composed::compose as fn(&[T], usize, &[T], &[T]) -> Composed<T>);
        compose(forms, order, num, den)
    }

    fn compose(forms: &[T], order: usize, num: &[T], den: &[T]) -> Self {
        let step = num.len() - 1;
        vectorized!(unrolled!(T, [(order = 2, step = 2)], {
            Self::by_horner(forms, order, &num[..step + 1], &den[..step + 1])
        }))
    }

    #[inline(always)]
    fn by_horner(forms: &[T], order: usize, num: &[T], den: &[T]) -> Self {
        let (count, step) = (forms.len() / (order + 1), num.len() - 1);
        let len = order * step + 1;
        let stride = BLOCK + len.next_multiple_of(BLOCK);
        let mut rows = zeros(2 * stride * (count + 1));
        let (sums, power) = rows.split_at_mut(2 * stride * count);
        power[BLOCK] = T::one();
        for k in 0..count {
            sums[2 * stride * k + BLOCK] = forms[k * (order + 1) + order];
        }
        for i in (0..order).rev() {
            let old_len = len - (i + 1) * step;
            multiply(power, old_len, den, None);
            for k in 0..count {
                let term = (forms[k * (order + 1) + i], &*power);
                multiply(&mut sums[2 * stride * k..][..2 * stride], old_len, num, Some(term));
            }
        }
        Self { rows, stride, len }
    }

    /// The result for one form, as rounded values and their errors.
    #[inline(always)]
    pub fn wide(&self, form: usize) -> (&[T], &[T]) {
        let row = |k: usize| &self.rows[k * self.stride + BLOCK..][..self.len];
        (row(2 * form), row(2 * form + 1))
    }

    /// The result for one form, with each coefficient rounded once.
    pub fn rounded(&self, form: usize) -> Vec<T> {
        let (high, low) = self.wide(form);
        high.iter().zip(low).map(|(&high, &low)| high + low).collect()
    }
}

/// Multiplies the two rows of a polynomial with `len` coefficients by `factor`, and adds a multiple
/// of another. Working from the top down leaves in place what the lower blocks still need.
#[inline(always)]
fn multiply<T: Scalar>(rows: &mut [T], len: usize, factor: &[T], term: Option<(T, &[T])>) {
    let stride = rows.len() / 2;
    for block in (0..(len + factor.len() - 1).div_ceil(BLOCK)).rev() {
        let (first, mut sum) = (block * BLOCK, Block::zero());
        let shifts = (first + 1).saturating_sub(len)..factor.len().min(first + BLOCK);
        // Slicing once leaves no test of bounds in the loop.
        let reached = first + BLOCK + 1 - shifts.end..first + 2 * BLOCK - shifts.start;
        let (high, low) = (&rows[reached.clone()], &rows[stride..][reached]);
        let blocks = high.array_windows().rev().zip(low.array_windows().rev());
        for (&coefficient, (high, low)) in factor[shifts].iter().zip(blocks) {
            if !coefficient.is_zero() {
                sum.add(coefficient, high, low);
            }
        }
        if let Some((coefficient, other)) = term
            && let Some(high) = other[first + BLOCK..].first_chunk()
            && let Some(low) = other[stride + first + BLOCK..].first_chunk()
        {
            sum.add(coefficient, high, low);
        }
        rows[first + BLOCK..][..BLOCK].copy_from_slice(&sum.high);
        rows[stride + first + BLOCK..][..BLOCK].copy_from_slice(&sum.low);
    }
}

struct Block<T> {
    high: [T; BLOCK],
    low: [T; BLOCK],
}

impl<T: Scalar> Block<T> {
    #[inline(always)]
    fn zero() -> Self {
        Self { high: [T::zero(); BLOCK], low: [T::zero(); BLOCK] }
    }

    /// Adds `factor` times a block of rounded values and their errors.
    #[inline(always)]
    fn add(&mut self, factor: T, high: &[T; BLOCK], low: &[T; BLOCK]) {
        for lane in 0..BLOCK {
            let (sum, error) = self.high[lane].add_product_wide(factor, high[lane]);
            self.high[lane] = sum;
            self.low[lane] += error.add_product(factor, low[lane]);
        }
    }
}
