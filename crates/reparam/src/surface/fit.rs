//! Q for given maps, by a linear fit in each variable; and Q composed with them.

use linalg::{Matrix, Qr};
use poly::kernel::Composed;
use poly::{BiPoly, Poly, RationalFunction};

/// The degree in the first variable that each part of a coordinate is cleared to, for a map.
fn orders(parts: &[BiPoly; 2], r: &RationalFunction, step: usize) -> [usize; 2] {
    let own = parts.each_ref().map(|part| part.degrees().0 / step);
    if r.den().coeffs() == [1.0] { own } else { [own[0].max(own[1]); 2] }
}

/// The coordinates whose composition with `r` in the first variable is nearest, where that variable has
/// this unit. They come back transposed, ready for the other variable.
pub(super) fn outer(coords: &[[BiPoly; 2]], r: &RationalFunction, unit: f64) -> Vec<[BiPoly; 2]> {
    let (step, mut known) = (r.degree(), Vec::<(usize, Qr<f64>)>::new());
    let mut fitted = |part: &BiPoly, order: usize| {
        let size = order * step + 1;
        let position = known.iter().position(|entry| entry.0 == order).unwrap_or_else(|| {
            let basis =
                Vec::from_iter((0..=order).map(|k| r.num().pow(k) * r.den().pow(order - k)));
            known.push((
                order,
                Qr::new(Matrix::from_fn(size, order + 1, |i, k| {
                    basis[k].coeff(i) * unit.powi(i as i32)
                })),
            ));
            known.len() - 1
        });
        let solved = |row: &Poly| {
            known[position].1.solve((0..size).map(|i| row.coeff(i) * unit.powi(i as i32)).collect())
        };
        BiPoly::new(part.rows().iter().map(|row| Poly::new(&solved(row)[..=order])))
    };
    let mut reduced = Vec::new();
    for parts in coords {
        let orders = orders(parts, r, step);
        reduced.push([0, 1].map(|k| {
            if step == 1 {
                parts[k].transposed()
            } else {
                fitted(&parts[k], orders[k]).transposed()
            }
        }));
    }
    reduced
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
