//! Q for given maps, by a linear fit in each variable; and Q composed with them.

use std::collections::BTreeMap;

use linalg::{Matrix, Qr};
use poly::kernel::{Composed, norm};
use poly::noise::envelope_without_strays;
use poly::{BiPoly, Poly, RationalFunction};

use super::direction::{in_units, profile};

/// The most terms in a common factor that a distance allows for. Their fit costs their square times the
/// number of the surface's own.
const MAX_FACTOR_TERMS: usize = 200;

/// The degree in the first variable that each part of a coordinate is cleared to, for a map.
fn orders(parts: &[BiPoly; 2], r: &RationalFunction, step: usize) -> [usize; 2] {
    let own = parts.each_ref().map(|part| part.degrees().0 / step);
    if r.den().coeffs() == [1.0] { own } else { [own[0].max(own[1]); 2] }
}

/// The factorization of the products Mᵏ·N^(order−k) of a map, with each coefficient weighed for its power.
fn factored(r: &RationalFunction, order: usize, weigh: impl Fn(f64, usize) -> f64) -> Qr<f64> {
    let basis = Vec::from_iter((0..=order).map(|k| r.num().pow(k) * r.den().pow(order - k)));
    Qr::new(Matrix::from_fn(order * r.degree() + 1, order + 1, |i, k| weigh(basis[k].coeff(i), i)))
}

/// The part of Q that such a factorization fits to a part of P under the same weights, transposed.
fn solved(
    qr: &Qr<f64>,
    part: &BiPoly,
    [order, step]: [usize; 2],
    weigh: impl Fn(f64, usize) -> f64,
) -> BiPoly {
    let of_row =
        |row: &Poly| qr.solve((0..=order * step).map(|i| weigh(row.coeff(i), i)).collect());
    BiPoly::new(part.rows().iter().map(|row| Poly::new(&of_row(row)[..=order]))).transposed()
}

/// The coordinates with each part `fitted` at its order, or only transposed if the map has degree 1.
fn each_part(
    coords: &[[BiPoly; 2]],
    r: &RationalFunction,
    mut fitted: impl FnMut(&BiPoly, usize) -> BiPoly,
) -> Vec<[BiPoly; 2]> {
    let (step, mut reduced) = (r.degree(), Vec::new());
    for parts in coords {
        let orders = orders(parts, r, step);
        reduced.push(
            [0, 1].map(|k| {
                if step == 1 { parts[k].transposed() } else { fitted(&parts[k], orders[k]) }
            }),
        );
    }
    reduced
}

/// The coordinates whose composition with `r` in the first variable is nearest, where that variable has
/// this unit. They come back transposed, ready for the other variable.
pub(super) fn outer(coords: &[[BiPoly; 2]], r: &RationalFunction, unit: f64) -> Vec<[BiPoly; 2]> {
    let weigh = |c: f64, power: usize| c * unit.powi(power as i32);
    let mut known = BTreeMap::new();
    each_part(coords, r, |part, order| {
        let qr = known.entry(order).or_insert_with(|| factored(r, order, weigh));
        solved(qr, part, [order, r.degree()], weigh)
    })
}

/// The size of each power of the first variable on the Newton polygon, with the variables in these units.
fn polygon(part: &BiPoly, units: [f64; 2], noise: f64) -> Vec<f64> {
    let sizes = envelope_without_strays(&profile(&in_units(part, units).transposed()), noise);
    sizes.iter().enumerate().map(|(i, size)| size / units[0].powi(i as i32)).collect()
}

/// As [`outer`], with each power weighed against its size on the Newton polygon, as noise is. That keeps the
/// small terms accurate.
pub(super) fn outer_by_terms(
    coords: &[[BiPoly; 2]],
    r: &RationalFunction,
    units: [f64; 2],
    noise: f64,
) -> Vec<[BiPoly; 2]> {
    each_part(coords, r, |part, order| {
        if part.rows().is_empty() {
            return part.transposed();
        }
        let sizes = polygon(part, units, noise);
        let weigh = |c: f64, power: usize| c / sizes[power.min(sizes.len() - 1)];
        solved(&factored(r, order, weigh), part, [order, r.degree()], weigh)
    })
}

/// The sine of the angle between two polynomials, with each term weighed against the Newton polygons of the
/// first. It is infinite if their degrees differ.
pub(super) fn error_by_terms(given: &BiPoly, found: &BiPoly, [u, v]: [f64; 2], noise: f64) -> f64 {
    if given.degrees() != found.degrees() {
        return f64::INFINITY;
    }
    if given.rows().is_empty() || found.rows().is_empty() {
        return if given == found { 0.0 } else { f64::INFINITY };
    }
    let (in_u, in_v) = (polygon(given, [u, v], noise), polygon(&given.transposed(), [v, u], noise));
    let [a, b] =
        [given, found].map(|part| coefficients(&part.map(|i, j, c| c / in_u[i] / in_v[j])));
    crate::judge::sine(&a, &b)
}

/// A coordinate with `r` put for its first variable and cleared of denominators, transposed. Each
/// coefficient is formed in 32 digits and rounded once.
pub(super) fn composed(parts: &[BiPoly; 2], r: &RationalFunction) -> [BiPoly; 2] {
    let (orders, [num, den]) = (orders(parts, r, 1), r.parts().map(|part| part.padded(r.degree())));
    [0, 1].map(|k| {
        let forms = Vec::from_iter(parts[k].rows().iter().flat_map(|row| row.padded(orders[k])));
        let sums = Composed::new(&forms, orders[k], &num, &den);
        BiPoly::new((0..parts[k].rows().len()).map(|j| Poly::new(sums.rounded(j)))).transposed()
    })
}

/// All coefficients, zeros too, row by row.
pub(super) fn coefficients(part: &BiPoly) -> Vec<f64> {
    part.rows().iter().flat_map(|row| row.padded(part.degrees().0)).collect()
}

/// The sum of the squared relative errors of a coordinate's two parts, for the best common factor, in
/// these units. As for a curve, that is a constant unless the given parts have a higher degree.
pub(super) fn squared_errors(given: &[BiPoly; 2], found: &[BiPoly; 2], units: [f64; 2]) -> f64 {
    if given[0].terms().next().is_none() {
        return if found[0].terms().next().is_none() { 0.0 } else { f64::INFINITY };
    }
    let pairs = [0, 1].map(|k| {
        let [a, b] = [&given[k], &found[k]].map(|part| in_units(part, units));
        let size = norm(&coefficients(&a));
        [a, b].map(|part| part.map(|_, _, c| c / size))
    });
    // The denominator has the whole factor, and a polynomial has none.
    let [(u, v), (low_u, low_v)] = [&given[1], &found[1]].map(BiPoly::degrees);
    let mut spare = [u.saturating_sub(low_u), v.saturating_sub(low_v)];
    if (spare[0] + 1) * (spare[1] + 1) > MAX_FACTOR_TERMS {
        spare = [0, 0];
    }
    let mut places = Vec::new();
    for (k, [a, b]) in pairs.iter().enumerate() {
        let ((a_u, a_v), (b_u, b_v)) = (a.degrees(), b.degrees());
        for j in 0..=a_v.max(b_v + spare[1]) {
            places.extend((0..=a_u.max(b_u + spare[0])).map(|i| (k, i, j)));
        }
    }
    let entry = |row: usize, term: usize| {
        let (k, i, j) = places[row];
        let shifted =
            i.checked_sub(term % (spare[0] + 1)).zip(j.checked_sub(term / (spare[0] + 1)));
        shifted.map_or(0.0, |(i, j)| pairs[k][1].coeff(i, j))
    };
    let terms = (spare[0] + 1) * (spare[1] + 1);
    let qr = Qr::new(Matrix::from_fn(places.len(), terms, entry));
    // A second solution for what is left makes an exact fit come out as 0.
    let mut residual = Vec::from_iter(places.iter().map(|&(k, i, j)| pairs[k][0].coeff(i, j)));
    let (target, mut factor) = (residual.clone(), vec![0.0; terms]);
    for _ in 0..2 {
        factor.iter_mut().zip(qr.solve(residual.clone())).for_each(|(c, more)| *c += more);
        for (row, left) in residual.iter_mut().enumerate() {
            *left =
                target[row] - (0..terms).map(|term| entry(row, term) * factor[term]).sum::<f64>();
        }
    }
    norm(&residual).powi(2)
}
