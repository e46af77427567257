//! A curve given by formulas, as a spline.

use std::ops::RangeInclusive;

use bounds::bezier::Arc;
use bounds::trigonometric::spans::{DEGREE, Spans, spans};
use poly::Curve;

use crate::geometry::resize;
use crate::span::proof::{MAX_HALVINGS, halve_until_positive, identity_map, prove};
use crate::{Bezier, Error, MAX_DEGREE, Spline};

impl<const D: usize> Spline<D> {
    /// The curve over a bounded interval without poles, with its own parameter as the knots.
    ///
    /// The conversion is enclosed, and what rounding its control points costs is part of every
    /// deviation: see [`within`](Self::within). Its degree is that of the coordinates over a common
    /// denominator.
    pub fn from_curve(curve: &Curve, interval: RangeInclusive<f64>) -> Result<Self, Error> {
        let (start, end) = interval.into_inner();
        check::<D>([start, end], curve.dimension())?;
        let degree = Arc::degree_of(curve);
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(Error::Degree(degree));
        }
        let knot = |t: f64| super::knot_at([start, end], t);
        let whole = Arc::of_curve(curve, start, end);
        if let Some(t) = whole.pole() {
            return Err(Error::Pole { span: 0, at: knot(t) });
        }

        let sign = whole.control_point(0).1.signum();
        let rounded = |[from, to]: [f64; 2]| {
            let part = whole.part(from, to);
            let (points, weights): (_, Vec<f64>) =
                (0..=degree).map(|i| part.control_point(i)).unzip();
            let weights =
                weights.iter().map(|w| if curve.is_polynomial() { 1.0 } else { sign * w });
            Some((Bezier { points, weights: weights.collect() }, part))
        };
        let parts = halve_until_positive(&[0.0, 1.0], MAX_HALVINGS, rounded);
        let (mut points, mut weights, mut knots) =
            (Vec::<[f64; 3]>::new(), Vec::new(), vec![start; degree + 1]);
        let mut error: f64 = 0.0;
        for (interval, (mut piece, part)) in parts.ok_or(Error::Unproved(0))? {
            if let Some((point, weight)) = points.pop().zip(weights.pop()) {
                (piece.points[0], piece.weights[0]) = (point, weight);
            }
            points.extend(&piece.points);
            weights.extend(&piece.weights);
            knots.extend(std::iter::repeat_n(knot(interval[1]), degree));
            let proved = prove(&part, interval, piece, identity_map(), f64::MAX);
            error = error.max(proved.ok_or(Error::Unproved(0))?.deviation);
        }
        knots.push(end);
        let points: Vec<[f64; D]> = points.into_iter().map(resize).collect();
        Ok(Self::rational(degree, points, weights, knots)?.within(error))
    }

    /// A curve of sines and cosines over a bounded interval without poles, with its own parameter as the
    /// knots. Over a whole period it is closed.
    ///
    /// The spans are Taylor's polynomials. Their proved distance from the curve, about 1e-12 of its size,
    /// is part of every deviation.
    pub fn from_trigonometric(
        curve: &poly::trigonometric::Curve,
        interval: RangeInclusive<f64>,
    ) -> Result<Self, Error> {
        let (start, end) = interval.into_inner();
        check::<D>([start, end], curve.coords().len())?;
        let Spans { points, weights, breaks, error } =
            spans(curve, [start, end]).map_err(Error::Bounds)?;
        let inner = breaks.iter().flat_map(|&knot| [knot; DEGREE]);
        let knots = Vec::from_iter([start].into_iter().chain(inner).chain([end]));
        let points = Vec::from_iter(points.iter().map(|point| std::array::from_fn(|k| point[k])));
        Ok(Self::rational(DEGREE, points, weights, knots)?.within(error))
    }
}

fn check<const D: usize>([start, end]: [f64; 2], dimension: usize) -> Result<(), Error> {
    if !(start < end && (end - start).is_finite()) {
        return Err(Error::Interval);
    }
    if dimension != D || !(2..=3).contains(&D) {
        return Err(Error::Dimension(dimension));
    }
    Ok(())
}
