//! The choice of M and N within their pencil: the Möbius gauge.
//!
//! Every choice spans the same curves, but the basis Mⁱ·N^(m−i) can be nearly orthogonal for one
//! and lose 2^(m/2) for another. R(0) = 0, R(∞) = ∞ reads best and is usually good. Otherwise P
//! itself says what to choose: where it is largest on a circle, one power X^m dominates it, so
//! X′/X ≈ P′/(m·P) there, and that picks X out of the pencil.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use poly::kernel::{Point, Sample, dot, norm, normalize, orthonormalize, peak, sample};
use poly::noise::snap;
use poly::{Complex64, Scalar, vectorized};

use super::linear::{Fit, Model, Weights};
use crate::problem::Problem;
use crate::search::pattern::{DEBRIS, Pattern, make_unit};

/// The circles on which the dominant member is read. The distance sees only the first.
const RADII: [f64; 7] = [1.0, 0.5, 2.0, 0.2, 5.0, 0.02, 50.0];

/// Points on each circle.
const ANGLES: usize = 48;

/// M and N closer than this angle are no basis.
const MIN_ANGLE: f64 = 1e-4;

/// With less cancellation than this, the cost of a fit does not depend on its gauge.
const RELIABLE_GROWTH: f64 = 1e8;

/// A term of N below this share of its largest is not the one at which M is cleared.
const NEGLIGIBLE: f64 = 1e-9;

/// Up to this degree of Q, M and N are scaled to read well. Beyond it they are scaled to 1 on the
/// unit circle, since any other scale is raised to that power.
const READABLE_DEGREE: usize = 8;

/// A scale whose power is within this many bits of 1 is kept, so that a simple R stays simple.
const HARMLESS_BITS: f64 = 20.0;

pub(super) struct Gauges<'a, T> {
    problem: &'a Problem<'a, T>,
    /// On each circle, where the first group is largest, and its logarithmic derivative there.
    peaks: OnceLock<Vec<(Point, Complex64)>>,
}

type Pair<T> = [Vec<T>; 2];

impl<'a, T: Scalar> Gauges<'a, T> {
    pub(super) fn new(problem: &'a Problem<'a, T>) -> Self {
        Self { problem, peaks: OnceLock::new() }
    }

    /// The fit in the standard gauge if that is well conditioned, or else in the best one tried.
    /// No gauge is sought for a fit that is farther than `hopeless` in any.
    pub(super) fn best_fit(
        &self,
        pattern: &Pattern,
        model: &Model<T>,
        weights: Option<&Weights>,
        hopeless: f64,
    ) -> Option<Fit<T>> {
        let fit = |pair: Pair<T>, tidy| {
            Fit::new(self.problem, pattern, regauged(pattern, model, pair, tidy)?, weights)
        };
        let mut best = fit(standard(pattern, model), true);
        let is_hopeless = |fit: &Fit<T>| fit.cost > hopeless && fit.growth < RELIABLE_GROWTH;
        if best.as_ref().is_some_and(|fit| fit.has_digits_to_spare() || is_hopeless(fit)) {
            return best;
        }
        let score = |fit: &Fit<T>| fit.growth * (fit.cost + f64::EPSILON * fit.growth);
        for pair in self.alternatives(pattern, model) {
            let Some(other) = fit(pair, false) else { continue };
            if best.as_ref().is_none_or(|best| score(&other) < score(best)) {
                if other.has_digits_to_spare() {
                    return Some(other);
                }
                best = Some(other);
            }
        }
        best
    }

    /// The other gauges, each made on demand. The first needs no peak, and is often enough.
    fn alternatives(&self, pattern: &Pattern, model: &Model<T>) -> impl Iterator<Item = Pair<T>> {
        let basis = orthonormal(model.num.clone(), model.den.clone());
        let [_, at_infinity] = standard(pattern, model);
        let across_infinity = [across(&basis, &at_infinity), at_infinity.clone()];
        let by_peaks = std::iter::once_with(move || self.by_peaks(pattern, &basis, at_infinity));
        std::iter::once(across_infinity).chain(by_peaks.flatten())
    }

    /// The gauges made of the members that dominate P on some circle.
    fn by_peaks(&self, pattern: &Pattern, basis: &Pair<T>, at_infinity: Vec<T>) -> [Pair<T>; 2] {
        let order = pattern.groups[0].order as f64;
        let mut dominant = Vec::with_capacity(RADII.len());
        for &(at, slope) in self.peaks.get_or_init(|| peaks(self.problem)) {
            dominant.push(member_with_slope(basis, at, slope / order));
        }
        let (on_unit_circle, far_out) = (dominant[0].clone(), dominant[RADII.len() - 1].clone());
        if pattern.den_degree < pattern.index {
            // N must keep its low degree, so only M is free.
            return [[on_unit_circle, at_infinity.clone()], [far_out, at_infinity]];
        }
        [
            [least_like(&dominant, &on_unit_circle).to_vec(), on_unit_circle.clone()],
            [across(basis, &on_unit_circle), on_unit_circle],
        ]
    }
}

/// The member that makes the widest angle with `x`.
fn least_like<'a, T: Scalar>(members: &'a [Vec<T>], x: &[T]) -> &'a [T] {
    members.iter().min_by(|a, b| overlap(a, x).total_cmp(&overlap(b, x))).unwrap_or(&members[0])
}

/// The member of the pencil at right angles to `x`.
fn across<T: Scalar>(basis: &Pair<T>, x: &[T]) -> Vec<T> {
    let [_, y] = orthonormal(x.to_vec(), least_like(basis, x).to_vec());
    y
}

/// The gauge R(0) = 0, R(∞) = ∞. Where R(0) = R(∞), M is instead cleared at N's lowest term.
pub(super) fn standard<T: Scalar>(pattern: &Pattern, model: &Model<T>) -> Pair<T> {
    let vanishing = |i: usize| {
        let (a, b) = (model.den[i], model.num[i]);
        let mut member: Vec<T> =
            model.num.iter().zip(&model.den).map(|(&m, &n)| m * a - n * b).collect();
        member[i] = T::zero();
        member
    };
    let den = vanishing(pattern.index);
    let floor = NEGLIGIBLE * peak(&den[..=pattern.den_degree]);
    let lowest = den.iter().position(|c| c.abs() > floor).unwrap_or(0);
    [vanishing(lowest), den]
}

/// The model with this M and N, cut to the pattern and scaled. `None` if they are no basis.
pub(super) fn regauged<T: Scalar>(
    pattern: &Pattern,
    model: &Model<T>,
    [mut num, mut den]: Pair<T>,
    tidy: bool,
) -> Option<Model<T>> {
    den[pattern.den_degree + 1..].fill(T::zero());
    for (part, from_top) in [(&mut num, true), (&mut den, false)] {
        make_unit(part, from_top);
        // No value on the circle exceeds the 1-norm, and the largest is at least 1.
        let most: f64 = part.iter().map(|c| c.size()).sum();
        if pattern.degree() > READABLE_DEGREE
            && pattern.degree() as f64 * most.log2() > HARMLESS_BITS
        {
            let size = largest_on_unit_circle(part);
            if (pattern.degree() as f64 * size.log2()).abs() > HARMLESS_BITS {
                part.iter_mut().for_each(|c| *c = *c * (1.0 / size));
            }
        }
    }
    if tidy {
        tidy_map(&mut num, &mut den);
    }
    (1.0 - overlap(&num, &den).powi(2) > MIN_ANGLE * MIN_ANGLE).then(|| Model {
        num,
        den,
        common: model.common.clone(),
        tidy,
    })
}

/// Clears rounding debris from M and N. The degree of R is kept.
fn tidy_map<T: Scalar>(num: &mut [T], den: &mut [T]) {
    let top = num.len() - 1;
    let leading = num[top];
    for part in [&mut *num, &mut *den] {
        let window = DEBRIS * peak(part);
        part.iter_mut().for_each(|c| *c = snap(*c, window));
    }
    if num[top].is_zero() && den[top].is_zero() {
        num[top] = leading;
    }
}

fn circle(radius: f64, count: usize) -> Vec<Point> {
    let turn = Complex64::cis(TAU / count as f64);
    let mut next = turn.sqrt() * radius;
    let point = |_| {
        let z = next;
        next *= turn;
        Point::new(z)
    };
    (0..count).map(point).collect()
}

fn largest_on_unit_circle<T: Scalar>(coeffs: &[T]) -> f64 {
    let mut samples = Vec::with_capacity(16 * coeffs.len());
    sample(coeffs, &circle(1.0, 16 * coeffs.len()), &mut samples);
    samples.iter().map(|s| s.value.norm_sqr()).fold(0.0, f64::max).sqrt()
}

/// The cosine of the angle between two polynomials.
fn overlap<T: Scalar>(a: &[T], b: &[T]) -> f64 {
    vectorized!(dot(a, b)).abs() / (norm(a) * norm(b))
}

fn orthonormal<T: Scalar>(mut first: Vec<T>, mut second: Vec<T>) -> Pair<T> {
    normalize(&mut first);
    orthonormalize(&mut second, &first);
    [first, second]
}

fn peaks<T: Scalar>(problem: &Problem<'_, T>) -> Vec<(Point, Complex64)> {
    let parts: Vec<_> = problem.groups[0].parts.iter().filter(|part| part.degree > 0).collect();
    let peak_on = |radius: f64| {
        let (points, mut samples) =
            (circle(radius, ANGLES), Vec::with_capacity(ANGLES * parts.len()));
        parts.iter().for_each(|part| sample(&part.coeffs, &points, &mut samples));
        let at = |k: usize| samples.iter().skip(k).step_by(ANGLES);
        let size = |k: usize| at(k).map(|s| s.value.size()).sum::<f64>();
        let top = (0..ANGLES).max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(0);
        let unit = 1.0 / size(top);
        let project = |of: fn(&Sample) -> Complex64| {
            at(top).map(|s| (s.value * unit).conj() * (of(s) * unit)).sum::<Complex64>()
        };
        (points[top], project(|s| s.slope) / project(|s| s.value).re)
    };
    RADII.map(peak_on).to_vec()
}

/// The member X of the pencil with X′ = `slope`·X at a point; for a real pencil, the nearest.
fn member_with_slope<T: Scalar>(basis: &Pair<T>, at: Point, slope: Complex64) -> Vec<T> {
    let mut samples = Vec::new();
    basis.iter().for_each(|part| sample(part, &[at], &mut samples));
    let [u, v] = [0, 1].map(|k| samples[k].slope - slope * samples[k].value);
    let phase = Complex64::cis(-(u * u + v * v).arg() / 2.0);
    let [alpha, beta] = [v, -u].map(|c| T::from_complex(c * phase));
    basis[0].iter().zip(&basis[1]).map(|(&a, &b)| a * alpha + b * beta).collect()
}
