//! Levenberg–Marquardt descent on M, N and the common factors, with Q projected out.

use poly::Scalar;

use super::gauge::{is_fixed_by_its_ends, regauged, standard};
use super::jacobian::{moved, unknowns};
use super::last_step::LastStep;
use super::linear::{Fit, SAME_COST, Weights};
use super::shifts;
use super::step::Linearized;
use crate::problem::Problem;
use crate::search::pattern::Pattern;

/// A good start needs two or three steps. A poor one may cross a long valley first.
const MAX_STEPS: usize = 60;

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

/// From this index on, the step is first tried by conjugate gradients.
const LARGE_INDEX: usize = 80;

/// Descends until the cost is below `floor` or stops falling. The cost never rises, though after a
/// [`LastStep`] it is an estimate.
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
        let is_linear = fit.cost <= LINEAR_COST;
        let stays_tidy = fit.model.tidy && is_linear;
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
            if damping > MAX_DAMPING || !(expected_gain >= SAME_COST) {
                return fit;
            }
            if (is_linear && is_plain && damping == 0.0)
                && let Some(linear) = &linear
                && let Some(last) = LastStep::if_short(pattern, &fit, linear, &step, expected_gain)
            {
                return last.taken(fit, &unknowns, ends_stay);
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
        if damping == 0.0 && surprise <= SAME_COST && fit.cost <= LINEAR_COST {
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
