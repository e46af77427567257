//! Steps of Gauss and Newton on all parts of a chain at once.
//!
//! Each split is the nearest for its own outer part, which need not make the whole the nearest.

use linalg::{Matrix, Qr};
use poly::kernel::{dot, norm};
use poly::{Poly, RationalFunction};

const STEPS: usize = 3;

/// The relative change in a coefficient by which its derivative is measured.
const NUDGE: f64 = 1e-7;

/// The damping of each direction, as a share of its effect. It settles what the parts leave free.
const DAMPING: f64 = 1e-7;

/// A chain nearer to f. Coefficients that are 0 or 1 stay so, and the parts read as well as they did.
pub(super) fn nearer(
    f: &RationalFunction,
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
        let mut target = residual(f, &parts)?;
        let mut columns = Vec::new();
        for &place in &free {
            let nudged = residual(f, &scaled(parts.clone(), place, 1.0 + NUDGE)?)?;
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
fn residual(f: &RationalFunction, parts: &[RationalFunction]) -> Option<Vec<f64>> {
    let whole = super::composed(parts)?;
    let [given, found] = [f, &whole].map(|function| {
        let sides = function.parts().into_iter().zip(f.parts());
        Vec::from_iter(sides.flat_map(|(poly, own)| {
            let size = own.norm();
            (0..=f.degree()).map(move |i| poly.coeff(i) / size)
        }))
    });
    let factor = dot(&given, &found) / dot(&found, &found);
    Some(given.iter().zip(&found).map(|(a, b)| factor * b - a).collect())
}
