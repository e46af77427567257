//! Least squares for a band of columns beside a dense border, as convolutions give.

use poly::kernel::{axpy, dot};
use poly::{Scalar, vectorized};

use crate::singular::{divide_by_pivot, smallest};
use crate::{Matrix, Qr};

/// A system that is being reduced to triangular form one row at a time, by Givens rotations.
/// A row costs O(width·(width + border)), whatever the length of the band.
#[derive(Clone, Debug)]
pub struct BandedRows<T> {
    width: usize,
    border: usize,
    /// Column i holds row i of R: `width` entries from the diagonal on, the border, the right side.
    triangle: Matrix<T>,
    /// What is left of the rows once their band is cleared: border and right side.
    leftover: Vec<T>,
}

/// The triangular form of a [`BandedRows`] system. Its unknowns are the band's, then the border's.
#[derive(Clone, Debug)]
pub struct Banded<T> {
    rows: BandedRows<T>,
    corner: Qr<T>,
}

#[inline(always)]
fn rotate<T: Scalar>(kept: &mut [T], cleared: &mut [T], c: T, s: T) {
    for (x, y) in kept.iter_mut().zip(cleared) {
        (*x, *y) = ((c.conj() * *x).add_product(s.conj(), *y), (c * *y).add_product(-s, *x));
    }
}

impl<T: Scalar> BandedRows<T> {
    /// An empty system with `length` band unknowns, at most `width` of them in any row.
    pub fn new(length: usize, width: usize, border: usize) -> Self {
        let triangle = Matrix::zeros(width + border + 1, length);
        Self { width, border, triangle, leftover: Vec::new() }
    }

    /// Adds a row and destroys it. It holds `width` band entries from unknown `start` on, then
    /// the border, then the right side. `start` must never fall from one row to the next.
    pub fn push(&mut self, start: usize, row: &mut [T]) {
        let (band, rest) = row.split_at_mut(self.width);
        vectorized!(for (offset, i) in (start..self.triangle.cols).take(self.width).enumerate() {
            if band[offset].is_zero() {
                continue;
            }
            let (kept_band, kept_rest) = self.triangle.col_mut(i).split_at_mut(self.width);
            let length = poly::kernel::norm(&[kept_band[0], band[offset]]).into();
            let (c, s) = (kept_band[0].quotient(&length), band[offset].quotient(&length));
            rotate(kept_band, &mut band[offset..], c, s);
            rotate(kept_rest, rest, c, s);
        });
        if rest.iter().any(|entry| !entry.is_zero()) {
            self.leftover.extend_from_slice(rest);
        }
    }

    /// Finishes the reduction, by a dense QR of what the border has left.
    pub fn factor(mut self) -> Banded<T> {
        let (cols, left) = (self.border + 1, std::mem::take(&mut self.leftover));
        let entry = |i: usize, j: usize| left.get(i * cols + j).copied().unwrap_or_else(T::zero);
        let corner = Qr::new(Matrix::from_fn((left.len() / cols).max(cols), cols, entry));
        Banded { rows: self, corner }
    }
}

impl<T: Scalar> Banded<T> {
    /// The least-squares solution.
    pub fn solve(&self) -> Vec<T> {
        let BandedRows { width, border, ref triangle, .. } = self.rows;
        let band = (0..triangle.cols).map(|i| triangle[(width + border, i)]);
        let mut x: Vec<T> = band.chain((0..border).map(|i| self.corner.r(i, border))).collect();
        self.back_substitute(&mut x);
        x
    }

    /// An estimate from above of the smallest singular value.
    pub fn smallest_singular(&self) -> f64 {
        let size = self.rows.triangle.cols + self.rows.border;
        smallest(size, |x| self.forward_substitute(x), |x| self.back_substitute(x)).0
    }

    fn back_substitute(&self, x: &mut [T]) {
        let BandedRows { width, ref triangle, .. } = self.rows;
        let (band, border) = x.split_at_mut(triangle.cols);
        self.corner.back_substitute(border);
        // `dot` conjugates its first argument, so the unknowns are held conjugated meanwhile.
        border.iter_mut().for_each(|x| *x = x.conj());
        vectorized!(for i in (0..band.len()).rev() {
            let row = triangle.col(i);
            let known = dot(&band[i + 1..], &row[1..width]) + dot(border, &row[width..]);
            band[i] = divide_by_pivot(band[i] - known, row[0]).conj();
        });
        x.iter_mut().for_each(|x| *x = x.conj());
    }

    fn forward_substitute(&self, x: &mut [T]) {
        let BandedRows { width, ref triangle, .. } = self.rows;
        // Rᴴy = x is Rᵀȳ = x̄.
        x.iter_mut().for_each(|x| *x = x.conj());
        let (band, border) = x.split_at_mut(triangle.cols);
        vectorized!(for i in 0..band.len() {
            let row = triangle.col(i);
            let solved = divide_by_pivot(band[i], row[0]);
            band[i] = solved.conj();
            axpy(&mut band[i + 1..], -solved, &row[1..width]);
            axpy(border, -solved, &row[width..]);
        });
        border.iter_mut().for_each(|x| *x = x.conj());
        self.corner.forward_substitute(border);
    }
}
