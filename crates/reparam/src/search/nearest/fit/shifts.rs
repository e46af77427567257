//! The same step for a large index, by conjugate gradients on the Jacobian's structure.
//!
//! A block of shifts times a vector is a convolution, so an iteration costs O(nℓ) where the QR
//! costs O(nℓ²). A well-conditioned curve needs a few dozen iterations. For any other this gives
//! up, and the QR takes over.

use poly::kernel::{axpy, convolve_into, dot, norm, zeros};
use poly::{Scalar, vectorized};

use super::jacobian::{Block, Derivatives, Unknown, moved};
use super::linear::{Fit, GroupFit, Model};
use crate::problem::Problem;
use crate::search::pattern::Pattern;

/// Iterations end when the gradient has fallen by this factor.
const REDUCTION: f64 = 1e-7;

/// The iterations allowed for each unknown: by then the QR would have been as cheap.
const ITERATIONS_PER_UNKNOWN: f64 = 0.125;

/// The rows of the unweighted, projected Jacobian that belong to one part.
struct Rows<'a, T> {
    solved: &'a GroupFit<T>,
    /// The number of Q's coefficients for the part, whose rows are projected out.
    fitted: usize,
    weight: f64,
    derivatives: &'a Derivatives<T>,
    part: usize,
    /// What the step so far leaves, in the coordinates of the group's factorization.
    residual: Vec<T>,
}

impl<T: Scalar> Rows<'_, T> {
    /// A vector in those coordinates, projected and weighted.
    fn projected(&self, mut rotated: Vec<T>) -> Vec<T> {
        rotated[..self.fitted].fill(T::zero());
        rotated.iter().map(|&y| y * self.weight).collect()
    }

    /// J·x, for x as a change in M and N.
    fn times(&self, change: &Model<T>) -> Vec<T> {
        let mut image = zeros(self.residual.len());
        vectorized!(
            for (block, change) in [(Block::Num, &change.num), (Block::Den, &change.den)] {
                convolve_into(&mut image, change, self.derivatives.of(self.part, block));
            }
        );
        self.solved.qr.rotate(self.solved.column_norms.len(), &mut image);
        self.projected(image)
    }
}

/// Jᴴ times the residual.
fn gradient<T: Scalar>(parts: &[Rows<'_, T>], unknowns: &[Unknown]) -> Vec<T> {
    let mut sums = zeros(unknowns.len());
    for part in parts {
        let mut residual = part.residual.clone();
        part.solved.qr.rotate_back(part.solved.column_norms.len(), &mut residual);
        vectorized!(for (sum, &(block, power)) in sums.iter_mut().zip(unknowns) {
            *sum += dot(part.derivatives.of(part.part, block), &residual[power..]) * part.weight;
        });
    }
    sums
}

/// The undamped step of an unweighted fit without common factors, and the share of the cost that
/// it should remove. `None` if the iteration does not converge in time.
pub(super) fn step<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    fit: &Fit<T>,
    unknowns: &[Unknown],
) -> Option<(Vec<T>, f64)> {
    let derivatives =
        Vec::from_iter((0..fit.groups.len()).map(|g| Derivatives::new(pattern, fit, g)));
    let mut parts = Vec::new();
    for ((group, solved), derivatives) in problem.groups.iter().zip(&fit.groups).zip(&derivatives) {
        for (part, &fitted) in solved.lengths.iter().enumerate() {
            let weight = group.weight(part) / solved.part_norms[part];
            let rows = Rows { solved, fitted, weight, derivatives, part, residual: Vec::new() };
            parts
                .push(Rows { residual: rows.projected(solved.columns.col(part).to_vec()), ..rows });
        }
    }
    let cost =
        |parts: &[Rows<'_, T>]| parts.iter().fold(0.0, |sum, part| norm(&part.residual).hypot(sum));
    let zero = vec![T::zero(); pattern.index + 1];
    let (initial, origin) =
        (cost(&parts), Model { num: zero.clone(), den: zero, ..fit.model.clone() });

    // CGLS (Hestenes and Stiefel), which never forms the normal equations.
    let (mut step, mut direction) = (zeros(unknowns.len()), gradient(&parts, unknowns));
    let mut slope = norm(&direction);
    let target = REDUCTION * slope;
    for _ in 0..(ITERATIONS_PER_UNKNOWN * unknowns.len() as f64) as usize {
        let change = moved(origin.clone(), unknowns, &direction);
        let images = Vec::from_iter(parts.iter().map(|part| part.times(&change)));
        let length = slope * slope / images.iter().map(|image| norm(image).powi(2)).sum::<f64>();
        vectorized!({
            axpy(&mut step, length.into(), &direction);
            for (part, image) in parts.iter_mut().zip(&images) {
                axpy(&mut part.residual, (-length).into(), image);
            }
        });
        let gradient = gradient(&parts, unknowns);
        let previous = std::mem::replace(&mut slope, norm(&gradient));
        if slope <= target {
            return Some((step, 1.0 - cost(&parts) / initial));
        }
        let kept = (slope / previous).powi(2);
        direction.iter_mut().zip(gradient).for_each(|(d, g)| *d = g + *d * kept);
    }
    None
}

#[cfg(test)]
mod tests {
    use corpus::{Kind, Source};
    use poly::Complex64;

    use super::super::jacobian::unknowns;
    use super::super::step::Linearized;
    use super::*;

    #[test]
    fn the_step_is_that_of_the_qr() {
        // A call of the search here would compile all of it a second time.
        let mut source = Source::new(1);
        let r = source.map::<Complex64>(Kind::Balanced, 3, 160);
        let p = source.through(Kind::Balanced, 3, &r, 1e-6);
        let [num, den] = r.parts().map(|part| Source::new(2).perturb(part, 1e-3).padded(160));
        let problem = Problem::new(&p, 1e-5).unwrap();
        let pattern = Pattern::dividing(&problem, 160);
        let fit =
            Fit::new(&problem, &pattern, Model { num, den, common: Vec::new(), tidy: false }, None)
                .unwrap();
        let unknowns = unknowns(&pattern, &fit.model, false);
        let (fast, fast_gain) = step(&problem, &pattern, &fit, &unknowns).unwrap();
        let (plain, gain) = Linearized::new(&problem, &pattern, &fit, &unknowns, None).step(0.0);
        assert!(fast.iter().zip(&plain).all(|(a, b)| (a - b).norm() < 1e-4 * norm(&plain)));
        assert!((fast_gain - gain).abs() < 1e-5);
    }
}
