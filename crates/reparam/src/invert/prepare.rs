//! Each kind of curve as tracks, and the way back from their parameters to its own.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use poly::noise::own_limit;
use poly::{Complex64, Curve, Image, Poly, RationalFunction, check_interval};

use super::boxes::{Bounds, Boxes};
use super::locator::{Locator, ROUNDING};
use super::track::{Domain, Track};
use crate::frame::{Axis, MAX_SHIFTED_DEGREE, Moved};
use crate::problem::Problem;
use crate::search::trigonometric::in_z;
use crate::{Error, Options};

/// The most periods in an interval, since a point has a parameter in each.
const MAX_PERIODS: usize = 100_000;

/// How a parameter of a track gives those of the curve.
#[derive(Clone, Debug)]
pub(super) enum Parameters {
    /// The track is Q on this axis, and t solves R(t) = s. The locators are those of R and of 1/R.
    Preimages { axis: Axis<f64>, maps: Box<[Locator; 2]>, interval: [f64; 2] },
    /// The track's parameter is the curve's.
    Own([f64; 2]),
    /// It is an angle. Only one that is below the end counts, if the interval is open there.
    Angles { period: f64, interval: [f64; 2], is_open: bool },
    /// It is u/(1 − u), for the share u of the way between the knots of its span.
    Spans(Vec<[f64; 2]>),
}

impl Parameters {
    pub(super) fn interval(&self, track: usize) -> [f64; 2] {
        match self {
            Self::Preimages { interval, .. }
            | Self::Angles { interval, .. }
            | Self::Own(interval) => *interval,
            Self::Spans(knots) => knots[track],
        }
    }

    pub(super) fn at(&self, track: usize, x: f64) -> Vec<f64> {
        let [start, end] = self.interval(track);
        match self {
            Self::Own(_) if x.is_infinite() => vec![if end.is_infinite() { end } else { start }],
            Self::Own(_) => vec![x + 0.0],
            Self::Spans(_) if x.is_infinite() => vec![end],
            Self::Spans(_) => vec![start + (end - start) * (x / (1.0 + x))],
            Self::Preimages { axis, maps, .. } => {
                let s = axis.origin + axis.unit * x;
                let (map, value) = if s.abs() > 1.0 { (&maps[1], 1.0 / s) } else { (&maps[0], s) };
                let met =
                    map.crossings(&[Some(value)]).map(|found| found.parameters).unwrap_or_default();
                // Rounding can put the end of what R reaches just beyond it.
                if met.is_empty() {
                    map.nearest(&[value]).map(|found| found.parameters).unwrap_or_default()
                } else {
                    met
                }
            }
            Self::Angles { period, is_open, .. } => {
                let (t, slip) =
                    (x * (period / TAU), ROUNDING * (period + start.abs().max(end.abs())));
                let last = if *is_open { end - slip } else { end + slip };
                let turns = ((start - slip - t) / period).ceil() as i64
                    ..=((last - t) / period).floor() as i64;
                turns.map(|turn| (t + turn as f64 * period).clamp(start, end) + 0.0).collect()
            }
        }
    }
}

/// The axis on which a curve is neither crowded nor spread out.
pub(super) fn own_axis<T: poly::Scalar>(curve: &Curve<T>) -> Result<Axis<T>, Error> {
    let noise = Options::DEFAULT_TOLERANCE;
    let frames = Moved::frames(&Problem::new(curve, noise)?, noise, own_limit(noise));
    Ok(frames.iter().flatten().next().map_or_else(Axis::given, |own| own.focus))
}

fn ends(interval: Option<RangeInclusive<f64>>) -> Result<[f64; 2], Error> {
    Ok(check_interval(&interval.unwrap_or(f64::NEG_INFINITY..=f64::INFINITY))?.into())
}

impl Locator {
    /// The curve Q(R(t)) for t in an interval, or else for all real t and infinity. Q should be proper, since
    /// the roots that find a point are otherwise multiple or crowded.
    ///
    /// # Errors
    ///
    /// If the interval is out of order, or Q is a single point.
    pub fn new(
        q: &Curve,
        r: &RationalFunction,
        interval: Option<RangeInclusive<f64>>,
    ) -> Result<Self, Error> {
        let interval @ [start, end] = ends(interval)?;
        let reached = r.image(start..=end)?;
        let (own, width) = (own_axis(q)?, reached.end() - reached.start());
        let is_short = 0.0 < width && width < own.unit && q.degree() <= MAX_SHIFTED_DEGREE;
        let axis = match is_short {
            true => Axis {
                origin: reached.start().midpoint(reached.end()),
                unit: width.log2().round().exp2(),
            },
            false => own,
        };
        let local = axis.enter_curve(q)?.map(|&c| Complex64::from(c))?;
        let [from, to] = [reached.start(), reached.end()].map(|s| (s - axis.origin) / axis.unit);
        let map = |num: &Poly, den: &Poly| {
            let domain = Domain::Line(Image::new(start, end));
            let track = Track::new(&[0.0], vec![num.to_complex()], den.to_complex(), None, domain);
            Self::of_track(track, Parameters::Own(interval))
        };
        let maps = Box::new([map(r.num(), r.den()), map(r.den(), r.num())]);
        let track = Track::of_curve(&local, Domain::Line(Image::new(from, to)));
        Ok(Self::of_track(track, Parameters::Preimages { axis, maps, interval }))
    }

    /// A curve of sines and cosines for t in a bounded interval, or else from 0 up to its period.
    ///
    /// # Errors
    ///
    /// If the interval is out of order, or holds over 100,000 periods.
    pub fn of_periodic(
        curve: &poly::trigonometric::Curve,
        interval: Option<RangeInclusive<f64>>,
    ) -> Result<Self, Error> {
        Self::on_circle(&in_z(curve)?, curve.period(), interval)
    }

    /// The same for a curve in z = e^(iθ).
    pub(crate) fn on_circle(
        curve: &Curve<Complex64>,
        period: f64,
        interval: Option<RangeInclusive<f64>>,
    ) -> Result<Self, Error> {
        let is_open = interval.is_none();
        let interval @ [start, end] = ends(interval.or(Some(0.0..=period)))?;
        let periods = (end - start) / period;
        if !(periods <= MAX_PERIODS as f64) {
            let what = "the number of periods in the interval";
            return Err(Error::TooLarge { what, size: periods as usize, limit: MAX_PERIODS });
        }
        let domain =
            Domain::Circle { start: start * (TAU / period), sweep: TAU * periods.min(1.0) };
        Ok(Self::of_track(
            Track::of_curve(curve, domain),
            Parameters::Angles { period, interval, is_open },
        ))
    }

    /// At least one Bézier span, each without a pole.
    #[doc(hidden)]
    pub fn of_spans(spans: &[BezierSpan]) -> Self {
        let (tracks, leaves) = spans.iter().map(|span| (span.track(), span.bounds())).unzip();
        let parameters = Parameters::Spans(spans.iter().map(|span| span.knots).collect());
        Self { tracks, boxes: Boxes::new(leaves), parameters, noise: ROUNDING }
    }

    fn of_track(track: Track, parameters: Parameters) -> Self {
        Self {
            tracks: vec![track],
            boxes: Boxes::new(vec![Vec::new()]),
            parameters,
            noise: ROUNDING,
        }
    }

    /// Takes each coefficient to be uncertain by this share, as an answer's are by its distance. Branches
    /// that pass that near to each other then meet, so a node keeps all its parameters.
    #[must_use]
    pub fn with_noise(self, share: f64) -> Self {
        Self { noise: share.max(ROUNDING), ..self }
    }
}

/// One span of a spline.
#[doc(hidden)]
#[derive(Debug)]
pub struct BezierSpan {
    pub origin: Vec<f64>,
    /// The control points less the origin, times their weights.
    pub points: Vec<Vec<f64>>,
    pub weights: Vec<f64>,
    pub knots: [f64; 2],
}

impl BezierSpan {
    /// In u/(1 − u), the Bernstein coefficients times their binomials are the coefficients of powers.
    fn track(&self) -> Track {
        let in_ratio = |values: Vec<f64>| {
            let (degree, mut binomial) = (values.len() - 1, 1.0);
            let term = |(i, value): (usize, f64)| {
                let next = binomial * (degree - i) as f64 / (i + 1) as f64;
                Complex64::from(value * std::mem::replace(&mut binomial, next))
            };
            Poly::from_iter(values.into_iter().enumerate().map(term))
        };
        let coordinates = || {
            (0..self.origin.len()).map(|k| Vec::from_iter(self.points.iter().map(|point| point[k])))
        };
        let size = poly::kernel::unit_scale(&self.points.concat());
        let hodograph =
            |x: Vec<f64>| in_ratio(x.windows(2).map(|leg| (leg[1] - leg[0]) * size).collect());
        let is_polynomial = self.weights.iter().all(|&weight| weight == self.weights[0]);
        let velocities = is_polynomial.then(|| coordinates().map(hodograph).collect());
        let (nums, den) = (coordinates().map(in_ratio).collect(), in_ratio(self.weights.clone()));
        Track::new(
            &self.origin,
            nums,
            den,
            velocities,
            Domain::Line(Image::new(0.0, f64::INFINITY)),
        )
    }

    /// The box of the control points, which holds the span if its weights are positive.
    fn bounds(&self) -> Bounds {
        let is_convex = self.weights.iter().all(|&weight| weight > 0.0);
        let side = |(k, origin): (usize, &f64)| {
            let values = self
                .points
                .iter()
                .zip(&self.weights)
                .map(|(point, weight)| origin + point[k] / weight);
            let hull = [
                values.clone().fold(f64::INFINITY, f64::min),
                values.fold(f64::NEG_INFINITY, f64::max),
            ];
            if is_convex { hull } else { [f64::NEG_INFINITY, f64::INFINITY] }
        };
        self.origin.iter().enumerate().map(side).collect()
    }
}
