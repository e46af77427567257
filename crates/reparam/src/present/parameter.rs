//! The choice of Q's parameter s, which is free up to a Möbius map: whole coefficients, and no needless pole.

use poly::kernel::peak;
use poly::{Curve, Poly, RationalFunction, Scalar};

use crate::frame::Composition;

/// Coefficients count as small up to this size, and so do the denominators that are cleared.
const SMALL: i64 = 10_000;

/// A number within this share of its polynomial's largest from a whole one is whole.
const WHOLE: f64 = 1e-10;

/// Forms of the answer in which R has no pole in the interval, simplest first. There are none if it has none,
/// or if it takes every value there.
pub(crate) fn without_poles<T: Scalar>(
    (q, r): (&Curve<T>, &RationalFunction<T>),
    (start, end): (f64, f64),
) -> impl Iterator<Item = Composition<T>> {
    let real = r.map(|c| c.to_complex().re).ok().filter(|_| !T::IS_COMPLEX && r.degree() > 1);
    let left_out = real.map(|real| real.values_left_out(start..=end)).unwrap_or_default();
    let change = |c: f64| [[0.0, 1.0], [1.0, -c]].map(|row| row.map(T::from));
    left_out.into_iter().filter_map(move |c| q.with_new_parameter(r, change(c)).ok())
}

/// The answer with small whole coefficients, if some s gives them and it has others now.
///
/// The whole members of the pencil of M and N are a lattice. By Gauss's lemma, if P has whole coefficients
/// then so has Q in any basis of that lattice. The shortest basis is taken.
pub(crate) fn in_whole_numbers<T: Scalar>(
    q: &Curve<T>,
    r: &RationalFunction<T>,
) -> Option<Composition<T>> {
    let is_whole =
        |x: &RationalFunction<T>| x.parts().iter().all(|part| whole(part.coeffs(), 1.0).is_some());
    if T::IS_COMPLEX || r.degree() < 2 || is_whole(r) && q.coords().iter().all(is_whole) {
        return None;
    }
    let [(m, m_factor), (n, n_factor)] =
        [cleared(&r.num().padded(r.degree()))?, cleared(&r.den().padded(r.degree()))?];
    let mut basis = [
        Member { coeffs: m, factors: [m_factor, 0.0] },
        Member { coeffs: n, factors: [0.0, n_factor] },
    ];
    saturate(&mut basis);
    shorten(&mut basis, r.is_polynomial());
    let (q, _) =
        q.with_new_parameter(r, basis.each_ref().map(|member| member.factors.map(T::from))).ok()?;

    let as_poly = |coeffs: &[i64]| Poly::from_iter(coeffs.iter().map(|&c| T::from(c as f64)));
    let mut coords = q.coords().to_vec();
    for group in q.denominator_groups() {
        let (den, size) = (q.coords()[group[0]].den(), q.degree() + 1);
        let mut all = den.padded(size - 1);
        group.iter().for_each(|&k| all.extend(q.coords()[k].num().padded(size - 1)));
        let (all, _) = cleared(&all).filter(|(all, _)| den.degree() > 0 || all[0] == 1)?;
        for (&k, num) in group.iter().zip(all[size..].chunks(size)) {
            coords[k] = RationalFunction::new(as_poly(num), as_poly(&all[..size])).ok()?;
        }
    }
    let r = RationalFunction::new(as_poly(&basis[0].coeffs), as_poly(&basis[1].coeffs)).ok()?;
    Some((Curve::new(coords).ok()?, r))
}

/// The coefficients times a factor, if they are then whole and small.
fn whole<T: Scalar>(coeffs: &[T], factor: f64) -> Option<Vec<i64>> {
    let window = WHOLE * peak(coeffs) * factor.abs();
    let rounded = |c: &T| {
        let x = c.to_complex().re * factor;
        ((x - x.round()).abs() <= window && x.abs() <= SMALL as f64).then_some(x.round() as i64)
    };
    coeffs.iter().map(rounded).collect()
}

/// The least multiple that is whole, with its first term positive, and its factor.
fn cleared<T: Scalar>(coeffs: &[T]) -> Option<(Vec<i64>, f64)> {
    let first = coeffs.iter().find(|c| c.abs() > WHOLE * peak(coeffs))?.to_complex().re;
    (1..=SMALL).map(|k| k as f64 / first).find_map(|factor| Some((whole(coeffs, factor)?, factor)))
}

/// A whole member of the pencil, and the factors of M and N that give it.
#[derive(Clone)]
struct Member {
    coeffs: Vec<i64>,
    factors: [f64; 2],
}

impl Member {
    /// (self + `times`·other)/`divisor`, if that is whole.
    fn combined(&self, other: &Self, times: i64, divisor: i64) -> Option<Self> {
        let sums = self.coeffs.iter().zip(&other.coeffs).map(|(a, b)| a + times * b);
        let coeffs =
            sums.map(|sum| (sum % divisor == 0).then_some(sum / divisor)).collect::<Option<_>>()?;
        let factors =
            [0, 1].map(|k| (self.factors[k] + times as f64 * other.factors[k]) / divisor as f64);
        Some(Self { coeffs, factors })
    }

    fn dot(&self, other: &Self) -> i64 {
        self.coeffs.iter().zip(&other.coeffs).map(|(a, b)| a * b).sum()
    }
}

/// Makes two primitive members a basis of all whole ones. Their index there is the gcd of their minors.
fn saturate([m, n]: &mut [Member; 2]) {
    let mut index = 0;
    for i in 0..m.coeffs.len() {
        for j in 0..i {
            let mut minor = (m.coeffs[i] * n.coeffs[j] - m.coeffs[j] * n.coeffs[i]).abs();
            while minor > 0 {
                (index, minor) = (minor, index % minor);
            }
        }
    }
    if let Some(member) = (0..index.min(SMALL)).find_map(|times| m.combined(n, times, index)) {
        *m = member;
    }
}

/// Lagrange's reduction of the basis. The denominator of a polynomial stays 1.
fn shorten(basis: &mut [Member; 2], is_polynomial: bool) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for k in 0..if is_polynomial { 1 } else { 2 } {
            let (own, other) = (&basis[k], &basis[1 - k]);
            let times = -(own.dot(other) as f64 / other.dot(other) as f64).round() as i64;
            if let Some(shorter) =
                own.combined(other, times, 1).filter(|new| new.dot(new) < own.dot(own))
            {
                (basis[k], has_changed) = (shorter, true);
            }
        }
    }
    if basis[0].coeffs.iter().rfind(|&&c| c != 0).is_some_and(|&top| top < 0) {
        basis[0].coeffs.iter_mut().for_each(|c| *c = -*c);
        basis[0].factors = basis[0].factors.map(|factor| -factor);
    }
}
