//! Polynomials in the Bernstein basis, with ball coefficients.
//!
//! On its interval a polynomial is a convex combination of its Bernstein coefficients, and halving
//! the interval brings them four times nearer to its values.

use num_traits::{One, Zero};
use poly::vectorized;

use crate::ball::Ball;

#[derive(Clone, Debug)]
pub(crate) struct Bernstein(pub(crate) Vec<Ball>);

/// The binomial coefficients of this degree.
pub(crate) fn binomials(degree: usize) -> Vec<Ball> {
    let next = |(i, c): &(usize, Ball)| {
        Some((i + 1, *c * Ball::from((degree - i) as f64) / Ball::from((i + 1) as f64)))
    };
    let first_half = std::iter::successors(Some((0, Ball::one())), |pair| {
        (pair.0 < degree / 2).then(|| next(pair))?
    });
    let mut row: Vec<Ball> = first_half.map(|pair| pair.1).collect();
    row.extend((degree / 2 + 1..=degree).map(|i| row[degree - i]).collect::<Vec<_>>());
    row
}

impl Bernstein {
    /// The polynomial with these ascending coefficients, on [`start`, `end`].
    ///
    /// Horner's rule, where multiplying by t raises the degree by one. It needs no binomial
    /// coefficient, so no degree overflows. It costs O(n²).
    pub(crate) fn from_power(coeffs: &[Ball], start: f64, end: f64) -> Self {
        let multiples =
            |x: f64| (0..coeffs.len()).map(|i| Ball::from(i as f64) * x.into()).collect::<Vec<_>>();
        let (starts, ends) = (multiples(start), multiples(end));
        let mut values: Vec<Ball> = Vec::with_capacity(coeffs.len());
        vectorized!(for (degree, &constant) in coeffs.iter().rev().enumerate() {
            let share = Ball::one() / Ball::from(degree.max(1) as f64);
            values.push(Ball::zero());
            let mut before = Ball::zero();
            for (i, value) in values.iter_mut().enumerate() {
                let raised = *value * starts[degree - i] + before * ends[i];
                before = std::mem::replace(value, raised * share + constant);
            }
        });
        Self(values)
    }

    /// The polynomial on each half of its interval, by de Casteljau's algorithm.
    pub(crate) fn halves(mut self) -> [Self; 2] {
        let mut left = Vec::with_capacity(self.0.len());
        vectorized!(for len in (0..self.0.len()).rev() {
            left.push(self.0[0]);
            for i in 0..len {
                self.0[i] = self.0[i].midpoint(self.0[i + 1]);
            }
        });
        [Self(left), self]
    }

    /// 1 or −1 if that is proved to be the sign throughout the interval.
    pub(crate) fn sign(&self) -> Option<f64> {
        if self.0.iter().all(|c| c.lower() > 0.0) {
            Some(1.0)
        } else {
            self.0.iter().all(|c| c.upper() < 0.0).then_some(-1.0)
        }
    }

    /// A number that no absolute value on the interval exceeds.
    pub(crate) fn largest(&self) -> f64 {
        self.0.iter().map(|c| c.upper_abs()).fold(0.0, f64::max)
    }

    /// A positive number that no absolute value on the interval is below, if there is one.
    pub(crate) fn least(&self) -> Option<f64> {
        let size = |c: &Ball| c.lower().max(-c.upper());
        self.sign().map(|_| self.0.iter().map(size).fold(f64::INFINITY, f64::min))
    }

    /// Whether no coefficient can be told from zero, so that halving would show nothing.
    pub(crate) fn is_noise(&self) -> bool {
        self.0.iter().all(|c| c.lower() <= 0.0 && c.upper() >= 0.0)
    }

    /// The work of one call of [`halves`](Self::halves), in ball operations.
    pub(crate) fn cost(&self) -> usize {
        self.0.len() * (self.0.len() + 1) / 2
    }
}
