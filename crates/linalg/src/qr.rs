//! Householder QR.
//!
//! faer's unpivoted QR steps over dependent columns, which leaves R a staircase; the callers here
//! live on nearly dependent columns and need R triangular. Its fixed cost is also several times
//! the whole of a small fit. So the panels are factored here, and faer does the block updates,
//! where nearly all the work of a large matrix lies.

use std::ops::Range;

use poly::kernel::{Few, axpy, dot};
use poly::{Scalar, compiled_once, unrolled, vectorized};

use crate::dense::reflect_block;
use crate::singular::{divide_by_pivot, smallest, smallest_plane};
use crate::{Matrix, reflector};

/// Reflectors in a block.
const PANEL: usize = 32;

/// A smaller pivot would let the first vector of a null plane drown the second.
const LEAST_PIVOT: f64 = 1e-11;

/// The factorization A = QR of a matrix with at least as many rows as columns, without pivoting.
/// It is backward stable column by column, and costs about 2·rows·cols² operations.
///
/// The first k columns of R are the factor of the first k columns of A, so one factorization
/// serves every leading block.
#[derive(Clone, Debug)]
pub struct Qr<T> {
    /// R on and above the diagonal; below it each reflector v, whose first entry is 1.
    factors: Matrix<T>,
    /// Reflector j is I − τⱼvvᴴ.
    tau: Few<f64>,
}

/// Applies the reflectors `panel` of `factors` to each column of `target`.
fn apply_panel<T: Scalar>(
    factors: &[T],
    tau: &[f64],
    rows: usize,
    panel: Range<usize>,
    target: &mut [T],
) {
    let (first, end) = (panel.start, panel.end);
    if panel.len() < PANEL / 2 || target.len() < rows * PANEL / 2 {
        return vectorized!(unrolled!(T, [(rows = 5, first = 0, end = 3)], {
            for j in first..end {
                reflector::apply(&factors[j * rows..][..rows], j, tau[j], target);
            }
        }));
    }
    let tau = &tau[panel];
    reflect_block(T::floats(&factors[first * rows..]), tau, T::floats_mut(target), rows, first);
}

fn panels(cols: usize) -> impl Iterator<Item = Range<usize>> {
    (0..cols).step_by(PANEL).map(move |start| start..cols.min(start + PANEL))
}

impl<T: Scalar> Qr<T> {
    /// Factors the matrix in its own storage.
    pub fn new(matrix: Matrix<T>) -> Self {
        compiled_once!(Qr::factor as fn(Matrix<T>) -> Qr<T>)(matrix)
    }

    fn factor(mut factors: Matrix<T>) -> Self {
        let (rows, cols) = (factors.rows, factors.cols);
        let mut tau = Few::from_elem(0.0, cols);
        for panel in panels(cols) {
            let (head, rest) = factors.entries.split_at_mut(panel.end * rows);
            let (first, end, tau) = (panel.start, panel.end, &mut tau[..]);
            vectorized!(unrolled!(
                T,
                [(rows = 5, first = 0, end = 3), (rows = 6, first = 0, end = 3)],
                {
                    for j in first..end {
                        let (column, later) = head[j * rows..end * rows].split_at_mut(rows);
                        tau[j] = reflector::make(&mut column[j..]);
                        reflector::apply(column, j, tau[j], later);
                    }
                }
            ));
            if !rest.is_empty() {
                apply_panel(head, tau, rows, panel, rest);
            }
        }
        Self { factors, tau }
    }

    /// Entry (i, j) of R, for i ≤ j.
    pub fn r(&self, i: usize, j: usize) -> T {
        self.factors[(i, j)]
    }

    /// Multiplies by Qᴴ of the first `cols` columns. `target` is one or more whole columns.
    pub fn rotate(&self, cols: usize, target: &mut [T]) {
        let apply_panel =
            compiled_once!(apply_panel as fn(&[T], &[f64], usize, Range<usize>, &mut [T]));
        for panel in panels(cols) {
            apply_panel(&self.factors.entries, &self.tau, self.factors.rows, panel, target);
        }
    }

    /// Undoes [`rotate`](Self::rotate) on one column.
    pub fn rotate_back(&self, cols: usize, column: &mut [T]) {
        vectorized!(for j in (0..cols).rev() {
            reflector::apply(self.factors.col(j), j, self.tau[j], column);
        });
    }

    /// Solves Ry = x in place, for the leading block of R that has the length of `x`.
    pub fn back_substitute(&self, x: &mut [T]) {
        vectorized!(for j in (0..x.len()).rev() {
            self.eliminate(j, x);
        });
    }

    /// The same for the first `lengths[k]` entries of each column k. The columns take turns, so that their
    /// divisions overlap.
    pub fn back_substitute_each(&self, columns: &mut Matrix<T>, lengths: &[usize]) {
        let (cols, count) = (self.factors.cols, lengths.len());
        vectorized!(unrolled!(T, [(cols = 3, count = 3)], {
            for j in (0..cols).rev() {
                for (k, &length) in lengths[..count].iter().enumerate() {
                    if j < length {
                        self.eliminate(j, columns.col_mut(k));
                    }
                }
            }
        }));
    }

    /// Solves for entry `j`, and takes its share from those above it.
    #[inline(always)]
    fn eliminate(&self, j: usize, x: &mut [T]) {
        let (above, solved) = x.split_at_mut(j);
        let column = &self.factors.col(j)[..=j];
        solved[0] = divide_by_pivot(solved[0], column[j]);
        axpy(above, -solved[0], column);
    }

    /// Solves Rᴴy = x in place, for the leading block of R that has the length of `x`.
    pub fn forward_substitute(&self, x: &mut [T]) {
        vectorized!(for j in 0..x.len() {
            x[j] = divide_by_pivot(x[j] - dot(self.factors.col(j), &x[..j]), self.r(j, j).conj());
        });
    }

    /// The x that minimises ‖Ax − b‖.
    pub fn solve(&self, mut b: Vec<T>) -> Vec<T> {
        self.rotate(self.factors.cols, &mut b);
        b.truncate(self.factors.cols);
        self.back_substitute(&mut b);
        b
    }

    /// An estimate from above of the smallest singular value of the first `cols` columns, and its
    /// right singular vector. It costs O(cols²).
    pub fn smallest_singular(&self, cols: usize) -> (f64, Vec<T>) {
        smallest(cols, |x| self.forward_substitute(x), |x| self.back_substitute(x))
    }

    /// An estimate from above of the second smallest singular value, and an orthonormal basis of
    /// the plane that A shrinks that much. It costs O(cols²). A's entries should be at most about 1.
    pub fn null_plane(mut self) -> (f64, [Vec<T>; 2]) {
        for j in 0..self.factors.cols {
            if self.r(j, j).size() < LEAST_PIVOT {
                self.factors[(j, j)] = LEAST_PIVOT.into();
            }
        }
        smallest_plane(
            self.factors.cols,
            |x| self.forward_substitute(x),
            |x| self.back_substitute(x),
        )
    }
}
