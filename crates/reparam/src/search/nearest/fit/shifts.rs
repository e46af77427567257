//! The same step for a large index, by conjugate gradients on the Jacobian's structure.
//!
//! A block of shifts times a vector is a convolution, so an iteration costs O(nℓ) where the QR
//! costs O(nℓ²). A well-conditioned curve needs a few dozen iterations. For any other this gives
//! up, and the QR takes over.

use poly::kernel::{axpy, convolve_into, dot, norm};
use poly::{Scalar, vectorized};

use super::jacobian::{Block, Derivatives, Unknown};
use super::linear::Fit;
use crate::problem::Problem;
use crate::search::pattern::Pattern;

/// Iterations end when the gradient has fallen by this factor.
const REDUCTION: f64 = 1e-7;

/// The iterations allowed for each unknown: by then the QR would have been as cheap.
const ITERATIONS_PER_UNKNOWN: f64 = 0.125;

/// The unweighted, projected Jacobian as an operator.
struct Shifts<'a, T> {
    fit: &'a Fit<T>,
    unknowns: &'a [Unknown],
    /// Each part's group, position and weight, and its derivatives.
    parts: Vec<(usize, usize, f64, Derivatives<T>)>,
    index: usize,
}

impl<T: Scalar> Shifts<'_, T> {
    /// J·x for each part, in the coordinates of its group's factorization.
    fn times(&self, x: &[T]) -> Vec<Vec<T>> {
        let changes = [Block::Num, Block::Den].map(|block| {
            let mut change = vec![T::zero(); self.index + 1];
            let own = self.unknowns.iter().zip(x).filter(|((kind, _), _)| *kind == block);
            own.for_each(|(&(_, power), &value)| change[power] = value);
            (block, change)
        });
        let of_part = |(g, j, weight, derivatives): &(usize, usize, f64, Derivatives<T>)| {
            let (group, fitted) = (&self.fit.groups[*g], self.fit.groups[*g].forms[*j].len());
            let mut image = vec![T::zero(); group.rotated.rows()];
            vectorized!(for (block, change) in &changes {
                convolve_into(&mut image, change, derivatives.of(*block));
            });
            group.qr.rotate(fitted, &mut image);
            image
                .iter_mut()
                .enumerate()
                .for_each(|(i, y)| *y = if i < fitted { T::zero() } else { *y * *weight });
            image
        };
        self.parts.iter().map(of_part).collect()
    }

    /// Jᴴ·y.
    fn adjoint_times(&self, y: &[Vec<T>]) -> Vec<T> {
        let mut sums = vec![T::zero(); self.unknowns.len()];
        for ((g, j, weight, derivatives), y) in self.parts.iter().zip(y) {
            let mut y = y.clone();
            self.fit.groups[*g].qr.rotate_back(self.fit.groups[*g].forms[*j].len(), &mut y);
            vectorized!(for (sum, &(block, power)) in sums.iter_mut().zip(self.unknowns) {
                *sum += dot(derivatives.of(block), &y[power..]) * *weight;
            });
        }
        sums
    }
}

/// The undamped step of an unweighted fit without common factors, and the share of the cost that
/// it should remove. `None` if the iteration does not converge in time.
pub(super) fn step<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    fit: &Fit<T>,
    unknowns: &[Unknown],
) -> Option<(Vec<T>, f64)> {
    let (mut parts, mut residuals) = (Vec::new(), Vec::new());
    for (g, (group, solved)) in problem.groups.iter().zip(&fit.groups).enumerate() {
        for (j, derivatives) in Derivatives::of_group(pattern, fit, g).into_iter().enumerate() {
            let (weight, fitted) = (group.weight(j) / solved.part_norms[j], solved.forms[j].len());
            let rotated = solved.rotated.col(j).iter().enumerate();
            residuals.push(
                rotated
                    .map(|(i, &r)| if i < fitted { T::zero() } else { r * weight })
                    .collect::<Vec<T>>(),
            );
            parts.push((g, j, weight, derivatives));
        }
    }
    let jacobian = Shifts { fit, unknowns, parts, index: pattern.index };
    let size = |vectors: &[Vec<T>]| norm(&vectors.iter().map(|v| norm(v)).collect::<Vec<_>>());
    let initial = size(&residuals);

    // CGLS (Hestenes and Stiefel), which never forms the normal equations.
    let mut step = vec![T::zero(); unknowns.len()];
    let mut direction = jacobian.adjoint_times(&residuals);
    let mut slope = norm(&direction);
    let target = REDUCTION * slope;
    for _ in 0..(ITERATIONS_PER_UNKNOWN * unknowns.len() as f64) as usize {
        let image = jacobian.times(&direction);
        let length = (slope / size(&image)).powi(2);
        vectorized!({
            axpy(&mut step, length.into(), &direction);
            for (residual, change) in residuals.iter_mut().zip(&image) {
                axpy(residual, (-length).into(), change);
            }
        });
        let gradient = jacobian.adjoint_times(&residuals);
        let previous = std::mem::replace(&mut slope, norm(&gradient));
        if slope <= target {
            return Some((step, 1.0 - size(&residuals) / initial));
        }
        direction
            .iter_mut()
            .zip(gradient)
            .for_each(|(d, g)| *d = g + *d * (slope / previous).powi(2));
    }
    None
}

#[cfg(test)]
mod tests {
    use corpus::{Kind, Source};
    use poly::Complex64;

    use super::super::jacobian::unknowns;
    use super::super::linear::Model;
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
        let unknowns = unknowns(&pattern, &fit.model);
        let (fast, fast_gain) = step(&problem, &pattern, &fit, &unknowns).unwrap();
        let (plain, gain) = Linearized::new(&problem, &pattern, &fit, &unknowns, None).step(0.0);
        assert!(fast.iter().zip(&plain).all(|(a, b)| (a - b).norm() < 1e-4 * norm(&plain)));
        assert!((fast_gain - gain).abs() < 1e-5);
    }
}
