//! How far a span can be from the geometry that names it.
//!
//! The geometry is computed from the pieces, but need not hold them: a parabola may be named a
//! circle. So each piece is set beside the arc of the named shape between the same ends. That arc
//! is formed in floating point, with an allowance for its rounding and for a few units in the last
//! place of each sine and cosine.

use std::f64::consts::{PI, TAU};

use crate::geometry::Vector;
use crate::geometry::shape::Quadratic;
use crate::span::input::InputSpan;
use crate::span::map;
use crate::span::proof::{identity_map, prove};
use crate::{Bezier, Piece, Shape};

/// What forming an arc can lose, as a share of the numbers that go into it.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The same for a conic's distance from the origin, which enters one sum.
const PLACING: f64 = 2.0 * f64::EPSILON;

/// Steps towards the point of a conic that is nearest to an end of a piece.
const FOOT_STEPS: usize = 3;

/// A gap below this share of the tolerance is added to the deviation without a proof of its own.
const SMALL_GAP: f64 = 1e-3;

/// A proved bound on the distance from the span to the shape, if one within the tolerance is found.
pub(crate) fn deviation(given: &InputSpan, shape: Shape, pieces: &[Piece<3>]) -> Option<f64> {
    let mut deviation: f64 = 0.0;
    for piece in pieces {
        let Some((arc, rounding)) = arc_beside(shape, &piece.curve) else { return Some(0.0) };
        let gap = gap(&piece.curve, &arc);
        let mut bound = (piece.deviation + gap) * (1.0 + ROUNDING);
        if !(gap <= SMALL_GAP * given.tolerance && bound + rounding <= given.tolerance) {
            let direct = match shape {
                Shape::Point { .. } => {
                    let part = given.part(piece.interval);
                    prove(&part, piece.interval, arc, identity_map(), given.tolerance)
                }
                _ => map::piece(given, piece.interval, arc),
            };
            bound = direct.map_or(bound, |direct| direct.deviation.min(bound));
        }
        if !(bound + rounding <= given.tolerance) {
            return None;
        }
        deviation = deviation.max(bound + rounding);
    }
    Some(deviation)
}

/// A bound on the distance between two lines, or two conics with end weights 1 in the second.
/// A change in the middle weight moves a point by less than that change times the longer leg.
fn gap(piece: &Bezier<3>, arc: &Bezier<3>) -> f64 {
    let pairs = piece.points.iter().zip(&arc.points);
    let apart: f64 = pairs.map(|(&a, &b)| (Vector(a) - Vector(b)).length()).fold(0.0, max_or_nan);
    if piece.degree() == 1 {
        return apart;
    }
    let Quadratic { points: [start, apex, end], weight } = Quadratic::new(piece);
    let leg = (apex - start).length().max((end - apex).length());
    apart + leg * ((weight - arc.weights[1]).abs() + ROUNDING)
}

fn max_or_nan(a: f64, b: f64) -> f64 {
    if b > a || b.is_nan() { b } else { a }
}

/// The part of the shape beside a piece, and how far rounding may have moved it off the shape.
/// `None` if the shape has no geometry.
fn arc_beside(shape: Shape, piece: &Bezier<3>) -> Option<(Bezier<3>, f64)> {
    let ends = [0, piece.degree()].map(|i| Vector(piece.points[i]));
    let line =
        |points: [Vector; 2]| Bezier { points: points.map(|p| p.0).into(), weights: vec![1.0; 2] };
    let (kind, origin, axes) = match shape {
        Shape::Curve => return None,
        Shape::Point { at } => return Some((line([Vector(at); 2]), 0.0)),
        Shape::Line { ends: named } => {
            let [from, to] = named.map(Vector);
            if ends.iter().all(|&end| end == from || end == to) {
                return Some((line(ends), 0.0));
            }
            let (along, length) = ((to - from).unit(), (to - from).length());
            let foot = |end: Vector| from + along * (end - from).dot(along).clamp(0.0, length);
            return Some((line(ends.map(foot)), ROUNDING * (from.length() + length)));
        }
        Shape::Circle { centre, radius, normal, .. } => {
            let first = (ends[0] - Vector(centre)).across(Vector(normal)).unit();
            (Kind::Elliptic, centre, [first, Vector(normal).cross(first)].map(|axis| axis * radius))
        }
        Shape::Ellipse { centre, axes, .. } => (Kind::Elliptic, centre, axes.map(Vector)),
        Shape::Hyperbola { centre, axes, .. } => (Kind::Hyperbolic, centre, axes.map(Vector)),
        Shape::Parabola { vertex, focus, normal } => {
            let axis = Vector(focus) - Vector(vertex);
            (Kind::Parabolic, vertex, [axis, Vector(normal).cross(axis) * 2.0])
        }
    };
    Some(Conic { kind, origin: Vector(origin), axes }.arc(ends))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// (cos s, sin s).
    Elliptic,
    /// (cosh s, sinh s).
    Hyperbolic,
    /// (s², s).
    Parabolic,
}

/// A standard conic along two axes at right angles.
struct Conic {
    kind: Kind,
    origin: Vector,
    axes: [Vector; 2],
}

impl Conic {
    fn offset(&self, [x, y]: [f64; 2]) -> Vector {
        self.axes[0] * x + self.axes[1] * y
    }

    /// The point at `s` and the velocity there, along the axes.
    fn motion(&self, s: f64) -> [[f64; 2]; 2] {
        match self.kind {
            Kind::Elliptic => [[s.cos(), s.sin()], [-s.sin(), s.cos()]],
            Kind::Hyperbolic => [[s.cosh(), s.sinh()], [s.sinh(), s.cosh()]],
            Kind::Parabolic => [[s * s, s], [2.0 * s, 1.0]],
        }
    }

    fn foot(&self, point: Vector) -> f64 {
        let target = point - self.origin;
        let [x, y] = self.axes.map(|axis| target.dot(axis.unit()) / axis.length());
        let mut s = match self.kind {
            Kind::Elliptic => y.atan2(x),
            Kind::Hyperbolic => y.asinh(),
            Kind::Parabolic => y,
        };
        for _ in 0..FOOT_STEPS {
            let [place, velocity] = self.motion(s).map(|local| self.offset(local));
            s += (target - place).dot(velocity.unit()) / velocity.length();
        }
        s
    }

    fn arc(&self, ends: [Vector; 2]) -> (Bezier<3>, f64) {
        let [from, mut to] = ends.map(|end| self.foot(end));
        if self.kind == Kind::Elliptic {
            to = from + (to - from + PI).rem_euclid(TAU) - PI;
        }
        let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
        let (apex, weight) = match self.kind {
            Kind::Parabolic => ([from * to, middle], 1.0),
            _ => {
                let weight = self.motion(half)[0][0];
                (self.motion(middle)[0].map(|x| x / weight), weight)
            }
        };
        let local = [self.motion(from)[0], apex, self.motion(to)[0]];
        let reach =
            |[x, y]: [f64; 2]| self.axes[0].length() * x.abs() + self.axes[1].length() * y.abs();
        let size = local.map(reach).into_iter().fold(0.0, max_or_nan);
        let points = local.map(|at| (self.origin + self.offset(at)).0).into();
        (
            Bezier { points, weights: vec![1.0, weight, 1.0] },
            (ROUNDING + PLACING) * size + PLACING * self.origin.length(),
        )
    }
}
