//! A complex reduction of a real curve, made real.
//!
//! The span of R's two parts holds the reflection of each of its forms, so it has a real basis.

use linalg::{Matrix, Qr};
use poly::kernel::{dot, norm, normalize, orthonormalize};
use poly::{Complex64, Curve, Poly, RationalFunction};

use super::circle::{Ratio, real_part};

type Form = Vec<Complex64>;

/// A form with less than this in the span does not choose the denominator.
const ABSENT: f64 = 1e-3;

/// A real numerator and denominator that span what R's do. They are orthogonal, and the denominator
/// is as near to a constant as it can be.
fn basis(r: &Ratio) -> [Form; 2] {
    let degree = r.degree();
    let [mut first, mut second] = r.parts().map(|part| part.padded(degree));
    normalize(&mut first);
    orthonormalize(&mut second, &first);
    let turned = |form: &Form| Vec::from_iter(form.iter().map(|c| c * Complex64::I));
    let real = [turned(&first), turned(&second), first, second].map(|form| real_part(&form));
    let longest = |forms: &[Form]| {
        let mut form =
            forms.iter().max_by(|a, b| norm(a).total_cmp(&norm(b))).cloned().unwrap_or_default();
        normalize(&mut form);
        form
    };
    let first = longest(&real);
    let second = longest(&real.map(|form| mixed(1.0, &form, -dot(&first, &form).re, &first)));
    let (mut a, mut b) = (first[degree / 2].re, second[degree / 2].re);
    if a.hypot(b) < ABSENT {
        (a, b) = (1.0, 0.0);
    }
    [mixed(b, &first, -a, &second), mixed(a, &first, b, &second)].map(with_largest_one)
}

fn mixed(a: f64, first: &Form, b: f64, second: &Form) -> Form {
    first.iter().zip(second).map(|(x, y)| a * x + b * y).collect()
}

/// The multiple whose largest cosine or sine has the coefficient 1.
fn with_largest_one(form: Form) -> Form {
    let degree = form.len() - 1;
    let coefficients = (degree.div_ceil(2)..=degree).flat_map(|i| {
        let c = form[i] * if 2 * i == degree { 1.0 } else { 2.0 };
        [c.re, -c.im]
    });
    let largest = coefficients.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
    form.iter().map(|c| c / largest).collect()
}

/// Q and R after the Möbius change that makes them real.
pub(super) fn rational(q: &Curve<Complex64>, r: &Ratio) -> Option<(Curve, Ratio)> {
    let [num, den] = basis(r);
    let [top, bottom] = r.parts().map(|part| {
        let part = part.padded(r.degree());
        Poly::new([&den, &num].map(|form| dot(form, &part) / dot(form, form)))
    });
    let real = |x: &Ratio| {
        let largest = *x.den().coeffs().iter().max_by(|a, b| a.norm().total_cmp(&b.norm()))?;
        x.map(|c| (c / largest).re).ok()
    };
    let moved = q.compose(&Ratio::new(top, bottom).ok()?).ok()?;
    let coords: Vec<RationalFunction> = moved.coords().iter().map(real).collect::<Option<_>>()?;
    Some((Curve::new(coords).ok()?, Ratio::new(Poly::new(num), Poly::new(den)).ok()?))
}

/// The same for a curve with constant denominators: R has one too, and Q is a polynomial, by least squares.
pub(super) fn polynomial(curve: &Curve<Complex64>, r: &Ratio) -> Option<(Curve, Ratio)> {
    let ([mut num, _], middle) =
        (basis(r), Some(r.degree() / 2).filter(|half| 2 * half == r.degree())?);
    num[middle] = Complex64::ZERO;
    let num = Poly::new(num);
    let fitted = |x: &Ratio| {
        let (centre, mut powers) = (x.den().degree(), vec![Poly::constant(Complex64::ONE)]);
        for k in 0..centre / middle {
            powers.push(&powers[k] * &num);
        }
        let entry = |i: usize, k: usize| {
            (i + k * middle).checked_sub(centre).map_or(Complex64::ZERO, |i| powers[k].coeff(i))
        };
        let fit = Qr::new(Matrix::from_fn(2 * centre + 1, powers.len(), entry))
            .solve(x.num().padded(2 * centre));
        RationalFunction::polynomial(
            fit[..powers.len()].iter().map(|c| c.re / x.den().coeff(centre).re).collect(),
        )
        .ok()
    };
    let coords: Vec<RationalFunction> = curve.coords().iter().map(fitted).collect::<Option<_>>()?;
    Some((Curve::new(coords).ok()?, Ratio::new(num, Poly::identity().pow(middle)).ok()?))
}
