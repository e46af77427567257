//! The Jacobian of the variable projection (Golub and Pereyra, with Kaufman's simplification).
//!
//! A part is c·F(M, N). Its derivative in the coefficient Mₖ is tᵏ·c·∂F/∂M, and likewise for N
//! and c: each block of the Jacobian is the shifts of one polynomial.

use poly::kernel::{Few, axpy, convolve};
use poly::{Scalar, vectorized};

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

/// Every coefficient but those that only fix the gauge and the scales.
pub(super) fn unknowns<T: Scalar>(
    pattern: &Pattern,
    Model { num, den, common, .. }: &Model<T>,
) -> Few<Unknown> {
    let first = largest(den.len(), |i| den[i].size());
    let second = largest(num.len(), |i| (num[i] * den[first] - num[first] * den[i]).size());
    let free_at_infinity = pattern.den_degree == pattern.index;
    let mut unknowns = Few::with_capacity(2 * pattern.index);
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
pub(super) fn moved<T: Scalar>(model: &Model<T>, unknowns: &[Unknown], step: &[T]) -> Model<T> {
    let mut model = Model { tidy: false, ..model.clone() };
    for (&(block, power), &change) in unknowns.iter().zip(step) {
        *match block {
            Block::Num => &mut model.num[power],
            Block::Den => &mut model.den[power],
            Block::Common(g) => &mut model.common[g][power],
        } += change;
    }
    model
}

/// The polynomials whose shifts are one part's columns.
pub(super) struct Derivatives<T> {
    group: usize,
    by_num: Few<T, 12>,
    by_den: Few<T, 12>,
    by_common: Vec<T>,
}

impl<T: Scalar> Derivatives<T> {
    /// Those of each part of a group. They are combinations of the basis of one order less.
    pub(super) fn of_group(pattern: &Pattern, fit: &Fit<T>, group: usize) -> Vec<Self> {
        let (model, order) = (&fit.model, pattern.groups[group].order);
        let lower = order.saturating_sub(1);
        let basis = basis(
            &model.num,
            &model.den[..=pattern.den_degree],
            None,
            lower,
            order.max(1) * pattern.index + 1,
        );
        let combine = |coeff: &dyn Fn(usize) -> T| {
            let mut sum = Few::from_elem(T::zero(), lower * pattern.index + 1);
            vectorized!(for i in 0..order {
                axpy(&mut sum, coeff(i), basis.col(i));
            });
            sum
        };
        let of_part = |form: &Few<T>| {
            let q = |i: usize| form.get(i).copied().unwrap_or_else(T::zero);
            let (by_num, by_den) =
                (combine(&|i| q(i + 1) * (i + 1) as f64), combine(&|i| q(i) * (order - i) as f64));
            let Some(common) = model.common.get(group) else {
                return Self { group, by_num, by_den, by_common: Vec::new() };
            };
            // Euler: m·F = M·∂F/∂M + N·∂F/∂N.
            let terms =
                convolve(&model.num, &by_num).into_iter().zip(convolve(&model.den, &by_den));
            let by_common = if order == 0 {
                vec![q(0)]
            } else {
                terms.map(|(a, b)| (a + b) * (1.0 / order as f64)).collect()
            };
            Self {
                group,
                by_num: convolve(common, &by_num).into(),
                by_den: convolve(common, &by_den).into(),
                by_common,
            }
        };
        fit.groups[group].forms.iter().map(of_part).collect()
    }

    /// The polynomial for a block; empty for another group's common factor.
    pub(super) fn of(&self, block: Block) -> &[T] {
        match block {
            Block::Num => &self.by_num,
            Block::Den => &self.by_den,
            Block::Common(owner) if owner == self.group => &self.by_common,
            Block::Common(_) => &[],
        }
    }
}
