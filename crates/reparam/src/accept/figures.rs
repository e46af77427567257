//! The verdict on what is not a rational curve: a surface, a chain, or a curve of sines and cosines.

use poly::kernel::norm;

use super::NOISE_LIMIT;
use crate::{Frame, Options};

/// Where there may be poles, this share of the points decides.
const REGULAR: f64 = 0.9;

/// How far an answer is from its input. Both are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Figures {
    pub(crate) distance: f64,
    pub(crate) shape_change: f64,
}

impl Figures {
    /// With the shape change from each given point to the one found for it.
    pub(crate) fn new(
        distance: f64,
        given: &[Vec<f64>],
        found: &[Vec<f64>],
        is_bounded: bool,
    ) -> Self {
        let pairs = Vec::from_iter(
            given.iter().zip(found).filter(|pair| pair.0.iter().all(|x| x.is_finite())),
        );
        let dimension = given.first().map_or(0, Vec::len);
        let middle = Vec::from_iter(
            (0..dimension).map(|k| quantile(pairs.iter().map(|pair| pair.0[k]), 0.5)),
        );
        let apart =
            |a: &[f64], b: &[f64]| norm(&Vec::from_iter(a.iter().zip(b).map(|(a, b)| a - b)));
        let radius = |share: f64| quantile(pairs.iter().map(|pair| apart(pair.0, &middle)), share);
        let extent = 2.0 * radius(if is_bounded { 1.0 } else { 0.5 });
        let shares = pairs.iter().map(|(given, found)| match apart(given, found) {
            0.0 => 0.0,
            gap if !gap.is_finite() => f64::INFINITY,
            gap => gap / if is_bounded { extent } else { extent + apart(given, &middle) },
        });
        Self { distance, shape_change: quantile(shares, if is_bounded { 1.0 } else { REGULAR }) }
    }

    /// Whether the answer is within the tolerance, and looks like its input unless that was waived.
    pub(crate) fn pass(self, options: &Options) -> bool {
        self.distance <= options.tolerance
            && (options.frame == Frame::Given
                || self.shape_change <= options.tolerance.max(NOISE_LIMIT))
    }
}

/// Infinite if there are no values.
fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values = Vec::from_iter(values);
    let Some(last) = values.len().checked_sub(1) else { return f64::INFINITY };
    *values.select_nth_unstable_by((share * last as f64) as usize, f64::total_cmp).1
}
