//! Whether noise in P explains an answer that does not look like it.
//!
//! Where its terms cancel, noise can visibly change P itself, and the curve that P came from is then
//! the truth. Noise moves each coefficient by a share of its size on the Newton polygon. An accident
//! of the norm moves the small end coefficients by all of theirs.

use poly::kernel::{Composed, normalize, orthonormalize, unit_scale};
use poly::noise::envelope_without_strays;
use poly::{Curve, RationalFunction, Scalar};

use crate::problem::Problem;

/// A polynomial's own polygon may lie this far below that of its group by chance. The fit was weighed
/// by the group's.
const BY_CHANCE: f64 = 30.0;

/// Errors of up to the tolerance average about half of it, and a fit absorbs some of that.
const LEFT_BY_A_FIT: f64 = 0.25;

/// The rule for every kind of problem: whether noise of the tolerance would leave an error this large, where each
/// term's is relative to its size on the Newton polygon.
pub(crate) fn is_left_by_noise(error: f64, tolerance: f64) -> bool {
    error <= LEFT_BY_A_FIT * tolerance
}

/// Whether the index is above 1, nothing is cancelled or dropped, and the distance is what noise of
/// the tolerance would leave, with each coefficient weighed by the Newton polygon. It costs O(n²).
pub(super) fn explains<T: Scalar>(
    given: &Problem<'_, T>,
    q: &Curve<T>,
    r: &RationalFunction<T>,
    tolerance: f64,
) -> bool {
    let (index, mut squares) = (r.degree(), 0.0);
    let [num, den] = r.parts().map(|part| part.padded(index));
    for group in &given.groups {
        let outer = |coordinate: usize| &q.coords()[coordinate];
        let order = group.parts.iter().map(|part| outer(part.coordinate).degree()).max();
        let Some(order) = order.filter(|order| index > 1 && order * index == group.degree) else {
            return false;
        };
        let noise = given.part_allowance(tolerance);
        let shared = group.weights(noise);
        let mut forms = Vec::with_capacity(group.parts.len() * (order + 1));
        for (j, part) in group.parts.iter().enumerate() {
            let is_den = j + 1 == group.parts.len();
            forms.extend(outer(part.coordinate).parts()[usize::from(is_den)].padded(order));
        }
        let composed = Composed::new(&forms, order, &num, &den);
        for (j, part) in group.parts.iter().enumerate() {
            let sizes: Vec<f64> = part.coeffs.iter().map(|c| c.size()).collect();
            let own = envelope_without_strays(&sizes, noise);
            let weighted = |coeffs: &[T]| -> Vec<T> {
                let scale = unit_scale(coeffs);
                let weight = |i: usize| shared[i].max(1.0 / (BY_CHANCE * own[i]));
                (0..coeffs.len()).map(|i| coeffs[i] * (scale * weight(i))).collect()
            };
            let error = sine(&weighted(&part.coeffs), &weighted(&composed.rounded(j)));
            squares += (group.weight(j) * error).powi(2);
        }
    }
    is_left_by_noise((squares / (2 * given.curve.dimension()) as f64).sqrt(), tolerance)
}

/// The relative distance from one vector to the nearest multiple of another.
pub(crate) fn sine<T: Scalar>(a: &[T], b: &[T]) -> f64 {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    normalize(&mut a);
    normalize(&mut b);
    orthonormalize(&mut a, &b)
}
