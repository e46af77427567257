//! A curve of sines and cosines in ball arithmetic, and bounds over an interval of t.

use std::f64::consts::PI;

use num_traits::{One, Zero};
use poly::RationalFunction;
use poly::parse::{Real, enclosed};
use poly::trigonometric::{Curve, Function, MAX_HARMONICS, Series};

use super::taylor::Expansion;
use crate::ball::Ball;
use crate::elementary::turn;
use crate::patch::{Cell, Patch, supremum};
use crate::zeros::first_zero;
use crate::{Bound, Error};

/// The degree of the expansions, and how far the highest harmonic turns in half of one. The remainder is
/// then 1e-18 of its size.
const DEGREE: usize = 19;
const REACH: f64 = 1.0;

/// A pole is isolated to this share of the period, at best.
const POLE_RESOLUTION: f64 = 1e-16;

/// A denominator that cannot be told from zero over this share of the period shows no pole, only that
/// 32 digits do not suffice.
const HIDDEN: f64 = 5e-4;

/// Q(R) is not bounded past this many harmonics.
const MAX_COMPOSED: usize = 2 * MAX_HARMONICS;

type Ratio = [Series<Ball>; 2];

/// Ratios of series in the angle `frequency`·t.
pub(super) struct Waves {
    pub(super) coords: Vec<Ratio>,
    pub(super) frequency: Ball,
}

impl Waves {
    /// The curve with these very coefficients and this very period.
    pub(super) fn of_curve(curve: &Curve) -> Self {
        let coords = curve.coords().iter().map(|x| x.parts().map(balls)).collect();
        Self { coords, frequency: turn() / curve.period().into() }
    }

    /// The curve as it was typed, for |t| up to `reach`.
    pub(super) fn of_text(text: &str, reach: f64) -> Result<Self, Error> {
        let read = enclosed::waves(text, Ball::zero().widened(reach))?;
        Ok(Self { coords: read.coords, frequency: read.frequency })
    }

    /// A curve whose own angle goes round `turns` times in this one's period.
    pub(super) fn alongside(&self, q: &Curve, turns: usize) -> Result<Self, Error> {
        self.check(q.coords().len(), q.harmonics(), turns)?;
        let stretched = |x: &Function| x.parts().map(|part| balls(part).stretched(turns, 1));
        Ok(Self { coords: q.coords().iter().map(stretched).collect(), ..*self })
    }

    /// The same for Q(R).
    pub(super) fn composition(
        &self,
        q: &poly::Curve,
        r: &Function,
        turns: usize,
    ) -> Result<Self, Error> {
        self.check(q.dimension(), q.degree().max(1).saturating_mul(r.harmonics()), turns)?;
        let map = r.parts().map(|part| balls(part).stretched(turns, 1));
        Ok(Self { coords: q.coords().iter().map(|x| composed(x, &map)).collect(), ..*self })
    }

    fn check(&self, dimension: usize, harmonics: usize, turns: usize) -> Result<(), Error> {
        let degree = harmonics.saturating_mul(turns);
        match turns {
            0 => Err(Error::Undefined),
            _ if degree > MAX_COMPOSED => Err(Error::TooLarge { degree, limit: MAX_COMPOSED }),
            _ if dimension != self.coords.len() => {
                Err(Error::Dimension { p: self.coords.len(), q: dimension })
            }
            _ => Ok(()),
        }
    }

    pub(super) fn period(&self) -> Ball {
        turn() / self.frequency
    }

    /// The curve at the angle `sign`·θ + `shift`.
    pub(super) fn moved(&self, sign: f64, shift: Ball) -> Self {
        let harmonics = highest(self.coords.iter().flatten());
        let phases =
            Vec::from_iter((0..=harmonics).map(|k| (shift * (k as f64).into()).cos_and_sin()));
        let moved = |series: &Series<Ball>| {
            let (mut cos, mut sin) = (series.cos().to_vec(), series.sin().to_vec());
            for (k, &a, &b) in series.terms().filter(|term| term.0 > 0) {
                let [c, s] = phases[k];
                (cos[k], sin[k]) = (a * c + b * s, (b * c - a * s) * sign.into());
            }
            Series::new(cos, sin)
        };
        Self { coords: self.coords.iter().map(|x| x.each_ref().map(moved)).collect(), ..*self }
    }

    /// The difference, each coordinate as one ratio.
    pub(super) fn minus(&self, other: &Self) -> Self {
        let difference = |([a, b], [c, d]): (&Ratio, &Ratio)| {
            [times(a, d).zip(&times(c, b), |x, y| x - y), times(b, d)]
        };
        Self { coords: self.coords.iter().zip(&other.coords).map(difference).collect(), ..*self }
    }

    /// The derivative in t.
    pub(super) fn deriv(&self) -> Self {
        let deriv = |series: &Series<Ball>| {
            let scaled = |terms: &[Ball], sign: f64| {
                let factors = (0..terms.len()).map(|k| self.frequency * (sign * k as f64).into());
                Vec::from_iter(terms.iter().zip(factors).map(|(&c, factor)| c * factor))
            };
            Series::new(scaled(series.sin(), 1.0), scaled(series.cos(), -1.0))
        };
        let quotient_rule = |[a, b]: &Ratio| {
            [times(&deriv(a), b).zip(&times(a, &deriv(b)), |x, y| x - y), times(b, b)]
        };
        Self { coords: self.coords.iter().map(quotient_rule).collect(), ..*self }
    }

    /// The interval, or its first period if it is longer. Its start must be finite.
    pub(super) fn within_a_period(&self, [start, end]: [f64; 2]) -> [f64; 2] {
        [start, end.min((self.period() + start.into()).upper())]
    }

    /// The different enclosures of denominators.
    pub(super) fn denominators(&self) -> Vec<&Series<Ball>> {
        let mut denominators: Vec<&Series<Ball>> = Vec::new();
        for [_, den] in &self.coords {
            if !denominators.contains(&den) {
                denominators.push(den);
            }
        }
        denominators
    }

    /// The first t where a denominator vanishes, if they are not all proved nonzero.
    pub(super) fn first_pole(&self, interval: [f64; 2]) -> Result<Option<f64>, Error> {
        let denominators = self.denominators();
        let period = self.period().centre();
        for range in
            self.cuts(self.within_a_period(interval), highest(denominators.iter().copied()))
        {
            let mut poles = Vec::new();
            for den in &denominators {
                let expand = |range| self.expansion(range, den.harmonics(), DEGREE).of(den);
                let patch = |[range, _]: [[f64; 2]; 2]| Patch(vec![expand(range)]);
                let resolution = POLE_RESOLUTION * period;
                if let Some([t, _]) = first_zero([range, [0.0; 2]], resolution, patch)? {
                    if expand([t + HIDDEN * period; 2]).sign().is_none() {
                        return Err(Error::Unproved);
                    }
                    poles.push(if t.abs() <= resolution { 0.0 } else { t });
                }
            }
            if !poles.is_empty() {
                return Ok(poles.into_iter().reduce(f64::min));
            }
        }
        Ok(None)
    }

    /// A bound on the length of the vector, over an interval that holds no pole.
    pub(super) fn largest(&self, interval: [f64; 2]) -> Result<Bound<1>, Error> {
        let harmonics = highest(self.coords.iter().flatten());
        let cell = |range: [f64; 2]| {
            let expansion = self.expansion(range, harmonics, DEGREE);
            let patches = self.coords.iter().flatten().map(|part| Patch(vec![expansion.of(part)]));
            Cell { patches: patches.collect(), ranges: [range, [0.0; 2]], depth: 0 }
        };
        let cuts = self.cuts(self.within_a_period(interval), harmonics);
        let Bound { bound, attained, at } = supremum(cuts.into_iter().map(cell).collect())?;
        Ok(Bound { bound, attained, at: [at[0]] })
    }

    pub(super) fn expansion(&self, range: [f64; 2], harmonics: usize, degree: usize) -> Expansion {
        Expansion::new(range.map(|t| self.frequency * t.into()), harmonics, degree)
    }

    fn cuts(&self, [start, end]: [f64; 2], harmonics: usize) -> Vec<[f64; 2]> {
        // Far out, rounding can stretch one period over many.
        let periods = ((end - start) / self.period().centre()).min(2.0);
        cuts([start, end], periods * PI * harmonics as f64 / REACH)
    }
}

/// The interval in at least `count` equal parts, as far as doubles can tell them apart, and never in none.
pub(super) fn cuts([start, end]: [f64; 2], count: f64) -> Vec<[f64; 2]> {
    let count = count as usize + 1;
    let mut ends =
        Vec::from_iter((0..count).map(|k| start + (end - start) * (k as f64 / count as f64)));
    ends.dedup();
    ends.retain(|&t| t == start || t < end);
    ends.push(end);
    ends.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

pub(super) fn highest<'a>(series: impl Iterator<Item = &'a Series<Ball>>) -> usize {
    series.map(Series::harmonics).max().unwrap_or(0)
}

fn balls(series: &Series) -> Series<Ball> {
    series.map(|&c| c.into())
}

pub(super) fn times(a: &Series<Ball>, b: &Series<Ball>) -> Series<Ball> {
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
