//! The curve of a SPLINE or an ELLIPSE, laid in its plane.

use std::f64::consts::TAU;

use spline::Spline;
use spline::geometry::Vector;

use super::Refusal;
use super::document::Entity;
use super::placement::{Placement, UP};
use crate::ellipse::{Ellipse, ROUNDING};

/// Heights within this share of the tolerance are one height.
const LEVEL: f64 = 1e-3;

/// Other programs read a tilted plane badly, so a curve this share of the tolerance from a level one
/// is laid there.
const NEARLY_LEVEL: f64 = 0.9;

/// Any other may leave its plane by this share of the tolerance.
const THICKNESS: f64 = 0.25;

/// An ellipse whose parameters span a turn to within this is whole.
const WHOLE_TURN_SLACK: f64 = 1e-12;

/// Ends within this share of the tolerance of each other are made one, before anything is fitted.
pub(super) const CLOSING_SHARE: f64 = 0.25;

/// The curve in its plane's coordinates. Its deviations cover the distance to that plane.
pub(super) fn curve(
    entity: &Entity<'_>,
    tolerance: f64,
) -> Result<(Placement, Spline<2>), Refusal> {
    let (curve, mut error) = if entity.kind == b"SPLINE" {
        (spline(entity)?, 0.0)
    } else {
        of_ellipse(entity, tolerance)?
    };
    let points: &[Vector] = &Vec::from_iter(curve.points().iter().copied().map(Vector));
    let heights = points.iter().map(|point| point.0[2]);
    let middle =
        heights.clone().fold(f64::MAX, f64::min).midpoint(heights.fold(f64::MIN, f64::max));
    let level = [(points[0].0[2], LEVEL), (0.0, NEARLY_LEVEL), (middle, NEARLY_LEVEL)]
        .into_iter()
        .find_map(|(z, share)| {
            Some(Placement::new(UP, UP * z)).filter(|plane| plane.miss(points) <= share * tolerance)
        });
    let plane = level.unwrap_or_else(|| Placement::fitted(points));
    let miss = plane.miss(points);
    if level.is_none() {
        error += ROUNDING * points.iter().map(|point| point.length()).fold(0.0, f64::max);
        if !(miss <= THICKNESS * tolerance) {
            return Err("it is a space curve".into());
        }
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

pub(super) fn spline(entity: &Entity<'_>) -> Result<Spline<3>, Refusal> {
    let (points, knots, mut weights) =
        (entity.points(10)?, entity.numbers(40)?, entity.numbers(41)?);
    if points.is_empty() {
        // Every program draws a line through two, unless it is told the tangents.
        if let [start, end] = entity.points(11)?[..]
            && [entity.points(12)?, entity.points(13)?]
                .concat()
                .iter()
                .all(|&tangent| tangent.angle(end - start) == 0.0)
        {
            return Ok(Spline::polyline(vec![start.0, end.0])?);
        }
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

/// What an ELLIPSE draws.
pub(super) fn ellipse(entity: &Entity<'_>) -> Result<Ellipse, Refusal> {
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
    Ok(Ellipse { centre, axes: [major, minor], start, sweep })
}

/// The ellipse as rational quadratics, and how far they may be from it. One that is nearly whole is made so.
pub(super) fn of_ellipse(entity: &Entity<'_>, tolerance: f64) -> Result<(Spline<3>, f64), Refusal> {
    let mut ellipse = ellipse(entity)?;
    let (missing, mut slack) = (TAU - ellipse.sweep, 0.0);
    if missing < 1.0 && missing * ellipse.radius() <= CLOSING_SHARE * tolerance {
        (ellipse.sweep, slack) = (TAU, (missing + WHOLE_TURN_SLACK) * ellipse.radius());
    }
    let (points, weights, knots) = ellipse.control();
    let points = Vec::from_iter(points.iter().map(|point| point.0));
    Ok((Spline::rational(2, points, weights, knots)?, ellipse.rounding() + slack))
}
