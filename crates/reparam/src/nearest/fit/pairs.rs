//! The pencil from fibres that are each known only in part.
//!
//! Under heavy noise no fibre may have all its points right, yet each has some. Every such point
//! t gives one equation S(t, s) = 0, linear in the ℓ(ℓ+1)/2 coefficients of the antisymmetric S.
//! So S is a weighted least-squares null vector, and its rows span the pencil.

use egcd::Pencil;
use linalg::{Matrix, Qr};
use poly::kernel::{Point, normalize};
use poly::{Complex64, Poly, Scalar};

use crate::nearest::fibres::Fibre;
use crate::shape::Shape;

/// The most unknowns: the cost is their cube.
const MAX_UNKNOWNS: usize = 600;

/// Beyond this many equations for each unknown, the less trusted add only cost.
const MAX_SURPLUS: usize = 8;

/// Rounds of reweighting, which silence the pairs that were chance after all.
const REWEIGHTINGS: usize = 3;

/// (1, t, …, tⁿ), scaled to norm 1.
fn monomials(at: Point, degree: usize) -> Vec<Complex64> {
    let mut powers: Vec<_> =
        std::iter::successors(Some(Complex64::ONE), |p| Some(p * at.w)).take(degree + 1).collect();
    if at.outside {
        powers.reverse();
    }
    normalize(&mut powers);
    powers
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
    let mut equations: Vec<(Vec<T>, f64)> = Vec::new();
    for fibre in fibres {
        let s = monomials(fibre.at, index);
        for partner in fibre.partners(index) {
            let (t, miss) = (monomials(partner.at, index), partner.miss);
            let row: Vec<Complex64> =
                terms.iter().map(|&(i, j)| t[i] * s[j] - t[j] * s[i]).collect();
            equations.push((row.iter().map(|&c| T::from_complex(c)).collect(), miss));
            if !T::IS_COMPLEX {
                equations.push((row.iter().map(|c| c.im.into()).collect(), miss));
            }
        }
    }
    if equations.len() < terms.len() {
        return None;
    }
    // No pair is believed more than the best few of them together: a tiny miss can be luck.
    equations.sort_by(|a, b| a.1.total_cmp(&b.1));
    let floor = equations[(equations.len() / 4).min(2 * terms.len())].1.max(f64::EPSILON);
    equations.truncate(MAX_SURPLUS * terms.len() + 200);
    let mut s = vec![T::zero(); terms.len()];
    for _ in 0..REWEIGHTINGS {
        let residual = |row: &[T]| row.iter().zip(&s).map(|(&a, &b)| a * b).sum::<T>().abs();
        let weights: Vec<f64> =
            equations.iter().map(|(row, miss)| 1.0 / (floor + miss + residual(row))).collect();
        let system =
            Matrix::from_fn(equations.len(), terms.len(), |i, j| equations[i].0[j] * weights[i]);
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
