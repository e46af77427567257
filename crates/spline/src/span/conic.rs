//! Spans that lie on a circle, a parabola or another conic.
//!
//! One implicit equation is fitted to the whole span, so that all its pieces lie on one conic.
//! Each piece then has the span's own points as its ends, and the conic's tangents and weight.

use linalg::{Matrix, Qr};

use crate::span::axes::Axes;
use crate::span::input::InputSpan;
use crate::span::proof::halve_until_positive;
use crate::span::{map, passes};
use crate::{Bezier, Piece};

/// A fit whose samples miss by more than this many tolerances is not worth a proof.
const WORTH_PROVING: f64 = 2.0;

/// Gauss–Newton steps on a parabola's axis. The start is already near.
const AXIS_STEPS: usize = 3;

/// Cuts beyond those planned, for a piece that turned too far after all.
const SPARE_HALVINGS: usize = 6;

/// a·x² + b·xy + c·y² + d·x + e·y = 0 in the span's flattened coordinates: a conic through the
/// span's first point.
#[derive(Clone, Copy)]
pub(crate) struct Conic {
    coeffs: [f64; 5],
    is_parabola: bool,
}

/// The combination of `terms` that comes nearest to vanishing on the samples.
fn null_vector<const N: usize>(local: &Axes, terms: impl Fn(f64, f64) -> [f64; N]) -> Vec<f64> {
    let mut system = Matrix::zeros(local.samples.len(), N);
    for (i, &sample) in local.samples.iter().enumerate() {
        let [x, y] = local.flatten(sample);
        terms(x, y).into_iter().enumerate().for_each(|(j, term)| system[(i, j)] = term);
    }
    Qr::new(system).smallest_singular(N).1
}

impl Conic {
    /// The conic of any kind that fits the samples best, if it fits at all.
    pub(crate) fn any(local: &Axes, tolerance: f64) -> Option<Self> {
        if local.extents[2] > WORTH_PROVING * tolerance {
            return None;
        }
        let v = null_vector(local, |x, y| [x * x, x * y, y * y, x, y]);
        Self { coeffs: [v[0], v[1], v[2], v[3], v[4]], is_parabola: false }
            .if_near(local, tolerance)
    }

    /// The best circle, if it fits.
    pub(crate) fn circle(local: &Axes, tolerance: f64) -> Option<Self> {
        let aspect = (local.extents[1] / local.extents[0]).powi(2);
        let v = null_vector(local, |x, y| [x * x + aspect * y * y, x, y]);
        Self { coeffs: [v[0], 0.0, v[0] * aspect, v[1], v[2]], is_parabola: false }
            .if_near(local, tolerance)
    }

    /// The best parabola near this conic, if it fits: (x·cos φ + y·sin φ)² + d·x + e·y = 0.
    pub(crate) fn parabola(self, local: &Axes, tolerance: f64) -> Option<Self> {
        let [a, b, c, ..] = self.coeffs.map(|x| x * (self.coeffs[0] + self.coeffs[2]).signum());
        let mut angle = b.atan2(a - c) / 2.0;
        for _ in 0..AXIS_STEPS {
            let (sin, cos) = angle.sin_cos();
            let v = null_vector(local, |x, y| {
                let (across, along) = (x * cos + y * sin, y * cos - x * sin);
                [across * across, 2.0 * across * along, x, y]
            });
            angle += v[1] / v[0];
        }
        let (sin, cos) = angle.sin_cos();
        let v = null_vector(local, |x, y| [(x * cos + y * sin).powi(2), x, y]);
        let coeffs = [v[0] * cos * cos, 2.0 * v[0] * sin * cos, v[0] * sin * sin, v[1], v[2]];
        Self { coeffs, is_parabola: true }.if_near(local, tolerance)
    }

    fn quadratic(&self, [x, y]: [f64; 2]) -> f64 {
        let [a, b, c, ..] = self.coeffs;
        a * x * x + b * x * y + c * y * y
    }

    fn value(&self, [x, y]: [f64; 2]) -> f64 {
        self.quadratic([x, y]) + self.coeffs[3] * x + self.coeffs[4] * y
    }

    fn gradient(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [a, b, c, d, e] = self.coeffs;
        [2.0 * a * x + b * y + d, b * x + 2.0 * c * y + e]
    }

    /// The gradient in the drawing's own proportions, with the first extent as the unit of length.
    fn normal(&self, local: &Axes, at: [f64; 2]) -> [f64; 2] {
        let [x, y] = self.gradient(at);
        [x, y * local.extents[0] / local.extents[1]]
    }

    /// The conic, if no sample is far from it by the first-order estimate |value|/|gradient|.
    fn if_near(self, local: &Axes, tolerance: f64) -> Option<Self> {
        let reach = WORTH_PROVING * tolerance / local.extents[0];
        let near = |at: [f64; 2]| {
            self.value(at).abs() <= reach * poly::kernel::norm(&self.normal(local, at))
        };
        local.samples.iter().all(|&sample| near(local.flatten(sample))).then_some(self)
    }

    /// The span as arcs of this conic, if each is proved to be within the tolerance.
    pub(crate) fn pieces(self, given: &InputSpan, local: &Axes) -> Option<Vec<Piece<3>>> {
        // A parabola never turns by half a turn, so it needs no cut for that.
        let max_turn = if self.is_parabola { f64::INFINITY } else { passes::MAX_TURN };
        let cuts = passes::by_angle(given, local, max_turn, |t| {
            self.normal(local, local.flatten(given.offset(t)))
        });
        let arcs = halve_until_positive(&cuts, SPARE_HALVINGS, |interval| {
            Some((self.arc(given, local, interval)?, ()))
        })?;
        arcs.into_iter().map(|(interval, (curve, ()))| map::piece(given, interval, curve)).collect()
    }

    /// The rational quadratic between two of the span's points.
    ///
    /// With the chord from the origin to 2h and the conic's quadratic part q, the control point is
    /// h + k, where k lies on the diameter conjugate to the chord, and 1/w² = 1 + q(k)/q(h).
    fn arc(&self, given: &InputSpan, local: &Axes, interval: [f64; 2]) -> Option<Bezier<3>> {
        let [a, b] = interval.map(|t| local.flatten(given.offset(t)));
        let (middle, half) =
            ([0, 1].map(|k| a[k].midpoint(b[k])), [0, 1].map(|k| (b[k] - a[k]) / 2.0));
        let [xx, xy, yy, ..] = self.coeffs;
        let conjugate = [-(xy * half[0] + 2.0 * yy * half[1]), 2.0 * xx * half[0] + xy * half[1]];
        let slope = self.gradient(middle);
        let reach =
            2.0 * self.quadratic(half) / (slope[0] * conjugate[0] + slope[1] * conjugate[1]);
        let bulge = conjugate.map(|x| x * reach);
        let weight = if self.is_parabola {
            1.0
        } else {
            (1.0 + self.quadratic(bulge) / self.quadratic(half)).sqrt().recip()
        };

        // Past half a turn the same ends give the other arc, which bulges away from the span.
        let inner = local.flatten(given.offset(interval[0].midpoint(interval[1])));
        let side = |[x, y]: [f64; 2]| half[0] * y - half[1] * x;
        let height = side([0, 1].map(|k| inner[k] - middle[k]));
        let opposite = side(bulge) * height < 0.0 && height.abs() > side(bulge).abs() * 1e-3 + 1e-9;
        let [start, end] = interval.map(|t| given.point(t));
        let control = start + (end - start) * 0.5 + local.offset(bulge);
        (!opposite).then(|| Bezier {
            points: vec![start.0, control.0, end.0],
            weights: vec![1.0, weight, 1.0],
        })
    }
}
