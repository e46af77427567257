//! The subresultant matrices, whose null vectors are cofactors.
//!
//! Polynomials f₀, f₁, … have a common divisor of degree k exactly when fⱼ·u₀ − f₀·uⱼ = 0 for
//! cofactors with deg uⱼ = deg fⱼ − k, not all zero. Lowering k by one adds one unknown to each
//! cofactor. With the columns in that order, the matrix for each degree is a leading block of the
//! matrix for every lower degree.

use linalg::{Matrix, Qr, Svd};
use poly::Scalar;
use poly::kernel::{norm, peak};

/// The most multiplications in a factorization that is affordable.
const MAX_FACTORING: f64 = 2e9;

pub(crate) struct Subresultants<'a, T> {
    polys: &'a [Vec<T>],
    /// The polynomial of lowest degree, which plays f₀.
    base: usize,
    /// The lowest degree whose matrix is factored, and that factorization.
    factored: Option<(usize, Qr<T>)>,
}

impl<'a, T: Scalar> Subresultants<'a, T> {
    pub(crate) fn new(polys: &'a [Vec<T>]) -> Self {
        let base = (0..polys.len()).min_by_key(|&j| polys[j].len()).unwrap_or(0);
        Self { polys, base, factored: None }
    }

    /// The highest degree a common divisor could have.
    pub(crate) fn highest(&self) -> usize {
        self.polys[self.base].len() - 1
    }

    /// No divisor of this degree is within `tolerance` if the smallest singular value is above
    /// the result: a change δ in f changes f·u by at most ‖δ‖·‖u‖₁.
    pub(crate) fn threshold(&self, degree: usize, tolerance: f64) -> f64 {
        let (count, columns) = (self.polys.len() as f64, self.columns(degree).len() as f64);
        (tolerance + 4.0 * f64::EPSILON) * count * columns.sqrt()
    }

    /// Whether the matrix for this degree can be factored in a fraction of a second.
    pub(crate) fn is_affordable(&self, degree: usize) -> bool {
        let columns: usize = self.polys.iter().map(|f| f.len() - degree).sum();
        let rows = columns + (self.polys.len() - 1) * self.highest();
        let each = if T::IS_COMPLEX { 4.0 } else { 1.0 };
        each * rows as f64 * (columns as f64).powi(2) <= MAX_FACTORING
    }

    /// The smallest singular value for `degree`, estimated from the shared QR, with its cofactors.
    pub(crate) fn by_qr(&mut self, degree: usize) -> (f64, Vec<Vec<T>>) {
        let (lowest, qr) = match self.factored.take() {
            Some((lowest, qr)) if lowest <= degree => (lowest, qr),
            _ => (degree, Qr::new(self.matrix(degree))),
        };
        let (value, vector) = qr.smallest_singular(self.columns(degree).len());
        self.factored = Some((lowest, qr));
        (value, self.cofactors(degree, &vector))
    }

    /// The same from a full SVD.
    pub(crate) fn by_svd(&mut self, degree: usize) -> (f64, Vec<Vec<T>>) {
        let Some(svd) = Svd::new(&self.matrix(degree)) else { return self.by_qr(degree) };
        let last = svd.values.len() - 1;
        (svd.values[last], self.cofactors(degree, svd.right.col(last)))
    }

    /// Cofactors from the matrix with its rows scaled alike, where small coefficients count too.
    pub(crate) fn by_balanced_qr(&self, degree: usize) -> Vec<Vec<T>> {
        let mut matrix = self.matrix(degree);
        let cols = matrix.cols();
        for i in 0..matrix.rows() {
            let size = peak(&(0..cols).map(|j| matrix[(i, j)]).collect::<Vec<_>>()).max(1e-290);
            (0..cols).for_each(|j| matrix[(i, j)] = matrix[(i, j)] * (1.0 / size));
        }
        self.cofactors(degree, &Qr::new(matrix).smallest_singular(cols).1)
    }

    /// Each unknown as (polynomial, power of its cofactor).
    fn columns(&self, degree: usize) -> Vec<(usize, usize)> {
        let polys = || self.polys.iter().map(Vec::len).enumerate();
        let highest = self.highest();
        let first =
            polys().flat_map(|(j, len)| (0..len - highest - 1).map(move |power| (j, power)));
        let added =
            (degree..=highest).rev().flat_map(|k| polys().map(move |(j, len)| (j, len - 1 - k)));
        first.chain(added).collect()
    }

    fn matrix(&self, degree: usize) -> Matrix<T> {
        let (columns, base) = (self.columns(degree), &self.polys[self.base]);
        let mut starts = Vec::new();
        let mut rows = 0;
        for (j, f) in self.polys.iter().enumerate() {
            starts.push(rows);
            rows += if j == self.base { 0 } else { f.len() + base.len() - 1 - degree };
        }
        let scales: Vec<f64> = self.polys.iter().map(|f| 1.0 / norm(f)).collect();
        let mut matrix = Matrix::zeros(rows.max(columns.len()), columns.len());
        for (col, &(owner, power)) in columns.iter().enumerate() {
            let column = matrix.col_mut(col);
            for j in (0..self.polys.len()).filter(|&j| j != self.base) {
                let (source, sign) = match owner {
                    _ if owner == self.base => (j, 1.0),
                    _ if owner == j => (self.base, -1.0),
                    _ => continue,
                };
                for (entry, &c) in column[starts[j] + power..].iter_mut().zip(&self.polys[source]) {
                    *entry = c * (sign * scales[source]);
                }
            }
        }
        matrix
    }

    fn cofactors(&self, degree: usize, vector: &[T]) -> Vec<Vec<T>> {
        let norms: Vec<f64> = self.polys.iter().map(|f| norm(f)).collect();
        let mut cofactors = vec![Vec::new(); self.polys.len()];
        for ((owner, _), &entry) in self.columns(degree).into_iter().zip(vector) {
            cofactors[owner].push(entry * norms[owner]);
        }
        cofactors
    }
}
