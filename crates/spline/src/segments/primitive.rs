//! A line, a circular arc or an elliptic arc, as one formula.
//!
//! It is start + along·sin(ks)/k + inward·(1 − cos ks)/k, for s from 0 to a length. With unit
//! vectors that is a circle of curvature k, and at k = 0 a line, so a flat arc loses no accuracy.
//! With k = 1 and two conjugate radii it is an ellipse.

use std::f64::consts::{PI, TAU};

use crate::geometry::{Vector, principal_axes};
use crate::{Bezier, Shape};

/// A piece turns by at most this. An arc of a third of a turn is still well fixed by its radius.
const PIECE_TURN: f64 = 2.01 * PI / 3.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Line,
    Circle,
    Ellipse,
}

#[derive(Clone, Copy)]
pub(super) struct Primitive {
    pub(super) kind: Kind,
    /// The curve's own points. The formula starts at the first, and ends next to the second.
    pub(super) ends: [Vector; 2],
    along: Vector,
    inward: Vector,
    pub(super) curvature: f64,
    pub(super) length: f64,
    /// The rows that take an offset from the start to its [`local`](Self::local) coordinates.
    dual: [Vector; 3],
}

/// sin(x)/x.
pub(super) fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

impl Primitive {
    pub(super) fn new(
        kind: Kind,
        ends: [Vector; 2],
        [along, inward]: [Vector; 2],
        curvature: f64,
        length: f64,
    ) -> Self {
        let normal = along.unit().cross(inward.unit()).unit();
        let row = |own: Vector, other: Vector| {
            let across = other.unit().cross(normal);
            across * (1.0 / across.dot(own))
        };
        let dual = [row(along, inward), row(inward, along), normal];
        Self { kind, ends, along, inward, curvature, length, dual }
    }

    pub(super) fn line(ends: [Vector; 2]) -> Self {
        let chord = ends[1] - ends[0];
        let along = if chord.length().is_normal() { chord.unit() } else { Vector([1.0, 0.0, 0.0]) };
        Self::new(Kind::Line, ends, [along, along.sideways()], 0.0, chord.length())
    }

    /// The arc that turns by twice `half_turn`, anticlockwise about `normal`.
    pub(super) fn arc(ends: [Vector; 2], normal: Vector, half_turn: f64) -> Self {
        if half_turn == 0.0 {
            return Self::line(ends);
        }
        let chord = ends[1] - ends[0];
        let side = normal.cross(chord.unit()).unit() * half_turn.signum();
        let (sin, cos) = half_turn.abs().sin_cos();
        let axes = [chord.unit() * cos - side * sin, chord.unit() * sin + side * cos];
        Self::new(
            Kind::Circle,
            ends,
            axes,
            2.0 * sin / chord.length(),
            chord.length() / sinc(half_turn),
        )
    }

    /// An offset from the start along the two vectors, and along the unit normal.
    pub(super) fn local(&self, offset: Vector) -> [f64; 3] {
        self.dual.map(|row| row.dot(offset))
    }

    /// The s of the point that is level with these local coordinates: of all, the nearest to `near`.
    pub(super) fn foot(&self, [x, y, _]: [f64; 3], near: f64) -> f64 {
        let k = self.curvature;
        if k == 0.0 {
            return x;
        }
        let angle = (k * x).atan2(1.0 - k * y);
        (angle + TAU * ((k * near - angle) / TAU).round()) / k
    }

    /// The local distance to the circle from a point where k·(x² + y²) − 2y has this value. That is
    /// 2d + kd², for the distance d outwards.
    pub(super) fn radial(&self, value: f64) -> f64 {
        let distance = value.abs() / (1.0 + (1.0 + self.curvature * value).sqrt());
        if distance.is_nan() { f64::INFINITY } else { distance }
    }

    /// The most that a local distance is stretched in any direction.
    pub(super) fn stretch(&self) -> f64 {
        if self.kind == Kind::Ellipse { self.axes()[0].length() } else { 1.0 }
    }

    /// The same towards the centre, at `s`.
    pub(super) fn stretch_at(&self, s: f64) -> f64 {
        if self.kind == Kind::Ellipse {
            (self.along * s.sin() - self.inward * s.cos()).length()
        } else {
            1.0
        }
    }

    /// How much the local coordinates magnify rounding.
    pub(super) fn condition(&self) -> f64 {
        if self.kind == Kind::Ellipse { self.stretch() / self.axes()[1].length() } else { 1.0 }
    }

    /// The radius, or the major semi-axis; 0 for a line.
    pub(super) fn radius(&self) -> f64 {
        if self.kind == Kind::Line { 0.0 } else { self.stretch() / self.curvature }
    }

    fn offset(&self, s: f64) -> Vector {
        let half = self.curvature * s / 2.0;
        (self.along * half.cos() + self.inward * half.sin()) * (s * sinc(half))
    }

    fn velocity(&self, s: f64) -> Vector {
        let (sin, cos) = (self.curvature * s).sin_cos();
        self.along * cos + self.inward * sin
    }

    /// The directions at the two ends.
    pub(super) fn tangents(&self) -> [Vector; 2] {
        [self.along.unit(), self.velocity(self.length).unit()]
    }

    /// How far the formula ends from the curve's own last point.
    pub(super) fn end_gap(&self) -> f64 {
        (self.ends[1] - self.ends[0] - self.offset(self.length)).length()
    }

    /// The measured distance to points that should follow the primitive in order. It is infinite as
    /// soon as it exceeds `limit`, or they go back by more than that.
    pub(super) fn miss(&self, points: &[Vector], limit: f64) -> f64 {
        let (mut worst, mut s, mut farthest, stretch) = (0.0_f64, 0.0, 0.0_f64, self.stretch());
        for &point in points {
            let local @ [x, y, z] = self.local(point - self.ends[0]);
            s = self.foot(local, s);
            farthest = farthest.max(s);
            let across =
                self.radial(self.curvature * (x * x + y * y) - 2.0 * y) * self.stretch_at(s);
            worst = worst
                .max(Vector([across, z, (s - self.length).max(-s).max(0.0) * stretch]).length());
            if !(worst <= limit && (farthest - s) * stretch <= limit) {
                return f64::INFINITY;
            }
        }
        if (self.length - s) * stretch <= limit { worst } else { f64::INFINITY }
    }

    /// The major and the minor semi-axis of an ellipse.
    fn axes(&self) -> [Vector; 2] {
        principal_axes(self.inward * -1.0, self.along)
    }

    pub(super) fn shape(&self) -> Shape {
        let centre = (self.ends[0] + self.inward * (1.0 / self.curvature)).0;
        let (normal, sweep) =
            (self.dual[2].0.map(|x| x + 0.0), (self.curvature * self.length).min(TAU));
        match self.kind {
            Kind::Line => Shape::Line { ends: self.ends.map(|end| end.0) },
            Kind::Circle => Shape::Circle { centre, radius: self.radius(), normal, sweep },
            Kind::Ellipse => {
                Shape::Ellipse { centre, axes: self.axes().map(|axis| axis.0), normal, sweep }
            }
        }
    }

    /// The primitive as Bézier curves, from exactly its first end to exactly its last.
    pub(super) fn pieces(&self) -> Vec<Bezier<3>> {
        if self.kind == Kind::Line {
            return vec![Bezier {
                points: self.ends.map(|end| end.0).into(),
                weights: vec![1.0; 2],
            }];
        }
        let count = (self.curvature * self.length / PIECE_TURN).ceil().max(1.0) as usize;
        let step = self.length / count as f64;
        let half = self.curvature * step / 2.0;
        let joint = |i: usize| {
            if i == count { self.ends[1] } else { self.ends[0] + self.offset(i as f64 * step) }
        };
        let piece = |i: usize| {
            let apex =
                joint(i) + self.velocity(i as f64 * step) * (step / 2.0 * sinc(half) / half.cos());
            Bezier {
                points: vec![joint(i).0, apex.0, joint(i + 1).0],
                weights: vec![1.0, half.cos(), 1.0],
            }
        };
        (0..count).map(piece).collect()
    }
}
