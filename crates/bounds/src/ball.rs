//! Ball arithmetic: a double-double centre and a radius that covers every rounding.
//!
//! Each operation returns a ball that holds the exact result for all operands in its inputs. The
//! centre is formed with error-free transformations. What they leave out is a few plain roundings,
//! each at most 2⁻⁵³ of a result that is at hand, and that goes into the radius. So exact
//! operations keep a radius of 0. Overflow gives a ball that bounds nothing.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};
use poly::kernel::two_sum;

/// Twice the unit roundoff.
const ROUNDING: f64 = f64::EPSILON;

/// Covers the rounding of the dozen or so operations that compute a radius.
pub(crate) const UP: f64 = 1.0 + 16.0 * f64::EPSILON;

/// Covers underflow in the products of one multiplication. It is a normal number, for speed.
pub(crate) const UNDERFLOW: f64 = 1e-305;

/// Above this, a product's rounding error is itself a normal number.
const SAFE_PRODUCT: f64 = 1e-270;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ball {
    high: f64,
    low: f64,
    radius: f64,
}

impl From<f64> for Ball {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0, radius: 0.0 }
    }
}

impl Ball {
    /// The ball about `high` + `low`, which need not be in order of size.
    pub(crate) fn new(high: f64, low: f64, radius: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, radius }
    }

    /// The ball with this much more radius.
    pub(crate) fn widened(self, by: f64) -> Self {
        if by == 0.0 { self } else { Self { radius: (self.radius + by) * UP, ..self } }
    }

    /// What rounding the centre leaves out.
    pub(crate) fn remainder(self) -> f64 {
        self.low
    }

    /// The centre, rounded.
    pub(crate) fn centre(self) -> f64 {
        self.high
    }

    pub(crate) fn radius(self) -> f64 {
        self.radius
    }

    /// How far the ball reaches from its rounded centre; infinite after overflow.
    fn spread(self) -> f64 {
        let spread = (self.low.abs() + self.radius) * UP;
        if spread.is_nan() || !self.high.is_finite() { f64::INFINITY } else { spread }
    }

    /// A number that nothing in the ball exceeds.
    pub(crate) fn upper(self) -> f64 {
        match self.spread() {
            0.0 => self.high,
            f64::INFINITY => f64::INFINITY,
            spread => (self.high + spread).next_up(),
        }
    }

    /// A number that nothing in the ball is below.
    pub(crate) fn lower(self) -> f64 {
        -(-self).upper()
    }

    /// A number that no absolute value in the ball exceeds.
    pub(crate) fn upper_abs(self) -> f64 {
        self.upper().max(-self.lower())
    }

    /// The mean of two balls.
    #[inline(always)]
    pub(crate) fn midpoint(self, other: Self) -> Self {
        let Self { high, low, radius } = self + other;
        // Halving is exact unless it underflows.
        let tiny = |x: f64| x != 0.0 && x.abs() < UNDERFLOW;
        let lost = if tiny(high) | tiny(low) | tiny(radius) { UNDERFLOW } else { 0.0 };
        Self {
            high: 0.5 * high,
            low: 0.5 * low,
            radius: if lost > 0.0 { radius + lost } else { 0.5 * radius },
        }
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (sum, error) = two_sum(self.high, other.high);
        let lows = self.low + other.low;
        let rest = lows + error;
        let (high, low) = two_sum(sum, rest);
        Self {
            high,
            low,
            radius: (self.radius + other.radius + ROUNDING * (lows.abs() + rest.abs())) * UP,
        }
    }
}

impl Neg for Ball {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero();
        }
        let product = self.high * other.high;
        let (left, right) = (self.high * other.low, self.low * other.high);
        let cross = left + right;
        let rest = self.high.mul_add(other.high, -product) + cross;
        let (high, low) = two_sum(product, rest);

        let plain = |x: Self| x.low == 0.0 && x.radius == 0.0;
        let lost = if plain(self) && plain(other) && product.abs() > SAFE_PRODUCT {
            0.0
        } else {
            UNDERFLOW
        };
        let rounded = ROUNDING * (left.abs() + right.abs() + cross.abs() + rest.abs())
            + (self.low * other.low).abs();
        let size = |x: Self| x.high.abs() + x.low.abs();
        let carried = size(self) * other.radius + self.radius * (size(other) + other.radius);
        Self { high, low, radius: (rounded + carried + lost) * UP }
    }
}

impl Div for Ball {
    type Output = Self;

    /// Two digits of long division. What remains, over the least the divisor can be, is the error.
    fn div(self, divisor: Self) -> Self {
        let first = Self::from(self.high / divisor.high);
        let remainder = self - first * divisor;
        let second = Self::from(remainder.high / divisor.high);
        let left = (remainder - second * divisor).upper_abs();
        let least = divisor.lower().max(-divisor.upper());
        let error = match left {
            _ if !(least > 0.0) => f64::INFINITY,
            0.0 => 0.0,
            _ => left / least + UNDERFLOW,
        };
        let quotient = first + second;
        Self { radius: (quotient.radius + error) * UP, ..quotient }
    }
}

impl Zero for Ball {
    fn zero() -> Self {
        0.0.into()
    }

    /// Whether the ball is exactly 0.
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.high == 0.0 && self.radius == 0.0
    }
}

impl One for Ball {
    fn one() -> Self {
        1.0.into()
    }
}

#[cfg(test)]
mod tests {
    use corpus::Source;
    use dashu_ratio::RBig;

    use super::*;

    fn exact(x: f64) -> RBig {
        RBig::try_from(x).unwrap()
    }

    #[test]
    fn chains_of_operations_enclose_the_exact_result() {
        let mut source = Source::new(1);
        let mut checked = 0;
        for chain in 0..600 {
            // Every third chain runs through the underflow range.
            let scale = if chain % 3 == 0 { 1e-150 } else { 1.0 };
            let mut values: Vec<(Ball, RBig)> =
                (0..3).map(|_| source.uniform() * scale).map(|x| (x.into(), exact(x))).collect();
            for _ in 0..9 {
                let mut pick =
                    || values[source.integer(99).unsigned_abs() as usize % values.len()].clone();
                let ((a, x), (b, y)) = (pick(), pick());
                let (ball, truth) = match source.integer(2) {
                    -2 => (a + b, x + y),
                    -1 => (a - b, x - y),
                    0 => (a.midpoint(b), (x + y) / RBig::from(2)),
                    1 if !y.is_zero() => (a / b, x / y),
                    _ => (a * b, x * y),
                };
                if ball.spread().is_finite() {
                    let error = &truth - exact(ball.high) - exact(ball.low);
                    assert!(
                        -exact(ball.radius) <= error && error <= exact(ball.radius),
                        "{ball:?}"
                    );
                    assert!(exact(ball.lower()) <= truth && truth <= exact(ball.upper()));
                    values.push((ball, truth));
                    checked += 1;
                }
            }
        }
        assert!(checked > 5000);
    }

    #[test]
    fn radii_are_small_and_overflow_bounds_nothing() {
        let third = Ball::from(1.0) / 3.0.into();
        assert!((third * 3.0.into() - 1.0.into()).upper_abs() < 1e-30);
        assert!((Ball::from(1.5) * 4.0.into() - 6.0.into()).is_zero());
        let huge = Ball::from(1e200) * 1e200.into();
        assert_eq!(((huge - huge).lower(), huge.upper()), (f64::NEG_INFINITY, f64::INFINITY));
    }
}
