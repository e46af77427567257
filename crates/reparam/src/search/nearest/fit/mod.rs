//! From one pattern to its nearest curve: a `start` for the pencil, a `gauge` within it, the
//! `linear` fit of Q, and a `descend`ing of M and N.

mod basis;
mod descend;
mod dominant;
mod gauge;
mod jacobian;
mod last_step;
mod linear;
mod pairs;
mod ratios;
mod shifts;
mod split;
mod start;
mod step;

use poly::Scalar;
use poly::kernel::peak;

use super::fibres::Fibres;
use super::threads::ahead;
use crate::problem::Problem;
use crate::search::pattern::Pattern;
use descend::descend;
pub(super) use linear::{Fit, GroupFit};
use linear::{Model, ROUNDINGS, Weights};
pub(super) use pairs::pencil as pencil_of_pairs;
pub(super) use ratios::{choices as choices_of_ratios, least_links};
pub(super) use split::pencils as pencils_of_splits;
pub(super) use start::pencils;

/// A start this near leaves no need to look for another.
pub(super) const CONVINCING_START: f64 = 1e-3;

/// A change in M or N of this share of the cost is lost in what a descent leaves.
const UNRESOLVED: f64 = 1e-4;

/// M and N, or another basis of their pencil, with a coefficient for each power up to the index.
type Pair<T> = [Vec<T>; 2];

/// How many starts are wanted, and how far they may be.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub(super) count: usize,
    pub(super) within: f64,
}

/// Fits curves to one problem.
pub(super) struct Fitter<'a, T> {
    pub(super) problem: &'a Problem<'a, T>,
    /// A distance below this is what n roundings leave, so nothing is refined.
    pub(super) rounding: f64,
    tolerance: f64,
    /// A weighted fit this near is not refined by the distance itself.
    good_enough: f64,
    weights: Option<Weights>,
}

impl<'a, T: Scalar> Fitter<'a, T> {
    pub(super) fn new(problem: &'a Problem<'a, T>, tolerance: f64, good_enough: f64) -> Self {
        let roundings = ROUNDINGS.max(2.0 * problem.degree() as f64);
        let rounding = (f64::EPSILON * roundings).min(tolerance / 2.0);
        let weights = Weights::if_uneven(problem, problem.part_allowance(tolerance));
        Self { problem, rounding, tolerance, good_enough, weights }
    }

    /// The best first fits to these pencils, best first.
    pub(super) fn starts(
        &self,
        pattern: &Pattern,
        fibres: &Fibres<'_, T>,
        pencils: impl Iterator<Item = Pair<T>>,
        wanted: Wanted,
    ) -> Vec<Fit<T>> {
        let mut fits: Vec<Fit<T>> = Vec::with_capacity(wanted.count + 1);
        let model = |[num, den]: Pair<T>| Model {
            num,
            den,
            common: fibres.common.factors(pattern),
            tidy: false,
        };
        let models = pencils.take(if wanted.count == 0 { 0 } else { usize::MAX }).map(model);
        let fitted = |model| {
            gauge::best_fit(self.problem, pattern, &model, self.weights.as_ref(), wanted.within)
        };
        for fit in ahead(self.problem.degree(), models, fitted) {
            let Some(fit) = fit.filter(|fit| fit.cost <= wanted.within) else { continue };
            if fits.iter().any(|other| other.is_like(fit.cost)) {
                continue;
            }
            let is_convincing = fit.cost <= CONVINCING_START;
            fits.insert(fits.partition_point(|other| other.cost <= fit.cost), fit);
            fits.truncate(wanted.count);
            if is_convincing {
                break;
            }
        }
        fits
    }

    /// Descends with each coefficient weighted by its size, which keeps the small terms accurate
    /// where the sizes span decades; then, unless that is good enough, by the distance itself.
    /// The nearest fit comes first. The weighted one is the likelier to be near in other frames.
    pub(super) fn refine(&self, pattern: &Pattern, start: Fit<T>) -> [Option<Fit<T>>; 2] {
        let descend =
            |start, weights| descend(self.problem, pattern, start, weights, self.rounding);
        let Some(weights) = &self.weights else {
            return [Some(descend(start, None)), None];
        };
        let weighted = descend(start, Some(weights));
        let rounding = self.rounding.max(weighted.rounding()).min(self.tolerance / 2.0);
        if weighted.cost <= self.good_enough.max(rounding) {
            return [Some(weighted), None];
        }
        let unweighted = Fit::new(self.problem, pattern, weighted.model.clone(), None);
        // A near zero and pole that only the weights would cancel are part of the shape.
        [unweighted.map(|fit| descend(fit, None)), (pattern.index > 1).then_some(weighted)]
    }

    /// The share of M or N below which a term is only where a descent happened to stop. Where the
    /// coefficients are weighted, even the smallest may matter.
    fn unresolved(&self, fit: &Fit<T>) -> f64 {
        if self.weights.is_some() { 0.0 } else { UNRESOLVED * fit.cost }
    }

    /// Whether M and N are as they should be printed.
    pub(super) fn is_tidy(&self, fit: &Fit<T>) -> bool {
        let has_tiny_term = |part: &[T]| {
            let window = self.unresolved(fit) * peak(part);
            part.iter().any(|c| !c.is_zero() && c.abs() < window)
        };
        fit.model.tidy && !has_tiny_term(&fit.model.num) && !has_tiny_term(&fit.model.den)
    }

    /// The same curve with M and N free of tiny terms: in the standard gauge, then in its own.
    pub(super) fn tidy_gauges(
        &self,
        pattern: &Pattern,
        fit: &Fit<T>,
    ) -> impl Iterator<Item = Fit<T>> {
        let weights = self.weights.as_ref().filter(|_| fit.is_weighted);
        let as_it_is = [fit.model.num.clone(), fit.model.den.clone()];
        let mut standard = gauge::standard(pattern, &fit.model);
        for part in &mut standard {
            let window = self.unresolved(fit) * peak(part);
            part.iter_mut().filter(|c| c.abs() < window).for_each(|c| *c = T::zero());
        }
        let regauged = |pair| gauge::regauged(pattern, &fit.model, pair, true);
        let models = [standard, as_it_is].into_iter().filter_map(regauged);
        models.filter_map(move |model| Fit::new(self.problem, pattern, model, weights))
    }
}
