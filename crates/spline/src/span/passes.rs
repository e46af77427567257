//! Where a span must be cut: where it turns back, and before it has turned too far.

use std::f64::consts::{PI, TAU};

use poly::Poly;

use crate::curve::bezier::binomials;
use crate::geometry::Vector;
use crate::span::axes::Axes;
use crate::span::input::InputSpan;

/// A piece turns by at most this angle, well short of the half turn where a weight reaches zero.
pub(crate) const MAX_TURN: f64 = 0.8 * PI;

/// Evenly spaced stops for each unit of degree.
const STOPS_PER_DEGREE: usize = 8;

/// A cut can only fall on a stop, so stops farther apart than this angle get one between them.
const MAX_STEP: f64 = 0.1 * PI;
const MAX_REFINEMENTS: usize = 20;

/// The parameters in (0, 1) where the span moves at right angles to `axis`, or nearly stops.
fn stationary(given: &InputSpan, axis: Vector) -> Vec<f64> {
    // In ρ = t/(1 − t), the scaled Bernstein coefficients are the power coefficients.
    let along = |c: &[f64; 4]| Vector([c[0], c[1], c[2]]).dot(axis);
    let velocity: Poly = if given.is_polynomial {
        let steps = given.control.windows(2).map(|c| along(&c[1]) - along(&c[0]));
        steps.zip(binomials(given.degree() - 1)).map(|(step, b)| step * b).collect()
    } else {
        let [x, w] = [given.scaled(along), given.scaled(|c| c[3])];
        x.deriv() * &w - x * w.deriv()
    };
    // Without a change of sign there is no positive root.
    if velocity.coeffs().iter().all(|&c| c >= 0.0) {
        return Vec::new();
    }
    let roots =
        velocity.roots().unwrap_or_default().into_iter().filter(|z| z.im.abs() < 0.01 * z.re);
    roots.map(|z| z.re / (1.0 + z.re)).filter(|&t| 0.0 < t && t < 1.0).collect()
}

/// The cuts of a straight span, from 0 to 1.
pub(crate) fn along_line(given: &InputSpan, axis: Vector) -> Vec<f64> {
    let stops = sorted([stationary(given, axis), vec![0.0, 1.0]].concat());
    let progress: Vec<f64> = stops.iter().map(|&t| given.offset(t).dot(axis)).collect();
    reversals(given, &stops, &progress).into_iter().map(|i| stops[i]).collect()
}

/// The cuts of a span whose progress along its shape is the angle of `direction`. No piece turns
/// by much more than `max_turn`.
pub(crate) fn by_angle(
    given: &InputSpan,
    local: &Axes,
    max_turn: f64,
    direction: impl Fn(f64) -> [f64; 2],
) -> Vec<f64> {
    let count = STOPS_PER_DEGREE * given.degree();
    let even = (0..=count).map(|k| k as f64 / count as f64).collect();
    let mut stops =
        sorted([stationary(given, local.axes[0]), stationary(given, local.axes[1]), even].concat());
    let mut angles = unwrapped(&stops, &direction);
    for _ in 0..MAX_REFINEMENTS {
        let wide = (1..stops.len()).filter(|&i| (angles[i] - angles[i - 1]).abs() > MAX_STEP);
        let middles: Vec<f64> = wide.map(|i| stops[i - 1].midpoint(stops[i])).collect();
        if middles.is_empty() || stops.len() > 8 * count {
            break;
        }
        stops = sorted([stops, middles].concat());
        angles = unwrapped(&stops, &direction);
    }
    let mut cuts = vec![0.0];
    for pass in reversals(given, &stops, &angles).windows(2) {
        let (from, turn) = (angles[pass[0]], angles[pass[1]] - angles[pass[0]]);
        let parts = (turn.abs() / max_turn).ceil().max(1.0);
        for part in 1..parts as usize {
            let miss = |&i: &usize| (angles[i] - from - turn * part as f64 / parts).abs();
            cuts.extend(
                (pass[0]..=pass[1]).min_by(|a, b| miss(a).total_cmp(&miss(b))).map(|i| stops[i]),
            );
        }
        cuts.push(stops[pass[1]]);
    }
    sorted(cuts)
}

/// The direction's angle at each stop, without jumps of a whole turn.
fn unwrapped(stops: &[f64], direction: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
    let follow = |last: &mut f64, [x, y]: [f64; 2]| {
        *last += (y.atan2(x) - *last + PI).rem_euclid(TAU) - PI;
        Some(*last)
    };
    stops.iter().map(|&t| direction(t)).scan(0.0, follow).collect()
}

fn sorted(mut stops: Vec<f64>) -> Vec<f64> {
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    stops
}

/// The positions of the two ends and of each extreme of `progress` from which the span then moves
/// back by more than half the tolerance. A shorter pass is noise, and the proof allows for it.
fn reversals(given: &InputSpan, stops: &[f64], progress: &[f64]) -> Vec<usize> {
    let (mut cuts, mut extreme, mut heading) = (vec![0], 0, 0.0);
    for i in 1..stops.len() {
        let step = progress[i] - progress[extreme];
        if step * heading > 0.0 {
            extreme = i;
        } else if (given.offset(stops[i]) - given.offset(stops[extreme])).length()
            > given.tolerance / 2.0
        {
            if heading != 0.0 {
                cuts.push(extreme);
            }
            (extreme, heading) = (i, step.signum());
        }
    }
    cuts.push(stops.len() - 1);
    cuts
}
