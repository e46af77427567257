//! Steps 1 to 4: from P to S(t, s) and R.

use egcd::{Gcd, Pencil};
use linalg::in_parallel;
use poly::kernel::{dot, norm, peak};
use poly::{BiPoly, Complex64, Frame, Poly, RationalFunction, Scalar};

use crate::Error;
use crate::problem::{Part, Problem};
use crate::search::pattern::{Pattern, make_unit};

/// The specializations s_k that decide the ε-index.
const VOTES: usize = 4;

/// The specializations that S is fitted to: this many over the degree, within these limits.
const WORK: usize = 2048;
const POINTS: std::ops::RangeInclusive<usize> = 4..=32;

/// The gcds start from the roots, and up to this degree from null vectors too.
const MAX_NESTED_DEGREE: usize = 128;

/// The s_k lie between 1 over this and this from 0, at angles that no symmetry relates.
const REACH: f64 = 2.0;
const GOLDEN_ANGLE: f64 = 2.399_963;

/// The least weight of a gcd, so that one good one does not leave the pencil undecided.
const MIN_WEIGHT: f64 = 1e-10;

/// How many times the gcds are weighed again by how well they fit the pencil.
const REWEIGHINGS: usize = 4;

/// C₀/C_ℓ is taken for R if it is at least this well conditioned, relative to the best pair.
const STANDARD_SHARE: f64 = 0.1;

/// Step 1: H_k(t, s) = p_k1(t)·p_k2(s) − p_k1(s)·p_k2(t) at one s, for each coordinate that varies.
fn differences<T: Scalar>(problem: &Problem<'_, T>, s: Complex64) -> Vec<Poly<Complex64>> {
    let difference = |(g, num): (usize, &Part<T>)| {
        let complex = |part: &Part<T>| part.coeffs.iter().map(|c| c.to_complex()).collect();
        let [a, b]: [Poly<Complex64>; 2] = [num, problem.groups[g].den()].map(complex);
        a.scale(b.eval(s)) - b.scale(a.eval(s))
    };
    problem.varying().map(difference).collect()
}

/// The k-th specialization. At a high degree they keep near the circle, where powers stay in range.
fn point(k: usize, degree: usize) -> Complex64 {
    let spread = (k as f64 * 2_f64.sqrt()).sin() * (24.0 / degree as f64).min(1.0);
    Complex64::from_polar(REACH.powf(spread), 0.3 + GOLDEN_ANGLE * k as f64)
}

/// The gcds at the first `count` points. The result does not depend on the number of threads.
fn specialize<T: Scalar>(
    problem: &Problem<'_, T>,
    count: usize,
    options: &egcd::Options,
) -> Result<Vec<Gcd<Complex64>>, Error> {
    let at = |k: usize| egcd::gcd_with(&differences(problem, point(k, problem.degree())), options);
    Ok(in_parallel(0..count, at).into_iter().collect::<Result<_, _>>()?)
}

fn point_count<T: Scalar>(problem: &Problem<'_, T>) -> usize {
    (WORK / problem.degree()).clamp(*POINTS.start(), *POINTS.end())
}

/// Steps 2 and 3: the highest degree of an ε-gcd, as a ceiling on the ε-index.
pub(super) fn epsilon_index<T: Scalar>(
    problem: &Problem<'_, T>,
    epsilon: f64,
) -> Result<usize, Error> {
    if problem.divisors().count() == 1 {
        return Ok(1);
    }
    let options = egcd::Options::new().tolerance(epsilon).frame(Frame::Given);
    let gcds = specialize(problem, VOTES, &options)?;
    Ok(gcds.iter().map(Gcd::degree).max().unwrap_or(1))
}

/// Step 2 for a known index: S by least squares from the gcds of that degree.
///
/// Each is weighed by its estimated error, and then by its distance from the pencil of the others,
/// which leaves a spurious one no say.
pub(super) fn gcd_of_degree<T: Scalar>(
    problem: &Problem<'_, T>,
    index: usize,
) -> Result<BiPoly<T>, Error> {
    let (count, options) = (point_count(problem), egcd::Options::new().degree(index));
    let mut gcds = specialize(problem, count, &options.clone().method(egcd::Method::Roots))?;
    if problem.degree() <= MAX_NESTED_DEGREE {
        gcds.extend(specialize(problem, count / 2, &options)?);
    }
    let estimate = |(k, gcd): (usize, &Gcd<Complex64>)| {
        // S(s, s) = 0, so a gcd that does not vanish at s is at least that wrong.
        let (s, divisor) = (point(k % count, problem.degree()), gcd.gcd());
        let at_s =
            divisor.eval(s).norm() / (divisor.norm_1() * s.norm().max(1.0).powi(index as i32));
        (gcd.own_distance().max(f64::EPSILON) * gcd.condition()).max(at_s).min(1.0)
    };
    let estimates = in_parallel(gcds.iter().enumerate(), estimate);
    let fit = |errors: &[f64]| {
        let least = errors.iter().copied().fold(1.0, f64::min);
        let weights = errors.iter().map(|error| (least / error).max(MIN_WEIGHT));
        Pencil::<T>::fit(&gcds.iter().map(Gcd::gcd).zip(weights).collect::<Vec<_>>())
    };
    let mut pencil = fit(&estimates)?;
    for _ in 0..REWEIGHINGS {
        let angles: Vec<f64> = gcds.iter().map(|gcd| angle(gcd.gcd(), &pencil)).collect();
        let mut sorted = angles.clone();
        sorted.sort_by(f64::total_cmp);
        let typical = sorted[sorted.len() / 4].max(f64::EPSILON);
        let error = |angle: &f64| typical.hypot(*angle);
        pencil = fit(&angles.iter().map(error).collect::<Vec<_>>())?;
    }
    Ok(pencil.to_bivariate())
}

/// The sine of the angle between a polynomial and the pencil.
fn angle<T: Scalar>(member: &Poly<Complex64>, pencil: &Pencil<T>) -> f64 {
    let mut rest = member.clone();
    for direction in pencil.basis().iter().map(Poly::to_complex) {
        rest = &rest - direction.scale(dot(direction.coeffs(), rest.coeffs()));
    }
    norm(rest.coeffs()) / member.norm()
}

/// Step 4: R = C_i/C_j, for two coefficients of S = Σ C_i(t)·sⁱ, scaled so that ‖C_j‖∞ = 1.
///
/// S is antisymmetric, so its coefficient of tⁱsʲ measures how far C_i and C_j are from having a
/// common factor. The pair C₀, C_ℓ gives R(0) = 0 and R(∞) = ∞.
pub(super) fn choose_map<T: Scalar>(
    s: &BiPoly<T>,
    pattern: &Pattern,
) -> Result<RationalFunction<T>, Error> {
    let top = pattern.index;
    let allowed = s.terms().filter(|&(i, j, _)| i < j && (j == top || pattern.den_degree == top));
    let (i, j, best) =
        allowed.max_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).ok_or(Error::NotFound(top))?;
    let (i, j) =
        if s.coeff(0, top).abs() >= STANDARD_SHARE * best.abs() { (0, top) } else { (i, j) };
    let (mut num, mut den) = (s.row(i).padded(top), s.row(j).padded(pattern.den_degree));
    make_unit(&mut num, true);
    make_unit(&mut den, false);
    let unit = |coeffs: Vec<T>| Poly::new(coeffs.clone()).scale((1.0 / peak(&coeffs)).into());
    Ok(RationalFunction::new(unit(num), unit(den))?)
}
