//! A series of sines and cosines on a short interval, as a polynomial whose balls cover the remainder.
//!
//! At each angle the series is the Bernstein sum of some numbers in the balls. That is all that bounds
//! by convex combination and by halving need.

use num_traits::{One, Zero};
use poly::parse::Real;
use poly::trigonometric::Series;

use crate::ball::{Ball, UP};
use crate::bernstein::Bernstein;
use crate::elementary::turned;

/// What the expansions of all series on one interval of θ share.
pub(super) struct Expansion {
    /// The cosine and the sine of each multiple of the middle.
    waves: Vec<[Ball; 2]>,
    half_width: Ball,
    degree: usize,
}

impl Expansion {
    pub(super) fn new([start, end]: [Ball; 2], harmonics: usize, degree: usize) -> Self {
        let mut waves = vec![[Ball::one(), Ball::zero()], start.midpoint(end).cos_and_sin()];
        // By halves, since turning a box again and again makes it grow without end.
        for k in 2..=harmonics {
            waves.push(turned(waves[k / 2], waves[k - k / 2]));
        }
        Self { waves, half_width: end.midpoint(-start), degree }
    }

    /// Taylor's polynomial about the middle. Lagrange's remainder is at most Σ |cₖ|·(kh)^(d+1)/(d+1)!.
    pub(super) fn of(&self, series: &Series<Ball>) -> Bernstein {
        let (mut coeffs, mut remainder) = (vec![Ball::zero(); self.degree + 1], 0.0);
        for (k, &cos, &sin) in series.terms() {
            let ([c, s], step) = (self.waves[k], self.half_width * Ball::from(k as f64));
            let [mut value, mut slope] = [cos * c + sin * s, sin * c - cos * s];
            for coefficient in &mut coeffs {
                *coefficient = *coefficient + value;
                [value, slope] = [slope * step, -value * step];
            }
            remainder = (remainder + value.upper_abs() + slope.upper_abs()) * UP;
        }
        let mut factorial = Ball::one();
        for (order, coefficient) in coeffs.iter_mut().enumerate() {
            *coefficient = *coefficient / factorial;
            factorial = factorial * Ball::from((order + 1) as f64);
        }
        let remainder = (Ball::from(remainder) / factorial).upper_abs();
        Bernstein(
            Bernstein::from_power(&coeffs, -1.0, 1.0)
                .0
                .into_iter()
                .map(|c| c.widened(remainder))
                .collect(),
        )
    }
}
