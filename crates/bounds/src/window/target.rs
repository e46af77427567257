//! The search for the nearest point of a curve. It is heuristic: a poor point only loosens a bound.

use num_traits::{One, Zero};
use poly::Poly;
use poly::kernel::{Point, roots};

use crate::ball::Ball;
use crate::difference::{Ratio, degree};

/// The starts, nearest first, from which a descent is made.
const DESCENTS: usize = 3;

/// Gauss–Newton steps in a descent, and halvings of a step that does not come nearer.
const MAX_STEPS: usize = 30;
const MAX_RETREATS: usize = 12;

/// A step that changes the gap by less than this share of it is the last.
const CONVERGED: f64 = 1e-3;

/// A descent stays in its chart, and so within this of 0.
const CHART_REACH: f64 = 4.0;

/// A parameter t, or 1/t, in 32 digits: the nearest point may be less than a rounding of t away.
#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub(super) value: Ball,
    pub(super) is_outer: bool,
}

impl Parameter {
    /// The coefficients of a form of this degree in the parameter's own variable.
    pub(super) fn coefficients(self, p: &Poly<Ball>, degree: usize) -> Vec<Ball> {
        let mut coeffs = p.padded(degree);
        if self.is_outer {
            coeffs.reverse();
        }
        coeffs
    }

    /// A coordinate there, and roughly its slope.
    fn motion(self, ratio: &Ratio) -> (Ball, f64) {
        let top = degree(ratio);
        let [(num, num_slope), (den, den_slope)] = ratio.each_ref().map(|part| {
            let (mut value, mut slope) = (Ball::zero(), 0.0);
            for i in 0..=top {
                slope = slope * self.value.centre() + value.centre();
                value = value * self.value + part.coeff(if self.is_outer { i } else { top - i });
            }
            (value, slope)
        });
        let value = num / den;
        (value, (num_slope - value.centre() * den_slope) / den.centre())
    }
}

pub(super) fn position(coords: &[Ratio], at: Parameter) -> [Ball; 2] {
    [0, 1].map(|k| at.motion(&coords[k]).0)
}

/// A plane curve over an interval.
pub(super) struct Target<'a> {
    pub(super) coords: &'a [Ratio],
    low: f64,
    high: f64,
}

impl<'a> Target<'a> {
    pub(super) fn new(coords: &'a [Ratio], low: f64, high: f64) -> Self {
        Self { coords, low, high }
    }

    /// The ends, in a chart's variable, of a part of the interval that holds `near` if any does.
    /// Every value between them is the parameter of a point of the curve, or of its limit.
    fn limits(&self, near: Parameter) -> Option<[Ball; 2]> {
        if !near.is_outer {
            let [start, end] = [self.low.max(-CHART_REACH), self.high.min(CHART_REACH)];
            return (start <= end).then(|| [start.into(), end.into()]);
        }
        // The sign of a zero says which end of the line it stands for.
        let inverse =
            |t: f64| if t.is_finite() { Ball::one() / t.into() } else { (1.0 / t).into() };
        let least = 1.0 / CHART_REACH;
        let positive = (self.high >= least).then(|| [self.high, self.low.max(least)].map(inverse));
        let negative = (self.low <= -least).then(|| [self.high.min(-least), self.low].map(inverse));
        match (negative, positive) {
            (Some([start, _]), Some([_, end]))
                if self.low.is_infinite() && self.high.is_infinite() =>
            {
                Some([start, end])
            }
            _ if near.value.centre().is_sign_negative() => negative.or(positive),
            _ => positive.or(negative),
        }
    }

    /// The parameter itself if it is proved to be in the interval, or else an end.
    fn clamp(&self, at: Parameter) -> Parameter {
        self.clamp_beside(at, at)
    }

    /// The same within the part of the interval that holds `near`.
    pub(super) fn clamp_beside(&self, at: Parameter, near: Parameter) -> Parameter {
        let Some([start, end]) = self.limits(near) else {
            return self.clamp(Parameter { is_outer: !near.is_outer, ..at });
        };
        let value = match at.value {
            value if !((value - start).lower() >= 0.0) => start,
            value if !((end - value).lower() >= 0.0) => end,
            value => value,
        };
        Parameter { value, ..at }
    }

    /// Whether every parameter between two of one chart is in the interval.
    pub(super) fn holds(&self, ends: [Parameter; 2]) -> bool {
        let is_within = |[start, end]: [Ball; 2]| {
            let is_at_most = |a: Ball, b: Ball| a == b || (b - a).lower() >= 0.0;
            ends.iter().all(|at| is_at_most(start, at.value) && is_at_most(at.value, end))
        };
        ends[0].is_outer == ends[1].is_outer
            && ends.iter().any(|&near| self.limits(near).is_some_and(is_within))
    }

    /// The gap from the curve to a point, and the curve's velocity.
    fn gap(&self, point: [Ball; 2], at: Parameter) -> ([f64; 2], [f64; 2]) {
        let motions = [0, 1].map(|k| at.motion(&self.coords[k]));
        ([0, 1].map(|k| (point[k] - motions[k].0).centre()), motions.map(|motion| motion.1))
    }

    /// The nearest parameter found, and its distance. The starts are `guess`, the ends, and where
    /// the curve is level with the point, which finds a branch however fast it passes.
    pub(super) fn nearest(&self, point: [Ball; 2], guess: Parameter) -> (Parameter, f64) {
        let mut places = vec![Point::new(self.low.into()), Point::new(self.high.into())];
        for (ratio @ [num, den], level) in self.coords.iter().zip(point) {
            let form = (num - den.scale(level.centre().into())).map(|c| c.centre());
            if form.coeffs().iter().all(|c| c.is_finite()) {
                places.extend(roots(&form.padded(degree(ratio))).0);
            }
        }
        let parameter = |z: Point| Parameter { value: z.w.re.into(), is_outer: z.outside };
        let mut starts: Vec<(Parameter, f64)> = Vec::new();
        for start in places.into_iter().map(parameter).map(|start| self.clamp(start)) {
            starts.push((start, length(self.gap(point, start).0)));
        }
        starts.sort_by(|a, b| a.1.total_cmp(&b.1));
        // Of several passes that are as near as each other, the point's own is the safest.
        let mut best = self.descend(point, self.clamp(guess));
        for &(start, _) in starts.iter().take(DESCENTS) {
            let other = self.descend(point, start);
            best = if other.1 < best.1 * (1.0 - CONVERGED) { other } else { best };
        }
        best
    }

    /// A parameter of the same chart where the distance is least nearby, and that distance.
    pub(super) fn descend(&self, point: [Ball; 2], start: Parameter) -> (Parameter, f64) {
        let (mut at, (mut gap, mut velocity)) = (start, self.gap(point, start));
        'steps: for _ in 0..MAX_STEPS {
            let speed = length(velocity);
            let along = gap[0] * (velocity[0] / speed) + gap[1] * (velocity[1] / speed);
            if !(along.abs() > CONVERGED * length(gap)) {
                break;
            }
            for retreat in 0..MAX_RETREATS {
                let value = at.value + (along / speed / 4_f64.powi(retreat as i32)).into();
                let next = self.clamp_beside(Parameter { value, ..at }, start);
                let (next_gap, next_velocity) = self.gap(point, next);
                if length(next_gap) < length(gap) {
                    (at, gap, velocity) = (next, next_gap, next_velocity);
                    continue 'steps;
                }
            }
            break;
        }
        (at, length(gap))
    }
}

/// The length, and infinity for what is not a number.
fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y).min(f64::INFINITY)
}
