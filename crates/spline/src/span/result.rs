//! What a span becomes.

use crate::curve::bezier::blend;
use crate::{Bezier, Shape};

/// One Bézier curve of a simplified span, and the parameters of the original that it follows.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece<const D: usize = 2> {
    pub(crate) curve: Bezier<D>,
    pub(crate) interval: [f64; 2],
    /// The Bernstein coefficients of U and V, where the new parameter is U/(U + V).
    pub(crate) map: [Vec<f64>; 2],
    pub(crate) deviation: f64,
}

impl<const D: usize> Piece<D> {
    /// The curve. Its weights are positive.
    pub fn curve(&self) -> &Bezier<D> {
        &self.curve
    }

    /// The parameters of the original at the piece's two ends, in the units of the knots.
    pub fn interval(&self) -> [f64; 2] {
        self.interval
    }

    /// The piece's parameter for the original's parameter `t` in the [`interval`](Self::interval).
    /// The two points are within the span's [`deviation`](Span::deviation), to rounding.
    pub fn map(&self, t: f64) -> f64 {
        let ([start, end], [u, v]) = (self.interval, &self.map);
        let [u, v] = blend(u.iter().zip(v).map(|(&u, &v)| [u, v]), (t - start) / (end - start));
        (u / (u + v)).clamp(0.0, 1.0)
    }

    /// That map as a rational function: the Bernstein coefficients, over the interval, of its
    /// numerator and its denominator.
    pub fn map_coefficients(&self) -> [Vec<f64>; 2] {
        let [u, v] = &self.map;
        [u.clone(), u.iter().zip(v).map(|(u, v)| u + v).collect()]
    }
}

/// A span of the original curve, simplified.
#[derive(Clone, Debug, PartialEq)]
pub struct Span<const D: usize = 2> {
    pub(crate) shape: Shape,
    pub(crate) index: usize,
    pub(crate) deviation: f64,
    pub(crate) pieces: Vec<Piece<D>>,
}

impl<const D: usize> Span<D> {
    /// The knots at its two ends.
    pub fn knots(&self) -> [f64; 2] {
        [self.pieces[0].interval[0], self.pieces[self.pieces.len() - 1].interval[1]]
    }

    /// The first shape that fits within the largest deviation.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// How many times the span's formula traces its shape, over all complex parameters: 3 for a
    /// straight cubic, and 1 for a span that was only raised in degree, not reduced, or only near
    /// its shape.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The highest degree of a piece.
    pub fn degree(&self) -> usize {
        self.pieces.iter().map(|piece| piece.curve.degree()).max().unwrap_or(0)
    }

    /// A proved bound on the Hausdorff distance between the span and its pieces, which also bounds
    /// the distance from the span to its named [`shape`](Self::shape).
    pub fn deviation(&self) -> f64 {
        self.deviation
    }

    /// The pieces, at least one. They follow the span in order from its first point to its last,
    /// and each starts exactly where the last one ended. A span that turns back on itself has a
    /// piece for each pass longer than half the largest deviation.
    pub fn pieces(&self) -> &[Piece<D>] {
        &self.pieces
    }

    /// The position of the piece that follows the original's parameter `t`, and the parameter on
    /// it. A `t` outside the span gives the nearer end.
    pub fn map(&self, t: f64) -> (usize, f64) {
        let position =
            self.pieces.partition_point(|piece| piece.interval[1] < t).min(self.pieces.len() - 1);
        let piece = &self.pieces[position];
        (position, piece.map(t.max(piece.interval[0]).min(piece.interval[1])))
    }
}
