//! Vectors, planes and named shapes. `drawing` shares them; they are not part of the public API.

mod fields;
mod plane;
pub(crate) mod shape;
mod vector;

pub use fields::Field;
pub use plane::Plane;
pub use vector::Vector;
pub(crate) use vector::resize;

/// Whether an arc of this sweep is a whole turn, but for rounding.
pub fn is_whole_turn(sweep: f64) -> bool {
    sweep >= std::f64::consts::TAU * (1.0 - 4.0 * f64::EPSILON)
}

/// The major and the minor semi-axis of the ellipse with these conjugate radii.
pub fn principal_axes(a: Vector, b: Vector) -> [Vector; 2] {
    let (sin, cos) = ((2.0 * a.dot(b)).atan2(a.dot(a) - b.dot(b)) / 2.0).sin_cos();
    [a * cos + b * sin, b * cos - a * sin]
}
