//! What is said of every kind of answer, besides the answer itself.

use poly::figures::rounded;
use reparam::{Hint, NOISE_LIMIT, Refusal};

use crate::Notes;

/// Up to this degree, people are told unasked how near an improper input can be, and is.
pub(crate) const SMALL_DEGREE: usize = 24;

/// The extent of an answer is measured at this many values of each parameter.
const POINTS: usize = 33;

#[derive(Debug, Default)]
pub struct Remarks {
    pub refused: Option<Refusal>,
    pub zeroed: Vec<usize>,
    pub hint: Option<Hint>,
    /// How many times the interval goes round a closed curve, if that is more than once.
    pub laps: Option<f64>,
}

impl Remarks {
    pub fn new(refused: Option<Refusal>, zeroed: &[usize], hint: Option<Hint>) -> Self {
        Self { refused, zeroed: zeroed.to_vec(), hint, laps: None }
    }

    pub(crate) fn with_laps(self, laps: Option<f64>) -> Self {
        // An interval of one period is a little longer if its ends were rounded outwards.
        const ONCE: f64 = 1.001;
        Self { laps: laps.filter(|&laps| laps > ONCE), ..self }
    }
}

/// Warns of an acceptable answer that does not look like its input.
pub(crate) fn warn_of_shape(kind: &str, looks_alike: bool, is_waived: bool, notes: &mut Notes) {
    let cause = match is_waived {
        true => "only the distance was asked for",
        false => "noise of the tolerance could have changed P that much",
    };
    if !looks_alike {
        notes.warnings.push(format!(
            "Q(R) is visibly another {kind} than P, but {cause}; see its shape change"
        ));
    }
}

/// Warns of a proved deviation that is this share of the answer's extent, if that is visible.
pub(crate) fn warn_of_deviation(share: f64, notes: &mut Notes) {
    if share > NOISE_LIMIT {
        notes.warnings.push(format!(
            "the deviation is {}% of the extent there, so the answer has visibly another shape; try a \
             smaller tolerance",
            rounded(100.0 * share, 2)
        ));
    }
}

/// Evenly spaced parameters between two ends.
pub(crate) fn across([start, end]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..POINTS).map(move |k| start + (end - start) * (k as f64 / (POINTS - 1) as f64))
}

/// The largest distance of a point from the first, which is between half of their extent and all of it.
pub(crate) fn reach(mut points: impl Iterator<Item = Vec<f64>>) -> f64 {
    let first = points.next().unwrap_or_default();
    let apart =
        |point: Vec<f64>| point.iter().zip(&first).fold(0.0, |sum, (a, b)| (a - b).hypot(sum));
    points.map(apart).fold(0.0, f64::max)
}
