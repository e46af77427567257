//! The plane of an entity, with the axes that DXF gives to a normal.

use spline::geometry::{Plane, Vector};

pub(super) const UP: Vector = Vector([0.0, 0.0, 1.0]);

/// A normal whose x and y are both below this takes its first axis from y, and any other from z.
const NEARLY_UP: f64 = 1.0 / 64.0;

#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// The plane through the origin, which is then raised along its normal.
    pub(super) plane: Plane,
    pub(super) elevation: f64,
}

impl Placement {
    pub(super) fn new(normal: Vector, through: Vector) -> Self {
        let is_nearly_up = normal.0[0].abs().max(normal.0[1].abs()) < NEARLY_UP;
        let first = if is_nearly_up { Vector([0.0, 1.0, 0.0]) } else { UP }.cross(normal).unit();
        let plane = Plane {
            origin: Vector::default(),
            axes: [first, normal.cross(first)],
            normal,
            unit: 1.0,
        };
        Self { plane, elevation: normal.dot(through) }
    }

    /// The plane of three points that are far apart, seen from above.
    pub(super) fn fitted(points: &[Vector]) -> Self {
        let normal = Plane::of(points).normal;
        Self::new(normal * 1_f64.copysign(normal.0[2]), points[0])
    }

    /// The farthest that any of the points is from the plane.
    pub(super) fn miss(&self, points: &[Vector]) -> f64 {
        points
            .iter()
            .map(|&point| (self.plane.normal.dot(point) - self.elevation).abs())
            .fold(0.0, f64::max)
    }

    pub(super) fn local(&self, point: Vector) -> [f64; 2] {
        self.plane.axes.map(|axis| axis.dot(point))
    }

    pub(super) fn direction(&self, [x, y]: [f64; 2]) -> Vector {
        self.plane.step(poly::Complex64::new(x, y))
    }

    pub(super) fn world(&self, point: [f64; 2]) -> Vector {
        self.direction(point) + self.plane.normal * self.elevation
    }
}
