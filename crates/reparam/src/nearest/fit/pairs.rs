//! The pencil from fibres that are each known only in part.
//!
//! Under heavy noise no fibre may have all its points right, yet each has some. Every such point
//! t gives one equation S(t, s) = 0, linear in the ℓ(ℓ+1)/2 coefficients of the antisymmetric S.
//! So S is a weighted least-squares null vector, and its rows span the pencil.

use egcd::Pencil;
use linalg::{Matrix, Qr};
use poly::kernel::{Point, axpy, normalize};
use poly::{Complex64, Poly, Scalar, vectorized};

use super::linear::weigh;
use crate::nearest::fibres::{Fibre, Partner};
use crate::shape::Shape;

/// The most unknowns: the cost is their cube.
const MAX_UNKNOWNS: usize = 600;

/// Beyond this many equations for each unknown, and a few to spare, the less trusted add only cost.
const MAX_SURPLUS: usize = 8;
const SPARE_EQUATIONS: usize = 200;

/// Rounds of reweighting, which silence the pairs that were chance after all.
const REWEIGHTINGS: usize = 3;

/// (1, t, …, tⁿ), scaled to norm 1.
fn fill_with_monomials(powers: &mut [Complex64], at: Point) {
    let mut power = Complex64::ONE;
    for entry in powers.iter_mut() {
        (*entry, power) = (power, power * at.w);
    }
    if at.outside {
        powers.reverse();
    }
    normalize(powers);
}

/// The pencil that best fits the trusted pairs (t, s), if there are enough of them.
pub(in crate::nearest) fn pencil<T: Scalar>(shape: &Shape, fibres: &[Fibre]) -> Option<Pencil<T>> {
    let index = shape.index;
    // Term (i, j) is tⁱsʲ − tʲsⁱ. One of its powers comes from N.
    let terms: Vec<_> = (0..=shape.den_degree)
        .flat_map(|i| (i + 1..=index).map(move |j| (i, j)))
        .take(MAX_UNKNOWNS + 1)
        .collect();
    if terms.len() > MAX_UNKNOWNS {
        return None;
    }
    let mut pairs: Vec<(Point, Partner)> = Vec::new();
    for fibre in fibres {
        pairs.extend(fibre.partners(index).map(|partner| (fibre.at, partner)));
    }
    // A real S has two equations from each pair.
    let each = if T::IS_COMPLEX { 1 } else { 2 };
    if each * pairs.len() < terms.len() {
        return None;
    }
    // No pair is believed more than the best few of them together: a tiny miss can be luck.
    pairs.sort_by(|a, b| a.1.miss.total_cmp(&b.1.miss));
    let floor = pairs[(pairs.len() / 4).min(2 * terms.len() / each)].1.miss.max(f64::EPSILON);
    pairs.truncate((MAX_SURPLUS * terms.len() + SPARE_EQUATIONS) / each);
    let mut equations = Matrix::zeros(each * pairs.len(), terms.len());
    let [mut s, mut t] = [(); 2].map(|()| vec![Complex64::ZERO; index + 1]);
    for (row, (at, partner)) in pairs.iter().enumerate() {
        fill_with_monomials(&mut s, *at);
        fill_with_monomials(&mut t, partner.at);
        for (column, &(i, j)) in terms.iter().enumerate() {
            let term = t[i] * s[j] - t[j] * s[i];
            equations[(each * row + each - 1, column)] = term.im.into();
            equations[(each * row, column)] = T::from_complex(term);
        }
    }
    let mut s = vec![T::zero(); terms.len()];
    for _ in 0..REWEIGHTINGS {
        let mut residuals = vec![T::zero(); equations.rows()];
        vectorized!(for (j, &factor) in s.iter().enumerate() {
            axpy(&mut residuals, factor, equations.col(j));
        });
        let weight = |(row, residual): (usize, &T)| {
            1.0 / (floor + pairs[row / each].1.miss + residual.abs())
        };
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
