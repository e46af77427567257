//! The implicit equation of a plane curve, exactly.

use dashu_int::{IBig, UBig};
use modular::eliminate;
use poly::{BiPoly, Curve, Poly};

use crate::field::fields;
use crate::group::Group;
use crate::lift::{Lift, bits, primitive};
use crate::{Error, Rational};

/// The highest degree of a proper curve that [`implicitize`] takes.
pub const MAX_IMPLICIT_DEGREE: usize = 48;

/// The most bits in the equation's coefficients times (deg x·deg y)²: about ten seconds.
const MAX_WORK: usize = 100_000_000_000;

/// The irreducible equation f(x, y) = 0 of a proper plane curve, with coprime whole coefficients
/// and a positive first term. For a curve traced ℓ times it is the ℓ-th power of that: take the Q
/// of [`reparametrize`](crate::reparametrize) first.
///
/// It is Resₜ(x·b − a, y·d − c) for the coordinates a/b and c/d in lowest terms, computed modulo
/// enough primes for a bound on its coefficients, at O(n⁴) each.
pub fn implicitize(curve: &Curve<Rational>) -> Result<BiPoly<Rational>, Error> {
    if curve.dimension() != 2 {
        return Err(Error::NotPlane(curve.dimension()));
    }
    let size = curve.degree();
    if size > MAX_IMPLICIT_DEGREE {
        return Err(Error::TooLarge { what: "degree", size, limit: MAX_IMPLICIT_DEGREE });
    }
    let [x, y] = [whole_parts(curve, 0)?, whole_parts(curve, 1)?];
    let (height, width) = (x[0].len(), y[0].len());
    if width * height == 1 {
        return Err(Error::Constant);
    }
    // No coefficient of a determinant exceeds the product of its rows' sums.
    let row_bits = |parts: &[Vec<IBig>; 2]| {
        let sum: UBig = parts.iter().flatten().map(dashu_int::ops::UnsignedAbs::unsigned_abs).sum();
        bits(&sum.into())
    };
    let size = (width - 1) * row_bits(&x) + (height - 1) * row_bits(&y) + 2;
    let limit = MAX_WORK / (width * height).pow(2);
    if size > limit {
        return Err(Error::TooLarge { what: "a size in bits of", size, limit });
    }

    let (mut lift, mut supply) = (Lift::new(width * height), fields());
    while bits(&lift.modulus) <= size {
        let field = supply.next().ok_or(Error::Exhausted)?;
        let image = |parts: &[Vec<IBig>; 2]| parts.each_ref().map(|part| field.of_integers(part));
        lift.add(field, &eliminate(field.0, &image(&x), &image(&y)));
    }
    let coeffs: Vec<Rational> =
        primitive(lift.values).into_iter().map(|c| Rational(c.into())).collect();
    let f = BiPoly::new(coeffs.chunks(width).map(Poly::new));
    let first = f.terms().max_by_key(|&(i, j, _)| (i + j, i));
    let is_negative = first.is_some_and(|term| *term.2 < Rational::default());
    Ok(f.map(|_, _, c| if is_negative { -c.clone() } else { c.clone() }))
}

/// The numerator and denominator of a coordinate: whole, coprime, and padded to one length.
pub(crate) fn whole_parts(curve: &Curve<Rational>, k: usize) -> Result<[Vec<IBig>; 2], Error> {
    let mut group = Group::new(curve, vec![k])?;
    group.cancel(fields())?;
    let [num, den] = [0, 1].map(|j| {
        let other = &group.multipliers[1 - j];
        group.parts[j].iter().map(|c| c * other).collect()
    });
    Ok([num, den])
}
