//! Common factors, repeated ones too.

use linalg::{Matrix, Qr};
use poly::kernel::{norm, peak};
use poly::{BiPoly, Curve, Poly, RationalFunction, Scalar};

/// A gcd costs O(n³), and above this degree one that is found in norm is seldom a true one.
const MAX_DEGREE: usize = 96;

/// The most coefficients that a surface's coordinate may keep for its cofactors to be computed.
const MAX_UNKNOWNS: usize = 1000;

/// A value of one variable, in its unit, at which a surface is unlikely to be special.
const GENERIC: f64 = 0.7319;

/// The polynomials without their approximate gcd, if they have one.
fn cofactors<T: Scalar>(polys: &[Poly<T>], tolerance: f64) -> Option<Vec<Poly<T>>> {
    if polys.iter().any(|p| p.degree() > MAX_DEGREE || (p.degree() == 0 && !p.is_zero())) {
        return None;
    }
    let found = egcd::gcd_with(polys, &egcd::Options::new().tolerance(tolerance)).ok()?;
    (found.degree() > 0).then(|| found.cofactors().to_vec())
}

/// The curve in lowest terms, if it is not in them. A shared denominator stays shared, unless its
/// coordinates have a lower degree apart.
pub(crate) fn of_curve<T: Scalar>(p: &Curve<T>, tolerance: f64) -> Option<Curve<T>> {
    let cancelled = |p: &Curve<T>, groups: Vec<Vec<usize>>| {
        let mut coords = p.coords().to_vec();
        for members in groups {
            let mut parts = Vec::from_iter(members.iter().map(|&k| coords[k].num().clone()));
            parts.push(coords[members[0]].den().clone());
            let Some(parts) = cofactors(&parts, tolerance) else { continue };
            for (&k, num) in members.iter().zip(&parts) {
                coords[k] =
                    RationalFunction::new(num.clone(), parts[members.len()].clone()).ok()?;
            }
        }
        Curve::new(coords).ok()
    };
    let together = cancelled(p, p.denominator_groups().into_iter().map(Vec::from_iter).collect())?;
    if together == *p {
        return None;
    }
    let apart = cancelled(&together, (0..p.dimension()).map(|k| vec![k]).collect())?;
    Some(if apart.degree() < together.degree() { apart } else { together })
}

/// A surface's coordinate a/b in lowest terms, if it is not in them. Its variables have the unit 1.
///
/// The gcds along one line in each direction give the degrees of the factor. The cofactors p and q are
/// then the null vector of (p, q) ↦ b·p − a·q.
pub(crate) fn of_ratio(parts: &[BiPoly; 2], tolerance: f64) -> Option<[BiPoly; 2]> {
    let common = |line: [Poly; 2]| {
        cofactors(&line, tolerance).map_or(0, |rest| line[1].degree() - rest[1].degree())
    };
    let in_u = common(parts.each_ref().map(|part| part.at_y(GENERIC)));
    let in_v = common(parts.each_ref().map(|part| part.at_x(GENERIC)));
    let [(a_u, a_v), (b_u, b_v)] = parts.each_ref().map(BiPoly::degrees);
    let [p_size, q_size] = [(a_u, a_v), (b_u, b_v)]
        .map(|(u, v)| ((u + 1).saturating_sub(in_u), (v + 1).saturating_sub(in_v)));
    let (in_p, unknowns) = (p_size.0 * p_size.1, p_size.0 * p_size.1 + q_size.0 * q_size.1);
    if in_u + in_v == 0 || in_p == 0 || unknowns > MAX_UNKNOWNS {
        return None;
    }
    let sizes =
        parts.each_ref().map(|part| norm(&Vec::from_iter(part.terms().map(|term| *term.2))));
    let width = a_u + q_size.0;
    let entry = |row: usize, column: usize| {
        let (factor, scale, own_width, place) = match column.checked_sub(in_p) {
            None => (&parts[1], 1.0 / sizes[1], p_size.0, column),
            Some(place) => (&parts[0], -1.0 / sizes[0], q_size.0, place),
        };
        let i = (row % width).checked_sub(place % own_width);
        let j = (row / width).checked_sub(place / own_width);
        i.zip(j).map_or(0.0, |(i, j)| scale * factor.coeff(i, j))
    };
    let rows = (width * (a_v + q_size.1)).max(unknowns);
    let null = Qr::new(Matrix::from_fn(rows, unknowns, entry)).smallest_singular(unknowns).1;
    let (p, q) = null.split_at(in_p);
    let lead = *q.iter().find(|c| c.abs() == peak(q))?;
    Some([(p, p_size.0, sizes[0] / sizes[1]), (q, q_size.0, 1.0)].map(|(coeffs, width, scale)| {
        BiPoly::new(coeffs.chunks(width).map(|row| row.iter().map(|c| c / lead * scale).collect()))
    }))
}
