//! A curve of sines and cosines as rational Bézier spans, with a proved distance from it.

use num_traits::One;
use poly::kernel::norm;
use poly::trigonometric::{Curve, Series};

use super::waves::{Waves, cuts, highest, times};
use crate::Error;
use crate::ball::Ball;
use crate::supremum::{divide_up, length_up};

/// The degree of each span.
pub const DEGREE: usize = 9;

/// The highest harmonic turns this far in half a span, which leaves a remainder of 1e-12 of it.
const REACH: f64 = 0.28;

/// A span is halved while its error is above this share of the curve's size, and above the second share
/// of its distance from the origin, but no more often than this.
const PRECISION: f64 = 1e-10;
const ROUNDING: f64 = 256.0 * f64::EPSILON;
const MAX_DEPTH: usize = 12;

/// More spans than this are not made.
const MAX_SPANS: usize = 50_000;

/// Spans that share their end points.
#[derive(Debug, Default)]
pub struct Spans {
    pub points: Vec<Vec<f64>>,
    pub weights: Vec<f64>,
    /// The parameters at the ends of the spans.
    pub breaks: Vec<f64>,
    /// A proved bound on the distance from the curve, at each parameter.
    pub error: f64,
}

/// The curve from `start` to `end`. Over whole periods its last point is its first.
pub fn spans(curve: &Curve, interval: [f64; 2]) -> Result<Spans, Error> {
    of_waves(&Waves::of_curve(curve), interval)
}

/// The same for a curve as it was typed.
pub fn typed_spans(text: &str, [start, end]: [f64; 2]) -> Result<Spans, Error> {
    of_waves(&Waves::of_text(text, start.abs().max(end.abs()))?, [start, end])
}

fn of_waves(curve: &Waves, [start, end]: [f64; 2]) -> Result<Spans, Error> {
    let parts = over_common_denominator(curve);
    let (harmonics, period) = (highest(parts.iter()), curve.period().centre());
    let is_polynomial = curve.coords.iter().all(|[_, den]| den.harmonics() == 0);
    let periods = (end - start) / period;
    let count = periods * std::f64::consts::PI * harmonics as f64 / REACH;
    if !(count <= MAX_SPANS as f64) {
        return Err(Error::TooLong);
    }
    if (end - start) / (count + 1.0) < f64::EPSILON * end.abs() && count >= 1.0 {
        return Err(Error::TooFar);
    }
    if let Some(pole) = curve.first_pole([start, end])? {
        return Err(Error::Pole(pole));
    }

    let is_closed = (periods / periods.round() - 1.0).abs() <= 8.0 * f64::EPSILON;
    let mut open =
        Vec::from_iter(cuts([start, end], count).into_iter().rev().map(|range| (range, 0)));
    let mut spans = Spans { breaks: vec![start], ..Spans::default() };
    while let Some(([from, to], depth)) = open.pop() {
        let expansion = curve.expansion([from, to], harmonics, DEGREE);
        let mut exact = Vec::from_iter(parts.iter().map(|part| expansion.of(part)));
        let Some(bottom) = exact.pop() else { break };
        let sign = bottom.0[0].centre().signum();
        let mut weights = Vec::from_iter(
            bottom.0.iter().map(|w| if is_polynomial { bottom.0[0] } else { *w }.centre()),
        );
        let mut points = Vec::from_iter((0..=DEGREE).map(|i| {
            Vec::from_iter(exact.iter().map(|x| (x.0[i] / Ball::from(weights[i])).centre()))
        }));
        if let Some((point, weight)) = spans.points.last().zip(spans.weights.last()) {
            (points[0], weights[0]) = (point.clone(), sign * weight);
        }
        if is_closed
            && to == end
            && let Some(first) = spans.points.first()
        {
            points[DEGREE].clone_from(first);
        }

        // With N = n + δ and W = w + ε, the distance N/W − n/w is (δ − ε·n/w)/W.
        let (mut top, mut slip, mut size) = (0.0_f64, 0.0_f64, 0.0_f64);
        for (i, (point, &weight)) in points.iter().zip(&weights).enumerate() {
            let gaps = exact
                .iter()
                .zip(point)
                .map(|(x, &c)| (x.0[i] - Ball::from(c) * weight.into()).upper_abs());
            top = top.max(length_up(&Vec::from_iter(gaps)));
            slip = slip.max((bottom.0[i] - weight.into()).upper_abs());
            size = size.max(length_up(point));
        }
        let least = bottom.least().filter(|_| {
            weights.iter().all(|w| w * sign > 0.0)
                && points.iter().all(|point| norm(point).is_finite())
        });
        let error = least.map_or(f64::INFINITY, |least| {
            divide_up((Ball::from(top) + Ball::from(size) * slip.into()).upper(), least)
        });
        let chord = Vec::from_iter(points[0].iter().zip(&points[DEGREE]).map(|(a, b)| a - b));
        let extent = size.min(norm(&chord) * period / (to - from));
        let middle = from.midpoint(to);
        let is_last = depth == MAX_DEPTH || middle == from || middle == to;
        let is_fine = error.is_finite()
            && (error <= PRECISION * extent + ROUNDING * size || is_polynomial || is_last);
        if is_fine {
            let shared = usize::from(!spans.points.is_empty());
            spans.points.extend(points.into_iter().skip(shared));
            spans.weights.extend(weights.iter().skip(shared).map(|w| w.abs()));
            spans.breaks.push(to);
            spans.error = spans.error.max(error);
        } else if !is_last && spans.breaks.len() < MAX_SPANS {
            open.extend([([middle, to], depth + 1), ([from, middle], depth + 1)]);
        } else {
            return Err(Error::Unproved);
        }
    }
    Ok(spans)
}

/// The numerators over the product of the different denominators, and then that product. Two with one
/// enclosure count once, which is sound because each coordinate's error is bounded by itself.
fn over_common_denominator(curve: &Waves) -> Vec<Series<Ball>> {
    let different = curve.denominators();
    let product = |first: Series<Ball>, own: Option<&Series<Ball>>| {
        let others = different.iter().filter(|&&den| Some(den) != own);
        others.fold(first, |product, den| times(&product, den))
    };
    let numerators = curve.coords.iter().map(|[num, den]| product(num.clone(), Some(den)));
    numerators.chain([product(Series::constant(Ball::one()), None)]).collect()
}
