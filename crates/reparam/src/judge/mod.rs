//! The third stage: measuring an answer against the input as given, on the numbers returned.
//!
//! An answer must be near in its coefficients (`distance`), as given and in the input's own frame, and
//! near in its points (`view`).

mod curve;
mod distance;
mod grid;
mod noise;
mod points;
mod portrait;
mod verdict;
mod view;

pub(crate) use curve::Judge;
pub use distance::distance;
pub(crate) use grid::Grid;
pub(crate) use noise::{is_left_by_noise, sine};
pub(crate) use points::point;
pub use verdict::Refusal;
pub(crate) use verdict::{Limits, Report, Verdict, note_refusal};
pub(crate) use view::{Change, View};

/// A fit farther than this changes the shape rather than the noise. However large the tolerance,
/// such a fit is taken only when no reduction lies within this distance.
pub const NOISE_LIMIT: f64 = poly::noise::NOISE_LIMIT;
