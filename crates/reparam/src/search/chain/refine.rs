//! Steps of Gauss and Newton on all parts of a chain at once.
//!
//! Each split is the nearest for its own outer part, which need not make the whole the nearest.

use linalg::{Matrix, Qr};
use poly::kernel::{dot, norm};
use poly::noise::envelope_without_strays;
use poly::{Poly, RationalFunction};

const STEPS: usize = 3;

/// The relative change in a coefficient by which its derivative is measured.
const NUDGE: f64 = 1e-7;

/// The damping of each direction, as a share of its effect. It settles what the parts leave free.
const DAMPING: f64 = 1e-7;

/// The size against which the error in each coefficient of a numerator or a denominator is held.
pub(super) type Sizes = [Vec<f64>; 2];

/// The sizes on the Newton polygon, which keep the small terms accurate, and then those of the distance.
pub(super) fn sizes(f: &RationalFunction, noise: f64) -> [Sizes; 2] {
    let by_terms =
        |part: &Poly| envelope_without_strays(&part.map(|c| c.abs()).padded(f.degree()), noise);
    [f.parts().map(by_terms), f.parts().map(|part| vec![part.norm(); f.degree() + 1])]
}

/// A chain nearer to f. Coefficients that are 0 or 1 stay so, and the parts read as well as they did.
pub(super) fn nearer(
    f: &RationalFunction,
    sizes: &Sizes,
    mut parts: Vec<RationalFunction>,
) -> Option<Vec<RationalFunction>> {
    let mut free = Vec::new();
    for (position, part) in parts.iter().enumerate() {
        for (side, poly) in part.parts().into_iter().enumerate() {
            free.extend(
                (0..=poly.degree())
                    .filter(|&i| ![0.0, 1.0].contains(&poly.coeff(i)))
                    .map(|i| [position, side, i]),
            );
        }
    }
    for _ in 0..STEPS {
        let mut target = residual(f, sizes, &parts)?;
        let mut columns = Vec::new();
        for &place in &free {
            let nudged = residual(f, sizes, &scaled(parts.clone(), place, 1.0 + NUDGE)?)?;
            columns.push(Vec::from_iter(
                nudged.iter().zip(&target).map(|(new, old)| (old - new) / NUDGE),
            ));
        }
        let rows = target.len();
        let entry = |i: usize, j: usize| match columns[j].get(i) {
            Some(&slope) => slope,
            None if i == rows + j => DAMPING * norm(&columns[j]) + f64::MIN_POSITIVE,
            None => 0.0,
        };
        target.resize(rows + free.len(), 0.0);
        let step = Qr::new(Matrix::from_fn(target.len(), free.len(), entry)).solve(target);
        for (&place, change) in free.iter().zip(step) {
            parts = scaled(parts, place, 1.0 + change)?;
        }
    }
    Some(parts)
}

/// The chain with one coefficient multiplied by a factor.
fn scaled(
    mut parts: Vec<RationalFunction>,
    [position, side, power]: [usize; 3],
    factor: f64,
) -> Option<Vec<RationalFunction>> {
    let mut coeffs = parts[position].parts().map(|poly| poly.coeffs().to_vec());
    *coeffs[side].get_mut(power)? *= factor;
    let [num, den] = coeffs.map(Poly::new);
    parts[position] = RationalFunction::new(num, den).ok()?;
    Some(parts)
}

/// The relative errors in f's numerator and denominator, for the best common factor.
fn residual(f: &RationalFunction, sizes: &Sizes, parts: &[RationalFunction]) -> Option<Vec<f64>> {
    let whole = super::composed(parts)?;
    let [given, found] = [f, &whole].map(|function| {
        let mut scaled = Vec::new();
        for (part, sizes) in function.parts().into_iter().zip(sizes) {
            scaled.extend(sizes.iter().enumerate().map(|(i, size)| part.coeff(i) / size));
        }
        scaled
    });
    let factor = dot(&given, &found) / dot(&found, &found);
    Some(given.iter().zip(&found).map(|(a, b)| factor * b - a).collect())
}
