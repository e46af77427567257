#![doc = include_str!("../README.md")]

mod canvas;
mod changes;
mod options;
mod periodic;
mod splines;
mod surface;
mod trace;
mod tracing;

pub use canvas::is_picture;
pub use changes::changes;
pub use options::Options;
pub use periodic::periodic;
pub use poly;
pub use spline;
pub use splines::before_and_after;
pub use surface::{mixed_surface, surface};
pub use tracing::tracing;

type Point = [f64; 2];

/// Lifts the pen.
const BREAK: Point = [f64::NAN; 2];

/// How a curve of any dimension is laid on the page.
#[derive(Clone, Copy)]
enum View {
    Upright,
    /// For a drawing whose y runs down the page.
    Flipped,
    Oblique,
}

impl View {
    /// A curve is seen obliquely if its third coordinate varies.
    fn of<P: AsRef<[f64]>>(mut points: impl Iterator<Item = P>) -> Self {
        let depth = |point: P| point.as_ref().get(2).copied().filter(|z| z.is_finite());
        let first = points.find_map(depth);
        if points.filter_map(depth).any(|z| Some(z) != first) {
            Self::Oblique
        } else {
            Self::Upright
        }
    }

    fn chosen<P: AsRef<[f64]>>(options: &Options, points: impl Iterator<Item = P>) -> Self {
        if options.is_flipped { Self::Flipped } else { Self::of(points) }
    }

    /// An orthographic projection of the first three coordinates, so no distance grows.
    fn project(self, point: &[f64]) -> Point {
        match (self, point) {
            (Self::Oblique, &[x, y, z, ..]) => [0.8 * y - 0.6 * x, 0.6 * z - 0.64 * x - 0.48 * y],
            (Self::Flipped, _) => [point[0], -point[1]],
            _ => [point[0], point[1]],
        }
    }

    fn axis_names(self) -> [&'static str; 2] {
        match self {
            Self::Upright => ["x", "y"],
            Self::Flipped => ["x", "−y"],
            Self::Oblique => ["0.8y − 0.6x (projected)", "0.6z − 0.64x − 0.48y"],
        }
    }
}
