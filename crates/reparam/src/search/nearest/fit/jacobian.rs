//! The Jacobian of the variable projection (Golub and Pereyra, with Kaufman's simplification).
//!
//! A part is c·F(M, N). Its derivative in the coefficient Mₖ is tᵏ·c·∂F/∂M, and likewise for N
//! and c: each block of the Jacobian is the shifts of one polynomial.

use linalg::Matrix;
use poly::kernel::{Few, axpy};
use poly::{Scalar, unrolled, vectorized};

use super::basis::basis;
use super::linear::{Fit, Model};
use crate::search::pattern::Pattern;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Block {
    Num,
    Den,
    Common(usize),
}

/// A coefficient that may move: its block and its power.
pub(super) type Unknown = (Block, usize);

fn largest(len: usize, size: impl Fn(usize) -> f64) -> usize {
    (0..len).max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(0)
}

/// Every coefficient but those that only fix the gauge and the scales. Those are the lowest and the highest
/// if the `ends_stay`, and otherwise the two that fix them best.
pub(super) fn unknowns<T: Scalar>(
    pattern: &Pattern,
    Model { num, den, common, .. }: &Model<T>,
    ends_stay: bool,
) -> Few<Unknown, 4> {
    let (mut first, mut second) = (0, pattern.index);
    if !ends_stay {
        first = largest(den.len(), |i| den[i].size());
        second = largest(num.len(), |i| (num[i] * den[first] - num[first] * den[i]).size());
    }
    let free_at_infinity = pattern.den_degree == pattern.index;
    let mut unknowns = Few::with_capacity(2 * pattern.index - 2);
    unknowns.extend(
        (0..=pattern.index).filter(|&i| i != first && i != second).map(|i| (Block::Num, i)),
    );
    let moves = |&i: &usize| i != first && !(free_at_infinity && i == second);
    unknowns.extend((0..=pattern.den_degree).filter(moves).map(|i| (Block::Den, i)));
    for (g, c) in common.iter().enumerate() {
        let fixed = largest(c.len(), |i| c[i].size());
        unknowns.extend((0..c.len()).filter(|&i| i != fixed).map(|i| (Block::Common(g), i)));
    }
    unknowns
}

/// The model with each unknown changed by its entry of `step`.
pub(super) fn moved<T: Scalar>(mut model: Model<T>, unknowns: &[Unknown], step: &[T]) -> Model<T> {
    model.tidy = false;
    for (&(block, power), &change) in unknowns.iter().zip(step) {
        *match block {
            Block::Num => &mut model.num[power],
            Block::Den => &mut model.den[power],
            Block::Common(g) => &mut model.common[g][power],
        } += change;
    }
    model
}

/// The polynomials whose shifts are one group's columns.
pub(super) struct Derivatives<T> {
    group: usize,
    /// c·∂F/∂M and c·∂F/∂N for each part in turn: combinations of the basis of one order less.
    by_map: Matrix<T>,
    /// F for each part, if there are common factors.
    by_common: Option<Matrix<T>>,
}

impl<T: Scalar> Derivatives<T> {
    pub(super) fn new(pattern: &Pattern, fit: &Fit<T>, group: usize) -> Self {
        let (Model { num, den, common, .. }, forms) = (&fit.model, fit.groups[group].forms());
        let (common, order) = (common.get(group), pattern.groups[group].order);
        let basis = |common: Option<&Vec<T>>, order: usize| {
            let rows = order * pattern.index + common.map_or(1, Vec::len);
            basis(num, &den[..=pattern.den_degree], common, order, rows)
        };
        let forms = &forms[..];
        let q = |part: usize, i: usize| forms[part].get(i).copied().unwrap_or_else(T::zero);
        let slope = |k: usize, i: usize| match k % 2 {
            0 => q(k / 2, i + 1) * (i + 1) as f64,
            _ => q(k / 2, i) * (order - i) as f64,
        };
        let by_map = combinations(&basis(common, order.saturating_sub(1)), 2 * forms.len(), slope);
        let by_common = common.map(|_| combinations(&basis(None, order), forms.len(), q));
        Self { group, by_map, by_common }
    }

    /// A part's polynomial for a block; empty for another group's common factor.
    pub(super) fn of(&self, part: usize, block: Block) -> &[T] {
        match (block, &self.by_common) {
            (Block::Num, _) => self.by_map.col(2 * part),
            (Block::Den, _) => self.by_map.col(2 * part + 1),
            (Block::Common(owner), Some(forms)) if owner == self.group => forms.col(part),
            (Block::Common(_), _) => &[],
        }
    }
}

/// The matrix whose column k is the sum of `factor(k, i)` times column i of the basis.
fn combinations<T: Scalar>(
    basis: &Matrix<T>,
    count: usize,
    factor: impl Fn(usize, usize) -> T,
) -> Matrix<T> {
    let (rows, cols) = (basis.rows(), basis.cols());
    let mut sums = Matrix::zeros(rows, count);
    vectorized!(unrolled!(T, [(rows = 3, cols = 2)], {
        for k in 0..count {
            for i in 0..cols {
                axpy(&mut sums.col_mut(k)[..rows], factor(k, i), &basis.col(i)[..rows]);
            }
        }
    }));
    sums
}
