//! A Gauss–Newton step so short that Q can move with it, to first order, and needs no new fit.
//!
//! It is the only step on most noisy curves of low degree, where it saves a twelfth of the time. The cost is
//! then a prediction, but every answer has its distance measured afterwards.

use linalg::Matrix;
use poly::Scalar;
use poly::kernel::{Few, norm};

use super::gauge::tidy_map;
use super::jacobian::{Unknown, moved};
use super::linear::{Fit, Model};
use super::step::Linearized;
use crate::search::pattern::Pattern;

/// The share of the cost that the terms of second order may reach. They are overestimated, and mostly at right
/// angles to the residual, so the distance seldom grows by a thousandth.
const UNSEEN: f64 = 0.03;

pub(super) struct LastStep<'a, T> {
    step: &'a [T],
    change_in_q: Few<Matrix<T>, 1>,
    cost: f64,
}

impl<'a, T: Scalar> LastStep<'a, T> {
    /// The undamped step of an unweighted fit without common factors, if rounding and the products of two
    /// changes are estimated to be lost in the cost that it leaves.
    pub(super) fn if_short(
        pattern: &Pattern,
        fit: &Fit<T>,
        linear: &Linearized<T>,
        step: &'a [T],
        gain: f64,
    ) -> Option<Self> {
        let cost = (1.0 - gain) * fit.cost;
        let smaller = norm(&fit.model.num).min(norm(&fit.model.den));
        let in_basis = pattern.degree() as f64 * norm(step) / smaller;
        let (change_in_q, mut in_q) = (linear.change_in_q(fit, step), 0.0);
        for (solved, change) in fit.groups.iter().zip(&change_in_q) {
            for (j, size) in solved.part_norms.iter().enumerate() {
                in_q += norm(change.col(j)) / size;
            }
        }
        let left_out = in_basis * (fit.growth * in_basis + in_q) + fit.rounding();
        (left_out <= UNSEEN * cost).then_some(Self { step, change_in_q, cost })
    }

    /// The fit after the step. Its residuals are stale, so no further step may start from it.
    pub(super) fn taken(self, mut fit: Fit<T>, unknowns: &[Unknown], tidy: bool) -> Fit<T> {
        for (solved, change) in fit.groups.iter_mut().zip(&self.change_in_q) {
            for (j, &length) in solved.lengths.iter().enumerate() {
                for (i, q) in solved.columns.col_mut(j)[..length].iter_mut().enumerate() {
                    *q += change[(i, j)] * (1.0 / solved.column_norms[i]);
                }
            }
        }
        let mut model = Model { tidy, ..moved(fit.model, unknowns, self.step) };
        if tidy {
            tidy_map(&mut model.num, &mut model.den);
        }
        Fit { model, cost: self.cost, ..fit }
    }
}

#[cfg(test)]
mod tests {
    use corpus::{Kind, Source};
    use poly::Curve;

    use super::super::jacobian::unknowns;
    use super::*;
    use crate::problem::Problem;

    #[test]
    fn a_short_step_leaves_the_q_of_a_new_fit() {
        let mut source = Source::new(1);
        let r = source.map::<f64>(Kind::Balanced, 3, 3);
        let p: Curve = source.through(Kind::Balanced, 3, &r, 1e-7);
        let [num, den] = r.parts().map(|part| source.perturb(part, 1e-6).padded(3));
        let problem = Problem::new(&p, 1e-5).unwrap();
        let pattern = Pattern::dividing(&problem, 3);
        let fitted = |model| Fit::new(&problem, &pattern, model, None).unwrap();
        let fit = fitted(Model { num, den, common: Vec::new(), tidy: false });
        let unknowns = unknowns(&pattern, &fit.model, false);
        let linear = Linearized::new(&problem, &pattern, &fit, &unknowns, None);
        let (step, gain) = linear.step(0.0);
        let last = LastStep::if_short(&pattern, &fit, &linear, &step, gain).unwrap();
        let moved = last.taken(fit, &unknowns, false);
        let anew = fitted(moved.model.clone());
        for (ours, true_form) in moved.groups[0].forms().iter().zip(anew.groups[0].forms()) {
            assert!(
                ours.iter().zip(true_form).all(|(a, b)| (a - b).abs() < 1e-10 * norm(true_form))
            );
        }
    }
}
