//! A curve given by formulas, as a spline.

use std::ops::RangeInclusive;

use bounds::bezier::Formula;
use bounds::trigonometric::fold::fold_error;
use bounds::trigonometric::spans::{DEGREE, Spans, spans, typed_spans};
use poly::Curve;

use crate::geometry::resize;
use crate::span::proof::{MAX_HALVINGS, halve_until_positive, identity_map, prove};
use crate::{Bezier, Error, MAX_DEGREE, Options, Spline};

/// A curve is drawn over less than its period only if that loses at most this share of the deviation.
const FOLD_SHARE: f64 = 0.1;

impl<const D: usize> Spline<D> {
    /// The curve over a bounded interval without poles, with its own parameter as the knots.
    ///
    /// The conversion is enclosed, and what rounding its control points costs is part of every
    /// deviation: see [`within`](Self::within). Its degree is that of the coordinates over a common
    /// denominator.
    pub fn from_curve(curve: &Curve, interval: RangeInclusive<f64>) -> Result<Self, Error> {
        Self::from_formula(&Formula::of_curve(curve), interval)
    }

    /// A typed curve, rational or of sines and cosines, over a bounded interval without poles.
    ///
    /// It is as [`from_curve`](Self::from_curve) and [`from_trigonometric`](Self::from_trigonometric), but
    /// the text is read in ball arithmetic. So every deviation holds for the formula as it was typed,
    /// whatever reading and expanding it would round.
    pub fn from_text(text: &str, interval: RangeInclusive<f64>) -> Result<Self, Error> {
        if poly::parse::has_angles(text) {
            Self::from_spans(interval, |ends| typed_spans(text, ends))
        } else {
            Self::from_formula(&Formula::of_text(text).map_err(Error::Bounds)?, interval)
        }
    }

    /// A typed curve of sines and cosines, once over its least period, or over half of that if it turns
    /// back. Otherwise it is closed.
    ///
    /// The part that is left out is proved to lie near the rest, and that distance is part of every
    /// deviation. If it is over a tenth of the one that the options allow, more of the period is taken.
    pub fn once_round(text: &str, options: &Options) -> Result<Self, Error> {
        let curve: poly::trigonometric::Curve =
            text.parse().map_err(|error: poly::Error| Error::Bounds(error.into()))?;
        let folded = |interval: [f64; 2], turns: usize, is_mirrored: bool| {
            let spline = Self::from_text(text, interval[0]..=interval[1])?;
            let error = fold_error(text, interval, turns, is_mirrored).map_err(Error::Bounds)?;
            let spline = if is_mirrored { spline } else { spline.closed() };
            Ok::<_, Error>((spline.within(error), error))
        };
        let mut folds = Vec::new();
        if let Ok(found) = reparam::trigonometric::reparametrize(&curve, &reparam::Options::new()) {
            let ((start, end), period) = (found.covers().into_inner(), found.period());
            if found.index() > 1 {
                folds.extend(
                    [start, end].map(|axis| ([axis, axis + period / 2.0], found.turns(), true)),
                );
            }
            folds.extend((found.turns() > 1).then_some(([0.0, period], found.turns(), false)));
        }
        for (interval, turns, is_mirrored) in folds {
            if let Ok((spline, error)) = folded(interval, turns, is_mirrored)
                && options.tolerance(&spline).is_ok_and(|limit| error <= FOLD_SHARE * limit)
            {
                return Ok(spline);
            }
        }
        Ok(folded([0.0, curve.period()], 1, false)?.0)
    }

    fn from_formula(curve: &Formula, interval: RangeInclusive<f64>) -> Result<Self, Error> {
        let [start, end] = bounded(interval)?;
        check_dimension::<D>(curve.dimension())?;
        let degree = curve.degree();
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(Error::Degree(degree));
        }
        let knot = |t: f64| super::knot_at([start, end], t);
        let whole = curve.arc(start, end);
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
            if knot(interval[0]) == knot(interval[1]) {
                return Err(Error::Bounds(bounds::Error::Unproved));
            }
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
        Self::from_spans(interval, |ends| spans(curve, ends))
    }

    fn from_spans(
        interval: RangeInclusive<f64>,
        spans: impl FnOnce([f64; 2]) -> Result<Spans, bounds::Error>,
    ) -> Result<Self, Error> {
        let [start, end] = bounded(interval)?;
        let Spans { points, weights, breaks, error } =
            spans([start, end]).map_err(Error::Bounds)?;
        check_dimension::<D>(points.first().map_or(0, Vec::len))?;
        let inner = breaks.iter().flat_map(|&knot| [knot; DEGREE]);
        let knots = Vec::from_iter([start].into_iter().chain(inner).chain([end]));
        let points = Vec::from_iter(points.iter().map(|point| std::array::from_fn(|k| point[k])));
        Ok(Self::rational(DEGREE, points, weights, knots)?.within(error))
    }
}

fn bounded(interval: RangeInclusive<f64>) -> Result<[f64; 2], Error> {
    let (start, end) = interval.into_inner();
    (start < end && (end - start).is_finite()).then_some([start, end]).ok_or(Error::Interval)
}

fn check_dimension<const D: usize>(dimension: usize) -> Result<(), Error> {
    (dimension == D && (2..=3).contains(&D)).then_some(()).ok_or(Error::Dimension(dimension))
}

impl<const D: usize> Bezier<D> {
    /// The curve as text in Bernstein's basis, with every digit, for t in [0, 1]. A proof that starts from
    /// this text covers the change to the power basis.
    pub fn to_text(&self) -> String {
        let sum = |factor: &dyn Fn(usize) -> String| bernstein_text(self.degree(), "t", factor);
        let weight = |i: usize| format!("*({:e})", self.weights[i]);
        let coordinate = |k: usize| {
            let value = |i: usize| format!("*({:e})", self.points[i][k]);
            if self.is_polynomial() {
                sum(&value)
            } else {
                format!("({})/({})", sum(&|i| weight(i) + &value(i)), sum(&weight))
            }
        };
        format!("({})", Vec::from_iter((0..D).map(coordinate)).join(", "))
    }
}

/// The sum of the Bernstein polynomials in a variable, each followed by the text of its factors.
pub(crate) fn bernstein_text(degree: usize, t: &str, factors: &dyn Fn(usize) -> String) -> String {
    let (mut terms, mut binomial) = (Vec::new(), 1_u128);
    for i in 0..=degree {
        terms.push(format!("{binomial}{}*{t}^{i}*(1 - {t})^{}", factors(i), degree - i));
        binomial = binomial * (degree - i) as u128 / (i + 1) as u128;
    }
    terms.join(" + ")
}
