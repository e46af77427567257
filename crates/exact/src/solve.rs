//! The symbolic algorithm of Section 2.

use dashu_int::IBig;
use poly::{BiPoly, Curve, Poly, RationalFunction};

use crate::field::{Field, fields};
use crate::group::Group;
use crate::lift::{Lift, recover};
use crate::{Error, Rational, lattice, outer, pencil};

/// The highest degree taken. Each prime costs O(n²), and their number grows with the degree too.
pub const MAX_DEGREE: usize = 4096;

/// The most bits in a coefficient, once its polynomial is cleared of fractions.
pub const MAX_BITS: usize = 100_000;

/// A proper curve Q and a map R with P = Q(R) exactly.
///
/// R has the smallest integer coefficients possible. Polynomial input gives a polynomial Q and R,
/// and a shared denominator stays shared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reparametrization {
    q: Curve<Rational>,
    r: RationalFunction<Rational>,
}

impl Reparametrization {
    /// The tracing index of P, which is the degree of R.
    pub fn index(&self) -> usize {
        self.r.degree()
    }

    /// The proper curve.
    pub fn q(&self) -> &Curve<Rational> {
        &self.q
    }

    /// The map from P's parameter to Q's.
    pub fn r(&self) -> &RationalFunction<Rational> {
        &self.r
    }

    /// The same answer with an R that has no pole in the interval, if some change of Q's parameter gives
    /// that. R's coefficients may then be larger than they need be.
    #[must_use]
    pub fn without_pole_in(self, interval: std::ops::RangeInclusive<f64>) -> Self {
        let rounded = self.r.map(Rational::to_f64).ok().filter(|_| self.index() > 1);
        let changed = |c: f64| {
            let [zero, one, shift] = [0.0, 1.0, -c].map(|x| Rational::try_from(x).ok());
            self.q.with_new_parameter(&self.r, [[zero?, one.clone()?], [one?, shift?]]).ok()
        };
        let new = rounded.and_then(|r| r.values_left_out(interval).into_iter().find_map(changed));
        new.map_or(self, |(q, r)| Self { q, r })
    }

    /// The paper's S(t, s), the gcd of the H_k, with t as the first variable: for R = M/N it is
    /// M(t)N(s) − M(s)N(t).
    pub fn s(&self) -> BiPoly<Rational> {
        let [m, n] = self.r.parts();
        BiPoly::product(m, n) - BiPoly::product(n, m)
    }
}

/// The tracing index of `p`, a map R of that degree, and a proper Q with P = Q(R).
///
/// Modulo a prime, the gcd of the H_k(t, s) = a(t)·b(s) − b(t)·a(s) at two points s gives the
/// pencil of M and N; primes are added until it lifts to the rationals. Q is then interpolated.
///
/// Nothing rests on luck. The gcd at any prime and point that keep the degree is at least as long
/// as the index, so the index is at most deg R. The composition is checked exactly, so it is at
/// least that. Hence Q is proper. An unlucky prime or point fails the check, and the next is tried.
///
/// It costs O(n²) word operations for each 56 bits of P's coefficients.
pub fn reparametrize(p: &Curve<Rational>) -> Result<Reparametrization, Error> {
    solve(p, fields)
}

fn solve<Fields: Iterator<Item = Field>>(
    p: &Curve<Rational>,
    fields: impl Fn() -> Fields,
) -> Result<Reparametrization, Error> {
    let size = p.coords().iter().flat_map(|x| x.parts()).map(Poly::degree).max().unwrap_or(0);
    if size > MAX_DEGREE {
        return Err(Error::TooLarge { what: "degree", size, limit: MAX_DEGREE });
    }
    let (mut groups, mut cancelled) = (Vec::new(), false);
    for members in p.denominator_groups() {
        let mut group = Group::new(p, members)?;
        cancelled |= group.cancel(fields())?.is_some();
        groups.push(group);
    }
    if groups.iter().all(|group| group.degree() == 0) {
        return Err(Error::Constant);
    }

    let accept = |(index, _): pencil::Rank, lift: &Lift| {
        if index == 1 {
            return Some(None);
        }
        let (num, den) = lift.values.split_at(index + 1);
        let map = lattice::shortest_basis(lift.numerators(num)?, lift.numerators(den)?);
        let forms = groups
            .iter()
            .map(|group| outer::forms(group, &map, fields()))
            .collect::<Option<Vec<_>>>()?;
        Some(Some((map, forms)))
    };
    let (r, forms) = match recover(fields(), |field| pencil::image(field, &groups), accept)? {
        Some((map, forms)) => {
            let [num, den] =
                map.map(|part| part.into_iter().map(|c: IBig| Rational(c.into())).collect());
            (RationalFunction::new(num, den)?, forms)
        }
        None if cancelled => {
            (RationalFunction::identity(), groups.iter().map(|group| group.parts.clone()).collect())
        }
        None => return Ok(Reparametrization { q: p.clone(), r: RationalFunction::identity() }),
    };

    let mut coords = Vec::with_capacity(p.dimension());
    for (group, forms) in groups.iter().zip(forms) {
        coords.extend(group.members.iter().zip(group.coordinates(&forms)?));
    }
    coords.sort_by_key(|(position, _)| **position);
    Ok(Reparametrization {
        q: Curve::new(coords.into_iter().map(|(_, x)| x).collect::<Vec<_>>())?,
        r,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Modulo tiny primes, bad luck of every kind is common.
    #[test]
    fn unlucky_primes_and_points_change_nothing() {
        let tiny = || {
            let primes = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
            primes.map(modular::Field::new).map(Field).into_iter().chain(fields())
        };
        for text in [
            "(t^2 + 105t, t^4)",
            "(t^2, t^4 + 15015t^3)",
            "((3t^2 + 5t)^2/(7t + 1)^2, (3t^2 + 5t)/(7t + 1))",
            "((t^4 + 105t^2)^2, (t^4 + 105t^2)^3 + 1155t^2)",
            "((t + 105)(t^2 + 1)/((t + 105)t^2), t^4/(15t^2 + 1))",
        ] {
            let p = text.parse().unwrap();
            assert_eq!(solve(&p, tiny), reparametrize(&p), "{text}");
        }
    }
}
