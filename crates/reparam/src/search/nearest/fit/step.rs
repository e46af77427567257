//! One Gauss–Newton step by QR of the Jacobian, with what a change of Q could absorb projected
//! out of it. It is as accurate as the problem allows, and costs O(nℓ²).

use linalg::{Matrix, Qr};
use poly::Scalar;
use poly::kernel::{Few, norm};

use super::jacobian::{Derivatives, Unknown};
use super::linear::{Fit, Weights, weigh};
use crate::problem::Problem;
use crate::search::pattern::Pattern;

/// The damping that even a Gauss–Newton step has, against directions the data do not determine.
const LEAST_DAMPING: f64 = 1e-13;

/// The least-squares problem for the step, reduced to triangular form.
pub(super) struct Linearized<T> {
    /// The norms that the Jacobian's columns had.
    scales: Few<f64>,
    /// The factorization of the Jacobian with the residual as its last column.
    qr: Qr<T>,
}

impl<T: Scalar> Linearized<T> {
    pub(super) fn new(
        problem: &Problem<'_, T>,
        pattern: &Pattern,
        fit: &Fit<T>,
        unknowns: &[Unknown],
        weights: Option<&Weights>,
    ) -> Self {
        let cols = unknowns.len();
        let rows_of = |g: usize| fit.groups[g].rotated.rows();
        let residual_rows = |g: usize| {
            fit.groups[g].forms.iter().map(|form| rows_of(g) - form.len()).sum::<usize>()
        };
        let total: usize = (0..fit.groups.len()).map(residual_rows).sum();
        let mut system = Matrix::zeros(total.max(cols + 1), cols + 1);
        let mut first_row = 0;
        for (g, (group, solved)) in problem.groups.iter().zip(&fit.groups).enumerate() {
            let mut block = Matrix::zeros(rows_of(g), cols);
            for (j, (form, derivatives)) in
                solved.forms.iter().zip(Derivatives::of_group(pattern, fit, g)).enumerate()
            {
                block.entries_mut().fill(T::zero());
                for (k, &(kind, power)) in unknowns.iter().enumerate() {
                    let column = block.col_mut(k);
                    column
                        .iter_mut()
                        .skip(power)
                        .zip(derivatives.of(kind))
                        .for_each(|(entry, &c)| *entry = c);
                    weigh(column, weights.map(|weights| &weights.0[g][..]));
                }
                solved.qr.rotate(form.len(), block.entries_mut());
                let weight = group.weight(j) / solved.part_norms[j];
                for k in 0..=cols {
                    let source = if k < cols { block.col(k) } else { solved.rotated.col(j) };
                    let entries = system.col_mut(k)[first_row..].iter_mut();
                    entries.zip(&source[form.len()..]).for_each(|(entry, &c)| *entry = c * weight);
                }
                first_row += rows_of(g) - form.len();
            }
        }
        let scales = (0..cols).map(|k| norm(system.col(k)).max(f64::MIN_POSITIVE)).collect();
        Self { scales, qr: Qr::new(system) }
    }

    /// The step with this damping, and the share of the cost that it should remove.
    pub(super) fn step(&self, damping: f64) -> (Vec<T>, f64) {
        let cols = self.scales.len();
        let target: Few<T> = (0..=cols).map(|i| self.qr.r(i, cols)).collect();
        let regular = (0..cols).all(|k| self.qr.r(k, k).abs() > LEAST_DAMPING * self.scales[k]);
        let mut step = target[..cols].to_vec();
        if damping == 0.0 && regular {
            self.qr.back_substitute(&mut step);
        } else {
            let damped = Matrix::from_fn(2 * cols, cols, |i, j| match i {
                _ if i <= j => self.qr.r(i, j),
                _ if i == cols + j => T::from(damping.max(LEAST_DAMPING) * self.scales[j]),
                _ => T::zero(),
            });
            step.resize(2 * cols, T::zero());
            step = Qr::new(damped).solve(step);
        }
        let left = |i: usize| target[i] - (i..cols).map(|j| self.qr.r(i, j) * step[j]).sum();
        let gain = 1.0 - norm(&(0..=cols).map(left).collect::<Few<_>>()) / norm(&target);
        (step, gain)
    }
}
