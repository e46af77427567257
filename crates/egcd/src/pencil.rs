//! A bivariate gcd S(t, s) = M(t)N(s) − M(s)N(t), recovered from its specializations.
//!
//! At any fixed s, S is a combination of M and N. A gcd computed there has an unknown scale, but
//! still lies in the plane that M and N span: their pencil. So the least-squares S comes from the
//! best plane through the specializations, and needs neither their scales nor the points.

use linalg::{Matrix, Svd, in_parallel};
use poly::kernel::{axpy, normalize, orthonormalize};
use poly::{BiPoly, Complex64, Poly, Scalar, vectorized};

use crate::{Error, Gcd, Options, gcd_with};

/// Two directions closer than this angle do not span a plane.
const MIN_ANGLE: f64 = 1e-13;

/// The gcd of the polynomials in their first variable, with the second fixed at each of `points`.
/// The points run in parallel on rayon's current pool, and the result does not depend on its size.
pub fn specialized_gcds<T: Scalar>(
    polys: &[BiPoly<T>],
    points: &[Complex64],
    options: &Options,
) -> Result<Vec<Gcd<Complex64>>, Error> {
    let complex: Vec<_> = polys.iter().map(|h| h.map(|_, _, c| c.to_complex())).collect();
    let at =
        |&s: &Complex64| gcd_with(&complex.iter().map(|h| h.at_y(s)).collect::<Vec<_>>(), options);
    // Collected in order first, so that the error reported is always the first.
    in_parallel(points, at).into_iter().collect()
}

/// The plane of polynomials αM + βN.
#[derive(Clone, Debug, PartialEq)]
pub struct Pencil<T = f64> {
    basis: [Poly<T>; 2],
    residual: f64,
}

impl<T: Scalar> Pencil<T> {
    /// The pencil that minimises Σ (weight·sin θ)², where θ is a member's angle to it.
    ///
    /// Its basis is the two leading singular vectors of the weighted members (Eckart–Young), at
    /// O(n·k²) for k members of degree n. A real pencil also holds the conjugate of each member,
    /// so one complex member can be enough.
    pub fn fit(members: &[(&Poly<Complex64>, f64)]) -> Result<Self, Error> {
        let rows = members.iter().map(|member| member.0.coeffs().len()).max().unwrap_or(0);
        let halves = if T::IS_COMPLEX { 1 } else { 2 };
        let mut matrix = Matrix::zeros(rows, halves * members.len());
        for (k, (member, weight)) in members.iter().enumerate() {
            let scale = weight / member.norm();
            for (i, c) in member.coeffs().iter().enumerate() {
                matrix[(i, halves * k)] = T::from_complex(c * scale);
                if halves == 2 {
                    matrix[(i, 2 * k + 1)] = T::from(c.im * scale);
                }
            }
        }
        if rows < 2 || matrix.cols() < 2 {
            return Err(Error::NoPencil);
        }
        let ([mut first, mut second], residual) = leading_pair(&matrix).ok_or(Error::NoPencil)?;
        let sizes = [normalize(&mut first), normalize(&mut second)];
        let mut angle = sizes[0].min(sizes[1]) / sizes[0].max(sizes[1]);
        // Twice, since the first pass leaves rounding of the size of what it removed.
        for _ in 0..2 {
            angle *= orthonormalize(&mut second, &first);
        }
        if !(angle > MIN_ANGLE) {
            return Err(Error::NoPencil);
        }
        Ok(Self { basis: [Poly::new(first), Poly::new(second)], residual })
    }

    /// An orthonormal basis M, N.
    pub fn basis(&self) -> &[Poly<T>; 2] {
        &self.basis
    }

    /// The share of the weighted members, in norm, that lies outside the pencil.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// S(t, s) = M(t)N(s) − M(s)N(t), with t as the first variable.
    pub fn to_bivariate(&self) -> BiPoly<T> {
        let [m, n] = &self.basis;
        BiPoly::product(m, n) - BiPoly::product(n, m)
    }
}

/// Two vectors that span the best plane through the columns, and the share left outside it.
fn leading_pair<T: Scalar>(matrix: &Matrix<T>) -> Option<([Vec<T>; 2], f64)> {
    if matrix.cols() == 2 {
        return Some(([0, 1].map(|j| matrix.col(j).to_vec()), 0.0));
    }
    let svd = Svd::new(matrix)?;
    // Formed as combinations of the columns, so that small coefficients keep their accuracy.
    let combine = |k: usize| {
        let mut sum = vec![T::zero(); matrix.rows()];
        vectorized!(for (j, &factor) in svd.right.col(k).iter().enumerate() {
            axpy(&mut sum, factor, matrix.col(j));
        });
        sum
    };
    let norm = poly::kernel::norm;
    Some(([0, 1].map(combine), norm(&svd.values[2..]) / norm(&svd.values)))
}
