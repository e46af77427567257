//! One Gauss–Newton step by QR of the Jacobian, with what a change of Q could absorb projected
//! out of it. It is as accurate as the problem allows, and costs O(nℓ²).

use linalg::{Matrix, Qr};
use poly::kernel::{Few, axpy, norm};
use poly::{Scalar, unrolled, vectorized};

use super::jacobian::{Derivatives, Unknown};
use super::linear::{Fit, GroupFit, Weights, weigh};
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
    /// Each group's Jacobian in the coordinates of its fit: for each unknown, a column for each part.
    blocks: Few<Matrix<T>, 1>,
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
        let residual_rows = |solved: &GroupFit<T>| {
            solved.lengths.iter().map(|length| solved.columns.rows() - length).sum::<usize>()
        };
        let total: usize = fit.groups.iter().map(residual_rows).sum();
        let mut system = Matrix::zeros(total.max(cols + 1), cols + 1);
        let (mut blocks, mut first_row) = (Few::new(), 0);
        for (g, (group, solved)) in problem.groups.iter().zip(&fit.groups).enumerate() {
            let (rows, parts) = (solved.columns.rows(), solved.columns.cols());
            let (derivatives, mut block) =
                (Derivatives::new(pattern, fit, g), Matrix::zeros(rows, cols * parts));
            for (k, &(kind, power)) in unknowns.iter().enumerate() {
                for j in 0..parts {
                    let column = block.col_mut(k * parts + j);
                    let (shifted, source) =
                        (&mut column[power.min(rows)..], derivatives.of(j, kind));
                    let len = shifted.len().min(source.len());
                    unrolled!(T, [(len = 3)], shifted[..len].copy_from_slice(&source[..len]));
                    weigh(column, weights.map(|weights| &weights.0[g][..]));
                }
            }
            solved.qr.rotate(solved.column_norms.len(), block.entries_mut());
            for (j, &length) in solved.lengths.iter().enumerate() {
                let weight = group.weight(j) / solved.part_norms[j];
                unrolled!(T, [(rows = 5, length = 3, cols = 2)], {
                    for k in 0..cols + 1 {
                        let source =
                            if k < cols { block.col(k * parts + j) } else { solved.columns.col(j) };
                        let entries = system.col_mut(k)[first_row..][..rows - length].iter_mut();
                        entries
                            .zip(&source[length..rows])
                            .for_each(|(entry, &c)| *entry = c * weight);
                    }
                });
                first_row += rows - length;
            }
            blocks.push(block);
        }
        let scales = (0..cols).map(|k| norm(system.col(k)).max(f64::MIN_POSITIVE)).collect();
        Self { scales, qr: Qr::new(system), blocks }
    }

    /// The change in Q that goes with a step, to first order: for each group, a column for each part, in the
    /// basis whose columns have norm 1.
    pub(super) fn change_in_q(&self, fit: &Fit<T>, step: &[T]) -> Few<Matrix<T>, 1> {
        let mut changes = Few::new();
        for (solved, block) in fit.groups.iter().zip(&self.blocks) {
            let parts = solved.columns.cols();
            let mut change = Matrix::zeros(solved.column_norms.len(), parts);
            vectorized!(for (k, &length) in step.iter().enumerate() {
                for (j, &count) in solved.lengths.iter().enumerate() {
                    let (sum, column) = (change.col_mut(j), block.col(k * parts + j));
                    unrolled!(T, [(count = 3)], axpy(&mut sum[..count], -length, &column[..count]));
                }
            });
            solved.qr.back_substitute_each(&mut change, &solved.lengths);
            changes.push(change);
        }
        changes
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
