//! Steps 1 to 4: from P to S(t, s) and R.

use egcd::{Gcd, Pencil, specialized_gcds};
use poly::kernel::peak;
use poly::{BiPoly, Complex64, Poly, RationalFunction, Scalar};

use crate::Error;
use crate::problem::{Part, Problem};
use crate::shape::{Shape, make_unit};

/// The number of specializations s_k.
const POINTS: usize = 8;

/// C₀/C_ℓ is taken for R if it is at least this well conditioned, relative to the best pair.
const STANDARD_SHARE: f64 = 0.1;

/// Step 1: H_k(t, s) = p_k1(t)·p_k2(s) − p_k1(s)·p_k2(t), for each coordinate that varies.
pub(super) fn differences<T: Scalar>(problem: &Problem<'_, T>) -> Vec<BiPoly<T>> {
    let difference = |(g, num): (usize, &Part<T>)| {
        let [a, b] = [num, problem.groups[g].den()].map(|part| Poly::new(part.coeffs.clone()));
        BiPoly::product(&a, &b) - BiPoly::product(&b, &a)
    };
    problem.varying().map(difference).collect()
}

/// The ε-gcds at points of the unit circle that no symmetry relates.
fn specialize<T: Scalar>(
    h: &[BiPoly<T>],
    options: &egcd::Options,
) -> Result<Vec<Gcd<Complex64>>, Error> {
    let points: [_; POINTS] = std::array::from_fn(|k| Complex64::cis(0.3 + 2.399_963 * k as f64));
    Ok(specialized_gcds(h, &points, options)?)
}

/// Step 2: the ε-index and S. The index is the highest possible one that half of the
/// specializations reach. `None` if that is 1.
pub(super) fn epsilon_gcd<T: Scalar>(
    problem: &Problem<'_, T>,
    h: &[BiPoly<T>],
    epsilon: f64,
) -> Result<Option<(usize, BiPoly<T>)>, Error> {
    if problem.divisors().count() == 1 {
        return Ok(None);
    }
    let gcds = specialize(h, &egcd::Options::new().tolerance(epsilon))?;
    let reached =
        |index: &usize| 2 * gcds.iter().filter(|gcd| gcd.degree() >= *index).count() >= POINTS;
    let Some(index) = problem.divisors().rev().find(reached).filter(|&index| index > 1) else {
        return Ok(None);
    };
    let all_agree = gcds.iter().all(|gcd| gcd.degree() == index);
    Ok(Some((index, if all_agree { recover(&gcds)? } else { gcd_of_degree(h, index)? })))
}

/// S, for a known index.
pub(super) fn gcd_of_degree<T: Scalar>(h: &[BiPoly<T>], index: usize) -> Result<BiPoly<T>, Error> {
    recover(&specialize(h, &egcd::Options::new().degree(index))?)
}

fn recover<T: Scalar>(gcds: &[Gcd<Complex64>]) -> Result<BiPoly<T>, Error> {
    let members: Vec<_> = gcds.iter().map(|gcd| (gcd.gcd(), 1.0)).collect();
    Ok(Pencil::<T>::fit(&members)?.to_bivariate())
}

/// Step 4: R = C_i/C_j, for two coefficients of S = Σ C_i(t)·sⁱ, scaled so that ‖C_j‖∞ = 1.
///
/// S is antisymmetric, so its coefficient of tⁱsʲ measures how far C_i and C_j are from having a
/// common factor. The pair C₀, C_ℓ gives R(0) = 0 and R(∞) = ∞.
pub(super) fn choose_map<T: Scalar>(
    s: &BiPoly<T>,
    shape: &Shape,
) -> Result<RationalFunction<T>, Error> {
    let top = shape.index;
    let allowed = s.terms().filter(|&(i, j, _)| i < j && (j == top || shape.den_degree == top));
    let (i, j, best) =
        allowed.max_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).ok_or(Error::NotFound(top))?;
    let (i, j) =
        if s.coeff(0, top).abs() >= STANDARD_SHARE * best.abs() { (0, top) } else { (i, j) };
    let (mut num, mut den) = (s.row(i).padded(top), s.row(j).padded(shape.den_degree));
    make_unit(&mut num, true);
    make_unit(&mut den, false);
    let unit = |coeffs: Vec<T>| Poly::new(coeffs.clone()).scale((1.0 / peak(&coeffs)).into());
    Ok(RationalFunction::new(unit(num), unit(den))?)
}
