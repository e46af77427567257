//! Steps 5 and 6: from R to Q̃.

use poly::kernel::{dot, unit_scale};
use poly::{BiPoly, Curve, Poly, RationalFunction, Scalar, vectorized};

use crate::Error;

/// Steps 5 and 6 for a given R: the curve Q̃ of Corollary 6.
///
/// Each coordinate is −(coefficient of x^(ℓ−1))/(ℓ·coefficient of x^ℓ) in the resultant L_k(s, x):
/// the mean of that coordinate of P over the ℓ solutions of R(t) = s. Q̃ has the degree of P, and
/// a shared denominator stays shared. It costs O(n²ℓ).
pub fn q_tilde<T: Scalar>(p: &Curve<T>, r: &RationalFunction<T>) -> Result<Curve<T>, Error> {
    Ok(eliminate(p, r)?.1)
}

/// The resultants L_k, and Q̃.
pub(super) fn eliminate<T: Scalar>(
    p: &Curve<T>,
    r: &RationalFunction<T>,
) -> Result<(Vec<BiPoly<T>>, Curve<T>), Error> {
    // At unit size no power of x is lost to underflow.
    let scales: Vec<_> =
        p.coords().iter().map(|x| x.parts().map(|part| unit_scale(part.coeffs()))).collect();
    let unit = |(x, &[a, b]): (&RationalFunction<T>, &[f64; 2])| {
        RationalFunction::new(x.num().scale(a.into()), x.den().scale(b.into()))
    };
    let unit =
        Curve::new(p.coords().iter().zip(&scales).map(unit).collect::<Result<Vec<_>, _>>()?)?;
    let eliminants = resultant::eliminants(&unit, r)?;

    let index = r.degree();
    let keeps_infinity = r.den().degree() < index;
    let mut coords = vec![RationalFunction::identity(); p.dimension()];
    for group in p.denominator_groups() {
        let mut shared: Option<(usize, Poly<T>)> = None;
        for k in group {
            let mut num = eliminants[k].row(index - 1).scale((-1.0 / index as f64).into());
            let mut den = eliminants[k].row(index);
            // With R(∞) = ∞ the terms above the denominator's own degree are rounding.
            if keeps_infinity {
                den = Poly::new(den.padded(p.coords()[k].den().degree()));
            }
            let degree = p.coords()[k].degree();
            match &shared {
                _ if p.coords()[k].num().is_zero() => {}
                // Corollary 5: this denominator is a multiple of the first.
                Some((first_degree, first)) if keeps_infinity || *first_degree == degree => {
                    let overlap = |other: &Poly<T>| vectorized!(dot(den.coeffs(), other.coeffs()));
                    num = num.scale(overlap(first).quotient(&overlap(&den)));
                    den = first.clone();
                }
                _ => shared = Some((degree, den.clone())),
            }
            let [a, b] = scales[k];
            coords[k] =
                RationalFunction::new(num.scale((1.0 / a).into()), den.scale((1.0 / b).into()))?;
        }
    }
    let in_units = |(l, &[a, b]): (&BiPoly<T>, &[f64; 2])| {
        let top = if a > b { index as i32 } else { 0 };
        l.map(|_, j, &c| c * (a / b).powi(j as i32 - top))
    };
    Ok((eliminants.iter().zip(&scales).map(in_units).collect(), Curve::new(coords)?))
}
