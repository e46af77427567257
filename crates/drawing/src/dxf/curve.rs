//! The curve of a SPLINE or an ELLIPSE, laid in its plane.

use std::f64::consts::{FRAC_PI_2, TAU};

use spline::Spline;
use spline::geometry::Vector;

use super::Refusal;
use super::document::Entity;
use super::placement::{Placement, UP};

/// What computing a point, or turning it into a plane and back, can lose of its size.
pub(super) const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// Heights within this share of the tolerance are one height.
const LEVEL: f64 = 1e-3;

/// A curve may leave its plane by this share of the tolerance.
const THICKNESS: f64 = 0.25;

/// An ellipse whose parameters span a turn to within this is whole.
const WHOLE_TURN_SLACK: f64 = 1e-12;

/// The curve in its plane's coordinates. Its deviations cover the distance to that plane.
pub(super) fn read(entity: &Entity<'_>, tolerance: f64) -> Result<(Placement, Spline<2>), Refusal> {
    let (curve, mut error) =
        if entity.kind == b"SPLINE" { (spline(entity)?, 0.0) } else { ellipse(entity)? };
    let points: &[Vector] = &Vec::from_iter(curve.points().iter().copied().map(Vector));
    let mut plane = Placement::new(UP, points[0]);
    if plane.miss(points) > LEVEL * tolerance {
        plane = Placement::fitted(points);
        error += ROUNDING * points.iter().map(|point| point.length()).fold(0.0, f64::max);
    }
    let miss = plane.miss(points);
    if !(miss <= THICKNESS * tolerance) {
        return Err("it is a space curve".into());
    }
    // Only then does the curve move no farther than its control points.
    let is_convex = curve.weights().iter().all(|weight| weight / curve.weights()[0] > 0.0);
    if miss + error > 0.0 && !is_convex {
        return Err("its weights differ in sign, and it is not level".into());
    }
    let flat: Vec<[f64; 2]> = points.iter().map(|&point| plane.local(point)).collect();
    Ok((
        plane,
        Spline::rational(curve.degree(), flat, curve.weights(), curve.knots())?
            .within(miss + error),
    ))
}

fn spline(entity: &Entity<'_>) -> Result<Spline<3>, Refusal> {
    let (points, knots, mut weights) =
        (entity.points(10)?, entity.numbers(40)?, entity.numbers(41)?);
    if points.is_empty() {
        return Err("it has only fit points, and programs draw those differently".into());
    }
    for (code, found) in [(72, knots.len()), (73, points.len())] {
        if entity.number(code)?.is_some_and(|count| count > found as f64) {
            return Err("it has fewer knots or control points than it declares".into());
        }
    }
    if weights.is_empty() {
        weights = vec![1.0; points.len()];
    }
    let degree = entity.number(71)?.map(|degree| degree as usize);
    Ok(Spline::from_written(
        degree,
        Vec::from_iter(points.iter().map(|point| point.0)),
        weights,
        knots,
    )?)
}

/// The ellipse as rational quadratics, and their rounding.
fn ellipse(entity: &Entity<'_>) -> Result<(Spline<3>, f64), Refusal> {
    let point = |code| entity.points(code).map(|points| points.first().copied());
    let (centre, major) = (point(10)?.unwrap_or_default(), point(11)?.unwrap_or_default());
    let minor_length = entity.number(40)?.unwrap_or(1.0) * major.length();
    let minor = point(210)?.unwrap_or(UP).cross(major).unit() * minor_length;
    let (start, end) = (entity.number(41)?.unwrap_or(0.0), entity.number(42)?.unwrap_or(TAU));
    let is_whole = end - start >= TAU - WHOLE_TURN_SLACK;
    let sweep = if is_whole { TAU } else { (end - start).rem_euclid(TAU) };
    if !(sweep > 0.0 && minor.length() > 0.0) {
        return Err("it is an ellipse of no extent".into());
    }

    let count = (sweep / FRAC_PI_2).ceil() as usize;
    let half = sweep / (2 * count) as f64;
    let weights: Vec<f64> =
        (0..=2 * count).map(|i| if i % 2 == 0 { 1.0 } else { half.cos() }).collect();
    let control = |(i, weight): (usize, &f64)| {
        let (sin, cos) =
            (start + if is_whole && i == 2 * count { 0.0 } else { i as f64 * half }).sin_cos();
        (centre + major * (cos / weight) + minor * (sin / weight)).0
    };
    let points: Vec<[f64; 3]> = weights.iter().enumerate().map(control).collect();
    let knots: Vec<f64> =
        (0..2 * count + 4).map(|i| (i.saturating_sub(1) / 2).min(count) as f64).collect();
    let radius = major.length().max(minor.length());
    let slack = if is_whole { WHOLE_TURN_SLACK * radius } else { 0.0 };
    let error = ROUNDING * (centre.length() + radius * (2.0 + start.abs())) + slack;
    Ok((Spline::rational(2, points, weights, knots)?, error))
}
