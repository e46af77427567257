//! The line, circle or ellipse through the first and last of some points, and near the others.
//! Nothing here is proved.

use std::f64::consts::TAU;

use linalg::{Matrix, Qr};
use poly::Complex64;

use super::primitive::{Kind, Primitive};
use crate::geometry::Plane;
use crate::geometry::Vector;

/// Ends within this share of the limit of each other make a closed curve.
const CLOSING_GAP: f64 = 1.0 / 64.0;

/// An ellipse this many times larger than its arc is a parabola in all but name.
const LARGEST_ELLIPSE: f64 = 20.0;

/// The arcs that fit are narrowed this often, to half the distance, to find the best.
const NARROWINGS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) primitive: Primitive,
    /// The largest distance from a point.
    pub(super) miss: f64,
}

/// A primitive of this kind that no point misses by more than `limit`.
pub(super) fn through(kind: Kind, points: &[Vector], limit: f64) -> Option<Fit> {
    let ends = [points[0], points[points.len() - 1]];
    let is_closed = (ends[1] - ends[0]).length() <= CLOSING_GAP * limit;
    let plane = || Plane::of(points).anticlockwise(points);
    let primitive = match kind {
        Kind::Line => Primitive::line(ends),
        Kind::Circle if is_closed => full_circle(points, &plane()),
        Kind::Circle => arc(points, &plane(), limit)?,
        Kind::Ellipse => ellipse(points, &plane(), is_closed)?,
    };
    let miss = primitive.miss(points, limit);
    (miss <= limit).then_some(Fit { primitive, miss })
}

/// The half turns of the arcs from `start` to `end` that pass within `limit` of every point, as
/// differences from `guess`.
///
/// For a point p, let v = (end − p)·conj(p − start)/|end − start|. Its argument is the half turn of
/// the arc through p, and Im(v·e^(−iθ)) is the distance from the arc of half turn θ, to first order.
/// So each point allows an interval of tan(θ − guess).
pub(super) fn half_turns(
    [start, end]: [Complex64; 2],
    points: &[Complex64],
    guess: f64,
    limit: f64,
) -> Option<[f64; 2]> {
    let turn = Complex64::from_polar(1.0 / (end - start).norm_sqr().sqrt(), -guess);
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for &point in points {
        let v = (end - point) * (point - start).conj() * turn;
        if v.re > 0.0 {
            let share = 1.0 / v.re;
            (low, high) = (low.max((v.im - limit) * share), high.min((v.im + limit) * share));
        } else if !(v.norm_sqr() <= limit * limit / 4.0) {
            // The point is beside the other arc of the circle.
            return None;
        }
        if low > high {
            return None;
        }
    }
    Some([low.atan(), high.atan()])
}

/// The arc between the first and the last point that passes nearest to the others, in least squares.
/// If they lie on one circle it is that circle.
pub(super) fn nearest_arc(points: &[Vector], plane: &Plane) -> Primitive {
    let ends = [points[0], points[points.len() - 1]];
    let [start, end] = ends.map(|point| plane.place(point));
    let leverage = |point: Complex64| (end - point) * (point - start).conj();
    let sum: Complex64 = points
        .iter()
        .map(|&point| leverage(plane.place(point)))
        .map(|v| v * v.norm_sqr().sqrt())
        .sum();
    Primitive::arc(ends, plane.normal, sum.arg())
}

fn arc(points: &[Vector], plane: &Plane, limit: f64) -> Option<Primitive> {
    let places: Vec<Complex64> = points.iter().map(|&point| plane.place(point)).collect();
    let ends @ [start, end] = [places[0], places[places.len() - 1]];
    let leverage = |&point: &Complex64| (end - point) * (point - start).conj();
    let guess =
        places.iter().map(leverage).max_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr()))?.arg();
    let mut limit = limit / plane.unit;
    let mut range = half_turns(ends, &places, guess, limit)?;
    for _ in 0..NARROWINGS {
        limit /= 2.0;
        let Some(narrower) = half_turns(ends, &places, guess, limit) else { break };
        range = narrower;
    }
    let half_turn = guess + range[0].midpoint(range[1]);
    Some(Primitive::arc([points[0], points[points.len() - 1]], plane.normal, half_turn))
}

/// The x for which the rows' first N entries, times x, come nearest to their targets.
fn least_squares<const N: usize>(
    points: &[Vector],
    plane: &Plane,
    row: impl Fn(Complex64) -> ([f64; N], f64),
) -> [f64; N] {
    let (mut system, mut targets) =
        (Matrix::zeros(points.len(), N), Vec::with_capacity(points.len()));
    for (i, &point) in points.iter().enumerate() {
        let (terms, target) = row(plane.place(point));
        terms.into_iter().enumerate().for_each(|(j, term)| system[(i, j)] = term);
        targets.push(target);
    }
    let solution = Qr::new(system).solve(targets);
    std::array::from_fn(|j| solution[j])
}

pub(super) fn full_circle(points: &[Vector], plane: &Plane) -> Primitive {
    let [x, y] = least_squares(points, plane, |p| ([p.re, p.im], p.norm_sqr() / 2.0));
    let to_centre = plane.step(Complex64::new(x, y));
    let (inward, radius) = (to_centre.unit(), to_centre.length());
    let ends = [points[0], points[points.len() - 1]];
    Primitive::new(
        Kind::Circle,
        ends,
        [inward.cross(plane.normal), inward],
        1.0 / radius,
        TAU * radius,
    )
}

/// The conic a·x² + b·xy + (1 − a)·y² + d·x + e·y = 0, if it is an ellipse.
fn ellipse(points: &[Vector], plane: &Plane, is_closed: bool) -> Option<Primitive> {
    let ends = [points[0], points[points.len() - 1]];
    // An open arc is fitted with x along its chord, where d = −a·chord takes it through its end.
    let (chord, angle) = if is_closed { (0.0, 0.0) } else { plane.place(ends[1]).to_polar() };
    let axes =
        [1.0.into(), Complex64::I].map(|axis| plane.step(axis * Complex64::cis(angle)).unit());
    let plane = &Plane { axes, ..*plane };
    let [a, b, d, e] = if is_closed {
        least_squares(points, plane, |Complex64 { re: x, im: y }| {
            ([x * x - y * y, x * y, x, y], -y * y)
        })
    } else {
        let [a, b, e] = least_squares(points, plane, |Complex64 { re: x, im: y }| {
            ([x * (x - chord) - y * y, x * y, y], -y * y)
        });
        [a, b, -a * chord, e]
    };
    let (c, determinant) = (1.0 - a, a * (1.0 - a) - b * b / 4.0);
    let centre = Complex64::new(b * e / 2.0 - c * d, b * d / 2.0 - a * e) / (2.0 * determinant);
    let conjugate = Complex64::new(-e, d) / (2.0 * determinant.sqrt());
    let radii = [conjugate, centre].map(|radius| plane.step(radius));
    let mut primitive = Primitive::new(Kind::Ellipse, ends, radii, 1.0, TAU);
    if !is_closed {
        primitive.length = primitive.foot(primitive.local(ends[1] - ends[0]), TAU / 2.0);
    }
    (determinant > 0.0 && primitive.radius() <= LARGEST_ELLIPSE * plane.unit).then_some(primitive)
}
