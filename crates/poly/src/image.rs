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

    /// Whether the arc is the whole line.
    pub fn is_whole(&self) -> bool {
        self.start == f64::NEG_INFINITY && self.end == f64::INFINITY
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
    /// The [`image`](Self::image) of the whole line, for a function in lowest terms.
    ///
    /// M − sN has a real root for every s if its degree is odd. If that is 2, it has one where its
    /// discriminant is not negative, and the discriminant is a quadratic in s.
    #[doc(hidden)]
    pub fn range(&self) -> Image {
        let whole = Image::new(f64::NEG_INFINITY, f64::INFINITY);
        let [m, n] = self.parts().map(|part| [0, 1, 2].map(|i| part.coeff(i)));
        let [a, c] = [n, m].map(|p| p[1] * p[1] - 4.0 * p[0] * p[2]);
        let b = m[1] * n[1] - 2.0 * (m[0] * n[2] + m[2] * n[0]);
        // The discriminant is a·s² − 2b·s + c. Where its own cancels, the general method serves.
        let own = b * b - a * c;
        match self.num().degree().max(self.den().degree()) {
            degree if degree % 2 == 1 => whole,
            2 if own.is_normal() && a.is_normal() && own.abs() > 1e-3 * b * b => {
                let large = b + own.sqrt().copysign(b);
                let (low, high) =
                    ((large / a).min(c / large) + 0.0, (large / a).max(c / large) + 0.0);
                match (own > 0.0, a > 0.0) {
                    (false, _) => whole,
                    (true, true) => Image::new(high, low),
                    (true, false) => Image::new(low, high),
                }
            }
            _ => self.image(whole.start..=whole.end).unwrap_or(whole),
        }
    }

    /// If this function has a pole in the interval and leaves some values out, a few simple ones of those.
    /// With such a value c, 1/(R − c) has no pole there.
    #[doc(hidden)]
    pub fn values_left_out(&self, interval: RangeInclusive<f64>) -> Vec<f64> {
        let (start, end) = (*interval.start(), *interval.end());
        let Some(image) = self.image(interval).ok().filter(|image| !image.is_whole()) else {
            return Vec::new();
        };
        let is_unbounded =
            image.passes_through_infinity() || (image.end - image.start).is_infinite();
        let is_a_pole =
            |z: &crate::Complex64| z.im.abs() <= 1e-6 * z.norm() && (start..=end).contains(&z.re);
        if !is_unbounded || !self.den().roots().unwrap_or_default().iter().any(is_a_pole) {
            return Vec::new();
        }
        let (low, high) = match (image.end.is_finite(), image.start.is_finite()) {
            (true, true) => (image.end, image.start),
            (true, false) => (image.end, image.end + 8.0 * image.end.abs().max(1.0)),
            _ => (image.start - 8.0 * image.start.abs().max(1.0), image.start),
        };
        // Next to an end of the gap, the new function would be nearly as large as at a pole.
        let (middle, margin) = (low.midpoint(high), (high - low) / 16.0);
        let step = (high - low).log2().floor().exp2() / 2.0;
        let simple = [0.0, 1.0, -1.0, middle.round(), (middle / step).round() * step];
        simple.into_iter().filter(|c| (low + margin..=high - margin).contains(c)).collect()
    }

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
