//! Coordinates in the plane of some points.

use poly::Complex64;

use crate::geometry::Vector;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub origin: Vector,
    pub axes: [Vector; 2],
    pub normal: Vector,
    /// The distance from the origin to the farthest point, which is the unit of the coordinates.
    pub unit: f64,
}

impl Plane {
    /// The plane through the first point, the point farthest from it, and the point farthest from
    /// their line. Points of one height get exactly the plane of that height.
    pub fn of(points: &[Vector]) -> Self {
        let origin = points[0];
        let reach = farthest(points.iter().map(|&point| point - origin));
        let unit = reach.length().max(f64::MIN_POSITIVE);
        let along = if reach.length().is_normal() { reach.unit() } else { Vector([1.0, 0.0, 0.0]) };
        let aside = farthest(points.iter().map(|&point| (point - origin).across(along)));
        let is_straight = aside.length() <= 16.0 * f64::EPSILON * (unit + origin.length());
        let aside = if is_straight { along.sideways() } else { aside.across(along).unit() };
        Self { origin, axes: [along, aside], normal: along.cross(aside).unit(), unit }
    }

    /// The same plane, seen from the side on which the points run anticlockwise.
    pub fn anticlockwise(self, points: &[Vector]) -> Self {
        let area: f64 = points
            .windows(2)
            .map(|pair| (self.place(pair[0]).conj() * self.place(pair[1])).im)
            .sum();
        let [along, aside] = self.axes;
        if area < 0.0 {
            Self { axes: [along, aside * -1.0], normal: self.normal * -1.0, ..self }
        } else {
            self
        }
    }

    pub fn direction(&self, vector: Vector) -> Complex64 {
        Complex64::new(vector.dot(self.axes[0]), vector.dot(self.axes[1]))
    }

    pub fn place(&self, point: Vector) -> Complex64 {
        self.direction(point - self.origin) * (1.0 / self.unit)
    }

    /// The step in space between places that differ by this.
    pub fn step(&self, by: Complex64) -> Vector {
        (self.axes[0] * by.re + self.axes[1] * by.im) * self.unit
    }

    pub fn height(&self, point: Vector) -> f64 {
        (point - self.origin).dot(self.normal).abs()
    }
}

/// By the sum of the coordinates' sizes, which cannot overflow and is near enough.
fn farthest(offsets: impl Iterator<Item = Vector>) -> Vector {
    let (mut best, mut most) = (Vector::default(), 0.0);
    for offset in offsets {
        let size: f64 = offset.0.iter().map(|x| x.abs()).sum();
        if size > most {
            (best, most) = (offset, size);
        }
    }
    best
}
