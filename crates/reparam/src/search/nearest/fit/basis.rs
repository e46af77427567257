//! The polynomials c·Mⁱ·N^(m−i), of which each part of an improper curve is a combination.

use linalg::Matrix;
use poly::kernel::zeros;
use poly::{Scalar, vectorized};

/// Coefficients that are summed side by side, in registers.
const BLOCK: usize = 16;

/// The matrix whose column i is `common`·`num`ⁱ·`den`^(order−i). It costs O(n²·order).
pub(super) fn basis<T: Scalar>(
    num: &[T],
    den: &[T],
    common: Option<&Vec<T>>,
    order: usize,
    rows: usize,
) -> Matrix<T> {
    let mut matrix = Matrix::zeros(rows, order + 1);
    let one = [T::one()];
    let common = common.map_or(&one[..], Vec::as_slice);
    let den_len = |i: usize| (order - i) * (den.len() - 1) + common.len();
    let mut scratch = zeros(2 * (rows + 2 * BLOCK));
    let (first, second) = scratch.split_at_mut(rows + 2 * BLOCK);
    vectorized!({
        let mut power = Padded::new(first, common);
        matrix.col_mut(order)[..common.len()].copy_from_slice(common);
        for i in (0..order).rev() {
            power.multiply(den);
            matrix.col_mut(i)[..power.len].copy_from_slice(power.coeffs());
        }
        power = Padded::new(power.cleared(), &one);
        let mut spare = second;
        for i in 1..=order {
            power.multiply(num);
            let column = matrix.col_mut(i);
            let (short, long) = match &column[..den_len(i)] {
                other if other.len() < power.len => (other, power.coeffs()),
                other => (power.coeffs(), other),
            };
            let mut product = Padded::new(spare, long);
            product.multiply(short);
            column[..product.len].copy_from_slice(product.coeffs());
            spare = product.cleared();
        }
    });
    matrix
}

/// A polynomial with a block of zeros on either side, so that no loop has a remainder.
struct Padded<'a, T> {
    row: &'a mut [T],
    len: usize,
}

impl<'a, T: Scalar> Padded<'a, T> {
    /// In a `row` of zeros.
    #[inline(always)]
    fn new(row: &'a mut [T], coeffs: &[T]) -> Self {
        row[BLOCK..][..coeffs.len()].copy_from_slice(coeffs);
        Self { row, len: coeffs.len() }
    }

    #[inline(always)]
    fn coeffs(&self) -> &[T] {
        &self.row[BLOCK..][..self.len]
    }

    #[inline(always)]
    fn cleared(self) -> &'a mut [T] {
        self.row[BLOCK..][..self.len].fill(T::zero());
        self.row
    }

    /// Working from the top down leaves in place what the lower blocks still need.
    #[inline(always)]
    fn multiply(&mut self, factor: &[T]) {
        let len = self.len + factor.len() - 1;
        for block in (0..len.div_ceil(BLOCK)).rev() {
            let (first, mut sums) = (block * BLOCK, [T::zero(); BLOCK]);
            let shifts = (first + 1).saturating_sub(self.len)..factor.len().min(first + BLOCK);
            let reached =
                &self.row[first + BLOCK + 1 - shifts.end..first + 2 * BLOCK - shifts.start];
            let blocks = reached.array_windows::<BLOCK>().rev();
            for (&coefficient, terms) in factor[shifts].iter().zip(blocks) {
                for lane in 0..BLOCK {
                    sums[lane] = sums[lane].add_product(coefficient, terms[lane]);
                }
            }
            self.row[first + BLOCK..][..BLOCK].copy_from_slice(&sums);
        }
        self.len = len;
    }
}
