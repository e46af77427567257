use crate::curve::bezier::{blend, check_control, check_finite, lift, project};
use crate::geometry::{Vector, resize};
use crate::{Bezier, Error};

/// A NURBS curve with `D` = 2 or 3 coordinates. A [`Bezier`] converts into one with a single span.
#[derive(Clone, Debug, PartialEq)]
pub struct Spline<const D: usize = 2> {
    degree: usize,
    points: Vec<[f64; D]>,
    weights: Vec<f64>,
    knots: Vec<f64>,
    /// How far it may be from the curve that it stands for, which every deviation includes.
    pub(crate) uncertainty: f64,
}

impl<const D: usize> Spline<D> {
    /// The polynomial B-spline with these control points. See [`rational`](Self::rational).
    pub fn new(
        degree: usize,
        points: impl Into<Vec<[f64; D]>>,
        knots: impl Into<Vec<f64>>,
    ) -> Result<Self, Error> {
        let points = points.into();
        let weights = vec![1.0; points.len()];
        Self::rational(degree, points, weights, knots)
    }

    /// The NURBS curve with n points, n weights and n + `degree` + 1 knots that do not decrease.
    ///
    /// The knots may be clamped or not, and may repeat. The curve runs from `knots[degree]` to
    /// `knots[n]`.
    pub fn rational(
        degree: usize,
        points: impl Into<Vec<[f64; D]>>,
        weights: impl Into<Vec<f64>>,
        knots: impl Into<Vec<f64>>,
    ) -> Result<Self, Error> {
        let (points, weights, knots) = (points.into(), weights.into(), knots.into());
        check_control(degree, &points, &weights)?;
        let needed = points.len() + degree + 1;
        if knots.len() != needed {
            return Err(Error::Count { what: "knots", found: knots.len(), needed });
        }
        check_finite("knot", knots.chunks(1))?;
        if let Some(position) = (1..needed).find(|&i| knots[i] < knots[i - 1]) {
            return Err(Error::DecreasingKnots {
                position,
                before: knots[position - 1],
                knot: knots[position],
            });
        }
        if knots[degree] == knots[points.len()] {
            return Err(Error::NoSpan);
        }
        Ok(Self { degree, points, weights, knots, uncertainty: 0.0 })
    }

    /// Takes the spline to stand for a curve up to this far from it, as when its numbers were
    /// computed. Every deviation then includes that distance, and is proved for that curve.
    #[must_use]
    pub fn within(self, distance: f64) -> Self {
        Self { uncertainty: self.uncertainty + distance.abs(), ..self }
    }

    /// The spline with its last point moved to its first, which every deviation then includes. It stays
    /// as it is unless its ends are control points and its weights are positive.
    #[doc(hidden)]
    #[must_use]
    pub fn closed(mut self) -> Self {
        let (degree, last) = (self.degree, self.points.len() - 1);
        let is_clamped = self.knots[1] == self.knots[degree]
            && self.knots[last + 1] == self.knots[last + degree];
        let has_both_ends =
            self.knots[degree] < self.knots[degree + 1] && self.knots[last] < self.knots[last + 1];
        if !(is_clamped && has_both_ends && self.weights.iter().all(|&weight| weight > 0.0)) {
            return self;
        }
        let gap = Vector::new(self.points[0]) - Vector::new(self.points[last]);
        let mut moved = gap.length();
        // The point before goes along, so that the direction at the end stays.
        if degree > 2 {
            let before = Vector::new(self.points[last - 1]);
            self.points[last - 1] = resize((before + gap).0);
            moved = moved.max((Vector::new(self.points[last - 1]) - before).length());
        }
        self.points[last] = self.points[0];
        self.within(moved * (1.0 + 8.0 * f64::EPSILON))
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The control points.
    pub fn points(&self) -> &[[f64; D]] {
        &self.points
    }

    /// The weights, one for each point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The knots.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The point at parameter `t`, by de Boor's algorithm. Outside the domain the first or last
    /// span is continued.
    pub fn eval(&self, t: f64) -> [f64; D] {
        let (p, knots) = (self.degree, &self.knots);
        let (start, end) = (knots[p], knots[self.points.len()]);
        let after = knots.partition_point(|&knot| knot <= start || (knot <= t && knot < end));
        let first = after - p - 1;
        let origin = Vector::new(self.points[first]);
        let mut d: Vec<[f64; 4]> = (first..after)
            .map(|i| lift(Vector::new(self.points[i]) - origin, self.weights[i]))
            .collect();
        for level in 1..=p {
            for j in 0..=p - level {
                let (from, to) = (knots[first + j + level], knots[first + j + p + 1]);
                d[j] = blend([d[j], d[j + 1]].into_iter(), (t - from) / (to - from));
            }
        }
        resize((origin + project(d[0])).0)
    }

    /// The curve's size: twice the distance from the centroid of its control points to the
    /// farthest of them. Moving or turning the curve does not change it.
    pub fn size(&self) -> f64 {
        let offsets =
            || self.points.iter().map(|&point| Vector::new(point) - Vector::new(self.points[0]));
        let centre = offsets().fold(Vector::default(), |sum, offset| sum + offset)
            * (1.0 / self.points.len() as f64);
        2.0 * offsets().map(|offset| (offset - centre).length()).fold(0.0, f64::max)
    }

    /// The polyline through these points, with the parameter i at point i.
    #[doc(hidden)]
    pub fn polyline(points: Vec<[f64; D]>) -> Result<Self, Error> {
        let last = points.len().saturating_sub(1);
        Self::new(
            1,
            points,
            Vec::from_iter((0..last + 3).map(|i| i.saturating_sub(1).min(last) as f64)),
        )
    }

    /// Polynomial curves that meet, at least one, as a spline with the parameter i where curve i starts.
    /// What raising them to one degree rounds is part of every deviation.
    #[doc(hidden)]
    pub fn of_pieces(pieces: &[Bezier<D>]) -> Result<Self, Error> {
        let degree = pieces.iter().map(Bezier::degree).max().ok_or(Error::NoSpan)?;
        let (mut points, mut knots, mut rounding) =
            (vec![pieces[0].points[0]], vec![0.0; degree + 1], 0.0_f64);
        for (position, piece) in pieces.iter().enumerate() {
            let mut control = Vec::from_iter(piece.points.iter().map(|&point| Vector::new(point)));
            let size = control.iter().map(|point| point.length()).fold(0.0, f64::max);
            rounding = rounding.max(4.0 * f64::EPSILON * size * (degree - piece.degree()) as f64);
            for raised in piece.degree() + 1..=degree {
                control.push(control[raised - 1]);
                for i in (1..raised).rev() {
                    control[i] =
                        control[i] + (control[i - 1] - control[i]) * (i as f64 / raised as f64);
                }
            }
            points.extend(control[1..].iter().map(|point| resize::<3, D>(point.0)));
            knots.extend(std::iter::repeat_n((position + 1) as f64, degree));
        }
        knots.push(pieces.len() as f64);
        Ok(Self::new(degree, points, knots)?.within(rounding))
    }

    /// The distance that it was taken to be [`within`](Self::within).
    #[doc(hidden)]
    pub fn uncertainty(&self) -> f64 {
        self.uncertainty
    }

    /// Each span that is not empty, as the position of its first control point.
    pub(crate) fn span_starts(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len() - self.degree)
            .filter(|i| self.knots[i + self.degree] < self.knots[i + self.degree + 1])
    }
}

impl<const D: usize> From<Bezier<D>> for Spline<D> {
    fn from(Bezier { points, weights }: Bezier<D>) -> Self {
        let knots = (0..2 * points.len()).map(|i| f64::from(i >= points.len())).collect();
        Self { degree: points.len() - 1, points, weights, knots, uncertainty: 0.0 }
    }
}
