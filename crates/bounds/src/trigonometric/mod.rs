//! The proved deviation for curves of sines and cosines.

#[doc(hidden)]
pub mod spans;
mod taylor;

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use num_traits::One;
use poly::trigonometric::{Curve, Function, MAX_HARMONICS, Series};
use poly::{RationalFunction, check_interval};

use crate::ball::Ball;
use crate::patch::{Cell, Patch, supremum};
use crate::{Bound, Error};
use taylor::Expansion;

/// The degree of the expansions, and how far the highest harmonic turns in half of one. The remainder is
/// then 1e-18 of its size.
const DEGREE: usize = 19;
const REACH: f64 = 1.0;

/// What 2π exceeds its double by, to within the second number.
const TAU_REMAINDER: [f64; 2] = [2.449_293_598_294_706_4e-16, 1e-31];

/// Q(R) is not bounded past this many harmonics.
const MAX_COMPOSED: usize = 2 * MAX_HARMONICS;

/// Bounds the Euclidean |P(t) − Q(R(t))| over an interval, where R's angle goes round `turns` times in
/// P's period. A pole in the interval is an error that names it.
///
/// Each coordinate of the difference is formed as one ratio of series, in ball arithmetic. The period is
/// cut into short pieces, where Taylor's polynomials and their remainders enclose those series. The rest
/// is as in [`deviation`](crate::deviation()), to within 5%. It costs O(n²) for n harmonics.
pub fn deviation(
    p: &Curve,
    q: &poly::Curve,
    r: &Function,
    turns: usize,
    interval: RangeInclusive<f64>,
) -> Result<Bound<1>, Error> {
    check_size(q.degree().max(1).saturating_mul(r.harmonics()), turns)?;
    let map = r.parts().map(|part| balls(part).stretched(turns, 1));
    between(p, q.coords().iter().map(|x| composed(x, &map)).collect(), interval)
}

/// The same for a curve Q whose own angle goes round `turns` times in P's period.
pub fn deviation_from(
    p: &Curve,
    q: &Curve,
    turns: usize,
    interval: RangeInclusive<f64>,
) -> Result<Bound<1>, Error> {
    check_size(q.harmonics(), turns)?;
    between(
        p,
        q.coords().iter().map(|x| x.parts().map(|part| balls(part).stretched(turns, 1))).collect(),
        interval,
    )
}

fn check_size(harmonics: usize, turns: usize) -> Result<(), Error> {
    let degree = harmonics.saturating_mul(turns);
    match turns {
        0 => Err(Error::Undefined),
        _ if degree > MAX_COMPOSED => Err(Error::TooLarge { degree, limit: MAX_COMPOSED }),
        _ => Ok(()),
    }
}

fn between(
    p: &Curve,
    found: Vec<[Series<Ball>; 2]>,
    interval: RangeInclusive<f64>,
) -> Result<Bound<1>, Error> {
    if p.coords().len() != found.len() {
        return Err(Error::Dimension { p: p.coords().len(), q: found.len() });
    }
    let ends = within_a_period(check_interval(&interval)?.into(), p.period());
    let (mut ratios, mut denominators) = (Vec::new(), Vec::new());
    for (given, [c, d]) in p.coords().iter().zip(found) {
        let [a, b] = given.parts().map(balls);
        ratios.extend([times(&a, &d).zip(&times(&c, &b), |x, y| x - y), times(&b, &d)]);
        denominators.extend([b, d]);
    }
    pole(&denominators, p.period(), ends)?;
    let Bound { bound, attained, at } = supremum(cells(&ratios, p.period(), ends))?;
    Ok(Bound { bound, attained, at: [at[0].clamp(*interval.start(), *interval.end())] })
}

/// The interval, or a whole period in it if it is longer.
fn within_a_period([start, end]: [f64; 2], period: f64) -> [f64; 2] {
    if end - start <= period {
        return [start, end];
    }
    let first = start.max(0.0_f64.min(end - period));
    [first, (first + period).next_up()]
}

/// Fails where one of the denominators could not be proved nonzero.
fn pole(denominators: &[Series<Ball>], period: f64, ends: [f64; 2]) -> Result<(), Error> {
    for cell in cells(denominators, period, ends) {
        if let Some([t, _]) = cell.zero()? {
            return Err(Error::Pole(poly::figures::rounded(t, 7).parse().unwrap_or(t)));
        }
    }
    Ok(())
}

fn cells(series: &[Series<Ball>], period: f64, [start, end]: [f64; 2]) -> Vec<Cell> {
    let harmonics = series.iter().map(Series::harmonics).max().unwrap_or(0);
    let cell = |range: [f64; 2]| {
        let expansion = Expansion::new(range.map(|t| angle(t, period)), harmonics, DEGREE);
        Cell {
            patches: series.iter().map(|part| Patch(vec![expansion.of(part)])).collect(),
            ranges: [range, [0.0; 2]],
            depth: 0,
        }
    };
    cuts([start, end], (end - start) / period * PI * harmonics as f64 / REACH)
        .into_iter()
        .map(cell)
        .collect()
}

/// The interval in at least `count` equal parts.
fn cuts([start, end]: [f64; 2], count: f64) -> Vec<[f64; 2]> {
    let count = count as usize + 1;
    let at =
        |k: usize| if k == count { end } else { start + (end - start) * (k as f64 / count as f64) };
    (0..count).map(|k| [at(k), at(k + 1)]).collect()
}

/// 2πt/period.
fn angle(t: f64, period: f64) -> Ball {
    Ball::new(TAU, TAU_REMAINDER[0], TAU_REMAINDER[1]) * t.into() / period.into()
}

fn balls(series: &Series) -> Series<Ball> {
    series.map(|&c| c.into())
}

fn times(a: &Series<Ball>, b: &Series<Ball>) -> Series<Ball> {
    a.product(b, &0.5.into())
}

/// The coordinate of a ratio of series, cleared of denominators, by Horner's rule.
fn composed(x: &RationalFunction, [num, den]: &[Series<Ball>; 2]) -> [Series<Ball>; 2] {
    let (mut sums, mut power) =
        ([0.0; 2].map(|zero| Series::constant(Ball::from(zero))), Series::constant(Ball::one()));
    for i in (0..=x.num().degree().max(x.den().degree())).rev() {
        for (sum, part) in sums.iter_mut().zip(x.parts()) {
            *sum = times(sum, num).zip(&power, |a, b| a + b * part.coeff(i).into());
        }
        power = times(&power, den);
    }
    sums
}
