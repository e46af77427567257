//! Samples of one stretch of the curve, and a polynomial curve measured against them.

use crate::Bezier;
use crate::curve::bezier::binomials;
use crate::geometry::Vector;
use crate::segments::joint::Gate;
use crate::segments::path::Path;

/// The most steps towards the foot of a point.
const PROJECTIONS: usize = 6;

/// A foot is found when this share of the squared distance to it lies along the curve.
const PROJECTED: f64 = 1e-3;

/// The longest step towards a foot. Where the curve stands still, Newton's step has no limit.
const LONGEST_STEP: f64 = 0.1;

/// A stretch, moved to start at the origin and scaled to a length of about 1.
pub(super) struct Target {
    /// The places of the samples on the path, rising from the stretch's start to its end.
    pub(super) places: Vec<f64>,
    pub(super) points: Vec<Vector>,
    /// The directions in which a piece may leave and arrive.
    pub(super) gates: [Gate; 2],
    /// 2 if the stretch is level, and otherwise 3.
    pub(super) dimension: usize,
    /// Its ends on the path.
    ends: [Vector; 2],
    /// Its length there.
    pub(super) unit: f64,
}

impl Target {
    pub(super) fn new(path: &Path<'_>, places: Vec<f64>, gates: [Gate; 2]) -> Self {
        let on_path = Vec::from_iter(places.iter().map(|&place| path.point_at(place)));
        let ends = [on_path[0], on_path[on_path.len() - 1]];
        let length: f64 = on_path.windows(2).map(|step| (step[1] - step[0]).length()).sum();
        let unit = length.max(path.tolerance / 1024.0);
        let points = Vec::from_iter(on_path.iter().map(|&point| (point - ends[0]) * (1.0 / unit)));
        let dimension = if points.iter().all(|point| point.0[2] == 0.0) { 2 } else { 3 };
        Self { places, points, gates, dimension, ends, unit }
    }

    /// A point of the path in the target's coordinates.
    pub(super) fn local(&self, point: Vector) -> Vector {
        (point - self.ends[0]) * (1.0 / self.unit)
    }

    /// The curve on the path, with the very ends of the stretch.
    pub(super) fn placed(&self, curve: &Polynomial) -> Option<Bezier<3>> {
        let mut points =
            Vec::from_iter(curve.control.iter().map(|&c| (self.ends[0] + c * self.unit).0));
        [points[0], points[curve.degree()]] = self.ends.map(|end| end.0);
        Bezier::new(points).ok()
    }
}

/// A polynomial Bézier curve, ready to be evaluated in O(m).
#[derive(Clone)]
pub(super) struct Polynomial {
    pub(super) control: Vec<Vector>,
    /// The control points without the last, and their differences, times the binomials of degree m − 1.
    terms: Vec<[Vector; 2]>,
}

impl Polynomial {
    pub(super) fn new(control: Vec<Vector>) -> Self {
        let legs = control.windows(2).zip(binomials(control.len() - 2));
        let terms =
            legs.map(|(leg, factor)| [leg[0] * factor, (leg[1] - leg[0]) * factor]).collect();
        Self { control, terms }
    }

    pub(super) fn degree(&self) -> usize {
        self.control.len() - 1
    }

    /// The point and the derivative at `u`.
    pub(super) fn jet(&self, u: f64) -> [Vector; 2] {
        let (mut base, mut step, mut power) = (Vector::default(), Vector::default(), 1.0);
        for &[point, leg] in &self.terms {
            base = base * (1.0 - u) + point * power;
            step = step * (1.0 - u) + leg * power;
            power *= u;
        }
        [base + step * u, step * self.degree() as f64]
    }

    /// The nearest point found from the parameter `u`, by Gauss–Newton steps between two parameters.
    pub(super) fn foot(&self, point: Vector, u: f64, [low, high]: [f64; 2]) -> Foot {
        let at = |u: f64| {
            let u = u.max(low).min(high);
            let [on_curve, velocity] = self.jet(u);
            Foot { u, gap: point - on_curve, velocity }
        };
        let (mut foot, mut trust) = (at(u), 1.0);
        for _ in 0..PROJECTIONS {
            let (along, speed) = (foot.gap.dot(foot.velocity), foot.velocity.dot(foot.velocity));
            if !(along * along > PROJECTED * speed * foot.square()) {
                break;
            }
            let next = at(foot.u + trust * (along / speed).clamp(-LONGEST_STEP, LONGEST_STEP));
            if next.square() < foot.square() {
                foot = next;
            } else {
                trust /= 4.0;
            }
        }
        foot
    }
}

/// The point of a curve that a sample is compared with.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub(super) u: f64,
    /// From there to the sample.
    pub(super) gap: Vector,
    pub(super) velocity: Vector,
}

impl Foot {
    /// The squared distance.
    pub(super) fn square(&self) -> f64 {
        self.gap.dot(self.gap)
    }
}
