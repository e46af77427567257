//! The plane of an entity, with the axes that DXF gives to a normal.

pub(super) type Point = [f64; 3];

pub(super) const UP: Point = [0.0, 0.0, 1.0];

/// A normal whose x and y are both below this takes its first axis from y, and any other from z.
const NEARLY_UP: f64 = 1.0 / 64.0;

pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Point, b: Point) -> Point {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub(super) fn length([x, y, z]: Point) -> f64 {
    x.hypot(y).hypot(z)
}

pub(super) fn unit(vector: Point) -> Point {
    vector.map(|x| x / length(vector))
}

/// a + factor·b.
pub(super) fn add(a: Point, factor: f64, b: Point) -> Point {
    [0, 1, 2].map(|k| a[k] + factor * b[k])
}

#[derive(Clone, Copy)]
pub(super) struct Plane {
    axes: [Point; 2],
    pub(super) normal: Point,
    pub(super) elevation: f64,
}

impl Plane {
    pub(super) fn new(normal: Point, through: Point) -> Self {
        let is_nearly_up = normal[0].abs().max(normal[1].abs()) < NEARLY_UP;
        let first = unit(cross(if is_nearly_up { [0.0, 1.0, 0.0] } else { UP }, normal));
        Self { axes: [first, cross(normal, first)], normal, elevation: dot(normal, through) }
    }

    /// The plane of three points that are far apart, seen from above.
    pub(super) fn fitted(points: &[Point]) -> Self {
        let farthest = |of: &dyn Fn(Point) -> Point| {
            let offsets = points.iter().map(|&point| of(add(point, -1.0, points[0])));
            offsets.max_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or(UP)
        };
        let along = unit(farthest(&|offset| offset));
        // Any plane holds points on a line, and there the cross products are rounding.
        let candidates = [
            farthest(&|offset| cross(along, offset)),
            cross(along, UP),
            cross(along, [1.0, 0.0, 0.0]),
        ];
        let upright =
            candidates.into_iter().map(|normal| unit(add(normal, -dot(normal, along), along)));
        let normal = upright.into_iter().find(|normal| length(*normal).is_finite()).unwrap_or(UP);
        Self::new(normal.map(|x| x * 1_f64.copysign(normal[2])), points[0])
    }

    /// The farthest that any of the points is from the plane.
    pub(super) fn miss(&self, points: &[Point]) -> f64 {
        points
            .iter()
            .map(|&point| (dot(self.normal, point) - self.elevation).abs())
            .fold(0.0, f64::max)
    }

    pub(super) fn local(&self, point: Point) -> [f64; 2] {
        self.axes.map(|axis| dot(axis, point))
    }

    pub(super) fn direction(&self, [x, y]: [f64; 2]) -> Point {
        add(self.axes[0].map(|a| a * x), y, self.axes[1])
    }

    pub(super) fn world(&self, point: [f64; 2]) -> Point {
        add(self.direction(point), self.elevation, self.normal)
    }
}
