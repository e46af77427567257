//! An interval of the real line in at most three charts: t where |t| ≤ 1, and 1/t on either side.
//! Powers of the variable then stay below 1, and infinity is an ordinary end point.

use num_traits::Zero;
use poly::{Poly, vectorized};

use crate::ball::{Ball, UNDERFLOW};
use crate::bernstein::Bernstein;

/// Above this degree a polynomial is cut to its Taylor series on short cells, in O(n) for each.
const MAX_WHOLE_DEGREE: usize = 256;

/// The degree of that series. It leaves 4⁻⁴⁸ of the polynomial, about what rounding does.
const SERIES_DEGREE: usize = 47;

/// A cell reaches this share of the way to where the polynomial starts to grow.
const CELL_SHARE: f64 = 0.25;

/// An interval of one chart's variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chart {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// The sign of t if the variable is 1/t, or 0 if it is t.
    side: f64,
}

impl Chart {
    /// The interval [0, 1] of t.
    pub(crate) const UNIT: Self = Self { start: 0.0, end: 1.0, side: 0.0 };

    /// [`cover`](Self::cover), cut into cells on which polynomials of this degree can be expressed.
    pub(crate) fn mesh(low: f64, high: f64, degree: usize) -> Vec<Self> {
        let charts = Self::cover(low, high);
        if degree <= MAX_WHOLE_DEGREE {
            return charts;
        }
        // Powers up to the degree stay small as far as this.
        let edge = 1.0 + 2.0 / degree as f64;
        let (mut open, mut cells) = (charts, Vec::new());
        while let Some(chart) = open.pop() {
            let room = edge - chart.start.midpoint(chart.end).abs();
            if (chart.end - chart.start) / 2.0 <= CELL_SHARE * room {
                cells.push(chart);
            } else {
                open.extend(chart.halves());
            }
        }
        cells
    }

    /// Charts that together cover [`low`, `high`], and exceed it by at most a rounding.
    pub(crate) fn cover(low: f64, high: f64) -> Vec<Self> {
        let outer = |near: f64, far: f64, side: f64| {
            let (small, large) =
                ((1.0 / far).next_down().max(0.0), (1.0 / near).next_up().min(1.0));
            if side > 0.0 {
                Self { start: small, end: large, side }
            } else {
                Self { start: -large, end: -small, side }
            }
        };
        let mut charts = Vec::new();
        if low < -1.0 {
            charts.push(outer((-high).max(1.0), -low, -1.0));
        }
        if low <= 1.0 && high >= -1.0 {
            charts.push(Self { start: low.max(-1.0), end: high.min(1.0), side: 0.0 });
        }
        if high > 1.0 {
            charts.push(outer(low.max(1.0), high, 1.0));
        }
        charts
    }

    /// The coefficients of the form of this degree in the chart's variable. Outside [−1, 1] it is
    /// divided by t^`degree`.
    fn coefficients(&self, p: &Poly<Ball>, degree: usize) -> Vec<Ball> {
        let mut coeffs = p.padded(degree);
        if self.is_outer() {
            coeffs.reverse();
        }
        coeffs
    }

    pub(crate) fn is_outer(&self) -> bool {
        self.side != 0.0
    }

    /// That form on the chart, which for a high degree is part of a cell of its [`mesh`](Self::mesh).
    pub(crate) fn express(&self, p: &Poly<Ball>, degree: usize) -> Bernstein {
        let coeffs = self.coefficients(p, degree);
        if degree <= MAX_WHOLE_DEGREE {
            return Bernstein::from_power(&coeffs, self.start, self.end);
        }
        let centre = self.start.midpoint(self.end);
        let reach = (self.end - centre).max(centre - self.start).next_up();
        let mut series = [Ball::zero(); SERIES_DEGREE + 1];
        vectorized!(for &c in coeffs.iter().rev() {
            let mut below = c;
            for term in &mut series {
                below = std::mem::replace(term, *term * centre.into() + below);
            }
        });
        // Cauchy: term k is at most the sum of sizes on the wider circle, over its radius to the k.
        let wider = (centre.abs() + reach / CELL_SHARE).next_up();
        let size = coeffs.iter().rev().fold(0.0, |sum, c| sum * wider + c.upper_abs());
        let tail = 2.0 * size * CELL_SHARE.powi(SERIES_DEGREE as i32 + 1) + UNDERFLOW;
        series[0] = series[0].widened(tail);
        Bernstein::from_power(&series, -reach, reach)
    }

    /// The part of `whole` that holds this chart, whatever halving has rounded away.
    pub(crate) fn widened_within(self, whole: Self) -> Self {
        let slack = 64.0 * f64::EPSILON * whole.start.abs().max(whole.end.abs());
        let (start, end) =
            ((self.start - slack).max(whole.start), (self.end + slack).min(whole.end));
        Self { start, end, ..self }
    }

    /// The two halves. They cover the chart, but beside a polynomial's halves their ends are rounded.
    pub(crate) fn halves(self) -> [Self; 2] {
        let middle = self.start.midpoint(self.end);
        [Self { end: middle, ..self }, Self { start: middle, ..self }]
    }

    /// The parameters t at the start and the end.
    pub(crate) fn parameters(&self) -> [f64; 2] {
        [self.start, self.end].map(|x| if self.side == 0.0 { x } else { self.side / x.abs() })
    }
}
