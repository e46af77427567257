//! The deviation of a typed curve of sines and cosines, between its poles.

use std::ops::RangeInclusive;

use num_traits::One;
use poly::check_interval;
use poly::trigonometric::{Curve, Function};

use super::waves::Waves;
use super::{MARGIN, Stretches, is_far, over_a_period};
use crate::ball::Ball;
use crate::{Bound, Error};

/// An answer's period must be within this share of a whole part of the curve's.
const SAME_PERIOD: f64 = 1e-6;

/// Bounds the Euclidean |P(t) − Q(R(t))| between the poles in an interval, for the curve P that a text
/// gives, and an R whose angle is 2πt/`period`.
///
/// The text is read in ball arithmetic, with its frequencies and phases, and the difference is bounded as
/// by [`trigonometric::deviation`](super::deviation). A `period` is a double, so the answer runs ahead of P
/// or behind it by about 1e-16·|t|. That lag, times a bound on the answer's speed, is added. Past about
/// 1e11 periods it is left out: see [`Stretches::covers_period`].
pub fn periodic_deviation(
    text: &str,
    q: &poly::Curve,
    r: &Function,
    period: f64,
    interval: RangeInclusive<f64>,
) -> Result<Stretches, Error> {
    between_poles(text, period, interval, |p, turns| p.composition(q, r, turns))
}

/// The same for an answer Q that is itself of sines and cosines.
pub fn periodic_deviation_from(
    text: &str,
    q: &Curve,
    interval: RangeInclusive<f64>,
) -> Result<Stretches, Error> {
    between_poles(text, q.period(), interval, |p, turns| p.alongside(q, turns))
}

fn between_poles(
    text: &str,
    period: f64,
    interval: RangeInclusive<f64>,
    answer: impl Fn(&Waves, usize) -> Result<Waves, Error>,
) -> Result<Stretches, Error> {
    let (start, end) = check_interval(&interval)?;
    let reach = start.abs().max(end.abs());
    let p = Waves::of_text(text, reach + period)?;
    let turns = (p.period().centre() / period).round();
    let mismatch = (p.period() / (Ball::from(period) * turns.into()) - Ball::one()).upper_abs();
    if !(mismatch <= SAME_PERIOD) {
        return Err(Error::Period);
    }
    let found = answer(&p, turns as usize)?;
    if is_far([start, end], period) {
        let pieces = vec![([start, end], over_a_period(&p, &found, [start, end])?)];
        return Ok(Stretches { poles: Vec::new(), pieces, covers_period: false });
    }

    let lag = (Ball::from(mismatch) * reach.into()).upper();
    let widened = |[from, to]: [f64; 2]| {
        [(Ball::from(from) - lag.into()).lower(), (Ball::from(to) + lag.into()).upper()]
    };
    if !(lag < MARGIN * period / 2.0) {
        return Err(Error::TooFar);
    }
    let first_pole = |from: f64| {
        let own = p.first_pole([from, end])?;
        Ok(own.into_iter().chain(found.first_pole(widened([from, end]))?).reduce(f64::min))
    };
    let (difference, velocity) = (p.minus(&found), found.deriv());
    Stretches::between_poles([start, end], period, first_pole, |interval| {
        let proved = difference.largest(interval)?;
        let slip = Ball::from(velocity.largest(widened(interval))?.bound) * lag.into();
        Ok(Bound { bound: (slip + proved.bound.into()).upper(), ..proved })
    })
}
