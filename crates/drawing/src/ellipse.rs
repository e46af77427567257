//! An elliptic arc as a spline.

use std::f64::consts::{FRAC_PI_2, TAU};

use spline::geometry::Vector;

/// What computing a point, or turning it into a plane and back, can lose of its size.
pub(crate) const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// centre + a·cos t + b·sin t for the axes a and b, for t over a positive sweep of at most a turn.
pub(crate) struct Ellipse {
    pub(crate) centre: Vector,
    pub(crate) axes: [Vector; 2],
    pub(crate) start: f64,
    pub(crate) sweep: f64,
}

impl Ellipse {
    /// The control points, weights and knots of its rational quadratics. The knots run from 0 to 1.
    pub(crate) fn control(&self) -> (Vec<Vector>, Vec<f64>, Vec<f64>) {
        let count = (self.sweep / FRAC_PI_2).ceil() as usize;
        let half = self.sweep / (2 * count) as f64;
        let weights: Vec<f64> =
            (0..=2 * count).map(|i| if i % 2 == 0 { 1.0 } else { half.cos() }).collect();
        let point = |(i, weight): (usize, &f64)| {
            let is_back = self.sweep == TAU && i == 2 * count;
            let (sin, cos) = (self.start + if is_back { 0.0 } else { i as f64 * half }).sin_cos();
            self.centre + self.axes[0] * (cos / weight) + self.axes[1] * (sin / weight)
        };
        let knots =
            (0..2 * count + 4).map(|i| (i.saturating_sub(1) / 2).min(count) as f64 / count as f64);
        (weights.iter().enumerate().map(point).collect(), weights, knots.collect())
    }

    /// The two axes, seen from above.
    pub(crate) fn level_axes(&self) -> crate::views::Axes {
        self.axes.map(|Vector([x, y, _])| [x, y])
    }

    /// The major semi-axis.
    pub(crate) fn radius(&self) -> f64 {
        self.axes[0].length().max(self.axes[1].length())
    }

    /// How far rounding may move those control points.
    pub(crate) fn rounding(&self) -> f64 {
        ROUNDING * (self.centre.length() + self.radius() * (2.0 + self.start.abs()))
    }
}
