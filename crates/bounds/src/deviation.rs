//! The proved deviation.

use std::ops::RangeInclusive;

use poly::check_interval;
use poly::kernel::norm;
use poly::{Curve, Image, RationalFunction};

use crate::difference::{Curves, Difference, cells};
use crate::error::check_consistent;
use crate::supremum::{Measure, Supremum, supremum};
use crate::{Error, afresh, image, poles};

/// Tightening stops when the bound is within this factor of a value that is attained.
const TARGET: f64 = 1.005;

/// A bound within this factor of a value that is attained is called sharp.
const SHARP: f64 = 1.05;

/// The extent of a curve is measured at this many parameters.
const EXTENT_SAMPLES: usize = 64;

/// A parameter is away from a pole beyond this share of the interval.
const AWAY: f64 = 0.05;

/// The bound on one interval that holds no pole.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    interval: [f64; 2],
    bound: f64,
    attained: f64,
    at: f64,
    image: Image,
}

impl Piece {
    /// The interval I of t.
    pub fn interval(&self) -> RangeInclusive<f64> {
        self.interval[0]..=self.interval[1]
    }

    /// A proved upper bound on the Euclidean |P(t) − Q(R(t))| over the interval.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The largest deviation found, which is measured at [`at`](Self::at).
    pub fn attained(&self) -> f64 {
        self.attained
    }

    /// The parameter that comes nearest to attaining the bound. It may be an infinite end.
    pub fn at(&self) -> f64 {
        self.at
    }

    /// Whether the bound is within 5% of what is attained. If not, it is still true, but the cap
    /// on work or the 32-digit arithmetic kept it from being tightened.
    pub fn is_sharp(&self) -> bool {
        self.bound <= SHARP * self.attained
    }

    /// J = R(I): the parameters of Q that the interval covers, enclosed by [`image()`].
    pub fn image(&self) -> Image {
        self.image
    }

    /// A distance at which P(I) and Q(J) each lie in the other's offset region, proved.
    ///
    /// The offset region at distance d is the set of points within d of a curve. Every point of
    /// either curve is P(t) or Q(R(t)) for some t in I, and has the other within the
    /// [`bound`](Self::bound). So this is that bound, and it also bounds the Hausdorff distance.
    /// Next to a pole, [`window_distance`](crate::window_distance) says far more.
    pub fn offset_distance(&self) -> f64 {
        self.bound
    }
}

/// The deviation over an interval, in pieces between its poles.
#[derive(Clone, Debug, PartialEq)]
pub struct Deviation {
    poles: Vec<f64>,
    pieces: Vec<Piece>,
    difference: Difference,
    p: Curve,
    interval: [f64; 2],
}

impl Deviation {
    /// The poles of P and of Q(R) in the interval, in order: every place where a denominator
    /// could not be proved nonzero. An infinite end is listed if the deviation grows towards it.
    pub fn poles(&self) -> &[f64] {
        &self.poles
    }

    /// The pieces, in order. Without poles there is one, the whole interval. Otherwise they leave
    /// out a small neighbourhood of each pole.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// |P(t) − Q(R(t))| at one parameter, measured in 32 digits so that cancellation does not
    /// hide it. It is not finite at a pole.
    pub fn eval(&self, t: f64) -> f64 {
        self.difference.length_at(t)
    }

    /// The largest deviation away from the poles, as a share of the curve's extent there. Both are
    /// measured, not proved. Above a percent or so, Q(R) is visibly another curve.
    pub fn share_of_extent(&self) -> f64 {
        let is_bounded = (self.interval[1] - self.interval[0]).is_finite();
        let place = |t: f64| if is_bounded { t } else { t.atan() };
        let [start, end] = self.interval.map(place);
        let is_away = |&t: &f64| {
            self.poles.iter().all(|&pole| (place(t) - place(pole)).abs() > AWAY * (end - start))
        };
        let even =
            (0..=EXTENT_SAMPLES).map(|k| start + (end - start) * k as f64 / EXTENT_SAMPLES as f64);
        let even = even.map(|x| if is_bounded { x } else { x.tan() });
        let parameters: Vec<f64> =
            even.chain(self.pieces.iter().map(Piece::at)).filter(is_away).collect();
        let points: Vec<Vec<f64>> = parameters.iter().map(|&t| self.p.eval(t)).collect();
        let width = |k: usize| {
            let values = || points.iter().map(|point| point[k]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        let extent = norm(&(0..self.p.dimension()).map(width).collect::<Vec<_>>());
        let largest = parameters.iter().map(|&t| self.eval(t)).fold(0.0, f64::max);
        if largest > 0.0 && extent > 0.0 { largest / extent } else { 0.0 }
    }

    /// A proved bound over the whole interval: infinite if it holds a pole.
    pub fn bound(&self) -> f64 {
        match &self.pieces[..] {
            [whole] if self.poles.is_empty() => whole.bound,
            _ => f64::INFINITY,
        }
    }
}

/// Bounds the Euclidean |P(t) − Q(R(t))| over an interval, whose ends may be infinite.
///
/// # The proof
///
/// 1. Each coordinate of the difference is D/E with D = a·B − A·b and E = b·B, where a/b is P's
///    coordinate and A/B is that of Q(R), cleared of denominators. A pole of R alone therefore
///    does no harm.
/// 2. D and E are formed in ball arithmetic: each coefficient has a 32-digit centre and a radius
///    that covers every rounding, underflow included. The cancellation in D costs digits of the
///    centre, never the truth of the enclosure.
/// 3. They are written in the Bernstein basis, in t where |t| ≤ 1 and in 1/t elsewhere. Where E's
///    coefficients have one sign, D/E is a convex combination of the ratios of coefficients, so
///    the largest ratio, rounded up, bounds it. The norm of those bounds bounds the norm.
/// 4. The cell with the highest bound is halved until that bound is within 0.5% of a value
///    attained. The result is the highest bound of any cell, so it is true wherever this stops.
/// 5. If rounding hides the sign of E, its two factors are bounded apart.
///
/// The proof is for the floating-point numbers given; [`typed::deviation`](crate::typed::deviation)
/// starts from a text instead. It costs O(n²), and the work is capped.
///
/// # Errors
///
/// [`Error::Dimension`] if P and Q differ in it, [`Error::Poly`] for an interval that is empty,
/// [`Error::Undefined`] if Q(R) is, and [`Error::TooLarge`] past the limit on degrees.
///
/// ```
/// let (p, q) = ("(t^2, t^4 + 0.001t)".parse()?, "(t, t^2)".parse()?);
/// let gap = bounds::deviation(&p, &q, &"t^2".parse()?, 0.0..=1.0)?;
/// assert!((0.001..0.00101).contains(&gap.bound()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn deviation(
    p: &Curve,
    q: &Curve,
    r: &RationalFunction,
    interval: RangeInclusive<f64>,
) -> Result<Deviation, Error> {
    check_interval(&interval)?;
    between(Curves::new(p, q, r)?, p, r, interval)
}

/// The deviation between enclosed curves. `p` serves only to measure the extent.
pub(crate) fn between(
    curves: Curves,
    p: &Curve,
    r: &RationalFunction,
    interval: RangeInclusive<f64>,
) -> Result<Deviation, Error> {
    let (low, high) = check_interval(&interval)?;
    let suspects = poles::isolate(&curves.denominators(), low, high);
    let mut poles: Vec<f64> = suspects.iter().copied().map(poles::representative).collect();
    let difference = Difference::new(&curves);

    let [mut start, mut end] = [low, high];
    if difference.grows() {
        let finite = poles.iter().chain([&low, &high]).filter(|t| t.is_finite());
        let far = (finite.fold(1.0, |far: f64, t| far.max(t.abs())) / poles::MARGIN).min(f64::MAX);
        if low.is_infinite() {
            poles.insert(0, low);
            start = -far;
        }
        if high.is_infinite() {
            poles.push(high);
            end = far;
        }
    }
    let mut pieces = Vec::new();
    for interval in poles::between_poles(&suspects, start, end) {
        pieces.push(piece(&difference, r, interval)?);
    }
    Ok(Deviation { poles, pieces, difference, p: p.clone(), interval: [low, high] })
}

fn piece(
    difference: &Difference,
    r: &RationalFunction,
    interval @ [low, high]: [f64; 2],
) -> Result<Piece, Error> {
    let is_tight = |found: &Supremum| found.bound <= TARGET * found.seen;
    let mut found = supremum(cells(&difference.ratios, low, high), Measure::Length, is_tight);
    let attained = |found: &Supremum| difference.length_at(found.at.clamp(low, high)).max(0.0);
    if !(found.bound.is_finite() && found.bound <= SHARP * attained(&found)) {
        let apart =
            afresh::supremum(difference, interval, |found| found.bound <= SHARP * found.seen);
        found = if apart.bound < found.bound { apart } else { found };
    }
    let attained = attained(&found);
    check_consistent(found.bound, attained, 0.0)?;
    Ok(Piece {
        interval,
        bound: found.bound,
        attained,
        at: found.at.clamp(low, high),
        image: image(r, low..=high)?,
    })
}
