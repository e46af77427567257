//! Functions of θ as rational functions of z = e^(iθ).
//!
//! A form of degree d that is real on the unit circle, once divided by z^(d/2), is its own reflection:
//! the conjugates of its coefficients in reverse. It is a series in θ/2, of d harmonics.

use poly::trigonometric::{Function, Series};
use poly::{Coefficient, Complex64, Poly, RationalFunction};

pub(super) type Ratio = RationalFunction<Complex64>;

/// zⁿ times the series, for n at least its harmonics.
pub(super) fn form(series: &Series, n: usize) -> Poly<Complex64> {
    let mut coeffs = vec![Complex64::ZERO; 2 * n + 1];
    for (k, &cos, &sin) in series.terms() {
        coeffs[n + k] += Complex64::new(cos, -sin) / 2.0;
        coeffs[n - k] += Complex64::new(cos, sin) / 2.0;
    }
    Poly::new(coeffs)
}

pub(super) fn ratio(f: &Function) -> Result<Ratio, poly::Error> {
    if f.num().is_zero() {
        return Ratio::polynomial(Poly::zero());
    }
    Ratio::new(form(f.num(), f.harmonics()), form(f.den(), f.harmonics()))
}

/// The nearest form that is its own reflection.
pub(super) fn real_part(form: &[Complex64]) -> Vec<Complex64> {
    form.iter().zip(form.iter().rev()).map(|(c, mirrored)| (c + mirrored.conj()) / 2.0).collect()
}

/// A ratio that is about real on the circle, with each part made so, and a denominator of size 1.
pub(super) fn made_real(f: &Ratio) -> Result<Ratio, poly::Error> {
    let (degree, size) = (f.num().degree().max(f.den().degree()), f.den().norm_inf());
    let den = f.den().map(|c| c / size).padded(degree);
    let square: Complex64 = den.iter().zip(den.iter().rev()).map(|(a, b)| a * b).sum();
    let factor = Complex64::cis(-square.arg() / 2.0) / size;
    let [num, den] = f.parts().map(|part| Poly::new(real_part(&part.scale(factor).padded(degree))));
    Ratio::new(num, den)
}

/// A real ratio as a function of θ/2.
pub(super) fn of_half_angle(f: &Ratio) -> Result<Function, poly::Error> {
    let degree = f.num().degree().max(f.den().degree());
    let [num, den] = f.parts().map(|part| {
        let (mut cos, mut sin) = (vec![0.0; degree + 1], vec![0.0; degree + 1]);
        for i in degree.div_ceil(2)..=degree {
            let c = part.coeff(i) * if 2 * i == degree { 1.0 } else { 2.0 };
            (cos[2 * i - degree], sin[2 * i - degree]) = (c.re + 0.0, 0.0 - c.im);
        }
        Series::new(cos, sin)
    });
    Function::new(num, den)
}

/// A function of θ/2 with the period 2π as one of θ. If its harmonics are odd, as those of tan(θ/2)
/// are, it gains its denominator as a factor.
pub(super) fn of_whole_angle<T: Coefficient>(f: &Function<T>) -> Result<Function<T>, poly::Error> {
    let is_odd = f.harmonics() % 2 == 1;
    let [num, den] = f
        .parts()
        .map(|part| if is_odd { part.times(f.den()) } else { part.clone() }.stretched(1, 2));
    let lead = den.cos()[0].clone();
    Function::new(num, den)?.map(|c| if is_odd { c.quotient(&lead) } else { c.clone() })
}
