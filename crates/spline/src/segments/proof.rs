//! The proof that a stretch of the path is near a primitive.
//!
//! In the primitive's local coordinates, f = k·(x² + y²) − 2y tells the distance from its circle. On a
//! part with positive weights, f is a convex combination of ratios of Bernstein coefficients, and
//! the part lies in the cone of its control points. So each part has a bound on its distance across
//! the primitive, and a range of feet along it. The feet move continuously from one end of the primitive
//! to the other, so every point of the primitive is a foot, and the bound holds both ways: it bounds
//! the Hausdorff distance.
//!
//! Only convex combinations and a few products are formed, so rounding is covered by an allowance
//! in proportion to the sizes involved. It costs O(p²) for each part, times a few halvings.

use super::path::Part;
use super::primitive::{Kind, Primitive};
use crate::curve::bezier::{binomials, lift, project};
use crate::geometry::Vector;

/// A bound is tightened to within this factor of a distance seen, unless it is below the second
/// share of the tolerance, or has been halved this often.
const TARGET: f64 = 1.25;
const NEGLIGIBLE: f64 = 1e-3;
const TIGHTENING_DEPTH: usize = 5;

/// The halvings of one part, after which the proof is given up.
const MAX_HALVINGS: usize = 400;

/// The feet of one cell lie within this angle, so that its control points span a convex cone.
const MAX_CONE: f64 = 1.5;

/// A foot is well conditioned only where 1 + k·f, the squared share of the radius, is above this.
const CLEAR_OF_CENTRE: f64 = 0.05;

/// The roundings allowed for, of the curve's size for each unit of degree and besides; and of its
/// distance from the origin and from the primitive's centre, which covers its pieces and its geometry.
const PER_DEGREE: f64 = 16.0;
const BESIDES: f64 = 256.0;
const OF_PLACE: f64 = 16.0;

type Control = Vec<[f64; 4]>;

/// A proved bound on the Hausdorff distance between the parts from `start` to `end` and the primitive,
/// its pieces or its shape. `None` if none within the tolerance is found. `seen` is a measured one.
pub(super) fn deviation(
    parts: &[Part],
    tolerance: f64,
    [start, end]: [f64; 2],
    primitive: &Primitive,
    seen: f64,
) -> Option<f64> {
    let parts = &parts[start as usize..end.ceil() as usize];
    let degree = parts.first()?.control.len() - 1;
    let allowance = allowance(parts, primitive);
    if !(allowance < tolerance) {
        return None;
    }

    let limit = (tolerance - allowance) * (1.0 - 8.0 * f64::EPSILON);
    let mut proof = Proof {
        primitive,
        stretch: primitive.stretch(),
        limit,
        seen,
        bound: 0.0,
        foot: 0.0,
        binomials: binomials(degree).collect(),
    };
    for (part, position) in parts.iter().zip(start as usize..) {
        let [from, to] = [start, end].map(|place| (place - position as f64).clamp(0.0, 1.0));
        let local = |&c: &[f64; 4]| {
            lift(Vector(primitive.local(part.origin - primitive.ends[0] + project(c))), c[3])
        };
        let mut control: Control = part.control.iter().map(local).collect();
        if to < 1.0 {
            [control, _] = split(control, to);
        }
        if from > 0.0 {
            [_, control] = split(control, from / to);
        }
        proof.follow(control)?;
    }
    // The part of the primitive past the last foot is no farther from the curve than its end is.
    let bound = proof.bound + (primitive.length - proof.foot).max(0.0) * proof.stretch;
    (bound <= limit).then_some(bound + allowance)
}

/// What rounding may add to the distance between these parts, at least one, and the primitive.
pub(super) fn allowance(parts: &[Part], primitive: &Primitive) -> f64 {
    let degree = parts[0].control.len() - 1;
    let (mut size, mut error) = (0.0_f64, 0.0_f64);
    for part in parts {
        size = size.max((part.origin - primitive.ends[0]).length() + part.reach());
        error = error.max(part.error);
    }
    let place = primitive.ends[0].length() + primitive.radius();
    let roundings =
        (PER_DEGREE * degree as f64 + BESIDES) * size * primitive.condition() + OF_PLACE * place;
    error + primitive.end_gap() + roundings * f64::EPSILON
}

struct Proof<'a> {
    primitive: &'a Primitive,
    stretch: f64,
    limit: f64,
    /// The largest distance at a point of the curve so far.
    seen: f64,
    /// The largest bound of a cell so far.
    bound: f64,
    /// The foot of the last point reached.
    foot: f64,
    /// Those of the degree.
    binomials: Vec<f64>,
}

impl Proof<'_> {
    /// Bounds one part, cell by cell from its start.
    fn follow(&mut self, control: Control) -> Option<()> {
        let (mut open, mut halvings) = (vec![(control, 0)], 0);
        while let Some((control, depth)) = open.pop() {
            let (bound, foot) = self.enclose(&control);
            let is_tight = bound <= (TARGET * self.seen).max(NEGLIGIBLE * self.limit)
                || depth >= TIGHTENING_DEPTH;
            if bound <= self.limit && is_tight {
                (self.bound, self.foot) = (self.bound.max(bound), foot);
            } else if self.seen > self.limit || halvings == MAX_HALVINGS {
                return None;
            } else {
                let [first, second] = split(control, 0.5);
                open.extend([(second, depth + 1), (first, depth + 1)]);
                halvings += 1;
            }
        }
        Some(())
    }

    /// The bound on one cell, and the foot of its last point.
    fn enclose(&mut self, control: &Control) -> (f64, f64) {
        let (primitive, k) = (self.primitive, self.primitive.curvature);
        let (mut first, mut last, mut foot, mut height) =
            (f64::INFINITY, f64::NEG_INFINITY, self.foot, 0.0_f64);
        let (mut is_clear, mut value) = (true, 0.0);
        for &c in control {
            let local @ [x, y, z] = project(c).0;
            (foot, value) = (primitive.foot(local, foot), k * (x * x + y * y) - 2.0 * y);
            (first, last, height) = (first.min(foot), last.max(foot), height.max(z.abs()));
            is_clear &= 1.0 + k * value >= CLEAR_OF_CENTRE && z.is_finite();
        }
        if !(is_clear && k * (last - first) <= MAX_CONE) {
            return (f64::INFINITY, foot);
        }
        let at_end = (primitive.radial(value) * primitive.stretch_at(foot))
            .hypot(project(control[control.len() - 1]).0[2]);
        self.seen = self.seen.max(at_end);

        let radial = self.values(control).map(|value| primitive.radial(value)).fold(0.0, f64::max);
        let beyond = (last - primitive.length).max(-first).max(0.0);
        let across =
            radial * self.stretch.min(primitive.stretch_at(first) + self.stretch * (last - first));
        // Past an end, the squared local distance to it is at most radial² + beyond²·(1 + k·radial).
        let along = self.stretch * beyond * (1.0 + k * radial).sqrt();
        let in_plane =
            if primitive.kind != Kind::Ellipse { across.hypot(along) } else { across + along };
        (in_plane.hypot(height), foot)
    }

    /// The ratios of the Bernstein coefficients of w²·f and w².
    fn values(&self, control: &Control) -> impl Iterator<Item = f64> {
        let (k, degree, own) = (self.primitive.curvature, control.len() - 1, &self.binomials);
        (0..=2 * degree).map(move |sum| {
            let (mut value, mut weight) = (0.0, 0.0);
            for i in sum.saturating_sub(degree)..=sum.min(degree) {
                let ([x, y, _, w], other, share) =
                    (control[i], control[sum - i], own[i] * own[sum - i]);
                value += share * (k * (x * other[0] + y * other[1]) - 2.0 * y * other[3]);
                weight += share * w * other[3];
            }
            value / weight
        })
    }
}

/// The curve before and after `t`, by de Casteljau's algorithm.
fn split(mut control: Control, t: f64) -> [Control; 2] {
    let mut first = Vec::with_capacity(control.len());
    for len in (0..control.len()).rev() {
        first.push(control[0]);
        for i in 0..len {
            control[i] = [0, 1, 2, 3].map(|k| control[i][k] * (1.0 - t) + control[i + 1][k] * t);
        }
    }
    [first, control]
}
