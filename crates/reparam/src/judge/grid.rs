//! The parameters at which an answer is compared with its input.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::LazyLock;

use poly::{Complex64, Scalar, vectorized};

use super::points::{Block, LANES};
use crate::frame::Axis;

/// The number of parameters, unless there are many harmonics.
const SAMPLES: usize = 128;

/// An offset, in steps, that keeps the parameters away from simple numbers, where poles and cusps are put.
const OFFSET: f64 = 0.47;

/// One step in this many, next to an infinite end, counts as near the pole at infinity.
const FAR_OUT: usize = 20;

static TANGENTS: LazyLock<[f64; SAMPLES]> = LazyLock::new(|| {
    std::array::from_fn(|k| (PI * ((k as f64 + OFFSET) / SAMPLES as f64 - 0.5)).tan())
});

/// Parameters that are a function of evenly spaced numbers: `first` and one `step` more each time.
#[derive(Clone, Copy)]
pub(crate) struct Grid<T> {
    spacing: Spacing<T>,
    first: f64,
    step: f64,
    count: usize,
    /// Whether each end is at infinity.
    is_open: [bool; 2],
}

#[derive(Clone, Copy)]
enum Spacing<T> {
    Even,
    /// The tangent, on an axis.
    Tangent(Axis<T>),
    /// The point of the unit circle at that angle.
    Circle,
}

impl<T: Scalar> Grid<T> {
    /// Evenly over a finite interval, and otherwise evenly in the angle about the axis.
    pub(crate) fn line(mut axis: Axis<T>, interval: Option<(f64, f64)>) -> Self {
        let (count, mut angles, mut is_open) = (SAMPLES, [-FRAC_PI_2, FRAC_PI_2], [true; 2]);
        // A single parameter shows no shape.
        if let Some((start, end)) = interval.filter(|(start, end)| start < end) {
            is_open = [start, end].map(f64::is_infinite);
            if (end - start).is_finite() {
                let step = (end - start) / (count - 1) as f64;
                return Self { spacing: Spacing::Even, first: start, step, count, is_open };
            }
            let middle = axis.origin.to_complex().re;
            let origin = middle.clamp(start, end);
            axis = Axis { origin: origin.into(), unit: axis.unit.max((origin - middle).abs()) };
            angles = [start, end].map(|t| ((t - origin) / axis.unit).atan());
        }
        let step = (angles[1] - angles[0]) / count as f64;
        let first = angles[0] + OFFSET * step;
        Self { spacing: Spacing::Tangent(axis), first, step, count, is_open }
    }

    /// Over these angles, or the whole unit circle, for a curve of so many harmonics.
    pub(crate) fn circle(angles: Option<(f64, f64)>, harmonics: usize) -> Self {
        let is_an_arc = |(start, end): &(f64, f64)| start < end && end - start < TAU;
        let (start, end) = angles.filter(is_an_arc).unwrap_or((0.0, TAU));
        let count = (SAMPLES + 2 * harmonics).next_multiple_of(LANES);
        let step = (end - start) / count as f64;
        let first = start + OFFSET * step;
        Self { spacing: Spacing::Circle, first, step, count, is_open: [false; 2] }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn is_whole_line(&self) -> bool {
        self.is_open == [true; 2]
    }

    /// The parameter this many steps from the first.
    pub(crate) fn parameter(&self, position: f64) -> T {
        let x = self.first + position * self.step;
        match self.spacing {
            Spacing::Even => x.into(),
            Spacing::Tangent(Axis { origin, unit }) => origin + T::from(unit * x.tan()),
            Spacing::Circle => T::from_complex(Complex64::cis(x)),
        }
    }

    /// The k-th parameter.
    #[inline(always)]
    fn nth(&self, k: usize, tangents: &[f64; SAMPLES]) -> T {
        match self.spacing {
            Spacing::Tangent(Axis { origin, unit }) if self.is_whole_line() => {
                origin + T::from(unit * tangents[k])
            }
            _ => self.parameter(k as f64),
        }
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = T> {
        (0..self.count).map(|k| self.nth(k, &TANGENTS))
    }

    /// The position of the parameter nearest to z, and how many steps z is from it, if that is less than one.
    pub(super) fn beside(&self, z: Complex64) -> Option<(f64, f64)> {
        let steps = |across: f64| Some(across.abs() / self.step).filter(|&steps| steps < 1.0);
        let (across, along) = match self.spacing {
            Spacing::Even => (steps(z.im)?, z.re),
            Spacing::Tangent(axis) => {
                // The parts of atan(z); the imaginary one to first order.
                let z = (z - axis.origin.to_complex()) / axis.unit;
                (steps(z.im / (1.0 + z.norm_sqr()))?, (2.0 * z.re).atan2(1.0 - z.norm_sqr()) / 2.0)
            }
            Spacing::Circle => {
                let before = self.first - self.step;
                (steps(z.norm().ln())?, before + (z.arg() - before).rem_euclid(TAU))
            }
        };
        Some(((along - self.first) / self.step, across))
    }

    pub(super) fn is_far_out(&self, k: usize) -> bool {
        let ([start, end], far_out) = (self.is_open, self.count.div_ceil(FAR_OUT));
        start && k < far_out || end && k + far_out >= self.count
    }

    /// This many of the parameters, evenly chosen.
    pub(super) fn blocks(&self, count: usize) -> Vec<Block<T>> {
        let (stride, tangents) = (self.count / count, &*TANGENTS);
        let mut blocks = Vec::with_capacity(count / LANES);
        vectorized!(for block in 0..count / LANES {
            let mut parameters = [T::zero(); LANES];
            for (lane, t) in parameters.iter_mut().enumerate() {
                *t = self.nth((block * LANES + lane) * stride + stride / 2, tangents);
            }
            blocks.push(Block::new(parameters, [T::one(); LANES]));
        });
        blocks
    }
}
