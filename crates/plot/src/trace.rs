//! Sampling a curve for drawing: the window, the parameters, and the passes.

use std::f64::consts::PI;

use poly::RationalFunction;

use crate::canvas::{Panel, extent};
use crate::{BREAK, Point};

/// Evenly spread parameters in each interval, before refinement.
const SAMPLES: usize = 600;

/// A step longer than this many pixels is halved, at most `MAX_HALVINGS` times.
const LONGEST_STEP: f64 = 4.0;
const MAX_HALVINGS: usize = 8;

/// The share of the samples at each extreme that may lie outside the window, if they lie far out.
const OUTLIERS: f64 = 0.12;

/// Evaluating two formulas for one point leaves them up to about this share of its size apart.
const ROUNDING: f64 = 1e-14;

/// Parameters across an interval: evenly spread if it is bounded, and by their arctangent if not.
pub(crate) fn spread([start, end]: [f64; 2], count: usize) -> impl Iterator<Item = f64> {
    (0..=count).map(move |k| {
        let share = k as f64 / count as f64;
        match (end - start).is_finite() {
            true => start + share * (end - start),
            false => (start.atan() + share * (end.atan() - start.atan())).tan(),
        }
    })
}

/// The ranges that hold the curve; or its bulk, if it runs far off towards a pole.
pub(crate) fn window(
    interval: [f64; 2],
    has_poles: bool,
    at: impl Fn(f64) -> Point,
) -> [[f64; 2]; 2] {
    let points: Vec<Point> = spread(interval, SAMPLES)
        .map(at)
        .filter(|p| p[0].is_finite() && p[1].is_finite())
        .collect();
    let whole = [0, 1].map(|k| extent(points.iter().map(|p| p[k])));
    let bulk = [0, 1].map(|k| {
        let mut values: Vec<f64> = points.iter().map(|p| p[k]).collect();
        values.sort_by(f64::total_cmp);
        let skipped = (OUTLIERS * values.len() as f64) as usize;
        extent(values[skipped..values.len() - skipped].iter().copied())
    });
    let size =
        |ranges: [[f64; 2]; 2]| (ranges[0][1] - ranges[0][0]).max(ranges[1][1] - ranges[1][0]);
    if !has_poles || size(whole) <= 3.0 * size(bulk) {
        return whole;
    }
    [0, 1].map(|k| {
        [
            (bulk[k][0] - 0.4 * size(bulk)).max(whole[k][0]),
            (bulk[k][1] + 0.4 * size(bulk)).min(whole[k][1]),
        ]
    })
}

/// Parameters across the interval, close enough that the curve looks smooth in the panel.
pub(crate) fn parameters(interval: [f64; 2], panel: &Panel, at: impl Fn(f64) -> Point) -> Vec<f64> {
    let mut parameters: Vec<f64> = spread(interval, SAMPLES).collect();
    for _ in 0..MAX_HALVINGS {
        let points: Vec<Point> = parameters.iter().map(|&t| at(t)).collect();
        let too_long = |pair: &[Point]| {
            let length = (pair[0][0] - pair[1][0]).hypot(pair[0][1] - pair[1][1]) * panel.scale();
            length > LONGEST_STEP
                && (panel.shows(pair[0]) || panel.shows(pair[1]) || length < 4.0 * panel.frame[2])
        };
        let middles: Vec<f64> = parameters
            .windows(2)
            .zip(points.windows(2))
            .filter(|(_, pair)| too_long(pair))
            .map(|(t, _)| t[0].midpoint(t[1]))
            .collect();
        if middles.is_empty() || parameters.len() > 20 * SAMPLES {
            break;
        }
        parameters.extend(middles);
        parameters.sort_by(f64::total_cmp);
    }
    parameters
}

/// The pass that each parameter belongs to, from 0. A new pass starts where R turns back or has
/// been once round the projective line, so that within a pass no point of Q is met twice.
pub(crate) fn passes(r: &RationalFunction, parameters: impl Iterator<Item = f64>) -> Vec<usize> {
    let (mut pass, mut turned, mut last) = (0, 0.0_f64, None);
    let mut next = |t: f64| {
        let angle = r.eval(t).atan();
        let step =
            (angle - last.replace(angle).unwrap_or(angle) + PI / 2.0).rem_euclid(PI) - PI / 2.0;
        if (step * turned < 0.0 && step.abs() > 1e-13) || (turned + step).abs() > PI + 1e-9 {
            (pass, turned) = (pass + 1, 0.0);
        }
        turned += if step.is_finite() { step } else { 0.0 };
        pass
    };
    parameters.map(&mut next).collect()
}

/// The power of ten of the distance between two points, but no less than rounding can show.
pub(crate) fn decades_apart(a: &[f64], b: &[f64]) -> f64 {
    let gap = poly::kernel::norm(&Vec::from_iter(a.iter().zip(b).map(|(a, b)| a - b)));
    (gap + 0.1 * f64::EPSILON * poly::kernel::norm(a)).log10()
}

/// Whether these gaps, each with its point, are no more than rounding leaves.
pub(crate) fn is_only_rounding(gaps: impl Iterator<Item = (f64, Vec<f64>)>) -> bool {
    let (mut widest, mut size) = (0.0_f64, 0.0_f64);
    for (gap, point) in gaps.filter(|(_, point)| point.iter().all(|x| x.is_finite())) {
        (widest, size) = (widest.max(gap), size.max(poly::kernel::norm(&point)));
    }
    widest <= ROUNDING * size
}

/// The legend of a measured deviation.
pub(crate) fn deviation_legend(is_only_rounding: bool) -> &'static str {
    if is_only_rounding { "deviation (measured): only rounding" } else { "deviation (measured)" }
}

/// A break in place of a point far outside the panel, so that no line is drawn across a pole.
pub(crate) fn unless_far(panel: &Panel, point: Point) -> Point {
    let is_near = |k: usize| {
        (point[k] - panel.ranges[k][0].midpoint(panel.ranges[k][1])).abs()
            <= 2.0 * (panel.ranges[k][1] - panel.ranges[k][0])
    };
    if is_near(0) && is_near(1) { point } else { BREAK }
}
