//! Q from R: a linear least-squares fit in the basis c·Mⁱ·N^(m−i).

use linalg::{Matrix, Qr};
use poly::kernel::{Few, norm, normalize};
use poly::{Scalar, unrolled};

use super::basis::basis;
use crate::problem::{Group, Problem};
use crate::search::pattern::{Pattern, Reduction};

/// Coefficients are weighted if the first or the last of a group is this much smaller than its largest.
const UNEVEN: f64 = 0.01;

/// Cancellation in Q(R) up to this factor costs too few digits to look for a better basis.
const HARMLESS_GROWTH: f64 = 16.0;

/// The roundings of each term that a residual can hold, even at the lowest degree.
pub(super) const ROUNDINGS: f64 = 16.0;

/// The distance allows each coordinate a factor of its own, so it can be this far below the cost.
const ESTIMATE_MARGIN: f64 = 4.0;

/// Costs that differ by less than this share are taken for those of one fit, so a descent that gains less has
/// converged.
pub(super) const SAME_COST: f64 = 1e-3;

/// The unknowns that enter non-linearly.
#[derive(Clone)]
pub(crate) struct Model<T> {
    /// M, with a coefficient for each power up to the index.
    pub(crate) num: Vec<T>,
    /// N, likewise.
    pub(crate) den: Vec<T>,
    /// Each group's common factor c; empty if they are all 1.
    pub(super) common: Vec<Vec<T>>,
    /// Whether M and N are in the gauge to be printed, and free of terms that are only rounding.
    pub(super) tidy: bool,
}

impl<T: Scalar> Model<T> {
    /// N(0), if R(0) = 0 and nothing is cancelled, so that Q at 0 is P at 0.
    pub(crate) fn value_at_zero(&self) -> Option<T> {
        (self.num[0].is_zero() && !self.den[0].is_zero() && self.common.is_empty())
            .then(|| self.den[0])
    }
}

/// For each group and power, one over the size of the coefficients there.
pub(super) struct Weights(pub(super) Vec<Vec<f64>>);

impl Weights {
    /// The weights, if any group is that uneven. End terms that are `noise` set no scale of their own.
    pub(super) fn if_uneven<T: Scalar>(problem: &Problem<'_, T>, noise: f64) -> Option<Self> {
        let is_uneven = |group: &Group<T>| {
            [0, group.degree].iter().any(|&i| (f64::MIN_POSITIVE..UNEVEN).contains(&group.size(i)))
        };
        let groups = &problem.groups;
        groups
            .iter()
            .any(is_uneven)
            .then(|| Self(groups.iter().map(|g| g.weights(noise)).collect()))
    }
}

/// One group's least-squares problem, solved.
pub(crate) struct GroupFit<T> {
    /// The weighted basis, with columns of norm 1.
    pub(super) qr: Qr<T>,
    /// The norms that the columns had.
    pub(crate) column_norms: Few<f64>,
    /// A column for each part: Q's coefficients, and below them the weighted residual in the
    /// factorization's coordinates.
    pub(super) columns: Matrix<T>,
    /// The number of Q's coefficients in each column.
    pub(super) lengths: Few<usize, 4>,
    /// The norms of the weighted parts.
    pub(crate) part_norms: Few<f64, 4>,
}

pub(crate) struct Fit<T> {
    pub(crate) model: Model<T>,
    pub(crate) groups: Vec<GroupFit<T>>,
    /// The root mean square relative residual: without weights, an estimate of the distance.
    pub(crate) cost: f64,
    /// How much larger the terms of Q(R) are than their sum: what rounding Q is magnified by.
    pub(crate) growth: f64,
    pub(super) is_weighted: bool,
}

impl<T: Scalar> Fit<T> {
    /// The best Q for the model, in O(n²m) for the basis and O(nm²) for its factorization.
    /// `None` if the arithmetic overflows.
    pub(super) fn new(
        problem: &Problem<'_, T>,
        pattern: &Pattern,
        model: Model<T>,
        weights: Option<&Weights>,
    ) -> Option<Self> {
        let (mut squares, mut growth) = (0.0, 0.0_f64);
        let mut groups = Vec::with_capacity(pattern.groups.len());
        for (g, (group, to)) in problem.groups.iter().zip(&pattern.groups).enumerate() {
            let (den, rows) = (&model.den[..=pattern.den_degree], group.degree + 1);
            let basis = basis(&model.num, den, model.common.get(g), to.order, rows);
            let weights = weights.map(|weights| &weights.0[g][..]);
            let fit = groups.push_mut(GroupFit::new(group, to, basis, weights));
            for (j, (&length, size)) in fit.lengths.iter().zip(&fit.part_norms).enumerate() {
                unrolled!(T, [(rows = 5, length = 3)], {
                    let (terms, residual) = fit.columns.col_mut(j)[..rows].split_at_mut(length);
                    squares += (group.weight(j) * norm(residual) / size).powi(2);
                    growth = growth.max(norm(terms) / size);
                    let sizes = &fit.column_norms[..length];
                    terms.iter_mut().zip(sizes).for_each(|(q, size)| *q = *q * (1.0 / size));
                });
            }
        }
        let cost = (squares / (2 * problem.curve.dimension()) as f64).sqrt();
        (cost.is_finite() && growth.is_finite()).then_some(Self {
            model,
            groups,
            cost,
            growth,
            is_weighted: weights.is_some(),
        })
    }

    /// The cost that rounding alone could leave.
    pub(super) fn rounding(&self) -> f64 {
        ROUNDINGS * f64::EPSILON * self.growth
    }

    /// Whether a fit of that cost is, in all likelihood, this one again.
    pub(crate) fn is_like(&self, cost: f64) -> bool {
        (self.cost - cost).abs() <= SAME_COST * cost
    }

    /// Whether the measured distance could come out within `reach`.
    pub(crate) fn may_be_within(&self, reach: f64) -> bool {
        self.cost <= ESTIMATE_MARGIN * reach + self.rounding()
    }

    pub(crate) fn is_well_conditioned(&self) -> bool {
        self.growth <= HARMLESS_GROWTH
    }
}

/// Multiplies each coefficient by its weight.
pub(super) fn weigh<T: Scalar>(coeffs: &mut [T], weights: Option<&[f64]>) {
    coeffs.iter_mut().zip(weights.unwrap_or_default()).for_each(|(c, &weight)| *c = *c * weight);
}

impl<T: Scalar> GroupFit<T> {
    /// The solution in the basis whose columns have norm 1.
    fn new(
        group: &Group<T>,
        to: &Reduction,
        mut basis: Matrix<T>,
        weights: Option<&[f64]>,
    ) -> Self {
        let (rows, mut column_norms) = (basis.rows(), Few::from_elem(0.0, to.order + 1));
        let mut columns = Matrix::zeros(rows, group.parts.len());
        let (mut part_norms, mut lengths) = (Few::new(), Few::new());
        unrolled!(T, [(rows = 5)], {
            for (column, size) in basis.entries_mut().chunks_exact_mut(rows).zip(&mut column_norms)
            {
                weigh(column, weights);
                *size = normalize(column).max(f64::MIN_POSITIVE);
            }
            for (j, (part, limit)) in group.parts.iter().zip(&to.limits).enumerate() {
                let column = &mut columns.col_mut(j)[..rows];
                column.copy_from_slice(&part.coeffs);
                weigh(column, weights);
                part_norms.push(if weights.is_some() { norm(column) } else { part.norm });
                lengths.push(limit + 1);
            }
        });
        // The reflectors past a part's limit only turn its residual.
        let qr = Qr::new(basis);
        qr.rotate(to.order + 1, columns.entries_mut());
        qr.back_substitute_each(&mut columns, &lengths);
        Self { qr, column_norms, columns, lengths, part_norms }
    }

    /// Q's coefficients for each part.
    pub(crate) fn forms(&self) -> Few<&[T], 4> {
        self.lengths.iter().enumerate().map(|(j, &length)| &self.columns.col(j)[..length]).collect()
    }
}
