//! The one test of an answer, for both methods.
//!
//! An answer is acceptable if its distance is within the tolerance, and its distance in the
//! curve's own frame is within [`own_limit`]. Both are measured on the numbers returned.

use poly::kernel::own_limit;
use poly::{Curve, Scalar};

use crate::frame::{Composition, Moved};
use crate::problem::Problem;
use crate::{Reparametrization, distance};

/// A fit farther than this changes the shape rather than the noise. However large the tolerance,
/// such a fit is taken only when no reduction lies within this distance.
pub const NOISE_LIMIT: f64 = poly::kernel::NOISE_LIMIT;

/// One curve to reduce within one tolerance, posed in one frame.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a, T> {
    pub(crate) given: &'a Curve<T>,
    pub(crate) tolerance: f64,
    /// The operations that a search may spend.
    pub(crate) budget: f64,
    /// The curve's own frame, unless that is the given one.
    pub(crate) own: Option<&'a Moved<T>>,
    /// The frame in which the task is posed, unless that is the given one.
    pub(crate) posed: Option<&'a Moved<T>>,
    /// The curve in that frame.
    pub(crate) problem: &'a Problem<'a, T>,
}

impl<T: Scalar> Task<'_, T> {
    /// The farthest that an acceptable answer is expected to be where the task is posed.
    pub(crate) fn reach(&self) -> f64 {
        if self.posed.is_some() { own_limit(self.tolerance) } else { self.tolerance }
    }

    /// What an error of the tolerance in each given coefficient comes to there.
    pub(crate) fn noise(&self) -> f64 {
        self.reach().min(self.tolerance * self.posed.map_or(1.0, |frame| frame.magnification))
    }

    /// Takes an answer to the problem as posed back to the given curve, and judges it. `None` if
    /// its numbers overflow on the way.
    pub(crate) fn judge(&self, mut found: Reparametrization<T>) -> Option<Reparametrization<T>> {
        if let Some(posed) = self.posed {
            let (q, r) = posed.leave(found.q(), found.r())?;
            found = Reparametrization::measured(self.given, q, r).ok()?;
        }
        if let Some(own) = self.own {
            let (q, r) = own.enter(found.q(), found.r())?;
            found.own_distance = distance(&own.curve, &q, &r).ok()?;
        }
        found.is_acceptable =
            found.distance() <= self.tolerance && found.own_distance <= own_limit(self.tolerance);
        Some(found)
    }
}

/// The Q and R of an answer in a frame, where `None` is the given one.
pub(crate) fn in_frame<T: Scalar>(
    frame: Option<&Moved<T>>,
    answer: &Reparametrization<T>,
) -> Option<Composition<T>> {
    let (q, r) = (answer.q(), answer.r());
    frame.map_or_else(|| Some((q.clone(), r.clone())), |frame| frame.enter(q, r))
}
