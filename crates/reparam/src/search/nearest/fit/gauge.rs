//! The choice of M and N within their pencil: the Möbius gauge.
//!
//! Every choice spans the same curves, but the basis Mⁱ·N^(m−i) can be nearly orthogonal for one
//! and lose 2^(m/2) for another. R(0) = 0, R(∞) = ∞ reads best and is usually good. Otherwise M is
//! taken at right angles to the N that vanishes at infinity, or one of them is a member that dominates P.

use std::iter::once_with;

use poly::kernel::{dot, norm, normalize, orthonormalize, peak, sample};
use poly::noise::snap;
use poly::{Scalar, vectorized};

use super::linear::{Fit, Model, Weights};
use super::{Pair, dominant};
use crate::present::READABLE_DEGREE;
use crate::problem::Problem;
use crate::search::pattern::{Pattern, SNAP_WINDOW, make_unit, significant};

/// M and N closer than this angle are no basis.
const MIN_ANGLE: f64 = 1e-4;

/// A term of N below this share of its largest is not the one at which M is cleared.
const NEGLIGIBLE: f64 = 1e-9;

/// A scale whose power is within this many bits of 1 is kept, so that a simple R stays simple.
const HARMLESS_BITS: f64 = 20.0;

/// The fit in the first gauge that is well conditioned, or else in the best one tried. Beyond rounding, the cost
/// is the same in every gauge, so no other is tried for a fit that is not `within` this cost.
pub(super) fn best_fit<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    model: &Model<T>,
    weights: Option<&Weights>,
    within: f64,
) -> Option<Fit<T>> {
    let fit = |pair: Pair<T>, tidy| {
        Fit::new(problem, pattern, regauged(pattern, model, pair, tidy)?, weights)
    };
    let is_final = |fit: &Fit<T>| fit.is_well_conditioned() || fit.cost > within + fit.rounding();
    let score = |fit: &Fit<T>| fit.growth * (fit.cost + f64::EPSILON * fit.growth);
    let mut best = fit(standard(pattern, model), true);
    let mut others = other_gauges(problem, pattern, model);
    while !best.as_ref().is_some_and(is_final)
        && let Some(pair) = others.next()
    {
        best =
            best.into_iter().chain(fit(pair, false)).min_by(|a, b| score(a).total_cmp(&score(b)));
    }
    best
}

/// On demand, the gauge with R(∞) = ∞ and M at right angles to N. For a Q of high degree, where a poor gauge loses
/// many digits, also two that are made of dominant members.
fn other_gauges<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    model: &Model<T>,
) -> impl Iterator<Item = Pair<T>> {
    let basis = || orthonormal(model.num.clone(), model.den.clone());
    let at_infinity = || standard(pattern, model)[1].clone();
    let is_high = pattern.degree() > READABLE_DEGREE;
    let dominant = once_with(move || dominant_gauges(problem, pattern, &basis(), at_infinity()));
    once_with(move || across(&basis(), &at_infinity()))
        .chain(dominant.take(usize::from(is_high)).flatten())
}

fn dominant_gauges<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    basis: &Pair<T>,
    at_infinity: Vec<T>,
) -> [Pair<T>; 2] {
    let members = dominant::members(&problem.groups[0], pattern.groups[0].order, basis);
    let [on_unit_circle, .., far_out] = members.clone();
    if pattern.den_degree < pattern.index {
        // N must keep its low degree, so only M is free.
        return [[on_unit_circle, at_infinity.clone()], [far_out, at_infinity]];
    }
    let unlike = least_like(&members, &on_unit_circle);
    [[unlike, on_unit_circle.clone()], across(basis, &on_unit_circle)]
}

/// The gauge with this N, and M at right angles to it.
fn across<T: Scalar>(basis: &Pair<T>, den: &[T]) -> Pair<T> {
    let [_, num] = orthonormal(den.to_vec(), least_like(basis, den));
    [num, den.to_vec()]
}

/// The member that makes the widest angle with `x`.
fn least_like<T: Scalar>(members: &[Vec<T>], x: &[T]) -> Vec<T> {
    let widest = members.iter().min_by(|a, b| overlap(a, x).total_cmp(&overlap(b, x)));
    widest.cloned().unwrap_or_default()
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

/// Whether the model is in the standard gauge, with M scaled by its top term and N by its lowest. Any small
/// change of its other terms then keeps it so.
pub(super) fn is_fixed_by_its_ends<T: Scalar>(Model { num, den, tidy, .. }: &Model<T>) -> bool {
    let top = num.len() - 1;
    *tidy
        && num[0].is_zero()
        && den[top].is_zero()
        && significant(num, true) == Some(top)
        && significant(den, false) == Some(0)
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
        if pattern.degree() > READABLE_DEGREE {
            keep_powers_in_range(part, pattern.degree() as f64);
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

/// Makes simple numbers of the terms of M and N that are within rounding of one. The degree of R is kept.
pub(super) fn tidy_map<T: Scalar>(num: &mut [T], den: &mut [T]) {
    let top = num.len() - 1;
    let leading = num[top];
    for part in [&mut *num, &mut *den] {
        let window = SNAP_WINDOW * peak(part);
        part.iter_mut().for_each(|c| *c = snap(*c, window));
    }
    if num[top].is_zero() && den[top].is_zero() {
        num[top] = leading;
    }
}

/// Scales M or N to a largest value of 1 on the unit circle, unless its scale is harmless in this power.
#[inline(never)]
fn keep_powers_in_range<T: Scalar>(part: &mut [T], power: f64) {
    let is_harmless = |size: f64| (power * size.log2()).abs() <= HARMLESS_BITS;
    // No value on the circle exceeds the 1-norm, and the largest is at least 1.
    if is_harmless(part.iter().map(|c| c.size()).sum()) {
        return;
    }
    // The error in the largest value falls as the square of the count, so its power is off by a few bits.
    let count = part.len() * power.sqrt().ceil() as usize;
    let mut samples = Vec::with_capacity(count);
    sample(part, &dominant::circle(1.0, count), &mut samples);
    let size = samples.iter().map(|s| s.value.norm_sqr()).fold(0.0, f64::max).sqrt();
    if !is_harmless(size) {
        part.iter_mut().for_each(|c| *c = *c * (1.0 / size));
    }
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
