//! Coordinates over one denominator, as integer polynomials with no common factor.

use dashu_int::ops::{DivRem, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use poly::{Curve, Poly, RationalFunction};

use crate::field::Field;
use crate::lattice::degree;
use crate::lift::{bits, content, primitive, recover};
use crate::{Error, MAX_BITS, Rational};

pub(crate) struct Group {
    /// The positions of the coordinates in the curve.
    pub(crate) members: Vec<usize>,
    /// Their numerators, then the denominator, padded to the highest degree among them.
    pub(crate) parts: Vec<Vec<IBig>>,
    /// What each part was multiplied by to clear its fractions.
    pub(crate) multipliers: Vec<UBig>,
}

impl Group {
    pub(crate) fn new(curve: &Curve<Rational>, members: Vec<usize>) -> Result<Self, Error> {
        let nums = members.iter().map(|&k| curve.coords()[k].num());
        let parts = Vec::from_iter(nums.chain([curve.coords()[members[0]].den()]));
        Ok(Self { members, ..Self::of_parts(&parts)? })
    }

    pub(crate) fn of_parts(polys: &[&Poly<Rational>]) -> Result<Self, Error> {
        let given = || polys.iter().copied();
        let len = given().map(Poly::degree).max().unwrap_or(0) + 1;
        let check = |size| {
            if size > MAX_BITS {
                Err(Error::TooLarge { what: "a size in bits of", size, limit: MAX_BITS })
            } else {
                Ok(())
            }
        };
        let (mut parts, mut multipliers) = (Vec::new(), Vec::new());
        for part in given() {
            let mut multiple = UBig::ONE;
            for den in part.coeffs().iter().map(|c| c.0.denominator()).filter(|den| !den.is_one()) {
                multiple *= den / (&multiple).gcd(den);
                check(dashu_int::ops::BitTest::bit_len(&multiple))?;
            }
            let cleared = |c: &Rational| {
                if multiple.is_one() {
                    c.0.numerator().clone()
                } else {
                    c.0.numerator() * (&multiple / c.0.denominator())
                }
            };
            let mut coeffs: Vec<IBig> = part.coeffs().iter().map(cleared).collect();
            check(coeffs.iter().map(bits).max().unwrap_or(0))?;
            coeffs.resize(len, IBig::ZERO);
            parts.push(coeffs);
            multipliers.push(multiple);
        }
        Ok(Self { members: Vec::new(), parts, multipliers })
    }

    pub(crate) fn degree(&self) -> usize {
        self.parts[0].len() - 1
    }

    /// Divides out the gcd of the parts, and returns it if there was one.
    ///
    /// Modulo a prime that keeps the degree, the gcd can only grow. So a candidate of that degree
    /// which divides every part is the gcd, and degree 0 needs no check.
    pub(crate) fn cancel(
        &mut self,
        fields: impl Iterator<Item = Field>,
    ) -> Result<Option<Vec<IBig>>, Error> {
        let image = |field: Field| {
            if self.parts.iter().all(|part| field.of_integer(&part[self.degree()]) == 0) {
                return None;
            }
            let mut common = Vec::new();
            for part in self.parts.iter().rev() {
                common = field.gcd(field.of_integers(part), common);
                if common.len() == 1 {
                    return Some((1, Vec::new()));
                }
            }
            field.make_monic(&mut common);
            Some((common.len(), common))
        };
        let cofactors = recover(fields, image, |len, lift| {
            if len == 1 {
                return Some(None);
            }
            let divisor = primitive(lift.numerators(&lift.values)?);
            self.parts
                .iter()
                .map(|part| divide(part.clone(), &divisor))
                .collect::<Option<Vec<_>>>()
                .map(|parts| Some((parts, divisor)))
        })?;
        let Some((parts, divisor)) = cofactors else { return Ok(None) };
        self.parts = parts;
        Ok(Some(divisor))
    }

    /// The coordinates whose parts are these forms, with the multipliers undone. The denominator
    /// is made primitive, with a positive leading coefficient.
    pub(crate) fn coordinates(
        &self,
        forms: &[Vec<IBig>],
    ) -> Result<Vec<RationalFunction<Rational>>, Error> {
        let last = forms.len() - 1;
        let unit =
            IBig::from_parts(forms[last][degree(&forms[last])].sign(), content(&forms[last]));
        let part = |j: usize| {
            let scale = RBig::from_parts_signed(
                self.multipliers[last].clone().into(),
                &unit * &self.multipliers[j],
            );
            let coeff =
                |c: &IBig| Rational(if scale.is_one() { c.clone().into() } else { &scale * c });
            forms[j].iter().map(coeff).collect::<Poly<Rational>>()
        };
        let den = part(last);
        Ok((0..last)
            .map(|j| RationalFunction::new(part(j), den.clone()))
            .collect::<Result<_, _>>()?)
    }
}

/// The exact quotient over the integers, if there is one.
fn divide(mut rest: Vec<IBig>, divisor: &[IBig]) -> Option<Vec<IBig>> {
    let top = divisor.len() - 1;
    let mut quotient = vec![IBig::ZERO; rest.len() - top];
    for (shift, term) in quotient.iter_mut().enumerate().rev() {
        let (whole, left) = (&rest[shift + top]).div_rem(&divisor[top]);
        if !left.is_zero() {
            return None;
        }
        rest[shift..].iter_mut().zip(divisor).for_each(|(c, d)| *c -= &whole * d);
        *term = whole;
    }
    rest.iter().all(IBig::is_zero).then_some(quotient)
}
