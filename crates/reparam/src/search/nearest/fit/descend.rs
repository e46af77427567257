//! Levenberg–Marquardt descent on M, N and the common factors, with Q projected out.

use linalg::Matrix;
use poly::Scalar;
use poly::kernel::norm;

use super::gauge::{is_fixed_by_its_ends, regauged, standard, tidy_map};
use super::jacobian::{moved, unknowns};
use super::linear::{Fit, Model, Weights};
use super::shifts;
use super::step::Linearized;
use crate::problem::Problem;
use crate::search::pattern::Pattern;

/// A good start needs two or three steps. A poor one may cross a long valley first.
const MAX_STEPS: usize = 60;

/// A step that lowers the cost by less than this share has converged.
const CONVERGED: f64 = 1e-3;

/// A descent that does not gain [`SLOW_GAIN`] in this many steps is given up.
const PATIENCE: usize = 5;
const SLOW_GAIN: f64 = 0.5;

/// The damping tried first when the undamped step fails, and the most that is tried.
const FIRST_DAMPING: f64 = 1e-5;
const MAX_DAMPING: f64 = 10.0;

/// The damping rises by this factor after a step fails, and falls by it after one succeeds.
const DAMPING_RATIO: f64 = 16.0;

/// Below this cost, a step that does just what was predicted has left nothing to gain.
const LINEAR_COST: f64 = 1e-4;

/// A step needs no new fit of Q if the linear model is wrong by less than this share of the cost.
const UNSEEN: f64 = 0.03;

/// From this index on, the step is first tried by conjugate gradients.
const LARGE_INDEX: usize = 80;

/// Descends until the cost is below `floor` or stops falling. The cost never rises.
pub(super) fn descend<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    mut fit: Fit<T>,
    weights: Option<&Weights>,
    floor: f64,
) -> Fit<T> {
    let (mut damping, mut checkpoint) = (0.0, fit.cost);
    let is_plain = weights.is_none() && fit.model.common.is_empty();
    let mut by_shifts = is_plain && pattern.index >= LARGE_INDEX;
    for count in 1..=MAX_STEPS {
        if fit.cost <= floor {
            break;
        }
        // A short step is likely the last, and staying tidy saves a fit afterwards.
        let stays_tidy = fit.model.tidy && fit.cost <= LINEAR_COST;
        let ends_stay = stays_tidy && is_fixed_by_its_ends(&fit.model);
        let unknowns = unknowns(pattern, &fit.model, ends_stay);
        let mut linear = None;
        let (next, expected_gain) = loop {
            let quick = (by_shifts && damping == 0.0)
                .then(|| shifts::step(problem, pattern, &fit, &unknowns))
                .flatten();
            by_shifts = quick.is_some();
            let by_qr = || {
                linear
                    .get_or_insert_with(|| {
                        Linearized::new(problem, pattern, &fit, &unknowns, weights)
                    })
                    .step(damping)
            };
            let (step, expected_gain) = quick.unwrap_or_else(by_qr);
            if damping > MAX_DAMPING || !(expected_gain >= CONVERGED) {
                return fit;
            }
            if let Some(linear) = linear.as_ref().filter(|_| is_plain && damping == 0.0)
                && fit.cost <= LINEAR_COST
            {
                let (changes, cost) =
                    (linear.change_in_q(&fit, &step), (1.0 - expected_gain) * fit.cost);
                if second_order(pattern, &fit, &step, &changes) <= UNSEEN * cost {
                    fit.groups.iter_mut().zip(&changes).for_each(|(group, by)| group.move_q(by));
                    let mut model = moved(fit.model, &unknowns, &step);
                    if ends_stay {
                        tidy_map(&mut model.num, &mut model.den);
                    }
                    return Fit { model: Model { tidy: ends_stay, ..model }, cost, ..fit };
                }
            }
            let mut model = moved(fit.model.clone(), &unknowns, &step);
            if stays_tidy {
                model = regauged(pattern, &model, standard(pattern, &model), true).unwrap_or(model);
            }
            match Fit::new(problem, pattern, model, weights) {
                Some(next) if next.cost < fit.cost => break (next, expected_gain),
                // What is left is rounding, which no step can predict.
                _ if fit.cost <= fit.rounding() => return fit,
                _ => damping = (DAMPING_RATIO * damping).max(FIRST_DAMPING),
            }
        };
        let surprise = (next.cost / ((1.0 - expected_gain) * fit.cost) - 1.0).abs();
        fit = next;
        if damping == 0.0 && surprise <= CONVERGED && fit.cost <= LINEAR_COST {
            break;
        }
        damping = if damping > FIRST_DAMPING { damping / DAMPING_RATIO } else { 0.0 };
        if count % PATIENCE == 0
            && fit.cost > SLOW_GAIN * std::mem::replace(&mut checkpoint, fit.cost)
        {
            break;
        }
    }
    fit
}

/// An estimate of the cost that the linear model leaves out, for a step and its `changes` in Q: the products of
/// two changes, and rounding.
fn second_order<T: Scalar>(
    pattern: &Pattern,
    fit: &Fit<T>,
    step: &[T],
    changes: &[Matrix<T>],
) -> f64 {
    let smaller = norm(&fit.model.num).min(norm(&fit.model.den));
    let in_basis = pattern.degree() as f64 * norm(step) / smaller;
    let mut in_q = 0.0;
    for (solved, change) in fit.groups.iter().zip(changes) {
        for (j, size) in solved.part_norms.iter().enumerate() {
            in_q += norm(change.col(j)) / size;
        }
    }
    in_basis * (fit.growth * in_basis + in_q) + fit.rounding()
}
