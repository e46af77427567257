//! From a fit to an answer: numbers that read well, and their measured distance.

use poly::noise::snap;
use poly::{Poly, RationalFunction, Scalar};

use super::fit::{Fit, Fitter, GroupFit};
use crate::Reparametrization;
use crate::problem::{Group, Part, Problem};
use crate::search::pattern::{Pattern, SNAP_WINDOW, present, presentation, presented};

/// Tidying may raise the error by this factor, besides rounding.
const TIDYING_COST: f64 = 1.0001;

/// A gauge that magnifies rounding this much more also makes Q's coefficients large and alike.
const WORSE_GROWTH: f64 = 4.0;

/// The answer for a fit: in the standard gauge and in simple numbers, as far as that costs no more
/// than rounding.
pub(super) fn tidied<T: Scalar>(
    fitter: &Fitter<'_, T>,
    pattern: &Pattern,
    mut fit: Fit<T>,
) -> Option<Reparametrization<T>> {
    let (problem, rounding) = (fitter.problem, fitter.rounding);
    let error = |fit: &Fit<T>| fit.cost + f64::EPSILON * fit.growth;
    let acceptable = TIDYING_COST * error(&fit) + rounding;
    if !fitter.is_tidy(&fit) {
        let is_as_good = |other: &Fit<T>| {
            error(other) <= acceptable
                && (other.is_well_conditioned() || other.growth <= WORSE_GROWTH * fit.growth)
        };
        let tidier = fitter.tidy_gauges(pattern, &fit).find(is_as_good);
        fit = tidier.unwrap_or(fit);
    }
    let Fit { model, groups, .. } = fit;
    let at_zero = model.value_at_zero();
    let r = RationalFunction::new(Poly::new(model.num), Poly::new(model.den)).ok()?;
    let forms = || problem.groups.iter().zip(&groups);
    let measure = |q, r| Reparametrization::measured(problem.curve, q, r).ok();

    let q = problem.assemble(forms().map(|(group, fit)| tidy_forms(group, fit, at_zero))).ok()?;
    let tidied = measure(q, r)?;
    if tidied.distance() <= acceptable {
        return Some(tidied);
    }
    let plain = problem.assemble(forms().map(|(group, fit)| present(group, &fit.forms())));
    let plain = plain.ok().and_then(|q| measure(q, tidied.r().clone()));
    Some(plain.filter(|plain| plain.distance() + rounding < tidied.distance()).unwrap_or(tidied))
}

/// A group's part of Q, with each coefficient snapped within what the fit can resolve.
/// `at_zero` is N(0), if R(0) = 0.
fn tidy_forms<T: Scalar>(group: &Group<T>, fit: &GroupFit<T>, at_zero: Option<T>) -> Vec<Poly<T>> {
    let forms = fit.forms();
    let (scale, unit) = presentation(group, &forms);
    let tidy = |(j, form): (usize, &&[T])| {
        let window = SNAP_WINDOW * fit.part_norms[j] * scale(j) / unit.abs();
        let mut coeffs = presented(form, scale(j), unit);
        coeffs.iter_mut().zip(&fit.column_norms).for_each(|(c, size)| *c = snap(*c, window / size));
        // However small P's denominator is at 0, clearing it would put a pole there.
        let is_den = j + 1 == group.parts.len();
        if is_den
            && coeffs[0].is_zero()
            && let Some(den) = at_zero
        {
            let power = (1..fit.column_norms.len()).fold(unit, |power, _| power * den);
            coeffs[0] = group.den().coeffs[0].quotient(&power) * scale(j);
        }
        Poly::new(coeffs)
    };
    forms.iter().enumerate().map(tidy).collect()
}

/// P with its top terms dropped, which needs no fit.
pub(super) fn truncated<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
) -> Option<Reparametrization<T>> {
    let mut forms = Vec::with_capacity(pattern.groups.len());
    for (group, to) in problem.groups.iter().zip(&pattern.groups) {
        let unscaled = |part: &Part<T>| -> Poly<T> {
            part.coeffs[..=to.order].iter().map(|&c| c * (1.0 / part.scale)).collect()
        };
        forms.push(group.parts.iter().map(unscaled).collect());
    }
    let q = problem.assemble(forms).ok()?;
    Reparametrization::measured(problem.curve, q, RationalFunction::identity()).ok()
}
