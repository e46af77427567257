//! The factors for one degree, from each kind of start in turn.

use std::cell::OnceCell;

use poly::{Frame, Scalar};

use crate::factors::{Factors, even_weights};
use crate::matching::Matching;
use crate::refine::{at_rounding_level, graded_weights, refine, refine_weighted};
use crate::sizes::{GRADED, own_limit, own_weights, weighted_norm};
use crate::subresultant::Subresultants;
use crate::{Method, Options, qr_rows};

/// Where no tolerance says what noise is, terms this far below a cliff are strays.
const DEFAULT_NOISE: f64 = 1e-8;

/// Factors whose refinement would take this many operations are left as the roots give them, if they
/// are within the tolerance or beyond this many times it.
const COSTLY: f64 = 4e10;
const HOPELESS: f64 = 100.0;

/// The operations in refining a divisor, over the total degree and the square of the band's width.
const REFINEMENT_COST: f64 = 200.0;

pub(crate) struct Attempts<'a, T> {
    pub(crate) polys: &'a [Vec<T>],
    pub(crate) options: &'a Options,
    /// Infinite if a degree was asked for.
    pub(crate) tolerance: f64,
    pub(crate) matrices: Subresultants<'a, T>,
    /// The weights of the own frame, unless that is the given one.
    pub(crate) own: Option<Vec<Vec<f64>>>,
    noise: f64,
    matching: OnceCell<Matching>,
}

impl<'a, T: Scalar> Attempts<'a, T> {
    pub(crate) fn new(polys: &'a [Vec<T>], tolerance: f64, options: &'a Options) -> Self {
        let noise = if tolerance.is_finite() { tolerance } else { DEFAULT_NOISE };
        let own = if options.frame == Frame::Given { None } else { own_weights(polys, noise) };
        let matrices = Subresultants::new(polys);
        Self { polys, options, tolerance, matrices, own, noise, matching: OnceCell::new() }
    }

    pub(crate) fn matching(&self) -> &Matching {
        self.matching.get_or_init(|| Matching::new(self.polys, self.noise))
    }

    /// Offers factors of this positive degree to `accept`, the likeliest first, until it takes one.
    pub(crate) fn of_degree<A>(
        &mut self,
        degree: usize,
        mut accept: impl FnMut(Factors<T>) -> Option<A>,
    ) -> Option<A> {
        let polys = self.polys;
        if polys.len() == 1 {
            return accept(Factors { divisor: polys[0].clone(), cofactors: vec![vec![T::one()]] });
        }
        let by_roots_first = match self.options.method {
            Method::Nested => !self.matrices.is_affordable(degree),
            method => method == Method::Roots,
        };
        if by_roots_first && let Some(found) = self.by_roots(degree).and_then(&mut accept) {
            return Some(found);
        }
        let nearest = self.by_null_vectors(degree);
        let Some(own) = self.own.as_ref().filter(|_| self.options.refine) else {
            return accept(nearest);
        };
        // Factors that are much nearer as given than in the own frame have misfitted small terms.
        let own_distance = weighted_norm(&nearest.residuals(polys), own);
        let is_even = own_distance <= GRADED * nearest.distance(polys).max(f64::EPSILON);
        if is_even && let Some(found) = accept(nearest.clone()) {
            return Some(found);
        }
        let reweighted = refine_weighted(polys, own, nearest.clone(), own_limit(self.tolerance));
        if let Some(found) = accept(reweighted) {
            return Some(found);
        }
        self.by_roots(degree).and_then(&mut accept).or_else(|| accept(nearest))
    }

    /// Factors from the roots that are most nearly common, refined in the own frame.
    pub(crate) fn by_roots(&self, degree: usize) -> Option<Factors<T>> {
        let polys = self.polys;
        if refinement_cost(polys, degree) > COSTLY && self.tolerance.is_finite() {
            let factors = self.matching().factors(polys, degree)?;
            let distance = factors.distance(polys);
            if distance <= self.tolerance || distance > HOPELESS * self.tolerance {
                return Some(factors);
            }
        }
        let divisor = self.matching().divisor(degree)?;
        Some(match &self.own {
            _ if !self.options.refine => Factors::from_divisor(polys, divisor),
            None => refine(polys, Factors::from_divisor(polys, divisor), self.tolerance),
            Some(own) => {
                let start = Factors::from_weighted_divisor(polys, divisor, own);
                refine_weighted(polys, own, start, own_limit(self.tolerance))
            }
        })
    }

    /// The method's own factors, refined as given.
    fn by_null_vectors(&mut self, degree: usize) -> Factors<T> {
        let (polys, options, goal) = (self.polys, self.options, self.tolerance);
        let polish = |start| if options.refine { refine(polys, start, goal) } else { start };
        let from_cofactors = |u| Factors::from_cofactors(polys, u, &even_weights(polys));
        let first = polish(match options.method {
            Method::Qr => qr_rows::of_degree(polys, degree),
            Method::Svd => from_cofactors(self.matrices.by_svd(degree).1),
            Method::Nested | Method::Roots => from_cofactors(self.matrices.by_qr(degree).1),
        });
        let Some(weights) = graded_weights(polys).filter(|_| options.refine) else { return first };
        // Graded polynomials have spurious null vectors in norm, which a balanced matrix lacks.
        let balanced = self.matrices.by_balanced_qr(degree);
        let second = polish(Factors::from_cofactors(polys, balanced, &weights));
        if at_rounding_level(polys, &second) || second.distance(polys) < first.distance(polys) {
            second
        } else {
            first
        }
    }
}

pub(crate) fn refinement_cost<T>(polys: &[Vec<T>], degree: usize) -> f64 {
    let total: usize = polys.iter().map(Vec::len).sum();
    let longest = polys.iter().map(Vec::len).max().unwrap_or(0);
    REFINEMENT_COST * total as f64 * (degree.min(longest - degree) as f64).powi(2)
}
