//! A cap on the work of one search.

use poly::Scalar;

use super::fibres::Fibres;
use crate::problem::Problem;
use crate::search::pattern::Pattern;

/// Among thousands of roots, one can come near a point of the fibre by chance, but not by this gap.
const UNMISTAKABLE_GAP: f64 = 1e3;

/// The steps that a start is expected to take.
const STEPS: f64 = 30.0;

/// The operations in one fibre of degree n, over n².
const FIBRE_COST: f64 = 400.0;

/// What is left to spend. It counts operations, not time, so the answer is the same on every run.
pub(super) struct Budget {
    left: f64,
    degree: f64,
    parts: f64,
    has_started: bool,
}

impl Budget {
    pub(super) fn new<T: Scalar>(problem: &Problem<'_, T>, left: f64) -> Self {
        let degree = problem.degree();
        let parts: usize = problem.groups.iter().map(|group| group.parts.len()).sum();
        Self { left, degree: degree as f64, parts: parts as f64, has_started: false }
    }

    /// How many of these can be had for at most half of what is left.
    fn affordable(&self, wanted: usize, each: f64) -> usize {
        wanted.min((0.5 * self.left / each) as usize)
    }

    /// The fibres that can be afforded, which are then charged. Two are always granted, since a first R
    /// can need two.
    pub(super) fn fibres(&mut self, wanted: usize) -> usize {
        let each = FIBRE_COST * self.degree.powi(2);
        let count = self.affordable(wanted, each).max(wanted.min(2));
        self.left -= count as f64 * each;
        count
    }

    /// The descents that can be afforded for a pattern. The first of a search may exceed the budget if the
    /// evidence is strong and one linear fit is affordable.
    pub(super) fn descents<T: Scalar>(
        &self,
        pattern: &Pattern,
        wanted: usize,
        fibres: &Fibres<'_, T>,
    ) -> usize {
        let is_called_for = pattern.index == 1 || fibres.gap(pattern.index) >= UNMISTAKABLE_GAP;
        let can_fit = fit_cost(self.degree, pattern.degree() as f64) <= self.left;
        let least = usize::from(is_called_for && !self.has_started && can_fit);
        self.affordable(wanted, STEPS * self.step(pattern)).max(least)
    }

    /// Charges for these descents, and for the first fits that chose them.
    pub(super) fn spend_on_descents(&mut self, pattern: &Pattern, count: usize) {
        self.left -= (1.0 + count as f64 * STEPS) * self.step(pattern);
        self.has_started |= count > 0 || self.left <= 0.0;
    }

    fn step(&self, pattern: &Pattern) -> f64 {
        step_cost(self.degree, pattern.degree() as f64, pattern.index as f64, self.parts)
    }
}

/// The operations in one linear fit of a Q of degree m: the basis and its factorization.
fn fit_cost(n: f64, m: f64) -> f64 {
    n * n * m / 3.0 + 3.0 * n * m * m
}

/// The operations in one step for so many polynomials: a fit, the Jacobian and its factorization.
fn step_cost(n: f64, m: f64, index: f64, parts: f64) -> f64 {
    fit_cost(n, m) + parts * n * (20.0 * n + 8.0 * index * (index + m))
}

/// The operations that refining one start is expected to take, for a plane curve of this degree.
pub(crate) fn descent_cost(degree: usize, index: usize) -> f64 {
    STEPS * step_cost(degree as f64, (degree / index) as f64, index as f64, 3.0)
}
