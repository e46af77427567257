//! Samples of a span and axes that move with it, so that no verdict depends on where it is drawn.

use crate::geometry::Vector;
use crate::span::input::InputSpan;

pub(crate) struct Axes {
    /// Points of the span, less its first point.
    pub(crate) samples: Vec<Vector>,
    /// Unit vectors: towards the farthest sample; towards the farthest from that line; the normal.
    pub(crate) axes: [Vector; 3],
    /// How far the samples reach along each axis.
    pub(crate) extents: [f64; 3],
}

impl Axes {
    pub(crate) fn new(given: &InputSpan) -> Self {
        // A conic meets a curve of degree p in at most 2p points, unless it holds the curve.
        let count = 2 * given.degree() + 2;
        let samples: Vec<Vector> =
            (1..=count).map(|k| given.offset(k as f64 / count as f64)).collect();
        let farthest = |from: Vector| {
            let offsets = samples.iter().map(|sample| sample.across(from));
            offsets.fold(Vector::default(), |far, offset| {
                if offset.dot(offset) > far.dot(far) { offset } else { far }
            })
        };
        let along = farthest(Vector::default());
        let across = farthest(along.unit());
        let (first, second) = (along.unit(), across.across(along.unit()).unit());
        let normal = first.cross(second);
        let thickness = samples.iter().map(|sample| sample.dot(normal).abs()).fold(0.0, f64::max);
        Self {
            samples,
            axes: [first, second, normal],
            extents: [along.length(), across.length(), thickness],
        }
    }

    /// An offset's coordinates in the plane, each in units of its extent. In these a shallow arc
    /// is as well conditioned as a deep one.
    pub(crate) fn flatten(&self, offset: Vector) -> [f64; 2] {
        [0, 1].map(|k| offset.dot(self.axes[k]) / self.extents[k])
    }

    /// The inverse of [`flatten`](Self::flatten).
    pub(crate) fn offset(&self, [x, y]: [f64; 2]) -> Vector {
        self.axes[0] * (x * self.extents[0]) + self.axes[1] * (y * self.extents[1])
    }
}
