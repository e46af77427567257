use std::ops::{Index, IndexMut};

use poly::Scalar;
use poly::kernel::zeros;

/// A dense matrix, stored by columns with no padding.
#[derive(Clone, Debug)]
pub struct Matrix<T> {
    pub(crate) rows: usize,
    pub(crate) cols: usize,
    pub(crate) entries: Vec<T>,
}

impl<T: Scalar> Matrix<T> {
    /// A matrix of zeros.
    #[inline(always)]
    pub fn zeros(rows: usize, cols: usize) -> Self {
        Self { rows, cols, entries: zeros(rows * cols) }
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * cols);
        for j in 0..cols {
            entries.extend((0..rows).map(|i| entry(i, j)));
        }
        Self { rows, cols, entries }
    }

    /// The number of rows.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline(always)]
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// Column `j`.
    #[inline(always)]
    pub fn col(&self, j: usize) -> &[T] {
        &self.entries[j * self.rows..][..self.rows]
    }

    /// Column `j`, to write.
    #[inline(always)]
    pub fn col_mut(&mut self, j: usize) -> &mut [T] {
        &mut self.entries[j * self.rows..][..self.rows]
    }

    /// Keeps only the first `cols` columns.
    #[inline(always)]
    pub fn truncate(&mut self, cols: usize) {
        self.cols = self.cols.min(cols);
        self.entries.truncate(self.rows * self.cols);
    }

    /// Every entry, column after column, to write.
    #[inline(always)]
    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[j * self.rows + i]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[j * self.rows + i]
    }
}
