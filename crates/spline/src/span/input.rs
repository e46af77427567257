//! One span of the input: rounded and centred for the search, and enclosed for the proofs.

use std::cell::OnceCell;

use bounds::bezier::Arc;
use poly::Poly;
use poly::kernel::unit_scale;

use crate::curve::bezier::{binomials, blend, lift, project};
use crate::geometry::{Vector, resize};
use crate::span::proof::{MAX_HALVINGS, enclosed, halve_until_positive, identity_map, prove};
use crate::{Bezier, Error, Piece, Spline};

pub(crate) struct InputSpan {
    /// The span as it was given, if its knots already made it a Bézier curve.
    bezier: Option<Bezier<3>>,
    arc: OnceCell<Arc>,
    /// The first and the last point.
    pub(crate) ends: [Vector; 2],
    /// The control points as (w·(point − first point), w), with the first weight 1.
    pub(crate) control: Vec<[f64; 4]>,
    pub(crate) is_polynomial: bool,
    /// The largest deviation accepted.
    pub(crate) tolerance: f64,
    /// The knots at its ends.
    pub(crate) knots: [f64; 2],
}

impl InputSpan {
    /// Each span that is not empty.
    pub(crate) fn all<const D: usize>(
        spline: &Spline<D>,
        tolerance: f64,
    ) -> Result<Vec<Self>, Error> {
        let mut spans: Vec<Self> = Vec::new();
        for first in spline.span_starts() {
            let [start, end] = [0, 1].map(|k| spline.knots()[first + spline.degree() + k]);
            // A knot that repeats more often than the degree may be a jump.
            let joint =
                spans.last().filter(|_| spline.knots()[first] < start).map(|last| last.ends[1]);
            let pole = |t: f64| Error::Pole { span: spans.len(), at: start + t * (end - start) };
            spans.push(Self::new(spline, first, joint, tolerance).map_err(pole)?);
        }
        // The two ends of a periodic spline are one point, which each span has rounded in its own way.
        if let Some((start, last)) = spans.first().map(|first| first.ends[0]).zip(spans.last_mut())
            && last.bezier.is_none()
            && (last.ends[1] - start).length() <= last.rounding() / 4.0
        {
            last.ends[1] = start;
        }
        Ok(spans)
    }

    /// The span whose first control point is number `first`. `start` is where the span before
    /// ended, if the curve is continuous there. Fails with the parameter of a pole.
    fn new<const D: usize>(
        spline: &Spline<D>,
        first: usize,
        start: Option<Vector>,
        tolerance: f64,
    ) -> Result<Self, f64> {
        let degree = spline.degree();
        let points = spline.points()[first..=first + degree].iter().copied().map(resize);
        let weights = &spline.weights()[first..=first + degree];
        let knots = &spline.knots()[first + 1..=first + 2 * degree];
        let own_knots = [knots[degree - 1], knots[degree]];
        let is_polynomial = weights.iter().all(|&weight| weight == weights[0]);
        let one_sign = weights.iter().all(|weight| weight / weights[0] > 0.0);

        if one_sign && knots[0] == knots[degree - 1] && knots[degree] == knots[2 * degree - 1] {
            let bezier = Bezier::<3> {
                points: points.collect(),
                weights: weights.iter().map(|w| w.abs()).collect(),
            };
            let ends = [0, degree].map(|i| Vector(bezier.points[i]));
            let control = bezier
                .points
                .iter()
                .zip(weights)
                .map(|(&p, w)| lift(Vector(p) - ends[0], w / weights[0]))
                .collect();
            return Ok(Self {
                bezier: Some(bezier),
                arc: OnceCell::new(),
                ends,
                control,
                is_polynomial,
                tolerance,
                knots: own_knots,
            });
        }
        // The scale of the weights is free, and at unit size their products stay in range.
        let scale = unit_scale(weights);
        let weights: Vec<f64> = weights.iter().map(|weight| weight * scale).collect();
        let arc = Arc::new(points, &weights).between(knots, knots[degree - 1], knots[degree]);
        if let Some(at) = arc.pole() {
            return Err(at);
        }
        let [own_start, end] = [0, degree].map(|i| Vector(arc.control_point(i).0));
        let ends = [start.unwrap_or(own_start), end];
        let control = centred(&arc, ends[0]);
        Ok(Self {
            bezier: None,
            arc: arc.into(),
            ends,
            control,
            is_polynomial,
            tolerance,
            knots: own_knots,
        })
    }

    pub(crate) fn degree(&self) -> usize {
        self.control.len() - 1
    }

    /// The degree of a polynomial span once any raising is undone, to within rounding.
    pub(crate) fn true_degree(&self) -> usize {
        let mut differences: Vec<Vector> = self.control.iter().map(|&c| project(c)).collect();
        let (mut degree, mut rounding) = (0, self.rounding());
        while differences.len() > 1 {
            differences = differences.windows(2).map(|pair| pair[1] - pair[0]).collect();
            rounding *= 2.0;
            if differences.iter().all(|step| step.length() <= rounding) {
                break;
            }
            degree += 1;
        }
        degree
    }

    /// The point at `t`, less the first point.
    pub(crate) fn offset(&self, t: f64) -> Vector {
        project(blend(self.control.iter().copied(), t))
    }

    /// The point at `t`; exactly the span's own at either end.
    pub(crate) fn point(&self, t: f64) -> Vector {
        match t {
            0.0 => self.ends[0],
            1.0 => self.ends[1],
            _ => self.ends[0] + self.offset(t),
        }
    }

    /// A linear function of the span as Σ C(n,i)·cᵢ·ρⁱ, for ρ = t/(1 − t).
    pub(crate) fn scaled(&self, of: impl Fn(&[f64; 4]) -> f64) -> Poly {
        self.control
            .iter()
            .zip(binomials(self.degree()))
            .map(|(c, binomial)| of(c) * binomial)
            .collect()
    }

    /// What rounding the coordinates can move a point by.
    pub(crate) fn rounding(&self) -> f64 {
        let reach =
            self.control.iter().map(|c| Vector([c[0], c[1], c[2]]).length()).fold(0.0, f64::max);
        16.0 * f64::EPSILON * (self.ends[0].length() + reach)
    }

    /// The part over an interval of [0, 1], enclosed.
    pub(crate) fn part(&self, [start, end]: [f64; 2]) -> Arc {
        let enclose = || self.bezier.as_ref().map_or_else(|| Arc::new([], &[]), enclosed);
        self.arc.get_or_init(enclose).part(start, end)
    }

    /// The span at its own degree: as it came, or as Bézier pieces with positive weights.
    pub(crate) fn unchanged(&self) -> Option<Vec<Piece<3>>> {
        if let Some(curve) = self.bezier.clone() {
            return Some(vec![Piece {
                curve,
                interval: [0.0, 1.0],
                map: identity_map(),
                deviation: 0.0,
            }]);
        }
        let rounded = |interval: [f64; 2]| {
            let part = self.part(interval);
            let (mut points, mut weights): (Vec<_>, Vec<_>) =
                (0..=self.degree()).map(|i| part.control_point(i)).unzip();
            [points[0], points[self.degree()]] = interval.map(|t| self.point(t).0);
            let sign = weights[0].signum();
            weights.iter_mut().for_each(|w| *w = if self.is_polynomial { 1.0 } else { sign * *w });
            Some((Bezier { points, weights }, part))
        };
        let prove =
            |(interval, (curve, part))| prove(&part, interval, curve, identity_map(), f64::MAX);
        halve_until_positive(&[0.0, 1.0], MAX_HALVINGS, rounded)?.into_iter().map(prove).collect()
    }
}

/// The arc's control points as (w·(point − `origin`), w), with the first weight 1.
pub(crate) fn centred(arc: &Arc, origin: Vector) -> Vec<[f64; 4]> {
    let control = arc.homogeneous(origin.0);
    control.iter().map(|c| c.map(|x| x / control[0][3])).collect()
}
