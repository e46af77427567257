//! The pencil from fibres that are each known only in part.
//!
//! Under heavy noise no fibre may have all its points right, yet each has some. Eliminating λ from
//! the equations of a link (s, t) leaves S = 0, DₜS + DₛS = 0 and DₜDₛS = 0, which are linear in the
//! ℓ(ℓ+1)/2 coefficients of the antisymmetric S(t, s). So S is
//! a weighted least-squares null vector, and its rows span the pencil.

use egcd::Pencil;
use linalg::{Matrix, Qr};
use poly::kernel::axpy;
use poly::{Complex64, Poly, Scalar, vectorized};

use super::linear::weigh;
use crate::search::nearest::fibres::{Equations, Fibres};

/// The most unknowns: the cost is their cube.
const MAX_UNKNOWNS: usize = 600;

/// Beyond this many equations for each unknown, and a few to spare, the less trusted add only cost.
const MAX_SURPLUS: usize = 8;
const SPARE_PER_INDEX: usize = 20;

/// Rounds of reweighting, which silence the pairs that were chance after all.
const REWEIGHTINGS: usize = 2;

/// The pencil that best fits the trusted pairs (t, s), if there are enough of them, for a Q of this order
/// and an N of this degree.
pub(crate) fn pencil<T: Scalar>(
    fibres: &Fibres<'_, T>,
    order: usize,
    index: usize,
    den_degree: usize,
) -> Option<Pencil<T>> {
    // Term (i, j) is tⁱsʲ − tʲsⁱ. One of its powers comes from N.
    let terms: Vec<_> = (0..=den_degree)
        .flat_map(|i| (i + 1..=index).map(move |j| (i, j)))
        .take(MAX_UNKNOWNS + 1)
        .collect();
    if terms.len() > MAX_UNKNOWNS {
        return None;
    }
    // A real S has two equations from each complex one.
    let halves = if T::IS_COMPLEX { 1 } else { 2 };
    let each = 3 * halves;
    let most = (MAX_SURPLUS * terms.len() + SPARE_PER_INDEX * index) / each;
    let pairs = fibres.equations(order, index, most);
    if each * pairs.len() < terms.len() {
        return None;
    }
    // No pair is believed more than the best few of them together: a tiny miss can be luck.
    let floor = pairs[(pairs.len() / 4).min(2 * terms.len() / each)].miss.max(f64::EPSILON);
    let mut equations = Matrix::zeros(each * pairs.len(), terms.len());
    for (column, &(i, j)) in terms.iter().enumerate() {
        let wedge = |t: &[Complex64], s: &[Complex64]| t[i] * s[j] - t[j] * s[i];
        let rows = equations.col_mut(column).chunks_mut(each);
        for (rows, Equations { from: s, to: t, .. }) in rows.zip(&pairs) {
            let value = wedge(&t.values, &s.values);
            let slope = wedge(&t.slopes, &s.values) + wedge(&t.values, &s.slopes);
            let twist = wedge(&t.slopes, &s.slopes);
            for (rows, term) in rows.chunks_mut(halves).zip([value, slope, twist]) {
                rows[halves - 1] = term.im.into();
                rows[0] = T::from_complex(term);
            }
        }
    }
    let mut s = vec![T::zero(); terms.len()];
    for _ in 0..REWEIGHTINGS {
        let mut residuals = vec![T::zero(); equations.rows()];
        vectorized!(for (j, &factor) in s.iter().enumerate() {
            axpy(&mut residuals, factor, equations.col(j));
        });
        let weight =
            |(row, residual): (usize, &T)| 1.0 / (floor + pairs[row / each].miss + residual.abs());
        let weights: Vec<f64> = residuals.iter().enumerate().map(weight).collect();
        let mut system = equations.clone();
        (0..terms.len()).for_each(|j| weigh(system.col_mut(j), Some(&weights)));
        s = Qr::new(system).smallest_singular(terms.len()).1;
    }

    let mut rows = vec![vec![Complex64::ZERO; index + 1]; index + 1];
    for (&(i, j), c) in terms.iter().zip(s) {
        (rows[i][j], rows[j][i]) = (c.to_complex(), -c.to_complex());
    }
    let rows: Vec<Poly<Complex64>> =
        rows.into_iter().map(Poly::new).filter(|row| !row.is_zero()).collect();
    Pencil::fit(&rows.iter().map(|row| (row, row.norm())).collect::<Vec<_>>()).ok()
}
