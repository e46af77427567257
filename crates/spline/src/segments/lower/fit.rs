//! The nearest polynomial curve of one degree, with its parameter free. Nothing here is proved.
//!
//! Each sample is compared with its foot on the curve, and the feet are kept in order. Levenberg–Marquardt
//! steps lower the distances along the normals, and the feet are found again after each (Wang, Pottmann
//! and Liu, ACM Trans. Graph. 25, 2006). Lawson's reweighting then lowers the largest distance.

use super::step::{Equation, Linearized};
use super::target::{Foot, Polynomial, Target};
use crate::geometry::Vector;

const MAX_STEPS: usize = 40;

/// A step that lowers the sum of squares by less than this share has converged.
const CONVERGED: f64 = 0.04;

/// The damping is this multiple of the residual at first. It rises by the ratio when a step fails, at
/// most so many times running, and falls by it when one succeeds.
const FIRST_DAMPING: f64 = 1.0;
const DAMPING_RATIO: f64 = 6.0;
const RETRIES: usize = 4;

/// The damping of the first fit, which keeps the control points of a high degree from flying apart.
const LEAST_DAMPING: f64 = 1e-11;

/// Reweighting lowers the largest distance by less than this factor, in about so many rounds.
const REWEIGHTING_GAIN: f64 = 1.5;
const REWEIGHTINGS: usize = 4;

#[derive(Clone)]
pub(super) struct Fit {
    pub(super) curve: Polynomial,
    /// One for each sample.
    pub(super) feet: Vec<Foot>,
    /// The largest distance, with its peaks between the samples estimated.
    pub(super) miss: f64,
}

impl Fit {
    /// The curve nearest to the samples at these parameters, among those that pass the gates.
    pub(super) fn at_parameters(
        target: &Target,
        degree: usize,
        parameters: &[f64],
    ) -> Option<Self> {
        let chord = target.points[target.points.len() - 1];
        let line = Vec::from_iter((0..=degree).map(|i| chord * (i as f64 / degree as f64)));
        if degree == 1 {
            let passes = target.gates.iter().all(|gate| gate.admits(chord));
            let along = |point: &Vector| point.dot(chord) / chord.dot(chord);
            let shares = Vec::from_iter(target.points.iter().map(along));
            return passes.then(|| Self::measured(target, Polynomial::new(line), shares));
        }
        let mut equations = Vec::with_capacity(target.dimension * parameters.len());
        for (&u, &point) in parameters.iter().zip(&target.points) {
            for k in 0..target.dimension {
                let direction = Vector([0, 1, 2].map(|axis| f64::from(axis == k)));
                equations.push(Equation { u, direction, gap: (point - chord * u).0[k] });
            }
        }
        let curve = Linearized::new(target, &line, &equations).step(LEAST_DAMPING)?;
        Some(Self::measured(target, curve, parameters.iter().copied()))
    }

    /// Finds the feet from these first estimates.
    fn measured(
        target: &Target,
        curve: Polynomial,
        estimates: impl IntoIterator<Item = f64>,
    ) -> Self {
        let (mut feet, last) =
            (Vec::<Foot>::with_capacity(target.points.len()), target.points.len() - 1);
        for (k, (&point, u)) in target.points.iter().zip(estimates).enumerate() {
            let low = if k == last { 1.0 } else { feet.last().map_or(0.0, |foot| foot.u) };
            feet.push(curve.foot(point, u, [low, f64::from(k > 0)]));
        }
        let mut miss: f64 = 0.0;
        for three in feet.array_windows::<3>() {
            let [before, here, after] = three.map(|foot| foot.square().sqrt());
            let is_a_peak = here > before && here > after;
            let rise = (after - before).powi(2) / (8.0 * (2.0 * here - before - after));
            miss = miss.max(if here.is_nan() {
                f64::INFINITY
            } else if is_a_peak {
                here + rise
            } else {
                here
            });
        }
        Self { curve, feet, miss }
    }

    /// The nearest curve found from this one. The search ends early at a miss that is `enough`, and
    /// goes on to lower the largest distance only if that could bring it within the `limit`.
    pub(super) fn refined(self, target: &Target, enough: f64, limit: f64) -> Self {
        if self.curve.degree() == 1 {
            return self;
        }
        let mut weights = vec![1.0; self.feet.len()];
        let (mut best, mut fit) = (self.clone(), self);
        let (mut damping, mut reweightings) = (FIRST_DAMPING, 0);
        for _ in 0..MAX_STEPS {
            if best.miss <= enough {
                break;
            }
            let cost = fit.cost(&weights);
            fit = fit.descended(target, &weights, &mut damping).unwrap_or(fit);
            if fit.miss < best.miss {
                best = fit.clone();
            }
            if reweightings > 0 || !(fit.cost(&weights) < (1.0 - CONVERGED) * cost) {
                let may_help = limit < best.miss && best.miss <= REWEIGHTING_GAIN * limit;
                if !may_help || reweightings == REWEIGHTINGS {
                    break;
                }
                for (weight, foot) in weights.iter_mut().zip(&fit.feet) {
                    *weight *= (foot.square().sqrt() / fit.miss).sqrt();
                }
                (damping, reweightings) = (FIRST_DAMPING, reweightings + 1);
            }
        }
        best
    }

    fn cost(&self, weights: &[f64]) -> f64 {
        self.feet.iter().zip(weights).map(|(foot, weight)| foot.square() * weight * weight).sum()
    }

    /// A fit of lower cost, if one is found.
    fn descended(&self, target: &Target, weights: &[f64], damping: &mut f64) -> Option<Self> {
        let (cost, linear) = (self.cost(weights), self.linearized(target, weights));
        for _ in 0..RETRIES {
            let strength = (*damping * cost.sqrt()).max(LEAST_DAMPING);
            let mut next = self.moved(target, &linear, strength)?;
            // Control points slide along a curved valley, so a long step needs a second to bring it back.
            if !(next.cost(weights) < cost) {
                next =
                    next.moved(target, &next.linearized(target, weights), strength).unwrap_or(next);
            }
            if next.cost(weights) < cost {
                *damping /= DAMPING_RATIO;
                return Some(next);
            }
            *damping = DAMPING_RATIO * damping.max(FIRST_DAMPING);
        }
        None
    }

    fn moved(&self, target: &Target, linear: &Linearized<'_>, damping: f64) -> Option<Self> {
        Some(Self::measured(target, linear.step(damping)?, self.feet.iter().map(|foot| foot.u)))
    }

    /// The distances along the normals, to first order.
    fn linearized<'a>(&'a self, target: &'a Target, weights: &[f64]) -> Linearized<'a> {
        let mut equations = Vec::with_capacity((target.dimension - 1) * self.feet.len());
        for (foot, &weight) in self.feet.iter().zip(weights) {
            let tangent = foot.velocity.unit();
            // A foot at an end or at a cusp cannot slide to where the gap is normal.
            let is_held = 4.0 * foot.gap.dot(tangent).powi(2) > foot.square();
            let first = if is_held { foot.gap.unit() } else { tangent.sideways() };
            for normal in [first, tangent.cross(first)].into_iter().take(target.dimension - 1) {
                let direction = normal * weight;
                equations.push(Equation { u: foot.u, direction, gap: foot.gap.dot(direction) });
            }
        }
        Linearized::new(target, &self.curve.control, &equations)
    }
}
