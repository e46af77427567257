//! The polynomials c·Mⁱ·N^(m−i), of which each part of an improper curve is a combination.

use linalg::Matrix;
use poly::kernel::convolve_into;
use poly::{Scalar, unrolled, vectorized};

/// The matrix whose column i is `common`·`num`ⁱ·`den`^(order−i). It costs O(n²·order).
pub(super) fn basis<T: Scalar>(
    num: &[T],
    den: &[T],
    common: Option<&Vec<T>>,
    order: usize,
    rows: usize,
) -> Matrix<T> {
    let one = [T::one()];
    let common = common.map_or(&one[..], Vec::as_slice);
    let (m, n, c) = (num.len(), den.len(), common.len());
    vectorized!(unrolled!(
        T,
        [(m = 3, n = 3, c = 1, order = 2, rows = 5), (m = 3, n = 3, c = 1, order = 1, rows = 3)],
        products(&num[..m], &den[..n], &common[..c], order, rows)
    ))
}

/// The body of [`basis`], which each of its copies inlines.
#[inline(always)]
fn products<T: Scalar>(num: &[T], den: &[T], common: &[T], order: usize, rows: usize) -> Matrix<T> {
    // Two more columns are room for the work.
    let mut matrix = Matrix::zeros(rows, order + 3);
    let (columns, work) = matrix.entries_mut().split_at_mut((order + 1) * rows);
    let (power, old) = work.split_at_mut(rows);
    let den_len = |i: usize| (order - i) * (den.len() - 1) + common.len();
    let num_len = |i: usize| i * (num.len() - 1) + 1;
    columns[order * rows..][..common.len()].copy_from_slice(common);
    power[0] = T::one();
    for i in (0..order).rev() {
        let (lower, higher) = columns.split_at_mut((i + 1) * rows);
        convolve_into(&mut lower[i * rows..], &higher[..den_len(i + 1)], den);
    }
    for i in 1..=order {
        multiply(power, &mut old[..num_len(i - 1)], num);
        multiply(&mut columns[i * rows..], &mut old[..den_len(i)], &power[..num_len(i)]);
    }
    matrix.truncate(order + 1);
    matrix
}

/// Multiplies a polynomial that has room for the product. `old` is as long as the polynomial, and receives it.
#[inline(always)]
fn multiply<T: Scalar>(coeffs: &mut [T], old: &mut [T], factor: &[T]) {
    for (old, new) in old.iter_mut().zip(&mut *coeffs) {
        *old = std::mem::replace(new, T::zero());
    }
    convolve_into(coeffs, old, factor);
}
