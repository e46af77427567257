//! The one test of an answer, for both methods.
//!
//! An answer is acceptable if its distance is within the tolerance, its distance in the curve's own
//! frame is within [`own_limit`], and it `look`s like its input, or else `noise` explains why not.
//! All of that is measured on the numbers returned.

mod figures;
mod look;
mod noise;
mod points;
mod quantile;

use std::cell::Cell;

use poly::noise::own_limit;
use poly::{Frame, Scalar};

use crate::frame::{Composition, Moved};
use crate::problem::Problem;
use crate::{Refusal, Reparametrization, distance};
pub(crate) use figures::Figures;
pub(crate) use look::Look;

/// A fit farther than this changes the shape rather than the noise. However large the tolerance,
/// such a fit is taken only when no reduction lies within this distance.
pub const NOISE_LIMIT: f64 = poly::noise::NOISE_LIMIT;

/// One curve to reduce within one tolerance, posed in one frame.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a, T> {
    pub(crate) given: &'a Problem<'a, T>,
    pub(crate) tolerance: f64,
    /// The operations that a search may spend.
    pub(crate) budget: f64,
    /// The curve's own frame, unless that is the given one.
    pub(crate) own: Option<&'a Moved<T>>,
    /// The frame in which the task is posed, unless that is the given one.
    pub(crate) posed: Option<&'a Moved<T>>,
    /// The curve in that frame.
    pub(crate) problem: &'a Problem<'a, T>,
    pub(crate) look: &'a Look<'a, T>,
    /// With [`Frame::Given`] the look is measured, and decides nothing.
    pub(crate) frame: Frame,
    /// The reduction of lowest degree that has been refused for its look alone.
    pub(crate) refused: &'a Cell<Option<Refusal>>,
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
            found = Reparametrization::measured(self.given.curve, q, r).ok()?;
        }
        if let Some(own) = self.own {
            let (q, r) = own.enter(found.q(), found.r())?;
            found.own_distance = distance(&own.curve, &q, &r).ok()?;
        }
        found.is_acceptable =
            found.distance() <= self.tolerance && found.own_distance <= own_limit(self.tolerance);
        if found.is_acceptable && !self.passes_the_look(&mut found) {
            found.is_acceptable = false;
        }
        Some(found)
    }

    /// Measures the shape change, unless that has been done.
    pub(crate) fn measure_look(&self, found: &mut Reparametrization<T>) {
        if found.shape_change.is_none() {
            let change = self.look.change(found);
            (found.shape_change, found.looks_alike) = (Some(change), change <= self.look.limit);
        }
    }

    /// Whether an answer that is near in its coefficients may be returned. A refusal is recorded.
    pub(crate) fn passes_the_look(&self, found: &mut Reparametrization<T>) -> bool {
        self.measure_look(found);
        let trimmed = self.own.and_then(|own| own.trimmed.as_ref()).filter(|_| found.index() > 1);
        if found.looks_alike
            || self.frame == Frame::Given
            || noise::explains(self.given, found, self.tolerance)
            || trimmed.is_some_and(|trimmed| self.look.likens(found, trimmed))
        {
            return true;
        }
        let is_lowest = self.refused.get().is_none_or(|old| found.q().degree() < old.degree());
        if is_lowest && found.distance() <= self.tolerance {
            self.refused.set(Some(Refusal::of(found)));
        }
        false
    }

    /// Whether an answer is one that only noise explains, and so yields to any that looks right.
    pub(crate) fn doubts(&self, answer: &Reparametrization<T>) -> bool {
        !answer.looks_alike && self.frame != Frame::Given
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
