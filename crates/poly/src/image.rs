//! The image of an interval under a real rational function.

use std::f64::consts::PI;
use std::fmt;
use std::ops::RangeInclusive;

use crate::kernel::{roots, unit_scale};
use crate::{Coefficient, Error, RationalFunction};

/// The ends of an interval that is in order and holds a finite point.
#[doc(hidden)]
pub fn check_interval(interval: &RangeInclusive<f64>) -> Result<(f64, f64), Error> {
    let (start, end) = (*interval.start(), *interval.end());
    if start <= end && start < f64::INFINITY && end > f64::NEG_INFINITY {
        Ok((start, end))
    } else {
        Err(Error::Interval { start, end })
    }
}

/// An arc of the real line closed up at infinity: what a rational function makes of an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Image {
    start: f64,
    end: f64,
}

impl Image {
    /// The arc upwards from `start` to `end`.
    #[doc(hidden)]
    pub const fn new(start: f64, end: f64) -> Self {
        Self { start, end }
    }

    /// Where the arc starts. It runs upwards from here; −∞ if it is the whole line.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// Where the arc ends: below the start if the arc passes through infinity.
    pub fn end(&self) -> f64 {
        self.end
    }

    /// Whether the arc is [start, ∞] together with [−∞, end].
    pub fn passes_through_infinity(&self) -> bool {
        self.start > self.end
    }

    /// Whether `value` lies on the arc.
    pub fn contains(&self, value: f64) -> bool {
        let (after, before) = (self.start <= value, value <= self.end);
        if self.passes_through_infinity() { after || before } else { after && before }
    }
}

impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (start, end) = (self.start.to_factor(), self.end.to_factor());
        if self.passes_through_infinity() {
            write!(f, "[{start}, inf] and [-inf, {end}]")
        } else {
            write!(f, "[{start}, {end}]")
        }
    }
}

impl RationalFunction<f64> {
    /// The set of values taken on `interval`, whose ends may be infinite. The ends of the image
    /// are computed in floating point; `bounds::image` encloses them.
    ///
    /// Between roots of the numerator, the denominator and the derivative, the vector
    /// (den, num) turns one way within one quadrant. Its angle counts the poles that have been
    /// passed, and between two poles the values themselves are compared. It costs O(n²).
    pub fn image(&self, interval: RangeInclusive<f64>) -> Result<Image, Error> {
        let (low, high) = check_interval(&interval)?;
        let scales = self.parts().map(|part| unit_scale(part.coeffs()));
        let unit = Self::new(self.num().scale(scales[0]), self.den().scale(scales[1]))?;
        let mut stops = vec![low, high];
        for part in [unit.num(), unit.den(), &unit.wronskian()] {
            let real_parts = roots(part.coeffs()).0.into_iter().map(|z| z.to_complex().re);
            stops.extend(real_parts.filter(|t| low < *t && *t < high));
        }
        stops.sort_by(f64::total_cmp);

        let odd = self.num().degree().max(self.den().degree()) % 2 == 1;
        let mut places: Vec<Place> = Vec::new();
        let mut last = None;
        for t in stops {
            let sign = if odd && t < -1.0 { -1.0 } else { 1.0 };
            let [num, den] = unit.eval_projective(t.into()).map(|z| sign * z.re);
            if num == 0.0 && den == 0.0 {
                continue;
            }
            let (raw, before) = (num.atan2(den), last.unwrap_or(num.atan2(den)));
            let angle = before + (raw - before + PI).rem_euclid(2.0 * PI) - PI;
            last = Some(angle);
            // The quotient has the signs of the angle, even where both parts are only rounding.
            let branch = ((angle - (num / den).atan()) / PI).round() as i64;
            let value = Some(self.eval(t)).filter(|value| value * (num / den) > 0.0);
            places
                .push(Place { branch, value: value.unwrap_or(num / den * scales[1] / scales[0]) });
        }
        let order =
            |a: &&Place, b: &&Place| a.branch.cmp(&b.branch).then(a.value.total_cmp(&b.value));
        let extremes = places.iter().min_by(order).zip(places.iter().max_by(order));
        let (&(mut from), &(mut to)) = extremes.ok_or(Error::ZeroDenominator)?;
        if from.value == f64::INFINITY {
            from = Place { branch: from.branch + 1, value: f64::NEG_INFINITY };
        }
        if to.value == f64::NEG_INFINITY {
            to = Place { branch: to.branch - 1, value: f64::INFINITY };
        }
        let is_proper_arc =
            to.branch == from.branch || (to.branch == from.branch + 1 && to.value < from.value);
        Ok(match is_proper_arc {
            true => Image { start: from.value + 0.0, end: to.value + 0.0 },
            false => Image { start: f64::NEG_INFINITY, end: f64::INFINITY },
        })
    }
}

/// A value, and the signed number of poles passed on the way to it.
#[derive(Clone, Copy)]
struct Place {
    branch: i64,
    value: f64,
}
