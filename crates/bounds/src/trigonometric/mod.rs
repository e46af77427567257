//! The proved deviation for curves of sines and cosines.

#[doc(hidden)]
pub mod fold;
#[doc(hidden)]
pub mod spans;
pub(crate) mod stretches;
mod taylor;
mod waves;

use std::ops::RangeInclusive;

use poly::check_interval;
use poly::trigonometric::{Curve, Function};

use crate::{Bound, Error};
use waves::Waves;

/// This share of the period is left out on each side of a pole.
const MARGIN: f64 = 1e-3;

/// An interval with more poles than this is refused.
const MAX_POLES: usize = 256;

/// Beyond this many periods from 0, doubles are too coarse to leave out that margin.
const FAR: f64 = 1e11;

/// The deviation over an interval, in pieces between its poles.
#[derive(Clone, Debug, PartialEq)]
pub struct Stretches {
    poles: Vec<f64>,
    pieces: Vec<([f64; 2], Bound<1>)>,
    covers_period: bool,
}

impl Stretches {
    /// The poles of either curve in the interval, in order.
    pub fn poles(&self) -> &[f64] {
        &self.poles
    }

    /// Each interval between the poles, with its bound. They leave out a thousandth of the period on each
    /// side of a pole.
    pub fn pieces(&self) -> &[([f64; 2], Bound<1>)] {
        &self.pieces
    }

    /// Whether the bounds cover the rounding of the answer's period. If not, the interval is unbounded or
    /// very far out, and they hold when that period is exactly the curve's, or a whole part of it.
    pub fn covers_period(&self) -> bool {
        self.covers_period
    }

    /// The deviation of a curve from itself. `poles` are those of one period.
    #[doc(hidden)]
    pub fn of_exact(poles: &[f64], period: f64, interval: [f64; 2]) -> Result<Self, Error> {
        if !poles.is_empty() && is_far(interval, period) {
            return Err(Error::TooFar);
        }
        let rounding = 8.0 * f64::EPSILON * (interval[0].abs().max(interval[1].abs()) + period);
        let first_pole = |from: f64| {
            let next = |pole: &f64| pole + period * ((from - rounding - pole) / period).ceil();
            Ok(poles.iter().map(next).reduce(f64::min).filter(|&t| t <= interval[1] + rounding))
        };
        let zero = |[at, _]: [f64; 2]| Ok(Bound { bound: 0.0, attained: 0.0, at: [at] });
        Self::between_poles(interval, period, first_pole, zero)
    }

    /// `first_pole` gives the first from a parameter to the end, and `prove` bounds an interval without any.
    fn between_poles(
        [start, end]: [f64; 2],
        period: f64,
        first_pole: impl Fn(f64) -> Result<Option<f64>, Error>,
        prove: impl Fn([f64; 2]) -> Result<Bound<1>, Error>,
    ) -> Result<Self, Error> {
        let (mut poles, mut intervals, mut from) = (Vec::new(), Vec::new(), start);
        while from <= end {
            let Some(pole) = first_pole(from)? else {
                intervals.push([from, end]);
                break;
            };
            if poles.len() == MAX_POLES {
                return Err(Error::TooLong);
            }
            poles.push(pole.clamp(start, end));
            intervals.extend(Some([from, pole - MARGIN * period]).filter(|[low, high]| low < high));
            from = pole + MARGIN * period;
        }
        let pieces = intervals.into_iter().map(|interval| Ok((interval, prove(interval)?)));
        Ok(Self { poles, pieces: pieces.collect::<Result<_, Error>>()?, covers_period: true })
    }
}

/// Bounds the Euclidean |P(t) − Q(R(t))| over an interval, where R's angle goes round `turns` times in
/// P's period. A pole in the interval is an error that names it.
///
/// Each coordinate of the difference is formed as one ratio of series, in ball arithmetic. The period is
/// cut into short pieces, where Taylor's polynomials and their remainders enclose those series. The rest
/// is as in [`deviation`](crate::deviation()), to within 5%. It costs O(n²) for n harmonics.
///
/// The proof is for the floating-point numbers given; [`typed`](crate::typed) starts from a text instead.
pub fn deviation(
    p: &Curve,
    q: &poly::Curve,
    r: &Function,
    turns: usize,
    interval: RangeInclusive<f64>,
) -> Result<Bound<1>, Error> {
    let p = Waves::of_curve(p);
    over_a_period(&p, &p.composition(q, r, turns)?, check_interval(&interval)?.into())
}

/// The same for a curve Q whose own angle goes round `turns` times in P's period.
pub fn deviation_from(
    p: &Curve,
    q: &Curve,
    turns: usize,
    interval: RangeInclusive<f64>,
) -> Result<Bound<1>, Error> {
    let p = Waves::of_curve(p);
    over_a_period(&p, &p.alongside(q, turns)?, check_interval(&interval)?.into())
}

fn is_far([start, end]: [f64; 2], period: f64) -> bool {
    start.abs().max(end.abs()) > FAR * period
}

/// The bound between two curves of one period. An interval that holds a whole period has the bound of any
/// other, so it is proved from 0, where doubles are dense.
fn over_a_period(p: &Waves, found: &Waves, [start, end]: [f64; 2]) -> Result<Bound<1>, Error> {
    let period = p.period().upper();
    let interval = if end - start > period { [0.0, period] } else { [start, end] };
    let inside = |t: f64| {
        let periods = ((start - t) / period).ceil().max(((end - t) / period).floor().min(0.0));
        (t + periods * period).clamp(start, end)
    };
    if let Some(pole) = p.first_pole(interval)?.or(found.first_pole(interval)?) {
        return Err(Error::Pole(inside(pole)));
    }
    let proved = p.minus(found).largest(interval)?;
    Ok(Bound { at: proved.at.map(inside), ..proved })
}
