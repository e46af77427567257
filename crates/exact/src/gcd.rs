//! The greatest common divisor.

use dashu_int::IBig;
use dashu_ratio::RBig;
use poly::Poly;

use crate::field::fields;
use crate::group::Group;
use crate::{Error, MAX_DEGREE, Rational};

/// The monic gcd of the polynomials, and each one's cofactor.
///
/// It is found modulo primes, in O(n²) word operations for each, and checked by exact division.
pub fn gcd(polys: &[Poly<Rational>]) -> Result<(Poly<Rational>, Vec<Poly<Rational>>), Error> {
    let size = polys.iter().map(Poly::degree).max().unwrap_or(0);
    if size > MAX_DEGREE {
        return Err(Error::TooLarge { what: "degree", size, limit: MAX_DEGREE });
    }
    if polys.iter().all(Poly::is_zero) {
        return Err(Error::AllZero);
    }
    let mut group = Group::of_parts(&Vec::from_iter(polys))?;
    let divisor = group.cancel(fields())?.unwrap_or(vec![IBig::ONE]);
    let lead = &divisor[divisor.len() - 1];
    let scaled =
        |coeffs: &[IBig], scale: RBig| coeffs.iter().map(|c| Rational(&scale * c)).collect();
    let cofactors = group.parts.iter().zip(group.multipliers);
    let cofactors = cofactors.map(|(part, by)| scaled(part, RBig::from_parts(lead.clone(), by)));
    Ok((scaled(&divisor, RBig::ONE / lead), cofactors.collect()))
}
