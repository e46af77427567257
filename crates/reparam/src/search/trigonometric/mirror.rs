//! An arc that is traced back and forth: a polynomial in cos(θ − φ).
//!
//! Such a curve has only cosines once θ is counted from φ. That needs no search, and holds at any degree.

use std::f64::consts::PI;

use poly::{Complex64, Curve, Poly, RationalFunction};

use super::circle::Ratio;

/// Steps of Gauss and Newton on the phase.
const STEPS: usize = 2;

/// Q and R, if the curve has constant denominators and is within the tolerance of such an arc.
pub(super) fn reduction(curve: &Curve<Complex64>, tolerance: f64) -> Option<(Curve, Ratio)> {
    let upper_half = |x: &Ratio| {
        let middle = x.den().degree();
        Vec::from_iter((middle..=2 * middle).map(|i| x.num().coeff(i) / x.den().coeff(middle).re))
    };
    let harmonics = Vec::from_iter(curve.coords().iter().map(upper_half));
    let mut terms = Vec::new();
    for (x, own) in curve.coords().iter().zip(&harmonics).filter(|(x, _)| !x.num().is_zero()) {
        let size = x.num().norm() / x.den().norm();
        terms.extend(own.iter().enumerate().skip(1).map(|(k, c)| (k as f64, c / size)));
    }
    let phase = phase(&terms)?;
    if asymmetry(&terms, phase) > tolerance * tolerance * curve.dimension() as f64 {
        return None;
    }
    let coords =
        harmonics.iter().map(|own| RationalFunction::polynomial(in_powers(own, phase)).ok());
    let turn = Complex64::cis(phase) / 2.0;
    let r = Ratio::new(Poly::new([turn, Complex64::ZERO, turn.conj()]), Poly::identity()).ok()?;
    Some((Curve::new(coords.collect::<Option<Vec<_>>>()?).ok()?, r))
}

/// The sum of the squares of the sines, when θ is counted from the phase.
fn asymmetry(terms: &[(f64, Complex64)], phase: f64) -> f64 {
    terms.iter().map(|(k, c)| (c * Complex64::cis(k * phase)).im.powi(2)).sum()
}

/// The phase of least asymmetry, from −π/4 to 3π/4, so that R is nearer to cos or sin than to their negatives.
fn phase(terms: &[(f64, Complex64)]) -> Option<f64> {
    let &(k, largest) = terms.iter().max_by(|a, b| a.1.l1_norm().total_cmp(&b.1.l1_norm()))?;
    let starts = (0..k as usize).map(|j| (j as f64 * PI - largest.arg()) / k);
    let mut phase =
        starts.map(|start| (asymmetry(terms, start), start)).min_by(|a, b| a.0.total_cmp(&b.0))?.1;
    for _ in 0..STEPS {
        let (mut slope, mut curvature) = (0.0, f64::MIN_POSITIVE);
        for (k, c) in terms {
            let turned = c * Complex64::cis(k * phase);
            slope += k * turned.re * turned.im;
            curvature += (k * turned.re).powi(2);
        }
        phase -= slope / curvature;
    }
    Some((phase + PI / 4.0).rem_euclid(PI) - PI / 4.0)
}

/// The sum of the cosines, as Chebyshev's polynomials.
fn in_powers(harmonics: &[Complex64], phase: f64) -> Poly {
    let (mut last, mut current, twice) =
        (Poly::constant(1.0), Poly::identity(), Poly::new([0.0, 2.0]));
    let mut sum = Poly::constant(harmonics[0].re);
    for (k, c) in harmonics.iter().enumerate().skip(1) {
        sum = sum + current.scale(2.0 * (c * Complex64::cis(k as f64 * phase)).re);
        let next = &twice * &current - last;
        last = std::mem::replace(&mut current, next);
    }
    sum
}
