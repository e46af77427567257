//! Decimals, π, square roots, sines and cosines in ball arithmetic, so that a text can be read in it.

use std::f64::consts::TAU;

use num_traits::{One, Zero};
use poly::Coefficient;
use poly::parse::Real;

use crate::ball::Ball;

/// What 2π exceeds its double by, to within the second number.
const TAU_REMAINDER: [f64; 2] = [2.449_293_598_294_706_4e-16, 1e-31];

/// Terms of the exponential's series. For |x| ≤ ½ the rest are below the second number.
const TERMS: usize = 26;
const REMAINDER: f64 = 1e-34;

/// The digits of a decimal that are read. The rest go into the radius.
const DIGITS: usize = 40;

/// The highest power of ten that a double holds exactly.
const EXACT_POWER: u32 = 22;

/// 2π.
pub(crate) fn turn() -> Ball {
    Ball::new(TAU, TAU_REMAINDER[0], TAU_REMAINDER[1])
}

/// The product of two points of the unit circle, each a cosine and a sine.
pub(crate) fn turned([a, b]: [Ball; 2], [c, d]: [Ball; 2]) -> [Ball; 2] {
    [a * c - b * d, a * d + b * c]
}

impl Coefficient for Ball {
    fn from_decimal(text: &str) -> Option<Self> {
        if f64::from_decimal(text)? == 0.0 {
            return Some(Self::zero());
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let digits = digits.trim_start_matches('0');
        let significant = digits.trim_end_matches('0');
        let read = &significant[..significant.len().min(DIGITS)];
        let mut value = Self::zero();
        for digit in read.chars() {
            value = value * 10.0.into() + f64::from(digit.to_digit(10)?).into();
        }
        value = value.widened(f64::from(read.len() < significant.len()));
        let mut shift = exponent.parse::<i64>().ok()? - fraction.len() as i64;
        shift += (digits.len() - read.len()) as i64;
        while shift != 0 {
            let step = shift.unsigned_abs().min(EXACT_POWER.into()) as u32;
            let power = Self::from(10_u128.pow(step) as f64);
            value = if shift > 0 { value * power } else { value / power };
            shift -= shift.signum() * i64::from(step);
        }
        Some(value)
    }

    fn to_factor(&self) -> String {
        self.centre().to_factor()
    }

    fn quotient(&self, divisor: &Self) -> Self {
        *self / *divisor
    }

    fn is_finite(&self) -> bool {
        self.upper_abs().is_finite()
    }

    fn words(&self) -> usize {
        3
    }

    fn is_uncertain(&self) -> bool {
        self.radius() != 0.0
    }
}

impl Real for Ball {
    fn pi() -> Self {
        turn() * 0.5.into()
    }

    /// One step of Newton's method from x, which errs by (x − √v)²/2x ≤ ((x² − v)/x)²/2x.
    fn sqrt(self) -> Self {
        if !(self.lower() > 0.0) {
            return if self.is_zero() { self } else { f64::NAN.into() };
        }
        let start = Self::from(self.centre().sqrt());
        let miss = (start * start - self) / start;
        start.midpoint(self / start).widened((miss * miss / start).upper_abs())
    }

    /// Whole turns are taken off. The series then gives a small fraction of the angle, which is doubled.
    fn cos_and_sin(self) -> [Self; 2] {
        let less_turns = |angle: Self| angle - turn() * (angle.centre() / TAU).round().into();
        let angle = less_turns(less_turns(self));
        if !(angle.radius() < 0.1 && angle.upper_abs() < TAU) {
            return [Self::zero().widened(1.0); 2];
        }
        let doublings = (2.0 * angle.upper_abs()).log2().ceil().max(-1.0) as i32 + 1;
        let small = angle * Self::from(0.5_f64.powi(doublings));
        let (mut sum, mut term) = ([Self::zero(); 2], [Self::one(), Self::zero()]);
        for k in 1..=TERMS {
            sum = [sum[0] + term[0], sum[1] + term[1]];
            let factor = small / Self::from(k as f64);
            term = [-term[1] * factor, term[0] * factor];
        }
        (0..doublings).fold(sum.map(|part| part.widened(REMAINDER)), |half, _| turned(half, half))
    }

    fn to_double(self) -> f64 {
        self.centre()
    }
}
